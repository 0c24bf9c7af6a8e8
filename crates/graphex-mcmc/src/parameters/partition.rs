//! The parameters and the tilt of a partition: species counts, or one side of a two-mode network.

use super::{Likelihood, ParameterStep};
use crate::{Error, Prior, model::Coordinates, workers::Generator};
use crm_core::{DegreeClass, Family, Parameter, validate::positive, variate::LnGamma};
use rand::distr::Distribution;

/// Starts at a mode of the posterior given these frequencies.
pub(crate) fn start<'a, F: Family>(
    family: &'a F,
    priors: &[(Parameter, Prior)],
    histogram: Vec<DegreeClass>,
    rng: &mut Generator,
) -> Result<ParameterStep<'a, F>, Error> {
    let (likelihood, tilt) = match family.exposure() {
        Some(exposure) => (Likelihood::PartitionGivenTilt, positive("exposure", exposure)?),
        None => (Likelihood::Partition, 1.0),
    };
    ParameterStep::new(Coordinates::new(family, priors)?, likelihood, histogram, tilt, rng)
}

/// Draws u given the total mass W, for a partition that has `observed` items and `hidden` more.
///
/// W^{−N} = ∫ u^{N−1} e^{−uW} du/Γ(N), so u is Gamma(N)/W. A family with an exposure b has its prior
/// multiplied by W^observed e^{−bW}, which keeps the mass near observed/b, and then u − b is
/// Gamma(hidden)/W.
pub(crate) fn draw_tilt(
    family: &impl Family,
    [observed, hidden]: [f64; 2],
    mass: f64,
    rng: &mut Generator,
) -> Result<f64, Error> {
    let (least, shape) = family.exposure().map_or((0.0, observed + hidden), |b| (b, hidden));
    Ok(least + if shape > 0.0 { LnGamma::new(shape)?.sample(rng).exp() / mass } else { 0.0 })
}
