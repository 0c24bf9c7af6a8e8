//! The weights of one CRM's nodes, as the samplers of graphs and of two-mode networks draw them.
//!
//! Most nodes are light: their counts seldom change, so most sweeps leave those as they are, and
//! need only the sum of their weights.

mod classes;
mod pools;
mod schedule;
mod sum_law;
#[cfg(test)]
mod tests;

pub(crate) use schedule::Schedule;

use crate::{
    Error, NodeWeight,
    kernel::{Scope, Weights},
    layout::{Layout, Tiers},
    marginal::ln_poissonised,
    parameters::Parameters,
    point::Point,
    workers::{Generator, Workers},
};
use classes::{Classes, merge};
use crm_core::{
    DegreeClass, Family, Laplace, Sampling,
    internal::{Remembering, simd, total_degree},
};
use pools::Pools;
use std::ops::Range;
use sum_law::SumLaw;

/// A graph's nodes, or those of one side of a two-mode network.
#[derive(Debug)]
pub(crate) struct Nodes<'a> {
    layout: &'a Layout,
    workers: &'a Workers,
    pub tiers: Tiers,
    light: Classes,
    heavy: Classes,
    /// The light nodes that are traced, with their degrees, and room for their ln w.
    traced: Vec<usize>,
    traced_classes: Vec<DegreeClass>,
    traced_ln_weights: Vec<f64>,
    /// The histogram of the other light nodes.
    untraced: Vec<DegreeClass>,
    /// The parameters and the tilt of the sweep before.
    previous: Option<(Point, f64)>,
    pools: Option<Pools>,
}

/// How the light nodes' weights are proposed.
#[derive(Debug)]
pub(crate) enum Light {
    Each,
    Sum(SumLaw),
    /// Each of those traced, and the sum of the others.
    Traced(SumLaw),
}

impl<'a> Nodes<'a> {
    /// The nodes of a side, and their histogram.
    pub(crate) fn new(
        layout: &'a Layout,
        side: usize,
        degrees: &[u32],
        workers: &'a Workers,
    ) -> Result<(Self, Vec<DegreeClass>), Error> {
        let tiers = layout.sides[side].clone();
        let mut traced: Vec<_> =
            layout.traced.iter().copied().filter(|rank| tiers.light.contains(rank)).collect();
        traced.sort_unstable();
        traced.dedup();
        let mut histogram = Vec::with_capacity(tiers.all().len());
        let mut nodes = Self {
            layout,
            workers,
            light: Classes::new(tiers.light.len()),
            heavy: Classes::new(tiers.heavy.len()),
            traced_classes: Vec::with_capacity(traced.len()),
            traced_ln_weights: vec![0.0; traced.len()],
            traced,
            untraced: Vec::with_capacity(tiers.light.len()),
            previous: None,
            pools: None,
            tiers,
        };
        nodes.group(Scope::Whole, degrees, &mut histogram)?;
        Ok((nodes, histogram))
    }

    fn group(
        &mut self,
        scope: Scope,
        degrees: &[u32],
        histogram: &mut Vec<DegreeClass>,
    ) -> Result<(), Error> {
        if scope == Scope::Whole {
            self.light.group(&degrees[self.tiers.light.clone()], self.workers)?;
            self.traced.sort_unstable_by_key(|&rank| (degrees[rank], rank));
            let single = |&rank: &usize| DegreeClass { degree: degrees[rank], count: 1 };
            self.traced_classes.clear();
            self.traced_classes.extend(self.traced.iter().map(single));
            merge(&mut self.traced_classes);
            self.untraced.clone_from(&self.light.histogram);
            let mut traced = self.traced_classes.iter().peekable();
            self.untraced.retain_mut(|class| {
                class.count -= traced.next_if(|t| t.degree == class.degree).map_or(0, |t| t.count);
                class.count > 0
            });
        }
        self.heavy.group(&degrees[self.tiers.heavy.clone()], self.workers)?;
        histogram.clone_from(&self.light.histogram);
        histogram.extend(&self.heavy.histogram);
        merge(histogram);
        Ok(())
    }

