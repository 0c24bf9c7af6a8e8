use crate::Error;

/// The value, if it is finite and above 0.
pub fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    Error::require(name, value, value > 0.0, "positive and finite")
}

/// The value, if it is finite and at least 0.
pub fn non_negative(name: &'static str, value: f64) -> Result<f64, Error> {
    Error::require(name, value, value >= 0.0, "finite and at least 0")
}

/// The value, unless it is past the limit.
pub fn at_most(what: &'static str, value: f64, limit: f64) -> Result<f64, Error> {
    if value.is_nan() {
        Err(Error::NotConverged { what })
    } else if value > limit {
        Err(Error::TooLarge { what, value, limit })
    } else {
        Ok(value)
    }
}

/// Validates the arguments of [`Sampling::draw_first_hits`](crate::Sampling::draw_first_hits).
pub fn check_window(rate: f64, from: f64, to: f64) -> Result<(), Error> {
    positive("rate", rate)?;
    non_negative("from", from)?;
    Error::require("to", to, to >= from, "finite and at least `from`").map(drop)
}

/// The values of a family's `N` parameters.
pub fn one_each<const N: usize>(values: &[f64]) -> Result<[f64; N], Error> {
    let (value, rule) = (values.len() as f64, "the number of parameters");
    values.try_into().map_err(|_| Error::Domain { name: "values.len()", value, rule })
}
