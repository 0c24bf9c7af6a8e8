use crate::{Atom, Cached, DegreeClass, Error, Intensity, Laplace, Sampling, traits::forward};
use rand::Rng;
use std::sync::Arc;

/// A CRM chosen at run time: any other CRM behind one type.
///
/// It is itself a [`Crm`](crate::Crm), keeps the closed forms and samplers of what it holds, and
/// gives the same draws. It is `Send` and `Sync`, and a clone shares the original.
///
/// ```
/// use crm_core::{BoxedCrm, GeneralizedGamma, StableBeta, prelude::*};
///
/// let name = "gamma";
/// let crm = match name {
///     "gamma" => BoxedCrm::new(GeneralizedGamma::gamma(2.0, 6.0)?),
///     _ => BoxedCrm::new(StableBeta::beta(1.0, 3.0)?.tilt(1.0)?),
/// };
/// assert!((crm.scale(2.0)?.mean() - 6.0).abs() < 1e-12);
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Clone)]
pub struct BoxedCrm {
    inner: Arc<dyn Erased + Send + Sync>,
    type_name: &'static str,
}

impl BoxedCrm {
    /// Boxes a CRM, which must give the same values every time.
    pub fn new<C: Sampling + Send + Sync + 'static>(crm: C) -> Self {
        Self { inner: Arc::new(Cached::new(crm)), type_name: std::any::type_name::<C>() }
    }
}

impl std::fmt::Debug for BoxedCrm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "BoxedCrm({})", self.type_name)
    }
}

impl Intensity for BoxedCrm {
    forward!(Intensity, self => (*self.inner));
}

impl Laplace for BoxedCrm {
    forward!(Laplace, self => (*self.inner));
}

impl Sampling for BoxedCrm {
    forward!(Sampling, self => (&*self.inner as &dyn Erased));
}

/// [`Sampling`] with the generator's type erased, so that it has trait objects.
pub(crate) trait Erased: Laplace {
    fn first_hits(
        &self,
        rate: f64,
        window: [f64; 2],
        rng: &mut dyn Rng,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error>;

    fn ln_weights(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut dyn Rng,
        out: &mut [f64],
    ) -> Result<(), Error>;

    fn ln_mass(&self, rate: f64, tilt: f64, rng: &mut dyn Rng) -> Result<f64, Error>;
}

impl<C: Sampling> Erased for C {
    fn first_hits(
        &self,
        rate: f64,
        [from, to]: [f64; 2],
        rng: &mut dyn Rng,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        self.draw_first_hits(rate, from, to, rng, out)
    }

    fn ln_weights(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut dyn Rng,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.draw_ln_weights(classes, tilt, rng, out)
    }

    fn ln_mass(&self, rate: f64, tilt: f64, rng: &mut dyn Rng) -> Result<f64, Error> {
        self.draw_ln_mass(rate, tilt, rng)
    }
}

impl Sampling for dyn Erased + '_ {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        mut rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        self.first_hits(rate, [from, to], &mut rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        mut rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.ln_weights(classes, tilt, &mut rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        mut rng: &mut R,
    ) -> Result<f64, Error> {
        self.ln_mass(rate, tilt, &mut rng)
    }
}
