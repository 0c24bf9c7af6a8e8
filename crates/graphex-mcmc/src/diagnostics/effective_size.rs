use super::draw_matrix::{DrawMatrix, mean, sorted, variance};
use rustfft::{FftPlanner, num_complex::Complex64};
use statrs::distribution::{Beta, ContinuousCDF};

/// The chains' mean autocovariance at each lag.
fn autocovariances(draws: &DrawMatrix) -> Vec<f64> {
    let size = (2 * draws.length).next_power_of_two();
    let transform = FftPlanner::new().plan_fft_forward(size);
    let mut power = vec![Complex64::ZERO; size];
    for chain in draws.chains() {
        let centre = mean(chain);
        let mut spectrum: Vec<_> =
            chain.iter().map(|value| Complex64::from(value - centre)).collect();
        spectrum.resize(size, Complex64::ZERO);
        transform.process(&mut spectrum);
        power.iter_mut().zip(spectrum).for_each(|(total, term)| *total += term.norm_sqr());
    }
    transform.process(&mut power);
    power[..draws.length]
        .iter()
        .map(|term| term.re / (size as f64 * draws.values.len() as f64))
        .collect()
}

/// The effective sample size by Geyer's initial monotone sequence.
fn effective_size(draws: &DrawMatrix) -> Option<f64> {
    let (covariances, (within, between)) = (autocovariances(draws), draws.within_and_between());
    let total = Some(covariances[0] + between).filter(|&total| total > 0.0)?;
    let correlation =
        |lag: usize| if lag == 0 { 1.0 } else { 1.0 - (within - covariances[lag]) / total };
    let pair = |lag: usize| correlation(lag) + correlation(lag + 1);
    let (mut lag, mut sum, mut least) = (0, 0.0, f64::INFINITY);
    while lag + 4 < draws.length && pair(lag) > 0.0 {
        least = least.min(pair(lag));
        sum += least;
        lag += 2;
    }
    let last = if pair(lag) >= 0.0 { correlation(lag) } else { correlation(lag).max(0.0) };
    let count = draws.values.len() as f64;
    Some(count / (2.0 * sum - 1.0 + last).max(count.log10().recip()))
}

fn quantile_size(draws: &DrawMatrix, p: f64) -> Option<f64> {
    let cut = draws.quantile(p);
    effective_size(&draws.map(|value| f64::from(value <= cut)).split())
}

/// The bulk effective sample size: that of the rank-normalised split chains. Aim for 400 or more.
pub fn ess_bulk(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    effective_size(&DrawMatrix::new(chains)?.split().rank_normalised())
}

/// The tail effective sample size: the smaller of those of the 5% and 95% quantiles.
pub fn ess_tail(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    let draws = DrawMatrix::new(chains)?;
    Some(quantile_size(&draws, 0.05)?.min(quantile_size(&draws, 0.95)?))
}

/// The Monte Carlo standard error of the mean.
pub fn mcse_mean(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    let draws = DrawMatrix::new(chains)?;
    Some(draws.unit * (variance(&draws.values) / effective_size(&draws.split())?).sqrt())
}

/// The Monte Carlo standard error of the quantile at `p`; `None` unless 0 < p < 1.
pub fn mcse_quantile(chains: &[impl AsRef<[f64]>], p: f64) -> Option<f64> {
    const ONE_SIGMA: [f64; 2] = [0.158_655_3, 0.841_344_7];
    let draws = DrawMatrix::new(chains).filter(|_| p > 0.0 && p < 1.0)?;
    let size = quantile_size(&draws, p)?;
    // The level of the sample quantile is Beta; for large sizes that is normal, and more stable so.
    let levels = if size < 2e4 {
        let law = Beta::new(size * p + 1.0, size * (1.0 - p) + 1.0).ok()?;
        ONE_SIGMA.map(|level| law.inverse_cdf(level))
    } else {
        [-1.0, 1.0].map(|sign| p + sign * (p * (1.0 - p) / size).sqrt())
    };
    let order = sorted(draws.values);
    let [low, high] =
        levels.map(|level| (level * order.len() as f64 - 1.0).clamp(0.0, order.len() as f64 - 1.0));
    Some(0.5 * draws.unit * (order[high.ceil() as usize] - order[low as usize]))
}
