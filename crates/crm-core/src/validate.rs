//! Checks of arguments, for your own constructors, families and samplers.
//!
//! They give the same errors as the built-in types do. For any other rule, use [`Error::require`].
//!
//! ```
//! use crm_core::validate::positive;
//!
//! assert_eq!(positive("tau", 2.0), Ok(2.0));
//! let error = positive("tau", f64::NAN).unwrap_err();
//! assert_eq!(error.to_string(), "tau = NaN is not valid: it must be positive and finite");
//! ```

use crate::{DegreeClass, Error};

/// The value, if it is finite and above 0.
///
/// # Errors
/// [`Error::Domain`] otherwise.
pub fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    Error::require(name, value, value > 0.0, "positive and finite")
}

/// The value, if it is finite and at least 0.
///
/// # Errors
/// [`Error::Domain`] otherwise.
pub fn non_negative(name: &'static str, value: f64) -> Result<f64, Error> {
    Error::require(name, value, value >= 0.0, "finite and at least 0")
}

/// A computed value, such as the size of some work to be done, if it is within the limit.
///
/// # Errors
/// [`Error::TooLarge`] above the limit, and [`Error::NotConverged`] for NaN.
pub fn at_most(what: &'static str, value: f64, limit: f64) -> Result<f64, Error> {
    if value.is_nan() {
        Err(Error::NotConverged { what })
    } else if value > limit {
        Err(Error::TooLarge { what, value, limit })
    } else {
        Ok(value)
    }
}

/// The argument of [`Family::build`](crate::Family::build), as one value for each of `N` parameters.
///
/// # Errors
/// There are more or fewer.
pub fn one_each<const N: usize>(values: &[f64]) -> Result<[f64; N], Error> {
    let (value, rule) = (values.len() as f64, "the number of parameters");
    values.try_into().map_err(|_| Error::Domain { name: "values.len()", value, rule })
}

/// Checks the arguments of [`Sampling::draw_first_hits`](crate::Sampling::draw_first_hits).
///
/// # Errors
/// Unless `rate` > 0 and 0 ≤ `from` ≤ `to`, all finite.
pub fn check_window(rate: f64, from: f64, to: f64) -> Result<(), Error> {
    positive("rate", rate)?;
    non_negative("from", from)?;
    Error::require("to", to, to >= from, "finite and at least `from`").map(drop)
}

/// Checks the arguments of [`Sampling::draw_ln_weights`](crate::Sampling::draw_ln_weights).
///
/// # Errors
/// `tilt` is negative or not finite, a degree is 0, or `out` is not as long as the counts add up to.
pub fn check_classes(classes: &[DegreeClass], tilt: f64, out: &[f64]) -> Result<(), Error> {
    non_negative("tilt", tilt)?;
    let mut total = 0;
    for class in classes {
        positive("degree", class.degree.into())?;
        total += class.count as usize;
    }
    Error::require("out.len()", out.len() as f64, out.len() == total, "the sum of the counts")
        .map(drop)
}
