use crm_core::{DegreeClass, Error, Family, Gradient, Parameter};
use std::sync::Arc;

/// A family that several models hold at once.
pub(super) struct Shared<F> {
    pub family: Arc<F>,
    /// The degrees that the fit reports. A stored fit keeps its own, whatever the family's are now.
    pub degrees: Vec<u32>,
}

// A method left to its default here would silently change the model.
#[deny(clippy::missing_trait_methods)]
impl<F: Family + Send> Family for Shared<F> {
    type Crm = F::Crm;

    fn parameters(&self) -> &[Parameter] {
        self.family.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<F::Crm, Error> {
        self.family.build(values)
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
