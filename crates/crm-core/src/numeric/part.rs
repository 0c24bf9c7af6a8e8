use super::interpolant::{Formula, Interpolant, Search};
use crate::{Error, Intensity, Landmarks, log_scale::ln_add_exp, traits::landmarks_of};

/// One term of an intensity, as the [numerical defaults](crate::numeric) see it, from
/// [`Intensity::numerical_parts`].
///
/// Every combination of CRMs is a sum of simple intensities, each with a rate, a scale and a tilt.
/// The defaults integrate each term alone and in its own unit of weight, so that a narrow one cannot
/// hide behind another. A part also carries what is known of its term, to save scanning it.
pub struct Part<'a> {
    /// The term is rate · e^{−tilt·w} ρ(w/scale)/scale, for this ρ.
    pub(crate) base: &'a dyn Intensity,
    pub(crate) interpolant: Option<Interpolant<'a>>,
    pub(crate) search: Search,
    pub(crate) ln_rate: f64,
    pub(crate) ln_scale: f64,
    pub(crate) ln_tilt: f64,
}

impl std::fmt::Debug for Part<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Part").field("search", &self.search).finish_non_exhaustive()
    }
}

impl<'a> Part<'a> {
    /// An intensity that need not be searched for bumps, jumps or overflow.
    ///
    /// You promise that its formula holds for |ln w| up to 1e13, and that it has no narrow feature
    /// beside its [landmarks](Intensity::landmarks). If it behaves as (max_weight − w)^{p−1} at the
    /// upper end of its support, give p as `end_power`; otherwise p is measured, to fewer digits.
    pub fn smooth(intensity: &'a dyn Intensity, end_power: Option<f64>) -> Self {
        Self { search: Search::Smooth { centre: 0.0, end_power }, ..Self::unknown(intensity) }
    }

    /// An intensity with the interpolant that was made from it.
    ///
    /// ```
    /// use crm_core::numeric::{Interpolant, Part};
    /// use crm_core::prelude::*;
    ///
    /// struct Formula;
    ///
    /// impl Intensity for Formula {
    ///     fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
    ///         -ln_w - ln_w.exp()
    ///     }
    /// }
    ///
    /// /// The gamma process, with ψ in closed form and κ from an interpolant that is made once.
    /// struct Gamma(Interpolant<'static>);
    ///
    /// impl Intensity for Gamma {
    ///     fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
    ///         Formula.ln_rho_at_ln(ln_w)
    ///     }
    ///
    ///     fn numerical_parts(&self) -> Vec<Part<'_>> {
    ///         vec![Part::interpolated(self, &self.0)]
    ///     }
    /// }
    ///
    /// impl Laplace for Gamma {
    ///     fn psi(&self, t: f64) -> f64 {
    ///         t.ln_1p()
    ///     }
    /// }
    ///
    /// let crm = Gamma(Interpolant::new(&Formula)?);
    /// assert!((crm.ln_kappa(1, 3.0) + 4_f64.ln()).abs() < 1e-10);
    /// # Ok::<(), crm_core::Error>(())
    /// ```
    pub fn interpolated(intensity: &'a dyn Intensity, interpolant: &'a Interpolant<'_>) -> Self {
        Self::unknown(intensity).with_interpolant(interpolant.view())
    }

    /// An intensity of which only the landmarks are known.
    pub(crate) fn unknown(base: &'a dyn Intensity) -> Self {
        let (ln_rate, ln_scale, ln_tilt) = (0.0, 0.0, f64::NEG_INFINITY);
        Self { base, interpolant: None, search: Search::Everywhere, ln_rate, ln_scale, ln_tilt }
    }

    pub(crate) fn with_interpolant(self, interpolant: Interpolant<'a>) -> Self {
        Self { interpolant: Some(interpolant), ..self }
    }

    pub(crate) fn rate(self, eta: f64) -> Self {
        Self { ln_rate: self.ln_rate + eta.ln(), ..self }
    }

    pub(crate) fn scale_by_ln(self, ln_c: f64) -> Self {
        Self { ln_scale: self.ln_scale + ln_c, ln_tilt: self.ln_tilt - ln_c, ..self }
    }

    pub(crate) fn tilt(self, theta: f64) -> Self {
        Self { ln_tilt: ln_add_exp(self.ln_tilt, theta.ln()), ..self }
    }

    /// Whether it is its base intensity, with no rate, scale or tilt.
    pub(crate) fn is_plain(&self) -> bool {
        self.ln_rate == 0.0 && self.ln_scale == 0.0 && self.ln_tilt == f64::NEG_INFINITY
    }

    /// The landmarks of the base intensity, unless one is not valid.
    pub(crate) fn landmarks(&self) -> Result<Landmarks, Error> {
        landmarks_of(self.base).checked()
    }

    /// Scans the base intensity. Of a smooth one it takes only the outline, unless `in_full`.
    pub(crate) fn scan(&self, in_full: bool) -> Result<Interpolant<'static>, Error> {
        let evaluate = |xs: &[f64], out: &mut [f64]| self.base.ln_rho_at_lns(xs, out);
        let landmarks = self.landmarks()?;
        match self.search {
            Search::Smooth { end_power, .. } if !in_full => {
                Interpolant::outline_only(Formula(&evaluate), &landmarks, end_power)
            }
            search => Interpolant::scan(Formula(&evaluate), &landmarks, search),
        }
    }
}
