//! The weights of one CRM's nodes given their degrees.

use super::{
    degree_groups::{DegreeGroups, merge},
    pools::Pools,
    ranked::{RankedGraph, Scope, SideRanks},
    sum_law::SumLaw,
};
use crate::{
    Chain, Error,
    model::Point,
    parameters::{ParameterStep, marginal::ln_poissonised},
    sampler::Weights,
    workers::{Generator, Workers},
};
use crm_core::{Cached, DegreeClass, Family, Laplace, Sampling};
use crm_numerics::simd;
use rand::RngExt;
use rand_distr::Exp1;
use std::ops::Range;

const MAX_PROPOSALS: usize = 100_000;

/// Draws the weights of a graph's nodes, or of those of one side of a two-mode network.
#[derive(Debug)]
pub(crate) struct WeightSampler<'a> {
    graph: &'a RankedGraph,
    workers: &'a Workers,
    pub ranks: SideRanks,
    light: DegreeGroups,
    heavy: DegreeGroups,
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
pub(crate) enum LightDraw {
    Each,
    Sum(SumLaw),
    /// Each of those traced, and the sum of the others.
    Traced(SumLaw),
}

impl<'a> WeightSampler<'a> {
    /// The nodes of a side, and their histogram.
    pub(crate) fn new(
        graph: &'a RankedGraph,
        side: usize,
        degrees: &[u32],
        workers: &'a Workers,
    ) -> Result<(Self, Vec<DegreeClass>), Error> {
        let ranks = graph.sides[side].clone();
        let mut traced: Vec<_> =
            graph.traced.iter().copied().filter(|rank| ranks.light.contains(rank)).collect();
        traced.sort_unstable();
        traced.dedup();
        let mut histogram = Vec::with_capacity(ranks.all().len());
        let mut nodes = Self {
            graph,
            workers,
            light: DegreeGroups::new(ranks.light.len()),
            heavy: DegreeGroups::new(ranks.heavy.len()),
            traced_classes: Vec::with_capacity(traced.len()),
            traced_ln_weights: vec![0.0; traced.len()],
            traced,
            untraced: Vec::with_capacity(ranks.light.len()),
            previous: None,
            pools: None,
            ranks,
        };
        nodes.group(Scope::All, degrees, &mut histogram)?;
        Ok((nodes, histogram))
    }

