//! A two-mode network, with a CRM for each side.
//!
//! This file has its model, in which every name ends in its side's number, and `sweep` samples it.

mod sweep;

use super::Data;
use crate::{
    Degrees, Draw, Error, IntensityBand, Loops, Model, Posterior, Prediction, Predictor, Sampler,
    model::{Derived, Kind, default_priors},
    network::{HiddenCounts, RankedGraph, Ranking},
    posterior::intensity_bands,
    predictive::ReplicateSize,
    sampler::{ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::{Crm, Family, Parameter};
use graphex::{Node, Side, TwoMode};
use sweep::TwoModeSweep;

pub(super) const KIND: Kind =
    Kind { name: "a two-mode network", identifies_scale: false, reports_w_star: false, sides: 2 };

impl<A: Family, B: Family> Data<(A, B)> for TwoMode {
    const KIND: Kind = KIND;
    type Prepared = RankedGraph;
    type Replicate = [Degrees; 2];

    fn prepare(&self, _: &Model<(A, B)>, sampler: &Sampler) -> Result<RankedGraph, Error> {
        let edges = HiddenCounts { pairs: self.graph().edges(), loops: &[], hides_loops: false };
        RankedGraph::for_run(ranking(self), edges, sampler)
    }

    fn ranked_graph(graph: &RankedGraph) -> Option<&RankedGraph> {
        Some(graph)
    }

    fn start<'a>(
        graph: &'a RankedGraph,
        model: &'a Model<(A, B)>,
        setup: ChainSetup<'a>,
    ) -> Result<impl Kernel, Error> {
        TwoModeSweep::start(model, graph, setup)
    }

    fn replicate(
        model: &Model<(A, B)>,
        draw: &Draw,
        size: ReplicateSize,
        rng: &mut Generator,
    ) -> Result<Option<Self::Replicate>, Error> {
        // λ itself may be past an f64, so each side takes its root.
        let root = (0.5 * model.derived_value(draw, "ln_lambda")?).exp();
        let (a, b) = model.crms(draw)?;
        let (a, b) = (a.scale(root)?.rate(size.rate)?, b.scale(root)?.rate(size.rate)?);
        let drawn = size.within_limit(|simulator| simulator.two_mode(&a, &b, 1.0, rng))?;
        Ok(drawn.map(|drawn| Side::BOTH.map(|side| Degrees::of_side(&drawn.network, side))))
    }
}

fn ranking(network: &TwoMode) -> Ranking {
    Ranking::new(network.graph().degrees(), &[]).by_side(network.sides())
}

impl<A: Family, B: Family> Model<(A, B)> {
    /// The model of a two-mode network, with a family for each side: nodes of weights w and w′ are
    /// joined with probability 1 − e^{−λww′}, and p(λ) ∝ 1/λ.
    ///
    /// Each side's priors are those of [`species`](Model::species), and its parameters are named with
    /// `_1` or `_2`. [`prior`](Self::prior) and [`estimate`](Self::estimate) take a name without
    /// either to mean both sides.
    pub fn two_mode(first: A, second: B) -> Self {
        let suffixed = |name: &str, side: usize| Parameter::intern(&format!("{name}_{side}"));
        let sides = [
            (default_priors(&first, KIND), Derived::counts(&first, "degree")),
            (default_priors(&second, KIND), Derived::counts(&second, "degree")),
        ];
        let (mut priors, mut derived) = (Vec::new(), Vec::new());
        for (side, (own_priors, counts)) in (1..).zip(sides) {
            priors.extend(own_priors.into_iter().map(|(mut parameter, prior)| {
                parameter.name = suffixed(parameter.name, side);
                (parameter, prior)
            }));
            let own =
                [&[Derived::reported("w_star")], &counts[..], &[Derived::kept("ln_u")]].concat();
            derived.extend(
                own.into_iter().map(|own| Derived { name: suffixed(own.name, side), ..own }),
            );
        }
        derived.push(Derived::kept("ln_lambda"));
        Self { family: (first, second), priors, loops: Loops::default(), kind: KIND, derived }
    }

    /// Each side's CRM at a draw's parameter values.
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn crms(&self, draw: &Draw) -> Result<(A::Crm, B::Crm), Error> {
        let values = self.all_values(draw)?;
        let (first, second) = values.split_at(self.family.0.parameters().len());
        Ok((self.family.0.build(first)?, self.family.1.build(second)?))
    }

    /// As [`intensity`](Model::intensity), for one side of a two-mode network.
    ///
    /// # Errors
    /// As [`intensity`](Model::intensity).
    pub fn side_intensity(
        &self,
        side: Side,
        posterior: &Posterior,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error> {
        match side {
            Side::First => intensity_bands(posterior, degrees, 1.0, |draw| {
                Ok((self.crms(draw)?.0, self.derived_value(draw, "ln_u_1")?))
            }),
            Side::Second => intensity_bands(posterior, degrees, 1.0, |draw| {
                Ok((self.crms(draw)?.1, self.derived_value(draw, "ln_u_2")?))
            }),
        }
    }
}

impl Sampler<'_> {
    /// Samples a [model of a two-mode network](Model::two_mode).
    ///
    /// Only the products λww′ are identified, so node weights and each side's w_* are given in the
    /// unit in which λ = 2, as in a one-mode graph, and the two sides have the same total mass.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_two_mode<A: Family, B: Family>(
        &self,
        model: &Model<(A, B)>,
        network: &TwoMode,
    ) -> Result<Posterior, Error> {
        self.sample(model, network)
    }

    /// The nodes that a run on this two-mode network will trace.
    pub fn traced_two_mode(&self, network: &TwoMode) -> Vec<Node> {
        ranking(network).traced(self)
    }
}

impl Predictor {
    /// Simulates two-mode networks, and keeps each side's degree distributions. The
    /// [rate](Self::rate) multiplies both sides' η. `go_on` is as in [`run_while`](Self::run_while).
    ///
    /// # Errors
    /// As [`run_while`](Self::run_while).
    pub fn run_two_mode<A: Family, B: Family>(
        &self,
        model: &Model<(A, B)>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<[Prediction; 2], Error> {
        self.predict::<_, TwoMode, 2>(model, posterior, go_on)
    }
}
