/// Why a numerical method gave no answer.
///
/// The enum is exhaustive, so that a crate which words these errors in its own terms cannot miss one.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// An argument is outside its domain.
    #[error("{name} = {value:?} is not valid: it must be {rule}")]
    Domain {
        /// The argument's name.
        name: &'static str,
        /// The value given.
        value: f64,
        /// What the value must be.
        rule: &'static str,
    },
    /// The logarithm of an integrand was NaN or +∞.
    #[error("the log integrand is not a number, or is infinite, at x = {x:?}")]
    NotANumber {
        /// Where it was evaluated.
        x: f64,
    },
    /// An integral is infinite.
    #[error("the integral diverges at {end} x")]
    Diverges {
        /// `"small"` for x → −∞, or `"large"` for x → +∞.
        end: &'static str,
    },
    /// An integrand falls so slowly that it still matters at the furthest point tried.
    #[error("the tail of the integrand falls too slowly to be integrated")]
    SlowTail,
    /// A quadrature used up its panels before it reached its accuracy.
    #[error("the quadrature did not converge")]
    Inaccurate,
    /// Rejection sampling had nothing to propose, or accepted none of its proposals.
    #[error("no point could be drawn from the integrand")]
    NoDraw,
    /// The search for a zero met a NaN, or used up its steps.
    #[error("{what} did not converge")]
    NoRoot {
        /// The caller's name for what was sought.
        what: &'static str,
    },
}

impl Error {
    /// `Ok(value)` if `valid` holds and the value is finite.
    pub(crate) fn require(
        name: &'static str,
        value: f64,
        valid: bool,
        rule: &'static str,
    ) -> Result<f64, Self> {
        if valid && value.is_finite() { Ok(value) } else { Err(Self::Domain { name, value, rule }) }
    }
}
