use crate::{
    Asymptote, Atom, Complex64, DegreeClass, Error, Intensity, Landmarks, Laplace,
    RegularVariation, Sampling, numeric::Part, traits::parts_of,
};
use rand::Rng;

/// The CRM with intensity η ρ(w), from [`Crm::rate`](crate::Crm::rate). Its ψ and κ are η times
/// the original's.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rated<C> {
    pub(crate) inner: C,
    #[cfg_attr(feature = "serde", serde(deserialize_with = "crate::serial_fields::rate"))]
    pub(crate) eta: f64,
}

impl<C> Rated<C> {
    fn multiply(&self, asymptote: Asymptote) -> Asymptote {
        Asymptote { coefficient: self.eta * asymptote.coefficient, ..asymptote }
    }
}

impl<C: Intensity> Intensity for Rated<C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.eta.ln() + self.inner.ln_rho_at_ln(ln_w)
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        self.inner.ln_rho_at_lns(ln_ws, out);
        let ln_eta = self.eta.ln();
        out.iter_mut().for_each(|ln_rho| *ln_rho += ln_eta);
    }

    fn landmarks(&self) -> Landmarks {
        self.inner.landmarks()
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        parts_of(&self.inner).into_iter().map(|part| part.rate(self.eta)).collect()
    }

    fn max_weight(&self) -> f64 {
        self.inner.max_weight()
    }

    fn tail(&self, x: f64) -> f64 {
        self.eta * self.inner.tail(x)
    }
}

impl<C: Laplace> Laplace for Rated<C> {
    fn psi(&self, t: f64) -> f64 {
        self.eta * self.inner.psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.eta * self.inner.psi_complex(t)
    }

    fn psi_inv(&self, y: f64) -> f64 {
        self.inner.psi_inv(y / self.eta)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        self.eta.ln() + self.inner.ln_kappa(m, z)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.inner.add_ln_kappas(classes, start, step, out);
        let atoms = DegreeClass::total_count(classes);
        out.iter_mut().for_each(|total| *total += atoms * self.eta.ln());
    }
}

impl<C: Sampling> Sampling for Rated<C> {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        self.inner.draw_first_hits(rate * self.eta, from, to, rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.inner.draw_ln_weights(classes, tilt, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        self.inner.draw_ln_mass(rate * self.eta, tilt, rng)
    }
}

impl<C: RegularVariation> RegularVariation for Rated<C> {
    fn rho_at_zero(&self) -> Asymptote {
        self.multiply(self.inner.rho_at_zero())
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        self.inner.rho_at_infinity().map(|tail| self.multiply(tail))
    }
}
