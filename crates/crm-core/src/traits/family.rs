use crate::{Crm, DegreeClass, Error, validate::one_each};
use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

/// The values that a parameter may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Domain {
    /// Above 0.
    Positive,
    /// Above 0, and a plain factor of the intensity, as η is. Samplers use this to straighten the
    /// posterior, and refuse to estimate two.
    Rate,
    /// Between 0 and 1.
    Unit,
    /// Below 1, as the index σ of a generalized gamma process.
    BelowOne,
    /// Any real number.
    Real,
}

/// A named parameter of a [`Family`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in priors and results.
    #[cfg_attr(feature = "serde", serde(deserialize_with = "interned"))]
    pub name: Name,
    /// Its range.
    pub domain: Domain,
    /// The value that it is held at unless it is given a prior.
    pub fixed: Option<f64>,
    /// Whether it is marked as the [`scale`](Self::scale).
    pub is_scale: bool,
    /// Whether it is marked as a [`coefficient`](Self::coefficient).
    pub is_coefficient: bool,
    /// Whether it is marked as needing a [`proper`](Self::proper) prior.
    pub is_proper: bool,
    /// The parameter that it must be [`above`](Self::above), if any.
    #[cfg_attr(feature = "serde", serde(default, deserialize_with = "interned_if_any"))]
    pub floor: Option<Name>,
}

/// An alias, since serde would borrow a field spelt `&str` from its input.
type Name = &'static str;

#[cfg(feature = "serde")]
fn interned<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
    <String as serde::Deserialize>::deserialize(deserializer).map(|name| Parameter::intern(&name))
}

#[cfg(feature = "serde")]
fn interned_if_any<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Option<Name>, D::Error> {
    let name = <Option<String> as serde::Deserialize>::deserialize(input)?;
    Ok(name.as_deref().map(Parameter::intern))
}

impl Parameter {
    /// A parameter that is estimated by default.
    pub const fn new(name: &'static str, domain: Domain) -> Self {
        Self {
            name,
            domain,
            fixed: None,
            is_scale: false,
            is_coefficient: false,
            is_proper: false,
            floor: None,
        }
    }

    /// A name made at run time, as the `&'static str` that [`new`](Self::new) takes. Each distinct
    /// name is stored once, and is kept until the program ends.
    pub fn intern(name: &str) -> &'static str {
        static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = names.get(name) {
            return known;
        }
        let new = String::from(name).leak();
        names.insert(new);
        new
    }

    /// Holds the parameter at `value` by default.
    #[must_use]
    pub const fn fixed_at(self, value: f64) -> Self {
        Self { fixed: Some(value), ..self }
    }

    /// Marks it as the parameter that sets the unit of weight. Species counts and two-mode networks
    /// say nothing of that unit, so their models hold it at 1.
    #[must_use]
    pub const fn scale(self) -> Self {
        Self { is_scale: true, ..self }
    }

    /// Marks a [`Domain::Rate`] whose default prior must be that of a positive parameter, since 1/η
    /// would let it run off along a ridge with another.
    #[must_use]
    pub const fn proper(self) -> Self {
        Self { is_proper: true, ..self }
    }

    /// Requires it to be above another parameter of its family, as τ is above σ in a double power law.
    ///
    /// The priors are cut off there, just as if [`Family::build`] refused the other values. But
    /// samplers then know of the edge, and mix better where the posterior lies along it.
    #[must_use]
    pub const fn above(self, other: &'static str) -> Self {
        Self { floor: Some(other), ..self }
    }

    /// Marks it as one of many that only mean something together. Summaries leave it out, and its
    /// own prior is flat by default, so the family's [joint prior](Family::ln_prior) must be proper.
    #[must_use]
    pub const fn coefficient(self) -> Self {
        Self { is_coefficient: true, ..self }
    }
}

/// A parametric family of CRMs: what posterior inference runs over. [`family`] makes one from a
/// closure.
///
/// Only [`parameters`](Self::parameters) and [`build`](Self::build) are required. The other methods
/// are for families of many parameters, and a type that wraps a family must pass them on.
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

    /// The log of a joint prior density of the values, up to a constant. It multiplies each
    /// parameter's own prior, and is 0 by default.
    fn ln_prior(&self, _values: &[f64]) -> f64 {
        0.0
    }

    /// The function ln_prior(φ) − ψ(tilt) + Σ count · ln κ(degree, tilt) of the values φ, with its
    /// gradient, for classes in order of degree.
    ///
    /// It only steers proposals, so an approximation slows a fit and does not bias it. Without it
    /// a family of over 12 parameters is differentiated numerically, at one member per parameter.
    fn gradient(&self, _classes: &[DegreeClass], _tilt: f64) -> Option<Gradient<'_>> {
        None
    }

    /// The degrees at which a fit reports the expected number of nodes or species; none by default.
    /// The data identify these even where they do not identify the parameters.
    fn reported_degrees(&self) -> Vec<u32> {
        Vec::new()
    }

    /// For a family laid out on a fixed grid of weights, the number of times that an atom of weight
    /// 1 is meant to be seen. Fits of species counts and two-mode networks then keep to that unit.
    fn exposure(&self) -> Option<f64> {
        None
    }
}

/// A function of all of a family's values, which writes its gradient into the second slice.
pub type Gradient<'a> = Box<dyn FnMut(&[f64], &mut [f64]) -> f64 + Send + 'a>;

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
        (self.build)(one_each(values)?)
    }
}

impl<F, const N: usize> FamilyFn<F, N> {
    /// Adds a [joint prior](Family::ln_prior), as its log density.
    ///
    /// ```
    /// use crm_core::{Domain, GeneralizedGamma, Parameter, family, prelude::*};
    ///
    /// // The mean mass η/τ is believed to be near 10.
    /// let parameters = [Parameter::new("tau", Domain::Positive), Parameter::new("eta", Domain::Rate)];
    /// let gamma = family(parameters, |[tau, eta]| GeneralizedGamma::gamma(tau, eta))
    ///     .with_prior(|[tau, eta]| -0.5 * (eta / tau - 10.0).powi(2));
    /// assert_eq!(gamma.ln_prior(&[1.0, 12.0]), -2.0);
    /// ```
    pub fn with_prior<C>(self, ln_prior: impl Fn([f64; N]) -> f64 + Sync) -> impl Family<Crm = C>
    where
        C: Crm + Sync,
        F: Fn([f64; N]) -> Result<C, Error> + Sync,
    {
        WithPrior(self, move |values: &[f64]| one_each(values).map_or(f64::NAN, &ln_prior))
    }
}

struct WithPrior<F, P>(F, P);

impl<F: Family, P: Fn(&[f64]) -> f64 + Sync> Family for WithPrior<F, P> {
    type Crm = F::Crm;

    fn parameters(&self) -> &[Parameter] {
        self.0.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<F::Crm, Error> {
        self.0.build(values)
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        (self.1)(values)
    }
}
