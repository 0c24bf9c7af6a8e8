use crate::Error;
use num_complex::Complex64;

/// How far from 0 an infinite range is followed.
pub const REACH: f64 = 1e13;

/// The range from −∞ to +∞.
pub const WHOLE_LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A complex factor of size about 1, as a function of x, that the panels must resolve too.
pub type Oscillation<'a> = &'a dyn Fn(f64) -> Complex64;

/// A function that is not negative, given by its logarithm. Any `Fn(f64) -> f64` is one.
///
/// Implement it yourself to evaluate many points in one call, or to change the variable: the
/// integral is taken over y, while nodes, draws and errors are reported as x.
pub trait LnFunction {
    /// Writes the logarithm at each y to `out`, which is as long; −∞ where the function is 0.
    fn ln_values(&self, ys: &[f64], out: &mut [f64]);

    /// The point that y stands for, by default y itself.
    fn x(&self, y: f64) -> f64 {
        y
    }
}

impl<F: Fn(f64) -> f64> LnFunction for F {
    fn ln_values(&self, ys: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(ys).for_each(|(out, &y)| *out = self(y));
    }
}

/// A bounded function to integrate, with its range and what else is known of it.
#[derive(Debug, Clone)]
pub struct Integrand<F> {
    pub(super) function: F,
    pub(super) range: [f64; 2],
    pub(super) hint: f64,
    pub(super) noise: f64,
    /// In increasing order.
    pub(super) breakpoints: Vec<f64>,
}

impl<F: LnFunction> Integrand<F> {
    /// The function on a range whose ends may be infinite. The search for peaks starts at `hint`.
    pub fn new(function: F, range: [f64; 2], hint: f64) -> Self {
        let range = range.map(|end| end.clamp(-REACH, REACH));
        let hint = hint.min(range[1]).max(range[0]);
        Self { function, range, hint, noise: 0.0, breakpoints: Vec::new() }
    }

    /// States the function's own relative error, which the quadrature will not try to beat.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// States points at which panels must end, such as jumps, corners and narrow peaks.
    #[must_use]
    pub fn with_breakpoints(self, mut breakpoints: Vec<f64>) -> Self {
        breakpoints.retain(|&y| self.range[0] < y && y < self.range[1]);
        breakpoints.sort_unstable_by(f64::total_cmp);
        Self { breakpoints, ..self }
    }

    /// The function's logarithm at y.
    ///
    /// # Errors
    /// It is NaN or +∞.
    pub fn ln_at(&self, y: f64) -> Result<f64, Error> {
        let mut value = [0.0];
        self.ln_values(&[y], &mut value).map(|()| value[0])
    }

    pub(super) fn ln_values(&self, ys: &[f64], out: &mut [f64]) -> Result<(), Error> {
        self.function.ln_values(ys, out);
        let broken = out.iter().position(|value| value.is_nan() || *value == f64::INFINITY);
        broken.map_or(Ok(()), |k| Err(self.not_a_number(ys[k])))
    }

    pub(super) fn not_a_number(&self, y: f64) -> Error {
        Error::NotANumber { x: self.function.x(y) }
    }
}
