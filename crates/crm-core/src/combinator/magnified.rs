use crate::{Intensity, Laplace, Sampling, numeric::Part, traits::parts_of};

/// A CRM scaled by a factor that may be past any `f64`, through the numerical defaults.
pub(crate) struct Magnified<'a, C> {
    pub crm: &'a C,
    pub ln_c: f64,
}

impl<C: Intensity> Intensity for Magnified<'_, C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.crm.ln_rho_at_ln(ln_w - self.ln_c) - self.ln_c
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        parts_of(self.crm).into_iter().map(|part| part.scale_by_ln(self.ln_c)).collect()
    }
}

impl<C: Intensity> Laplace for Magnified<'_, C> {}
impl<C: Intensity> Sampling for Magnified<'_, C> {}
