use crate::{
    Error, Intensity, Landmarks, Laplace, Sampling,
    numeric::{
        Interpolant, Part,
        interpolant::{Outline, Piece},
    },
};

/// The most pieces of an interpolant that a [`Custom`] holds. It is `Copy`, so they cannot be on the heap.
const CAPACITY: usize = 36;

/// A CRM known by its log intensity alone, from [`from_ln_intensity`].
///
/// It carries about 14 kB of what was learnt of the function, which must give the same values every
/// time. One with dozens of corners outgrows that, and is faster as a
/// [`Tabulated`](crate::Tabulated).
#[derive(Clone, Copy)]
pub struct Custom<F> {
    ln_rho: F,
    max_weight: f64,
    pieces: [Piece; CAPACITY],
    /// The interpolant's outline and its number of pieces, if they fit.
    kept: Option<(Outline, usize)>,
}

/// The CRM whose ln ρ(w) is this function of ln w. All else comes from the
/// [numerical defaults](crate::numeric).
///
/// The function is searched in steps of up to 0.2 in ln w, and wider ones past |ln w| = 20. A bump
/// narrower than that [resolution](crate::numeric#resolution) can be missed unless you declare it, with
/// [`from_ln_intensity_with`](crate::from_ln_intensity_with). Write ln(1 + w) and its kin with
/// [`log_scale`](crate::log_scale), which does not overflow.
///
/// ```
/// use crm_core::{from_ln_intensity, prelude::*};
///
/// // The gamma process, ρ(w) = e^{−w}/w, has ψ(t) = ln(1 + t).
/// let crm = from_ln_intensity(|ln_w| -ln_w - ln_w.exp())?;
/// assert!((crm.psi(3.0) - 4_f64.ln()).abs() < 1e-10);
/// // ρ(w) = 1/w² is not a Lévy intensity.
/// assert!(from_ln_intensity(|ln_w| -2.0 * ln_w).is_err());
/// # Ok::<(), crm_core::Error>(())
/// ```
///
/// # Errors
/// The function gives NaN or +∞, or over- or underflows where that matters; or ∫ min(w, 1) ρ(w) dw
/// is 0 as far as was seen, infinite, or too slow to converge.
pub fn from_ln_intensity<F: Fn(f64) -> f64>(ln_rho: F) -> Result<Custom<F>, Error> {
    Custom::bounded(ln_rho, f64::INFINITY)
}

impl<F: Fn(f64) -> f64> Custom<F> {
    /// As [`from_ln_intensity`], for weights below `max_weight`, where ρ may be unbounded.
    ///
    /// ```
    /// use crm_core::{Custom, log_scale::ln_one_minus_exp, prelude::*};
    ///
    /// // A beta process: ρ(w) = (1 − w)^{−1/2}/w.
    /// let crm = Custom::bounded(|ln_w| -ln_w - 0.5 * ln_one_minus_exp(ln_w), 1.0)?;
    /// assert!((crm.mean() - 2.0).abs() < 1e-10);
    /// # Ok::<(), crm_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_ln_intensity`], or `max_weight` is not positive.
    pub fn bounded(ln_rho: F, max_weight: f64) -> Result<Self, Error> {
        let mut crm = Self { ln_rho, max_weight, pieces: [Piece::BLANK; CAPACITY], kept: None };
        let Interpolant { pieces, outline } = Interpolant::new(&crm)?;
        if let Some(room) = crm.pieces.get_mut(..pieces.len()) {
            room.copy_from_slice(&pieces);
            crm.kept = Some((outline, pieces.len()));
        }
        Ok(crm)
    }
}

impl<F> std::fmt::Debug for Custom<F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Custom").field("max_weight", &self.max_weight).finish_non_exhaustive()
    }
}

impl<F: Fn(f64) -> f64> Intensity for Custom<F> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        if self.max_weight.is_finite() && ln_w >= self.max_weight.ln() {
            f64::NEG_INFINITY
        } else {
            (self.ln_rho)(ln_w)
        }
    }

    fn max_weight(&self) -> f64 {
        self.max_weight
    }

    fn landmarks(&self) -> Landmarks {
        Landmarks::new().support(0.0, self.max_weight)
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        let interpolant = self
            .kept
            .map(|(outline, count)| Interpolant { pieces: self.pieces[..count].into(), outline });
        Vec::from_iter(
            interpolant.map(|interpolant| Part::unknown(self).with_interpolant(interpolant)),
        )
    }
}

impl<F: Fn(f64) -> f64> Laplace for Custom<F> {}
impl<F: Fn(f64) -> f64> Sampling for Custom<F> {}