    fn group(
        &mut self,
        scope: Scope,
        degrees: &[u32],
        histogram: &mut Vec<DegreeClass>,
    ) -> Result<(), Error> {
        if scope == Scope::All {
            self.light.group(&degrees[self.ranks.light.clone()], self.workers)?;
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
        self.heavy.group(&degrees[self.ranks.heavy.clone()], self.workers)?;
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
    pub(crate) fn regroup<F: Family>(
        &mut self,
        scope: Scope,
        degrees: &[u32],
        parameters: &mut ParameterStep<F>,
        measure: bool,
    ) -> Result<f64, Error> {
        let now = (parameters.state.natural, parameters.state.tilt);
        let before = self.previous.replace(now).unwrap_or(now);
        let build = |(point, tilt): (Point, f64)| {
            Ok::<_, Error>((Cached::new(parameters.coordinates().build(&point)?), tilt))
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
        DegreeClass::total_degree(&self.light.histogram)
            + DegreeClass::total_degree(&self.heavy.histogram)
    }

    /// The least work that gives the weights of this scope.
    pub(crate) fn plan<C: Laplace>(&self, scope: Scope, crm: &C, tilt: f64) -> LightDraw {
        match scope {
            Scope::All => None,
            Scope::Heavy => SumLaw::new(crm, &self.light.histogram, tilt).map(LightDraw::Sum),
            Scope::HeavyAndTraced => SumLaw::new(crm, &self.untraced, tilt).map(LightDraw::Traced),
        }
        .unwrap_or(LightDraw::Each)
    }

    /// Draws the weights independently under the tilt, and returns their sum.
    pub(crate) fn propose<C: Sampling + Sync>(
        &mut self,
        light: &LightDraw,
        crm: &C,
        tilt: f64,
        rng: &mut Generator,
        weights: &mut Weights,
    ) -> Result<f64, Error> {
        let mut draw = |classes: &mut DegreeGroups, range: &Range<usize>, rng: &mut Generator| {
            let (ln, linear) = (&mut weights.ln[range.clone()], &mut weights.linear[range.clone()]);
            classes.draw(crm, tilt, self.workers, rng, ln, linear)
        };
        let mut sum = draw(&mut self.heavy, &self.ranks.heavy, rng)?;
        sum += match light {
            LightDraw::Each => draw(&mut self.light, &self.ranks.light, rng)?,
            LightDraw::Sum(law) | LightDraw::Traced(law) => law.sample(rng),
        };
        if matches!(light, LightDraw::Traced(_)) && !self.traced.is_empty() {
            crm.draw_ln_weights(&self.traced_classes, tilt, rng, &mut self.traced_ln_weights)?;
            for (&rank, &ln_weight) in self.traced.iter().zip(&self.traced_ln_weights) {
                (weights.ln[rank], weights.linear[rank]) = (ln_weight, simd::exp(ln_weight));
                sum += weights.linear[rank];
            }
        }
        Ok(sum)
    }

    /// Draws the weights of a one-mode network exactly. They are proposed independently under the
    /// tilt u, and accepted together with probability exp(−(W − u/2)²), which is about 0.7 at the
    /// saddle. For each proposal, `draw_unseen` gives the mass of the other atoms under that tilt.
    pub(crate) fn draw_exactly<C: Sampling + Sync>(
        &mut self,
        scope: Scope,
        (crm, tilt): (&C, f64),
        rng: &mut Generator,
        weights: &mut Weights,
        mut draw_unseen: impl FnMut(&Weights, &mut Generator) -> Result<f64, Error>,
    ) -> Result<(), Error> {
        let light = self.plan(scope, crm, tilt);
        for _ in 0..MAX_PROPOSALS {
            weights.sum = self.propose(&light, crm, tilt, rng, weights)?;
            weights.w_star = draw_unseen(weights, rng)?;
            if (weights.sum + weights.w_star - 0.5 * tilt).powi(2) < rng.sample(Exp1) {
                return Ok(());
            }
        }
        Err(crm_core::Error::NotConverged { what: "rejection sampling of the weights" }.into())
    }

    /// Multiplies the weights that were proposed by a factor.
    pub(crate) fn scale(&self, light: &LightDraw, factor: f64, weights: &mut Weights) {
        let ln_factor = factor.ln();
        let mut scale = |range: Range<usize>| {
            weights.linear[range.clone()].iter_mut().for_each(|weight| *weight *= factor);
            weights.ln[range].iter_mut().for_each(|ln_weight| *ln_weight += ln_factor);
        };
        scale(self.ranks.heavy.clone());
        match light {
            LightDraw::Each => scale(self.ranks.light.clone()),
            LightDraw::Sum(_) => {}
            LightDraw::Traced(_) => self.traced.iter().for_each(|&rank| scale(rank..rank + 1)),
        }
    }

    /// Starts to pool the light nodes' weights if that is `allowed`, and returns the other nodes.
    pub(super) fn begin_pools(&mut self, allowed: bool, weights: &Weights) -> Range<usize> {
        if !allowed || self.ranks.light.is_empty() {
            return self.ranks.all();
        }
        let light = self.ranks.light.clone();
        self.pools = Some(Pools::new(&self.graph.degrees[light.clone()], &weights.linear[light]));
        self.ranks.heavy.clone()
    }

    /// Adds the weights of a full sweep, and the degrees that they were drawn from.
    pub(crate) fn pool(&mut self, degrees: &[u32], weights: &Weights) {
        if let Some(pools) = &mut self.pools {
            let (light, all) = (self.ranks.light.clone(), self.ranks.all());
            pools.add(&self.graph.degrees[light], &degrees[all.clone()], &weights.ln[all]);
        }
    }

    /// Fills in the pooled nodes' rows of a chain's summary.
    pub(crate) fn summarise(&mut self, chain: &mut Chain) {
        if let (Some(pools), Some(summary)) = (self.pools.take(), &mut chain.weights) {
            let light = self.ranks.light.clone();
            pools.summarise(&self.graph.degrees[light.clone()], &mut summary.nodes[light]);
        }
    }
}
