/// Why a CRM could not be built, evaluated or sampled.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter or an argument is outside its domain.
    #[error("{name} = {value:?} is not valid: it must be {rule}")]
    Domain {
        /// The parameter's name.
        name: &'static str,
        /// The value given.
        value: f64,
        /// What the value must be.
        rule: &'static str,
    },
    /// The log intensity was NaN or +∞.
    #[error("the log intensity is not a number, or is infinite, at ln w = {ln_w:?}; {}", advice(*.ln_w))]
    NotANumber {
        /// Where it was evaluated.
        ln_w: f64,
    },
    /// An integral of the intensity is infinite. For ψ, the function is not a Lévy intensity.
    #[error(
        "the integral diverges at {end} weights: a Lévy intensity needs ∫ min(w, 1) ρ(w) dw < ∞"
    )]
    Diverges {
        /// `"small"` or `"large"`.
        end: &'static str,
    },
    /// An iteration stopped short of its accuracy.
    #[error("{what} did not converge")]
    NotConverged {
        /// What was being computed.
        what: &'static str,
    },
    /// A quantity is past what an `f64` or a stated limit allows.
    #[error("{what} is {value:.3e}, past the limit of {limit:.3e}")]
    TooLarge {
        /// The quantity.
        what: &'static str,
        /// Its value.
        value: f64,
        /// The largest value allowed.
        limit: f64,
    },
    /// The measure drawn has no atoms, so it cannot be normalised.
    #[error("the measure drawn has no atoms, so it cannot be normalised")]
    NoMass,
    /// The log intensity stops at the edge of the range of `f64`, and what lies beyond matters.
    #[error(
        "the integrand stops abruptly near ln w = {ln_w:.1}, as when w or a function of it under- or overflows, and the rest is not negligible; write it with the functions in `log_scale`, such as `softplus` and `ln_hit_chance`, or declare the support if it does end there"
    )]
    Cliff {
        /// About the last ln w at which it is a number.
        ln_w: f64,
    },
}

/// The likely cause of a log intensity that is not a number.
fn advice(ln_w: f64) -> &'static str {
    if ln_w.abs() < 100.0 {
        "if the weights end there, as the beta process's do at w = 1, declare that with `Custom::bounded` or `Landmarks::support`; if a term such as 1 − e^{−w} rounds to 0 there, write its logarithm with `ln_hit_chance` or expm1"
    } else {
        "if w under- or overflows there, write its powers as multiples of ln w, and use the functions in `log_scale`"
    }
}

impl Error {
    /// Validates a parameter: `Ok(value)` if `valid` holds and the value is finite.
    ///
    /// ```
    /// let error = crm_core::Error::require("shape", -1.0, -1.0 > 0.0, "positive").unwrap_err();
    /// assert_eq!(error.to_string(), "shape = -1.0 is not valid: it must be positive");
    /// ```
    ///
    /// # Errors
    /// [`Error::Domain`] otherwise.
    pub fn require(
        name: &'static str,
        value: f64,
        valid: bool,
        rule: &'static str,
    ) -> Result<f64, Self> {
        if valid && value.is_finite() { Ok(value) } else { Err(Self::Domain { name, value, rule }) }
    }

    /// A failure of [`crm_numerics`] in the words of CRMs, whose integrals are all over x = ln w.
    // This is not a `From` impl, since one would stop the compiler from inferring the error type of
    // a closure that ends in `Ok(…?)`, and so break programs that compile without it.
    pub fn from_numerics(error: crm_numerics::Error) -> Self {
        use crm_numerics::Error as Numerical;
        let what = match error {
            Numerical::Domain { name, value, rule } => return Self::Domain { name, value, rule },
            Numerical::NotANumber { x } => return Self::NotANumber { ln_w: x },
            Numerical::Diverges { end } => return Self::Diverges { end },
            Numerical::SlowTail => "the tail of an integral over ln w",
            Numerical::Inaccurate => "an integral over ln w",
            Numerical::NoDraw => "rejection sampling from the intensity",
            Numerical::NoRoot { what } => what,
        };
        Self::NotConverged { what }
    }
}
