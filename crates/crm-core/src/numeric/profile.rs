use crate::{Error, chart::REACH};

pub(crate) const WHOLE_LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A function that is not negative, by its logarithm, on a coordinate y in which it is bounded.
pub(crate) trait Curve {
    fn ln_values(&self, ys: &[f64], out: &mut [f64]);

    /// The point that y stands for.
    fn x(&self, y: f64) -> f64 {
        y
    }
}

impl<F: Fn(f64) -> f64> Curve for F {
    fn ln_values(&self, ys: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(ys).for_each(|(out, &y)| *out = self(y));
    }
}

/// A curve on a range, with what is known of it.
pub(crate) struct Profile<C> {
    pub(super) curve: C,
    pub(super) range: [f64; 2],
    /// A y to search for peaks from.
    pub(super) hint: f64,
    /// The relative rounding error of the function.
    pub(super) noise: f64,
    /// Where panels must end, in increasing order: the function is smooth between them.
    pub(super) marks: Vec<f64>,
}

impl<C: Curve> Profile<C> {
    pub(crate) fn new(curve: C, range: [f64; 2], hint: f64) -> Self {
        let range = range.map(|end| end.clamp(-REACH, REACH));
        Self { curve, range, hint: hint.min(range[1]).max(range[0]), noise: 0.0, marks: Vec::new() }
    }

    pub(crate) fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    pub(crate) fn with_marks(self, mut marks: Vec<f64>) -> Self {
        marks.retain(|&mark| self.range[0] < mark && mark < self.range[1]);
        marks.sort_unstable_by(f64::total_cmp);
        Self { marks, ..self }
    }

    /// The curve's values, unless one is NaN or +∞.
    pub(super) fn ln_values(&self, ys: &[f64], out: &mut [f64]) -> Result<(), Error> {
        self.curve.ln_values(ys, out);
        let broken = out.iter().position(|value| value.is_nan() || *value == f64::INFINITY);
        broken.map_or(Ok(()), |k| Err(self.not_a_number(ys[k])))
    }

    pub(super) fn ln_at(&self, y: f64) -> Result<f64, Error> {
        let mut value = [0.0];
        self.ln_values(&[y], &mut value).map(|()| value[0])
    }

    pub(super) fn not_a_number(&self, y: f64) -> Error {
        Error::NotANumber { ln_w: self.curve.x(y) }
    }
}
