use super::{boxed::Erased, sum::sum_of};
use crate::{Intensity, Laplace, RegularVariation, Sampling, numeric::Part, traits::parts_of};

/// The sum of two independent CRMs, from [`Crm::superpose`](crate::Crm::superpose). Their ρ, ψ and
/// κ add.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Superposed<A, B> {
    pub(crate) first: A,
    pub(crate) second: B,
}

impl<A: Intensity, B: Intensity> Intensity for Superposed<A, B> {
    sum_of!(Intensity, self => [&self.first as &dyn Intensity, &self.second]);

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        parts_of(&self.first).into_iter().chain(parts_of(&self.second)).collect()
    }
}

impl<A: Laplace, B: Laplace> Laplace for Superposed<A, B> {
    sum_of!(Laplace, self => [&self.first as &dyn Laplace, &self.second]);
}

impl<A: Sampling, B: Sampling> Sampling for Superposed<A, B> {
    sum_of!(Sampling, self => [&self.first as &dyn Erased, &self.second]);
}

impl<A: RegularVariation, B: RegularVariation> RegularVariation for Superposed<A, B> {
    sum_of!(RegularVariation, self => [&self.first as &dyn RegularVariation, &self.second]);
}
