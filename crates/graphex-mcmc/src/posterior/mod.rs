//! The result of a fit, whatever its kind of data.
//!
//! This file joins chains into a [`Posterior`], and summarises its quantities and its nodes' weights.
//! `review` decides which of the warnings in `warning` a posterior deserves, and `intensity` gives the
//! posterior of the Lévy intensity itself.

mod intensity;
mod review;
mod warning;

pub use intensity::IntensityBand;
pub(crate) use intensity::intensity_bands;
pub use warning::Warning;

use crate::{
    Chain, Draw, Error, Model, NodeWeight, WeightSummary,
    diagnostics::{Summary, mean, multivariate_gelman_rubin, variance},
    model::{Axis, Derived, Kind},
};
use graphex::Node;

/// The draws of a fit, with their summaries and warnings.
///
/// A quantity is named as an [estimated](Model::estimated) parameter, a [derived](Model::derived)
/// one, `"w_star"` or `"w_sum"`. Read [`warnings`](Self::warnings) before you use a number.
#[derive(Debug, Clone, PartialEq)]
pub struct Posterior {
    pub(crate) axes: Vec<Axis>,
    pub(crate) derived: Vec<Derived>,
    pub(crate) kind: Kind,
    traced: Vec<Node>,
    chains: Vec<Chain>,
}

impl Posterior {
    /// Joins chains that were stored or run apart. Chains with no draws are left out. The caller
    /// vouches that all are of this model and of one graph.
    ///
    /// # Errors
    /// Two chains have the same number; a draw does not match the model or the traced nodes, or is
    /// not finite; or the weight summaries are of different nodes.
    pub fn from_chains<F>(
        model: &Model<F>,
        traced: Vec<Node>,
        chains: Vec<Chain>,
    ) -> Result<Self, Error> {
        Self::join(Axis::all(&model.priors), model.derived.clone(), model.kind, traced, chains)
    }

    pub(crate) fn join(
        axes: Vec<Axis>,
        derived: Vec<Derived>,
        kind: Kind,
        traced: Vec<Node>,
        mut chains: Vec<Chain>,
    ) -> Result<Self, Error> {
        chains.retain(|chain| !chain.draws.is_empty());
        chains.sort_by_key(|chain| chain.id);
        let posterior = Self { axes, derived, kind, traced, chains };
        let fits = |draw: &Draw| {
            draw.values.len() == posterior.axes.len()
                && draw.derived.len() == posterior.derived.len()
                && draw.ln_weights.len() == posterior.traced.len()
        };
        let is_finite = |draw: &Draw| {
            draw.values
                .iter()
                .chain(&draw.derived)
                .chain(&draw.ln_weights)
                .chain([&draw.w_star, &draw.w_sum])
                .all(|x| x.is_finite())
        };
        let same_nodes = |pair: &[&WeightSummary]| {
            pair[0].indices.len() == pair[1].indices.len()
                && pair[0]
                    .nodes
                    .iter()
                    .map(|row| row.node)
                    .eq(pair[1].nodes.iter().map(|row| row.node))
        };
        let checks = [
            (
                posterior.chains.windows(2).all(|pair| pair[0].id != pair[1].id),
                "two have the same number",
            ),
            (
                posterior.draws().all(fits),
                "a draw has another number of parameters, derived quantities or traced weights than the fit",
            ),
            (posterior.draws().all(is_finite), "a draw is not finite"),
            (
                posterior.weight_summaries().windows(2).all(same_nodes),
                "their weight summaries are of different nodes",
            ),
        ];
        match checks.into_iter().find(|(holds, _)| !holds) {
            Some((_, reason)) => Err(Error::Chains { reason }),
            None => Ok(posterior),
        }
    }

    /// The chains, by number. There are none if the run was cancelled during warm-up.
    pub fn chains(&self) -> &[Chain] {
        &self.chains
    }

    /// The chains, to pass on to [`from_chains`](Self::from_chains).
    pub fn into_chains(self) -> Vec<Chain> {
        self.chains
    }

    /// All draws, chain after chain.
    pub fn draws(&self) -> impl Iterator<Item = &Draw> {
        self.chains.iter().flat_map(|chain| &chain.draws)
    }

    /// The nodes whose weights are in [`Draw::ln_weights`].
    pub fn traced(&self) -> &[Node] {
        &self.traced
    }

    /// A quantity's draws, a vector per chain; `None` for an unknown name.
    pub fn values(&self, name: &str) -> Option<Vec<Vec<f64>>> {
        match (self.axes.iter().position(|axis| axis.parameter.name == name), name) {
            (Some(k), _) => Some(self.by_chain(|draw| draw.values[k])),
            (None, "w_star") => Some(self.by_chain(|draw| draw.w_star)),
            (None, "w_sum") => Some(self.by_chain(|draw| draw.w_sum)),
            _ => {
                let k = self.derived.iter().position(|derived| derived.name == name)?;
                Some(self.by_chain(|draw| draw.derived[k]))
            }
        }
    }

