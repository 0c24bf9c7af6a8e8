use crate::{
    Error,
    internal::{ln_add_exp, ln_hit_chance},
};

/// How far out an infinite range is followed.
pub(super) const REACH: f64 = 1e13;
pub(crate) const WHOLE_LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A positive function of x, given by its logarithm, on a coordinate y in which it is bounded.
///
/// y is x itself unless the range runs up to the end of the support. There x = end − ln(1 + e^{−y}),
/// which turns a power singularity into exponential decay.
pub(crate) struct Profile<F> {
    ln_f: F,
    end: Option<f64>,
    /// The range of y.
    pub(super) range: [f64; 2],
    /// A y to search for the peak from.
    pub(super) hint: f64,
    /// The relative rounding error of the function.
    pub(super) noise: f64,
}

impl<F: Fn(f64) -> f64> Profile<F> {
    /// The function on the part of `[low, high]` below `end`, the end of its support.
    pub(crate) fn new(ln_f: F, [low, high]: [f64; 2], end: f64, hint: f64) -> Self {
        let end = (end.is_finite() && high >= end).then_some(end);
        let coordinate = |x: f64| match end {
            Some(end) if x >= end => REACH,
            Some(end) => x - end - ln_hit_chance((end - x).ln()),
            None => x,
        };
        let range = [low, high].map(|x| coordinate(x).clamp(-REACH, REACH));
        let hint = coordinate(end.map_or(hint, |end| hint.min(end - 0.5)));
        Self { ln_f, end, range, hint: hint.min(range[1]).max(range[0]), noise: 0.0 }
    }

    pub(crate) fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    pub(super) fn x(&self, y: f64) -> f64 {
        self.end.map_or(y, |end| end - ln_add_exp(0.0, -y))
    }

    /// The logarithm of the function times dx/dy.
    pub(super) fn ln_at(&self, y: f64) -> Result<f64, Error> {
        let value = match self.end {
            None => (self.ln_f)(y),
            Some(end) => {
                let mapped = |y: f64| (self.ln_f)(self.x(y)) - ln_add_exp(0.0, y);
                // Past this point x cannot be told from the end, and the power law is continued.
                let last = if end == 0.0 { 60.0 } else { 20.0 - end.abs().ln_1p() };
                match mapped(y.min(last)) {
                    edge if y > last && edge.is_finite() => {
                        edge + (y - last) * (edge - mapped(last - 1.0))
                    }
                    value => value,
                }
            }
        };
        if value < f64::INFINITY { Ok(value) } else { Err(Error::NotANumber { ln_w: self.x(y) }) }
    }
}
