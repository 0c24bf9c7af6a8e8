//! Quantities that a draw holds beside its parameters.

use crm_core::{Error, Family, Laplace, Parameter};
use crm_numerics::special::ln_gamma;

/// The name under which a draw may hold the mean number of times that an atom of a small weight w is
/// seen, divided by w. A network's is twice its total mass, and is not held.
pub(crate) const EXPOSURE: &str = "exposure";

/// A name in [`Draw::derived`](crate::Draw::derived).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Derived {
    pub name: &'static str,
    /// Whether summaries show it. The others are kept for prediction.
    pub is_reported: bool,
}

impl Derived {
    pub(crate) fn reported(name: &'static str) -> Self {
        Self { name, is_reported: true }
    }

    pub(crate) fn kept(name: &'static str) -> Self {
        Self { name, is_reported: false }
    }

    /// The names of a family's [`expected_counts`], such as `degree_4` for the word "degree".
    pub(crate) fn counts(family: &impl Family, word: &str) -> Vec<Self> {
        let named = |degree| Self::reported(Parameter::intern(&format!("{word}_{degree}")));
        family.reported_degrees().into_iter().map(named).collect()
    }
}

/// The log of the mean number of atoms that are hit `degree` times by the time `tilt`.
pub(crate) fn ln_expected_count<C: Laplace>(crm: &C, degree: u32, tilt: f64) -> Result<f64, Error> {
    let m = f64::from(degree);
    Ok(m * tilt.ln() + crm.try_ln_kappa(degree, tilt)? - ln_gamma(m + 1.0))
}

/// That number at each of the family's reported degrees.
pub(crate) fn expected_counts(
    family: &impl Family,
    crm: &impl Laplace,
    tilt: f64,
) -> Result<Vec<f64>, Error> {
    let count = |degree| ln_expected_count(crm, degree, tilt).map(f64::exp);
    family.reported_degrees().into_iter().map(count).collect()
}