    /// A traced node's draws of ln w, a vector per chain; `None` if it was not traced.
    pub fn ln_weights(&self, node: Node) -> Option<Vec<Vec<f64>>> {
        let k = self.traced.iter().position(|&traced| traced == node)?;
        Some(self.by_chain(|draw| draw.ln_weights[k]))
    }

    /// A quantity's summary; `None` for an unknown name, or if there are no draws.
    pub fn summary(&self, name: &str) -> Option<Summary> {
        Summary::new(&self.values(name)?)
    }

    /// The summaries of what the data identify, with their names: the estimated parameters that are
    /// not [coefficients](crm_core::Parameter::coefficient), the derived quantities other than ln u,
    /// ln λ and the exposure, and the `w_star` of a graph or a multigraph.
    pub fn summaries(&self) -> Vec<(&'static str, Summary)> {
        let parameters =
            self.axes.iter().map(|axis| axis.parameter).filter(|own| !own.is_coefficient);
        let derived = self.derived.iter().filter(|own| own.is_reported).map(|own| own.name);
        let w_star = self.kind.reports_w_star.then_some("w_star");
        let names = parameters.map(|own| own.name).chain(derived).chain(w_star);
        names.filter_map(|name| Some((name, self.summary(name)?))).collect()
    }

    /// The share of a quantity's draws in an event; `None` as for [`summary`](Self::summary). For the
    /// generalized gamma family, `probability("sigma", |sigma| sigma >= 0.0)` is Caron and Fox's test
    /// of sparsity.
    pub fn probability(&self, name: &str, event: impl Fn(f64) -> bool) -> Option<f64> {
        let hits: Vec<_> =
            self.values(name)?.concat().into_iter().map(|value| f64::from(event(value))).collect();
        (!hits.is_empty()).then(|| mean(&hits))
    }

    /// Every node's weight over the chains that have a summary, in order of node; `None` if none has.
    pub fn weights(&self) -> Option<Vec<NodeWeight>> {
        let summaries = self.weight_summaries();
        let total: f64 = summaries.iter().map(|summary| summary.draws as f64).sum();
        let pool = |(k, first): (usize, &NodeWeight)| {
            let average = |f: &dyn Fn(&NodeWeight, f64) -> f64| {
                summaries
                    .iter()
                    .map(|summary| {
                        summary.draws as f64 * f(&summary.nodes[k], summary.draws as f64)
                    })
                    .sum::<f64>()
                    / total
            };
            let mean = average(&|row, _| row.mean.into());
            let squares = average(&|row, n| {
                (1.0 - n.recip()) * f64::from(row.sd).powi(2) + (f64::from(row.mean) - mean).powi(2)
            });
            NodeWeight {
                node: first.node,
                mean: mean as f32,
                sd: (squares * total / (total - 1.0).max(1.0)).sqrt() as f32,
                ln_lower: average(&|row, _| row.ln_lower.into()) as f32,
                ln_upper: average(&|row, _| row.ln_upper.into()) as f32,
            }
        };
        let mut weights: Vec<_> = summaries.first()?.nodes.iter().enumerate().map(pool).collect();
        weights.sort_unstable_by_key(|weight| weight.node);
        Some(weights)
    }

    /// The paper's multivariate Gelman–Rubin value, over the parameters, every w, and every s that
    /// is part of the chains' state. `None` without two chains of equal length, 4 or more.
    ///
    /// It is a geometric mean over all nodes, so it stays near 1 even if the parameters have not
    /// converged. Judge by [`Summary::rhat`].
    pub fn multivariate_gelman_rubin(&self) -> Option<f64> {
        let summaries = self.weight_summaries();
        let first = summaries
            .first()
            .filter(|first| summaries.iter().all(|summary| summary.draws == first.draws))?;
        let across = |row: &dyn Fn(&WeightSummary) -> [f32; 2]| -> (Vec<f64>, Vec<f64>) {
            summaries
                .iter()
                .map(|summary| row(summary).map(f64::from))
                .map(|[mean, sd]| (mean, sd * sd))
                .unzip()
        };
        let weights = (0..first.nodes.len())
            .map(|k| across(&|summary| [summary.nodes[k].mean, summary.nodes[k].sd]));
        let indices = (0..first.indices.len()).map(|k| across(&|summary| summary.indices[k]));
        let parameters = (0..self.axes.len()).map(|k| {
            self.by_chain(|draw| draw.values[k])
                .iter()
                .map(|chain| (mean(chain), variance(chain)))
                .unzip()
        });
        multivariate_gelman_rubin(first.draws, weights.chain(indices).chain(parameters))
            .filter(|_| summaries.len() >= 2)
    }

    pub(crate) fn by_chain(&self, value: impl Fn(&Draw) -> f64) -> Vec<Vec<f64>> {
        self.chains.iter().map(|chain| chain.draws.iter().map(&value).collect()).collect()
    }

    fn weight_summaries(&self) -> Vec<&WeightSummary> {
        self.chains
            .iter()
            .filter_map(|chain| chain.weights.as_ref())
            .filter(|summary| summary.draws > 0)
            .collect()
    }
}
