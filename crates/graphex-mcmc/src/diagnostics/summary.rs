use super::{
    draw_matrix::{mean, quantile, sorted, unit_of, variance},
    ess_bulk, ess_tail, gelman_rubin, mcse_mean, mcse_quantile, rhat,
};

/// One quantity's posterior, with its diagnostics. `None` means undefined.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// The mean.
    pub mean: f64,
    /// The standard deviation; 0 for a single draw.
    pub sd: f64,
    /// The 2.5% quantile.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% quantile.
    pub upper: f64,
    /// See [`rhat`].
    pub rhat: Option<f64>,
    /// See [`ess_bulk`].
    pub ess_bulk: Option<f64>,
    /// See [`ess_tail`].
    pub ess_tail: Option<f64>,
    /// See [`gelman_rubin`].
    pub gelman_rubin: Option<f64>,
    /// The Monte Carlo standard error of the mean.
    pub mcse_mean: Option<f64>,
    /// The Monte Carlo standard error of the median.
    pub mcse_median: Option<f64>,
}

impl Summary {
    /// Summarises all draws of all chains; `None` if there are none, or one is not finite.
    pub fn new(chains: &[impl AsRef<[f64]>]) -> Option<Self> {
        let draws = sorted(chains.iter().flat_map(|chain| chain.as_ref()).copied());
        if draws.is_empty() || !draws.iter().all(|draw| draw.is_finite()) {
            return None;
        }
        let unit = unit_of(&draws);
        let scaled: Vec<_> = draws.iter().map(|draw| draw / unit).collect();
        Some(Self {
            mean: unit * mean(&scaled),
            sd: unit * variance(&scaled).sqrt(),
            lower: quantile(&draws, 0.025),
            median: quantile(&draws, 0.5),
            upper: quantile(&draws, 0.975),
            rhat: rhat(chains),
            ess_bulk: ess_bulk(chains),
            ess_tail: ess_tail(chains),
            gelman_rubin: gelman_rubin(chains),
            mcse_mean: mcse_mean(chains),
            mcse_median: mcse_quantile(chains, 0.5),
        })
    }
}
