use crate::{DegreeClass, Error};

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

/// The values of a family's `N` parameters.
pub fn one_each<const N: usize>(values: &[f64]) -> Result<[f64; N], Error> {
    let (value, rule) = (values.len() as f64, "the number of parameters");
    values.try_into().map_err(|_| Error::Domain { name: "values.len()", value, rule })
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
