//! Any family of CRMs as one type, so that the samplers are compiled once for all of them.

use super::priors::{self, Priors};
use crm_core::{BoxedCrm, Crm, DegreeClass, Error, Family, GammaMixture, Gradient, Parameter};
use graphex::Graph;
use graphex_mcmc::{Hmc, Loops, Model, Posterior, Sampler};
use std::sync::Arc;

/// A family whose members are boxed.
#[derive(Clone)]
pub(crate) struct AnyFamily {
    parameters: Vec<Parameter>,
    /// A stored fit keeps the degrees that it reported, whatever the family's are now.
    pub(super) reported_degrees: Vec<u32>,
    /// `None` for a family that is known only from a folder, by its parameters.
    members: Option<Arc<dyn Family<Crm = BoxedCrm> + Send>>,
    pub(super) hamiltonian: Option<Hamiltonian>,
}

/// The Hamiltonian sampler needs a member's gamma form, which a box does not pass on. So it is
/// compiled for each family that has one.
#[derive(Clone)]
pub(super) struct Hamiltonian {
    /// The parameters that it cannot estimate.
    pub fixed: &'static [&'static str],
    pub run: Arc<RunHmc>,
}

type RunHmc = dyn Fn(&Sampler, &Graph, &Priors, Loops) -> Result<Posterior, graphex_mcmc::Error>
    + Send
    + Sync;

impl AnyFamily {
    pub(super) fn new(family: impl Family<Crm: Send> + Send + 'static) -> Self {
        Self::sharing(Arc::new(family))
    }

    /// As [`new`](Self::new), with the Hamiltonian sampler, for which `fixed` must not be estimated.
    pub(super) fn with_hmc(
        family: impl Family<Crm: GammaMixture + Send> + Send + 'static,
        fixed: &'static [&'static str],
    ) -> Self {
        let family = Arc::new(family);
        let boxed = Self::sharing(family.clone());
        let run: Arc<RunHmc> = Arc::new(move |sampler, graph, priors, loops| {
            let unboxed = Converted { family: family.clone(), convert: |crm| crm };
            let model = priors::apply(Model::new(unboxed).loops(loops), priors)?;
            sampler.run_hmc(&model, graph, Hmc::default())
        });
        Self { hamiltonian: Some(Hamiltonian { fixed, run }), ..boxed }
    }

    /// A family with no members. It is enough for reading chains.
    pub(super) fn names_only(parameters: Vec<Parameter>, reported_degrees: Vec<u32>) -> Self {
        Self { parameters, reported_degrees, members: None, hamiltonian: None }
    }

    fn sharing(family: Arc<impl Family<Crm: Send> + Send + 'static>) -> Self {
        let names = Self::names_only(family.parameters().into(), family.reported_degrees());
        Self { members: Some(Arc::new(Converted { family, convert: BoxedCrm::new })), ..names }
    }

    pub(super) fn has_members(&self) -> bool {
        self.members.is_some()
    }
}

// Here and below, a method left to its default would silently change the model.
#[deny(clippy::missing_trait_methods)]
impl Family for AnyFamily {
    type Crm = BoxedCrm;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, values: &[f64]) -> Result<BoxedCrm, Error> {
        let absent = Error::Domain { name: "the family", value: f64::NAN, rule: "given" };
        self.members.as_ref().ok_or(absent)?.build(values)
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        self.members.as_ref().map_or(0.0, |members| members.ln_prior(values))
    }

    fn gradient(&self, classes: &[DegreeClass], tilt: f64) -> Option<Gradient<'_>> {
        self.members.as_ref()?.gradient(classes, tilt)
    }

    fn reported_degrees(&self) -> Vec<u32> {
        self.reported_degrees.clone()
    }

    fn exposure(&self) -> Option<f64> {
        self.members.as_ref()?.exposure()
    }
}

/// A shared family, each of whose members is converted to a `C` as it is built.
struct Converted<F: Family, C> {
    family: Arc<F>,
    convert: fn(F::Crm) -> C,
}

#[deny(clippy::missing_trait_methods)]
impl<F: Family + Send, C: Crm + Sync> Family for Converted<F, C> {
    type Crm = C;

    fn parameters(&self) -> &[Parameter] {
        self.family.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<C, Error> {
        self.family.build(values).map(self.convert)
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        self.family.ln_prior(values)
    }

    fn gradient(&self, classes: &[DegreeClass], tilt: f64) -> Option<Gradient<'_>> {
        self.family.gradient(classes, tilt)
    }

    fn reported_degrees(&self) -> Vec<u32> {
        self.family.reported_degrees()
    }

    fn exposure(&self) -> Option<f64> {
        self.family.exposure()
    }
}