    /// Gives the parameters the new degrees.
    ///
    /// If `measure`, it returns how much the light nodes' new counts changed the log odds of the last
    /// two values of the parameters. The mean square of that is four times the variance that those
    /// counts give the parameters, relative to the rest and summed over all directions.
    pub(crate) fn follow<F: Family>(
        &mut self,
        scope: Scope,
        degrees: &[u32],
        parameters: &mut Parameters<F>,
        measure: bool,
    ) -> Result<f64, Error> {
        let now = (parameters.state.natural, parameters.state.tilt);
        let before = self.previous.replace(now).unwrap_or(now);
        let build = |(point, tilt): (Point, f64)| {
            Ok::<_, Error>((Remembering::new(parameters.coordinates().build(&point)?), tilt))
        };
        let crms = if measure { Some([build(now)?, build(before)?]) } else { None };
        let ln_odds = |histogram: &[DegreeClass]| {
            crms.as_ref().map_or(0.0, |crms| {
                let [now, before] = crms
                    .each_ref()
                    .map(|(crm, tilt)| ln_poissonised(crm, histogram, *tilt).unwrap_or(f64::NAN));
                now - before
            })
        };
        let old = ln_odds(&self.light.histogram);
        self.group(scope, degrees, parameters.histogram_mut())?;
        Ok(ln_odds(&self.light.histogram) - old)
    }

    /// The sum of the degrees.
    pub(crate) fn ends(&self) -> f64 {
        total_degree(&self.light.histogram) + total_degree(&self.heavy.histogram)
    }

    /// The least work that gives the weights of this scope.
    pub(crate) fn plan<C: Laplace>(&self, scope: Scope, crm: &C, tilt: f64) -> Light {
        match scope {
            Scope::Whole => None,
            Scope::Core => SumLaw::new(crm, &self.light.histogram, tilt).map(Light::Sum),
            Scope::Traced => SumLaw::new(crm, &self.untraced, tilt).map(Light::Traced),
        }
        .unwrap_or(Light::Each)
    }

    /// Draws the weights independently under the tilt, and returns their sum.
    pub(crate) fn propose<C: Sampling + Sync>(
        &mut self,
        light: &Light,
        crm: &C,
        tilt: f64,
        rng: &mut Generator,
        weights: &mut Weights,
    ) -> Result<f64, Error> {
        let mut draw = |classes: &mut Classes, range: &Range<usize>, rng: &mut Generator| {
            let (ln, linear) = (&mut weights.ln[range.clone()], &mut weights.linear[range.clone()]);
            classes.draw(crm, tilt, self.workers, rng, ln, linear)
        };
        let mut sum = draw(&mut self.heavy, &self.tiers.heavy, rng)?;
        sum += match light {
            Light::Each => draw(&mut self.light, &self.tiers.light, rng)?,
            Light::Sum(law) | Light::Traced(law) => law.sample(rng),
        };
        if matches!(light, Light::Traced(_)) && !self.traced.is_empty() {
            crm.draw_ln_weights(&self.traced_classes, tilt, rng, &mut self.traced_ln_weights)?;
            for (&rank, &ln_weight) in self.traced.iter().zip(&self.traced_ln_weights) {
                (weights.ln[rank], weights.linear[rank]) = (ln_weight, simd::exp(ln_weight));
                sum += weights.linear[rank];
            }
        }
        Ok(sum)
    }

    /// Multiplies the weights that were proposed by a factor.
    pub(crate) fn scale(&self, light: &Light, factor: f64, weights: &mut Weights) {
        let ln_factor = factor.ln();
        let mut scale = |range: Range<usize>| {
            weights.linear[range.clone()].iter_mut().for_each(|weight| *weight *= factor);
            weights.ln[range].iter_mut().for_each(|ln_weight| *ln_weight += ln_factor);
        };
        scale(self.tiers.heavy.clone());
        match light {
            Light::Each => scale(self.tiers.light.clone()),
            Light::Sum(_) => {}
            Light::Traced(_) => self.traced.iter().for_each(|&rank| scale(rank..rank + 1)),
        }
    }

    /// Starts to pool the light nodes' weights if that is `allowed`, and returns the other nodes.
    fn begin_pools(&mut self, allowed: bool, weights: &Weights) -> Range<usize> {
        if !allowed || self.tiers.light.is_empty() {
            return self.tiers.all();
        }
        let light = self.tiers.light.clone();
        self.pools = Some(Pools::new(&self.layout.degrees[light.clone()], &weights.linear[light]));
        self.tiers.heavy.clone()
    }

    /// Adds the weights of a whole sweep, and the degrees that they were drawn from.
    pub(crate) fn pool(&mut self, degrees: &[u32], weights: &Weights) {
        if let Some(pools) = &mut self.pools {
            let (light, all) = (self.tiers.light.clone(), self.tiers.all());
            pools.add(&self.layout.degrees[light], &degrees[all.clone()], &weights.ln[all]);
        }
    }

    /// Fills in the pooled nodes' rows of a summary.
    pub(crate) fn summarise(&mut self, rows: &mut [NodeWeight]) {
        if let Some(pools) = self.pools.take() {
            let light = self.tiers.light.clone();
            pools.summarise(&self.layout.degrees[light.clone()], &mut rows[light]);
        }
    }
}
