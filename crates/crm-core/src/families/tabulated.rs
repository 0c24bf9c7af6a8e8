use crate::{
    Error, Intensity, Landmarks, Laplace, Sampling,
    numeric::{Interpolant, Part},
};
use std::sync::Arc;

/// A CRM from an [`Intensity`] that is searched and tabulated once, as
/// [`from_ln_intensity`](crate::from_ln_intensity) does for a closure.
///
/// All but ρ comes from the [numerical defaults](crate::numeric), so use it for a type that has no
/// closed forms of its own. A clone shares the original.
///
/// ```
/// use crm_core::{Tabulated, prelude::*};
///
/// /// ρ(w) = w^{−3/2} exp(−(w/scale)²)
/// struct GaussianCut {
///     scale: f64,
/// }
///
/// impl Intensity for GaussianCut {
///     fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
///         -1.5 * ln_w - (ln_w.exp() / self.scale).powi(2)
///     }
/// }
///
/// // The mean is √scale · Γ(1/4)/2.
/// let crm = Tabulated::new(GaussianCut { scale: 4.0 })?;
/// assert!((crm.mean() - 3.625_609_908_2).abs() < 1e-9);
/// # Ok::<(), crm_core::Error>(())
/// ```
pub struct Tabulated<I>(Arc<(I, Interpolant<'static>)>);

impl<I: Intensity> Tabulated<I> {
    /// Searches and tabulates an intensity, which must give the same values every time.
    ///
    /// # Errors
    /// A landmark is not valid, or as [`from_ln_intensity`](crate::from_ln_intensity).
    pub fn new(intensity: I) -> Result<Self, Error> {
        let interpolant = Interpolant::new(&intensity)?;
        Ok(Self(Arc::new((intensity, interpolant))))
    }

    /// The intensity given.
    pub fn intensity(&self) -> &I {
        &self.0.0
    }
}

impl<I> Clone for Tabulated<I> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<I: Intensity> std::fmt::Debug for Tabulated<I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tabulated").field("landmarks", &self.landmarks()).finish_non_exhaustive()
    }
}

impl<I: Intensity> Intensity for Tabulated<I> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.intensity().ln_rho_at_ln(ln_w)
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        self.intensity().ln_rho_at_lns(ln_ws, out);
    }

    fn landmarks(&self) -> Landmarks {
        self.intensity().landmarks()
    }

    fn max_weight(&self) -> f64 {
        self.intensity().max_weight()
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        // A combination is better integrated part by part than through the interpolant of its sum.
        let parts = self.intensity().numerical_parts();
        if parts.is_empty() { vec![Part::interpolated(self, &self.0.1)] } else { parts }
    }
}

impl<I: Intensity> Laplace for Tabulated<I> {}
impl<I: Intensity> Sampling for Tabulated<I> {}

/// As [`from_ln_intensity`](crate::from_ln_intensity), with a declared support, breakpoints or
/// modes. See [`Landmarks`] for an example. The function is not called outside the support.
///
/// # Errors
/// As [`Tabulated::new`].
pub fn from_ln_intensity_with<F: Fn(f64) -> f64>(
    ln_rho: F,
    landmarks: Landmarks,
) -> Result<Tabulated<impl Intensity>, Error> {
    let in_turn = move |ln_ws: &[f64], out: &mut [f64]| {
        out.iter_mut().zip(ln_ws).for_each(|(out, &ln_w)| *out = ln_rho(ln_w));
    };
    from_ln_intensity_slices(in_turn, landmarks)
}

/// As [`from_ln_intensity_with`], for a function that writes ln ρ at a whole slice of ln w.
///
/// It suits a function with a fixed cost for each call. A smooth intensity takes one call of about
/// 540 points and at most a few smaller ones, after which ψ, κ and the draws of a fit need none.
/// Moments at z = 0, tails, series and simulation call it again, some tens of times each.
///
/// ```
/// use crm_core::{Landmarks, from_ln_intensity_slices, prelude::*};
///
/// let gamma = |ln_ws: &[f64], out: &mut [f64]| {
///     out.iter_mut().zip(ln_ws).for_each(|(out, ln_w)| *out = -ln_w - ln_w.exp());
/// };
/// let crm = from_ln_intensity_slices(gamma, Landmarks::new())?;
/// assert!((crm.psi(3.0) - 4_f64.ln()).abs() < 1e-10);
/// # Ok::<(), crm_core::Error>(())
/// ```
///
/// # Errors
/// As [`Tabulated::new`]. A function that fails should leave or write NaN.
pub fn from_ln_intensity_slices<F: Fn(&[f64], &mut [f64])>(
    ln_rho: F,
    landmarks: Landmarks,
) -> Result<Tabulated<impl Intensity>, Error> {
    Tabulated::new(Slices { ln_rho, ln_support: landmarks.support.map(f64::ln), landmarks })
}

struct Slices<F> {
    ln_rho: F,
    landmarks: Landmarks,
    ln_support: [f64; 2],
}

impl<F: Fn(&[f64], &mut [f64])> Intensity for Slices<F> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        let mut value = [f64::NAN];
        self.ln_rho_at_lns(&[ln_w], &mut value);
        value[0]
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        let is_outside = |&ln_w: &f64| ln_w < self.ln_support[0] || ln_w >= self.ln_support[1];
        if !ln_ws.iter().any(is_outside) {
            return (self.ln_rho)(ln_ws, out);
        }
        let inside: Vec<_> = ln_ws.iter().copied().filter(|ln_w| !is_outside(ln_w)).collect();
        let mut values = vec![f64::NAN; inside.len()];
        if !inside.is_empty() {
            (self.ln_rho)(&inside, &mut values);
        }
        out.fill(f64::NEG_INFINITY);
        let slots = out.iter_mut().zip(ln_ws).filter(|(_, ln_w)| !is_outside(ln_w));
        slots.zip(values).for_each(|((slot, _), value)| *slot = value);
    }

    fn landmarks(&self) -> Landmarks {
        self.landmarks.clone()
    }
}
