//! What the implementations of [`Sampling`](crate::Sampling) have in common.

use super::domain::{at_most, non_negative, positive};
use crate::{DegreeClass, Error};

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

/// Draws how many atoms are first hit in a window, refusing a mean above 2³⁰.
pub fn draw_atom_count<R: rand::Rng + ?Sized>(mean: f64, rng: &mut R) -> Result<usize, Error> {
    use rand::distr::Distribution;
    let mean = at_most("the mean number of atoms", mean, f64::from(1 << 30))?;
    Ok(crate::variate::Poisson::new(mean)?.sample(rng) as usize)
}

/// The earliest first-hit time that an `f64` holds, unless too many atoms are hit before it.
pub fn earliest_time<C: crate::Laplace>(crm: &C) -> Result<f64, Error> {
    at_most("the mean number of atoms heavier than 1e308", crm.try_psi(f64::MIN_POSITIVE)?, 1e5)?;
    Ok(f64::MIN_POSITIVE)
}
