use crate::{
    Asymptote, Atom, Complex64, DegreeClass, Error, Intensity, Landmarks, Laplace,
    RegularVariation, Sampling,
    numeric::{self, Part, defaults},
    traits::parts_of,
};
use rand::Rng;

/// The CRM whose weights are multiplied by c, from [`Crm::scale`](crate::Crm::scale).
///
/// It has intensity ρ(w/c)/c, exponent ψ(ct) and moments cᵐ κ(m, cz).
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Scaled<C> {
    pub(crate) inner: C,
    #[cfg_attr(feature = "serde", serde(deserialize_with = "crate::serial_fields::scale"))]
    pub(crate) c: f64,
}

impl<C> Scaled<C> {
    /// Whether c·t over- or underflows for a valid t. The inner CRM cannot then be asked, and the
    /// numerical defaults, which work with logarithms, answer in its place.
    fn loses(&self, t: f64) -> bool {
        !(self.c * t).is_normal() && t > 0.0 && t.is_normal()
    }

    fn stretch(&self, asymptote: Asymptote) -> Asymptote {
        let coefficient = asymptote.coefficient * self.c.powf(-1.0 - asymptote.power);
        Asymptote { coefficient, decay: asymptote.decay / self.c, ..asymptote }
    }
}

impl<C: Intensity> Intensity for Scaled<C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.inner.ln_rho_at_ln(ln_w - self.c.ln()) - self.c.ln()
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        let ln_c = self.c.ln();
        self.inner.ln_rho_at_lns(&Vec::from_iter(ln_ws.iter().map(|ln_w| ln_w - ln_c)), out);
        out.iter_mut().for_each(|ln_rho| *ln_rho -= ln_c);
    }

    fn landmarks(&self) -> Landmarks {
        self.inner.landmarks().scale(self.c)
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        parts_of(&self.inner).into_iter().map(|part| part.scale_by_ln(self.c.ln())).collect()
    }

    fn max_weight(&self) -> f64 {
        self.c * self.inner.max_weight()
    }

    fn tail(&self, x: f64) -> f64 {
        if x > 0.0 && x.is_normal() && !(x / self.c).is_normal() {
            return numeric::ln_tail(self, x.ln()).map_or(f64::NAN, f64::exp);
        }
        self.inner.tail(x / self.c)
    }
}

impl<C: Laplace> Laplace for Scaled<C> {
    fn psi(&self, t: f64) -> f64 {
        if self.loses(t) {
            return numeric::psi(self, t).unwrap_or(f64::NAN);
        }
        self.inner.psi(self.c * t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        if self.loses(t.re.max(t.im.abs())) {
            return numeric::psi_complex(self, t).unwrap_or(f64::NAN.into());
        }
        self.inner.psi_complex(self.c * t)
    }

    fn psi_inv(&self, y: f64) -> f64 {
        match self.inner.psi_inv(y) {
            // The inner t is out of range, and this one may not be.
            t if t == 0.0 || t == f64::INFINITY => defaults::psi_inv(self, y),
            t => t / self.c,
        }
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        if self.loses(z) {
            return numeric::ln_kappa(self, m, z).unwrap_or(f64::NAN);
        }
        f64::from(m) * self.c.ln() + self.inner.ln_kappa(m, self.c * z)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        if self.loses(start.re) {
            return defaults::add_ln_kappas(self, classes, start, step, out);
        }
        self.inner.add_ln_kappas(classes, self.c * start, self.c * step, out);
        let ends = DegreeClass::total_degree(classes);
        out.iter_mut().for_each(|total| *total += ends * self.c.ln());
    }
}

impl<C: Sampling> Sampling for Scaled<C> {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        crate::validate::check_window(rate, from, to)?;
        let (seen, ln_c) = (out.len(), self.c.ln());
        self.inner.draw_first_hits(rate, self.c * from, self.c * to, rng, out)?;
        for atom in &mut out[seen..] {
            *atom = Atom {
                ln_weight: atom.ln_weight + ln_c,
                time: (atom.time / self.c).clamp(from, to),
            };
        }
        Ok(())
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.inner.draw_ln_weights(classes, self.c * tilt, rng, out)?;
        let ln_c = self.c.ln();
        out.iter_mut().for_each(|ln_weight| *ln_weight += ln_c);
        Ok(())
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        Ok(self.c.ln() + self.inner.draw_ln_mass(rate, self.c * tilt, rng)?)
    }
}

impl<C: RegularVariation> RegularVariation for Scaled<C> {
    fn rho_at_zero(&self) -> Asymptote {
        self.stretch(self.inner.rho_at_zero())
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        self.inner.rho_at_infinity().map(|tail| self.stretch(tail))
    }
}
