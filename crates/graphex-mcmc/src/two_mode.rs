//! The sampler of a two-mode network. Given the latent counts each side is a partition of the edges.

use crate::{
    Draw, Error, Model, Prior,
    classes::Classes,
    counts::Counts,
    derived::expected_counts,
    gibbs::{Gibbs, Record, Sweep},
    kernel::{Stage, Weights},
    layout::Layout,
    parameters::Parameters,
    partition,
    workers::{Generator, Workers},
};
use crm_core::{Family, Parameter, Sampling, variate::LnGamma};
use rand::{SeedableRng, distr::Distribution};
use std::ops::Range;

struct Side<'a, F> {
    /// Its nodes' places in the layout.
    nodes: Range<usize>,
    parameters: Parameters<'a, F>,
    classes: Classes,
    /// The CRM's total mass, in its own unit.
    mass: f64,
    /// w_*, in the unit of the reported weights.
    w_star: f64,
    rng: Generator,
}

impl<'a, F: Family> Side<'a, F> {
    fn start(
        family: &'a F,
        priors: &[(Parameter, Prior)],
        nodes: Range<usize>,
        counts: &Counts,
        workers: &Workers,
        mut rng: Generator,
    ) -> Result<Self, Error> {
        let (mut classes, mut histogram) =
            (Classes::new(nodes.len()), Vec::with_capacity(nodes.len()));
        classes.group(&counts.degrees[nodes.clone()], workers, &mut histogram)?;
        let parameters = partition::start(family, priors, histogram, &mut rng)?;
        Ok(Self { nodes, parameters, classes, mass: 0.0, w_star: 0.0, rng })
    }

    /// Draws the weights given u, and scales them so that with w_* they sum to `total`.
    fn draw_weights(
        &mut self,
        total: f64,
        workers: &Workers,
        weights: &mut Weights,
    ) -> Result<(), Error> {
        let (crm, tilt) = (self.parameters.crm()?, self.parameters.state.tilt);
        let (ln, linear) =
            (&mut weights.ln[self.nodes.clone()], &mut weights.linear[self.nodes.clone()]);
        let seen = self.classes.draw(&crm, tilt, workers, &mut self.rng, ln, linear)?;
        let unseen = crm.draw_ln_mass(1.0, tilt, &mut self.rng)?.exp();
        self.mass = crm_core::internal::positive("a side's total mass", seen + unseen)?;
        let (factor, ln_factor) = (total / self.mass, (total / self.mass).ln());
        linear.iter_mut().for_each(|weight| *weight *= factor);
        ln.iter_mut().for_each(|ln_weight| *ln_weight += ln_factor);
        self.w_star = factor * unseen;
        Ok(())
    }

    /// Adds the side's part of a draw.
    fn describe(&self, draw: &mut Draw) -> Result<(), Error> {
        let (own, tilt) = (self.parameters.describe(), self.parameters.state.tilt);
        let counts =
            expected_counts(self.parameters.coordinates().family, &self.parameters.crm()?, tilt)?;
        draw.values.extend(own.values);
        draw.derived.extend([self.w_star].into_iter().chain(counts).chain([tilt.ln()]));
        draw.ln_density += own.ln_density;
        Ok(())
    }

    /// The counts were drawn with u integrated out, so u is drawn again before the parameters move.
    fn follow(&mut self, counts: &Counts, edges: [f64; 2], workers: &Workers) -> Result<(), Error> {
        self.classes.group(
            &counts.degrees[self.nodes.clone()],
            workers,
            self.parameters.histogram_mut(),
        )?;
        let family = self.parameters.coordinates().family;
        self.parameters.retilt(partition::draw_tilt(family, edges, self.mass, &mut self.rng)?)
    }
}

pub(crate) struct TwoSided<'a, A, B> {
    layout: &'a Layout,
    workers: &'a Workers,
    first: Side<'a, A>,
    second: Side<'a, B>,
    counts: Counts,
    /// The multigraph's number of edges.
    edges: f64,
    weights: Weights,
    rng: Generator,
}

impl<'a, A: Family, B: Family> TwoSided<'a, A, B> {
    pub(crate) fn start(
        model: &'a Model<(A, B)>,
        layout: &'a Layout,
        workers: &'a Workers,
        thin: Option<usize>,
        mut rng: Generator,
    ) -> Result<Gibbs<Self>, Error> {
        let (counts, nodes, (a, b)) =
            (Counts::new(layout, workers), layout.nodes.len(), &model.family);
        let (priors, split) = (model.priors.split_at(a.parameters().len()), layout.first_side);
        let sweeper = Self {
            layout,
            workers,
            first: Side::start(
                a,
                priors.0,
                0..split,
                &counts,
                workers,
                Generator::from_rng(&mut rng),
            )?,
            second: Side::start(
                b,
                priors.1,
                split..nodes,
                &counts,
                workers,
                Generator::from_rng(&mut rng),
            )?,
            counts,
            edges: layout.edges.len() as f64,
            weights: Weights::zero(nodes),
            rng,
        };
        Ok(Gibbs::new(sweeper, thin, nodes + layout.edges.len()))
    }
}

impl<A: Family, B: Family> Sweep for TwoSided<'_, A, B> {
    /// The total rate Λ = λWW′ and each side's shares of its mass, the counts given those, then each
    /// side's parameters. Each side's weights are scaled to sum to √(Λ/2), so that an edge's rate is
    /// 2ww′ as in a one-mode graph.
    fn sweep(&mut self, stage: Stage, record: Option<Record>) -> Result<Option<Draw>, Error> {
        let Self { layout, workers, first, second, counts, edges, weights, rng } = self;
        let ln_rate = LnGamma::new(*edges)?.sample(rng);
        let total = (0.5 * ln_rate.exp()).sqrt();
        first.draw_weights(total, workers, weights)?;
        second.draw_weights(total, workers, weights)?;
        weights.w_star = first.w_star + second.w_star;
        weights.sum = 2.0 * total - weights.w_star;
        let mut draw = record.is_some().then(Draw::default);
        if let Some(draw) = &mut draw {
            first.describe(draw)?;
            second.describe(draw)?;
            draw.derived.push(ln_rate - first.mass.ln() - second.mass.ln());
        }
        counts.update(layout, &weights.linear, workers, rng)?;
        *edges =
            counts.degrees[first.nodes.clone()].iter().map(|&m| u64::from(m)).sum::<u64>() as f64;
        let observed = layout.edges.len() as f64;
        first.follow(counts, [observed, *edges - observed], workers)?;
        second.follow(counts, [observed, *edges - observed], workers)?;
        workers.both(
            || first.parameters.update(stage, &mut first.rng),
            || second.parameters.update(stage, &mut second.rng),
        )?;
        record.map_or(Ok(()), |record| record(weights))?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize) {
        self.first.parameters.tune(step, steps, &mut self.first.rng);
        self.second.parameters.tune(step, steps, &mut self.second.rng);
    }

    fn watched(&self) -> impl Iterator<Item = (f64, bool)> {
        let Self { first, second, weights, .. } = self;
        let hubs = [first.nodes.end, second.nodes.end].map(|end| (weights.ln[end - 1], false));
        let masses = [(first.w_star, true), (second.w_star, true), (self.edges, false)];
        first.parameters.watched().chain(second.parameters.watched()).chain(masses).chain(hubs)
    }

    fn take_failures(&mut self) -> usize {
        self.first.parameters.take_failures() + self.second.parameters.take_failures()
    }
}
