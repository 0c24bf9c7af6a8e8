use super::draw_matrix::{DrawMatrix, mean, variance};

fn reduction(draws: &DrawMatrix) -> Option<f64> {
    let (within, between) = draws.within_and_between();
    (within > 0.0).then(|| (1.0 - (draws.length as f64).recip() + between / within).sqrt())
}

/// The rank-normalised split R-hat: the larger of its values for the draws and for their distances
/// from the median. It is defined for one chain too. Above 1.01, the chains have not converged.
pub fn rhat(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    let draws = DrawMatrix::new(chains)?;
    // The median is of all draws, with the middle ones that chains of odd length lose when split.
    let (median, halves) = (draws.quantile(0.5), draws.split());
    let bulk = reduction(&halves.rank_normalised())?;
    let tail = reduction(&halves.map(|value| (value - median).abs()).rank_normalised());
    Some(tail.map_or(bulk, |tail| tail.max(bulk)))
}

/// The classic Gelman–Rubin value √((n − 1)/n + B/(nW)), which the paper reports. It needs two chains.
pub fn gelman_rubin(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    reduction(&DrawMatrix::new(chains).filter(|_| chains.len() >= 2)?)
}

/// The paper's multivariate value, in which B/W is the geometric mean over the quantities. Each
/// quantity comes as its mean and variance in every chain of n draws.
pub(crate) fn multivariate_gelman_rubin(
    n: usize,
    quantities: impl Iterator<Item = (Vec<f64>, Vec<f64>)>,
) -> Option<f64> {
    let (mut count, mut sum) = (0.0, 0.0);
    for (means, variances) in quantities {
        // Chains can tie in single precision, which says nothing of their convergence.
        let ln_ratio = (variance(&means) / mean(&variances)).ln();
        if ln_ratio.is_finite() {
            (count, sum) = (count + 1.0, sum + ln_ratio);
        }
    }
    (n >= 4 && count > 0.0).then(|| (1.0 - (n as f64).recip() + (sum / count).exp()).sqrt())
}
