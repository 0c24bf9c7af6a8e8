use crate::{Crm, Error};

/// The values that a parameter may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Above 0.
    Positive,
    /// Above 0, and a plain factor of the intensity, as η is. A family has at most one. Samplers
    /// use this to straighten the posterior.
    Rate,
    /// Between 0 and 1.
    Unit,
    /// Below 1, as the index σ of a generalized gamma process.
    BelowOne,
}

/// A named parameter of a [`Family`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in priors and results.
    pub name: &'static str,
    /// Its range.
    pub domain: Domain,
    /// The value that it is held at unless it is given a prior.
    pub fixed: Option<f64>,
}

impl Parameter {
    /// A parameter that is estimated by default.
    pub const fn new(name: &'static str, domain: Domain) -> Self {
        Self { name, domain, fixed: None }
    }

    /// Holds the parameter at `value` by default.
    #[must_use]
    pub const fn fixed_at(self, value: f64) -> Self {
        Self { fixed: Some(value), ..self }
    }
}

/// A parametric family of CRMs: what posterior inference runs over. [`family`] makes one from a
/// closure.
pub trait Family: Sync {
    /// The type of its members.
    type Crm: Crm + Sync;

    /// The parameters, in the order that [`build`](Self::build) takes them.
    fn parameters(&self) -> &[Parameter];

    /// The member with these parameter values.
    ///
    /// # Errors
    /// The values name no member. Samplers give [`Error::Domain`] prior probability 0, which is
    /// how to state a constraint between parameters.
    fn build(&self, values: &[f64]) -> Result<Self::Crm, Error>;
}

/// A [`Family`] given by a closure, from [`family`].
#[derive(Clone, Copy)]
pub struct FamilyFn<F, const N: usize> {
    parameters: [Parameter; N],
    build: F,
}

/// The family with these parameters, whose members the closure builds.
///
/// ```
/// use crm_core::{Domain, GeneralizedGamma, Parameter, family, prelude::*};
///
/// let parameters = [Parameter::new("tau", Domain::Positive), Parameter::new("eta", Domain::Rate)];
/// let gamma = family(parameters, |[tau, eta]| GeneralizedGamma::gamma(tau, eta));
/// assert!((gamma.build(&[2.0, 6.0])?.mean() - 3.0).abs() < 1e-12);
/// # Ok::<(), crm_core::Error>(())
/// ```
pub fn family<C, F, const N: usize>(parameters: [Parameter; N], build: F) -> FamilyFn<F, N>
where
    C: Crm + Sync,
    F: Fn([f64; N]) -> Result<C, Error> + Sync,
{
    FamilyFn { parameters, build }
}

impl<F, const N: usize> std::fmt::Debug for FamilyFn<F, N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FamilyFn").field("parameters", &self.parameters).finish_non_exhaustive()
    }
}

impl<C, F, const N: usize> Family for FamilyFn<F, N>
where
    C: Crm + Sync,
    F: Fn([f64; N]) -> Result<C, Error> + Sync,
{
    type Crm = C;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, values: &[f64]) -> Result<C, Error> {
        (self.build)(crate::internal::one_each(values)?)
    }
}
