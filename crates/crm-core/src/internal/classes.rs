//! Lists of degree classes.

use super::domain::{non_negative, positive};
use crate::{DegreeClass, Error};

/// The number of atoms.
pub fn atom_count(classes: &[DegreeClass]) -> f64 {
    classes.iter().map(|class| f64::from(class.count)).sum()
}

/// The sum of the atoms' degrees.
pub fn total_degree(classes: &[DegreeClass]) -> f64 {
    classes.iter().map(|class| f64::from(class.degree) * f64::from(class.count)).sum()
}

/// Validates the arguments of [`Sampling::draw_ln_weights`](crate::Sampling::draw_ln_weights).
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

/// Each class's degree with its share of `out`, for checked classes. Empty ones are left out.
pub fn runs<'a>(
    classes: &'a [DegreeClass],
    mut out: &'a mut [f64],
) -> impl Iterator<Item = (u32, &'a mut [f64])> {
    let filled = classes.iter().filter(|class| class.count > 0);
    filled.map_while(move |class| Some((class.degree, out.split_off_mut(..class.count as usize)?)))
}
