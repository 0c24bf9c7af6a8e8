use super::sum::sum_of;
use crate::{
    Error, Intensity, Laplace, RegularVariation, Sampling, numeric::Part, traits::parts_of,
    validate::positive,
};

/// The sum of any number of independent CRMs. Their ρ, ψ and κ add.
///
/// Parts of different types go in as [`BoxedCrm`](crate::BoxedCrm)s.
///
/// ```
/// use crm_core::{BoxedCrm, GeneralizedGamma, StableBeta, Superposition, prelude::*};
///
/// let crm = Superposition::new([
///     BoxedCrm::new(GeneralizedGamma::gamma(2.0, 6.0)?),
///     BoxedCrm::new(GeneralizedGamma::stable(0.5)?.tilt(1.0)?),
///     BoxedCrm::new(StableBeta::beta(1.0, 4.0)?),
/// ])?;
/// assert!((crm.mean() - (3.0 + 0.5 + 4.0)).abs() < 1e-9);
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "C: serde::Deserialize<'de>")))]
pub struct Superposition<C> {
    #[cfg_attr(feature = "serde", serde(deserialize_with = "crate::serial_fields::parts"))]
    parts: Vec<C>,
}

impl<C> Superposition<C> {
    /// The sum of these CRMs.
    ///
    /// # Errors
    /// There are none.
    pub fn new(parts: impl IntoIterator<Item = C>) -> Result<Self, Error> {
        let parts: Vec<_> = parts.into_iter().collect();
        positive("the number of parts", parts.len() as f64)?;
        Ok(Self { parts })
    }

    /// The CRMs summed, in the order given.
    pub fn parts(&self) -> &[C] {
        &self.parts
    }
}

impl<C: Intensity> Intensity for Superposition<C> {
    sum_of!(Intensity, self => self.parts);

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        self.parts.iter().flat_map(parts_of).collect()
    }
}

impl<C: Laplace> Laplace for Superposition<C> {
    sum_of!(Laplace, self => self.parts);
}

impl<C: Sampling> Sampling for Superposition<C> {
    sum_of!(Sampling, self => self.parts);
}

impl<C: RegularVariation> RegularVariation for Superposition<C> {
    sum_of!(RegularVariation, self => self.parts);
}
