//! The function to be interpolated, and two things that are read from its values: jumps and power laws.

/// A point x with g(x).
pub(super) type Sample = (f64, f64);

/// ln ρ as a function of a slice of x.
#[derive(Clone, Copy)]
pub(crate) struct Formula<'a>(pub &'a dyn Fn(&[f64], &mut [f64]));

impl Formula<'_> {
    /// g at each x, from one call.
    pub(super) fn values(self, xs: &[f64]) -> Vec<f64> {
        let mut values = vec![f64::NAN; xs.len()];
        self.0(xs, &mut values);
        values.iter_mut().zip(xs).for_each(|(value, x)| *value += x);
        values
    }

    /// Narrows a jump between two samples down to a pair of samples a rounding error apart; `None` if
    /// g is only steep there. If one sample is finite and the other is not, and g changes between the
    /// two states several times, it finds the change nearest to the second sample.
    pub(super) fn locate_jump(self, mut pair: [Sample; 2]) -> Option<[Sample; 2]> {
        const CUTS: usize = 32;
        let size = |[a, b]: &[Sample; 2]| match (a.1.is_finite(), b.1.is_finite()) {
            (true, true) => (a.1 - b.1).abs(),
            (false, false) => 0.0,
            _ => f64::INFINITY,
        };
        // In the first round a jump may be a small part of the whole change.
        let mut before = 0.0;
        while (pair[1].0 - pair[0].0).abs() > 1e-15 * (1.0 + pair[0].0.abs()) {
            let step = (pair[1].0 - pair[0].0) / CUTS as f64;
            let xs: Vec<_> = (1..CUTS).map(|k| pair[0].0 + step * k as f64).collect();
            let mut samples = vec![pair[0]];
            samples.extend(xs.iter().copied().zip(self.values(&xs)).chain([pair[1]]));
            let pairs = samples.windows(2).map(|pair| [pair[0], pair[1]]);
            let largest = pairs.max_by(|a, b| size(a).total_cmp(&size(b)))?;
            if size(&largest) < 0.5 * before {
                return None;
            }
            (pair, before) = (largest, size(&largest));
        }
        Some(pair)
    }
}

/// A power law in w, which is a straight line in g against x.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PowerLaw {
    anchor: Sample,
    pub(super) slope: f64,
}

impl PowerLaw {
    /// The line through the first of three or more samples, if all lie on it to rounding.
    pub(super) fn through(samples: &[Sample]) -> Option<Self> {
        let &[anchor, _, .., last] = samples else { return None };
        let line = Self { anchor, slope: (last.1 - anchor.1) / (last.0 - anchor.0) };
        let fits = |&(x, g): &Sample| {
            g.is_finite() && (line.at(x) - g).abs() <= 1e-13 + 2e-15 * (x.abs() + g.abs())
        };
        samples.iter().all(fits).then_some(line)
    }

    #[inline(always)]
    pub(crate) fn at(&self, x: f64) -> f64 {
        self.anchor.1 + self.slope * (x - self.anchor.0)
    }
}

/// Where to cut an interval in two: in the middle, of the logarithms if it is far out.
pub(super) fn middle([low, high]: [f64; 2]) -> f64 {
    let (near, far) = (low.abs().min(high.abs()), low.abs().max(high.abs()));
    if low * high > 0.0 && near > 8.0 && far > 4.0 * near {
        (near * far).sqrt().copysign(low)
    } else {
        0.5 * (low + high)
    }
}
