use crm_core::{BoxedCrm, Crm, DegreeClass, Error, Family, Gradient, Parameter};
use std::sync::Arc;

/// A family that several models hold at once, and whose members are made into a `C`.
pub(crate) struct Shared<F: Family + ?Sized, C> {
    family: Arc<F>,
    /// The degrees that the fit reports. A stored fit keeps its own, whatever the family's are now.
    degrees: Vec<u32>,
    wrap: fn(F::Crm) -> C,
}

/// Any family, as one type.
pub(crate) type Boxed = Shared<dyn Family<Crm = BoxedCrm> + Send, BoxedCrm>;

impl<F: Family + ?Sized, C> Shared<F, C> {
    pub(super) fn new(family: Arc<F>, degrees: &[u32], wrap: fn(F::Crm) -> C) -> Self {
        Self { family, degrees: degrees.into(), wrap }
    }
}

// A method left to its default here would silently change the model.
#[deny(clippy::missing_trait_methods)]
impl<F: Family + Send + ?Sized, C: Crm + Sync> Family for Shared<F, C> {
    type Crm = C;

    fn parameters(&self) -> &[Parameter] {
        self.family.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<C, Error> {
        self.family.build(values).map(self.wrap)
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        self.family.ln_prior(values)
    }

    fn gradient(&self, classes: &[DegreeClass], tilt: f64) -> Option<Gradient<'_>> {
        self.family.gradient(classes, tilt)
    }

    fn reported_degrees(&self) -> Vec<u32> {
        self.degrees.clone()
    }

    fn exposure(&self) -> Option<f64> {
        self.family.exposure()
    }
}
