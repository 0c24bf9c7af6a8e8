use statrs::distribution::{ContinuousCDF, Normal};

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The unbiased variance; 0 for one value.
pub(crate) fn variance(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
        / (values.len() as f64 - 1.0).max(1.0)
}

pub(crate) fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The quantile of at least one sorted value, by linear interpolation.
pub(crate) fn quantile(sorted: &[f64], p: f64) -> f64 {
    let position = p * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position as usize], sorted[position.ceil() as usize]);
    if below == above { below } else { below + position.fract() * (above - below) }
}

/// A power of two near the largest magnitude. Dividing by it is exact, and keeps squares in range.
pub(super) fn unit_of(values: &[f64]) -> f64 {
    let largest = values.iter().fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    largest.log2().floor().min(1023.0).exp2()
}

/// Chains of equal length, one after another, in multiples of `unit`.
#[derive(Debug, Clone)]
pub(super) struct DrawMatrix {
    pub values: Vec<f64>,
    pub length: usize,
    pub unit: f64,
}

impl DrawMatrix {
    pub(super) fn new(chains: &[impl AsRef<[f64]>]) -> Option<Self> {
        let length =
            chains.iter().map(|chain| chain.as_ref().len()).min().filter(|&length| length >= 4)?;
        let values: Vec<_> =
            chains.iter().flat_map(|chain| &chain.as_ref()[..length]).copied().collect();
        let moves = |chain: &[f64]| chain.iter().any(|&value| value != chain[0]);
        let usable =
            values.iter().all(|value| value.is_finite()) && values.chunks(length).all(moves);
        let unit = unit_of(&values);
        usable.then(|| Self { values, length, unit }.map(|value| value / unit))
    }

    pub(super) fn chains(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks(self.length)
    }

    pub(super) fn map(&self, f: impl Fn(f64) -> f64) -> Self {
        Self { values: self.values.iter().map(|&value| f(value)).collect(), ..*self }
    }

    pub(super) fn quantile(&self, p: f64) -> f64 {
        quantile(&sorted(self.values.iter().copied()), p)
    }

    /// Each chain as two halves, without the middle draw of an odd length.
    pub(super) fn split(&self) -> Self {
        let length = self.length / 2;
        let halves = self
            .chains()
            .flat_map(|chain| chain[..length].iter().chain(&chain[chain.len() - length..]));
        Self { values: halves.copied().collect(), length, unit: self.unit }
    }

    /// The normal scores of the pooled ranks, with ties averaged.
    pub(super) fn rank_normalised(&self) -> Self {
        let (order, normal) = (sorted(self.values.iter().copied()), Normal::standard());
        self.map(|value| {
            let rank = 0.5
                * (order.partition_point(|&other| other < value)
                    + order.partition_point(|&other| other <= value)
                    + 1) as f64;
            normal.inverse_cdf((rank - 0.375) / (order.len() as f64 + 0.25))
        })
    }

    /// The mean of the chains' variances, and the variance of their means.
    pub(super) fn within_and_between(&self) -> (f64, f64) {
        let (means, variances): (Vec<_>, Vec<_>) =
            self.chains().map(|chain| (mean(chain), variance(chain))).unzip();
        (mean(&variances), variance(&means))
    }
}
