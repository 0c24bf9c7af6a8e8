//! Which [`Warning`]s a posterior deserves.

use super::warning::{MAX_RHAT, MAX_WEIGHT_RHAT, MIN_ESS};
use crate::{
    Posterior, Prior, Warning,
    diagnostics::{self, Summary, mean, quantile, sorted, variance},
    model::{Axis, MAX_LN_TILT},
};

impl Posterior {
    /// What to know before using the results. It is empty for a converged fit that the data pin down.
    pub fn warnings(&self) -> Vec<Warning> {
        let summaries = self.summaries();
        if summaries.is_empty() {
            return vec![Warning::Undefined { name: "the fit" }];
        }
        // Chains in separate modes fail every other test too, with advice that would not help.
        let apart = summaries.iter().find_map(|(name, summary)| self.separate_modes(name, summary));
        let mut warnings = apart.map_or_else(|| self.slowness(&summaries), |warning| vec![warning]);
        let count = self.draws().map(|draw| draw.failures).fold(0, usize::saturating_add);
        warnings.extend((count > 0).then_some(Warning::FailedProposals { count }));
        for (k, axis) in self.axes.iter().enumerate() {
            let draws: Vec<_> = self.draws().map(|draw| axis.coordinate(draw.values[k])).collect();
            let (name, share) = (axis.parameter.name, axis.share_cut());
            if !axis.parameter.is_coefficient && is_prior_bounded(axis, &draws) {
                warnings.push(Warning::PriorBounded { name });
            }
            if share > 0.01 || comes_near(&draws, axis.limits()) {
                warnings.push(Warning::PriorCut { name, share });
            }
        }
        for name in self.derived.iter().map(|own| own.name).filter(|name| name.starts_with("ln_u"))
        {
            let draws = self.values(name).unwrap_or_default().concat();
            if comes_near(&draws, [-MAX_LN_TILT, MAX_LN_TILT]) {
                warnings.push(Warning::PriorCut { name, share: 0.0 });
            }
        }
        warnings
    }

    fn slowness(&self, summaries: &[(&'static str, Summary)]) -> Vec<Warning> {
        let judge =
            |&(name, summary): &(&'static str, Summary)| match (summary.rhat, summary.ess_bulk) {
                (Some(rhat), _) if rhat > MAX_RHAT => Some(Warning::NotConverged { name, rhat }),
                (Some(_), Some(bulk)) => {
                    let ess = summary.ess_tail.map_or(bulk, |tail| tail.min(bulk));
                    (ess < MIN_ESS).then_some(Warning::FewEffectiveDraws { name, ess })
                }
                _ => Some(Warning::Undefined { name }),
            };
        let mut warnings: Vec<_> = summaries.iter().filter_map(judge).collect();
        let is_slow =
            |draws: &Vec<Vec<f64>>| diagnostics::rhat(draws).is_some_and(|r| r > MAX_WEIGHT_RHAT);
        let weights = (0..self.traced().len()).map(|k| self.by_chain(|draw| draw.ln_weights[k]));
        let count = weights.filter(is_slow).count();
        warnings.extend((count > 0).then_some(Warning::WeightsNotConverged { count }));
        let coefficients = (0..self.axes.len()).filter(|&k| self.axes[k].parameter.is_coefficient);
        let count =
            coefficients.map(|k| self.by_chain(|draw| draw.values[k])).filter(is_slow).count();
        warnings.extend((count > 0).then_some(Warning::CoefficientsNotConverged { count }));
        warnings
    }

    /// Chains are in separate modes if each is steady, and the central 98% of some lie wholly below
    /// that of the others.
    fn separate_modes(&self, name: &'static str, summary: &Summary) -> Option<Warning> {
        let draws = self.values(name).filter(|_| summary.rhat > Some(1.1))?;
        let is_steady = |chain: &Vec<f64>| {
            chain.len() >= 50 && diagnostics::rhat(&[chain]).is_some_and(|rhat| rhat < 1.1)
        };
        let range = |chain: &Vec<f64>| {
            let chain = sorted(chain.iter().copied());
            [0.01, 0.99].map(|p| quantile(&chain, p))
        };
        let ranges: Vec<_> =
            draws.iter().all(is_steady).then(|| draws.iter().map(range).collect())?;
        let is_gap = |cut: &f64| {
            ranges.iter().all(|[low, high]| high <= cut || low > cut)
                && ranges.iter().any(|[low, _]| low > cut)
        };
        let cut = ranges.iter().map(|range| range[1]).find(is_gap)?;
        let mut groups = [true, false].map(|below| {
            let chains =
                self.chains().iter().zip(&ranges).filter(|(_, own)| (own[1] <= cut) == below);
            let (ids, densities): (Vec<_>, Vec<_>) = chains
                .map(|(chain, _)| {
                    (chain.id, mean(&chain.draws.iter().map(|d| d.ln_density).collect::<Vec<_>>()))
                })
                .unzip();
            (ids, mean(&densities))
        });
        groups.sort_by(|a, b| a.1.total_cmp(&b.1));
        let [(chains, lower), (_, higher)] = groups;
        Some(Warning::SeparateModes { name, chains, deficit: higher - lower })
    }
}

/// Whether one draw in a hundred is in the last tenth of the way to a limit.
fn comes_near(draws: &[f64], [low, high]: [f64; 2]) -> bool {
    100 * draws.iter().filter(|&&x| x < 0.9 * low || x > 0.9 * high).count() > draws.len()
}

fn is_prior_bounded(axis: &Axis, draws: &[f64]) -> bool {
    let (centre, sd) = (mean(draws), variance(draws).sqrt());
    let prior_sd = match axis.prior {
        Prior::LogNormal { sigma, .. } | Prior::Normal { sigma, .. } => sigma,
        Prior::Gamma { shape, .. } => (shape.recip() + 0.5 * shape.powi(-2)).sqrt(),
        // That of a logistic variate.
        Prior::Uniform { .. } => 1.81,
        _ => f64::INFINITY,
    };
    // Raising the prior to a power moves the mean at the rate Cov(x, ln prior).
    let ln_prior_at_centre = axis.ln_prior(centre);
    let pull = mean(
        &draws
            .iter()
            .map(|&x| (x - centre) * (axis.ln_prior(x) - ln_prior_at_centre))
            .collect::<Vec<_>>(),
    );
    // On a log scale a spread of 8 is a plateau. A real parameter may be in any unit.
    let plateau = if axis.parameter.domain == crm_core::Domain::Real { f64::INFINITY } else { 8.0 };
    sd > (0.4 * prior_sd).min(plateau) || pull.abs() > 0.3 * sd
}
