use crate::{
    Error, Sampling, TotalMass,
    combinator::{Rated, Scaled, Superposed, Tilted},
    series::{FergusonKlass, Remainder, SizeBiased},
    validate::{non_negative, positive},
};
use rand::Rng;

/// A homogeneous completely random measure: its series, its total mass and its combinators.
///
/// Every type that implements [`Sampling`] is a `Crm`, and so is a reference to one, or a `Box`
/// or an `Arc` of one. For a CRM chosen at run time, see [`BoxedCrm`](crate::BoxedCrm).
///
/// ```
/// use crm_core::{GeneralizedGamma, prelude::*};
///
/// let stable = GeneralizedGamma::stable(0.5)?;
/// let crm = stable.tilt(4.0)?.rate(10.0)?.superpose(GeneralizedGamma::gamma(1.0, 2.0)?);
/// assert!((crm.mean() - 4.5).abs() < 1e-12);
///
/// let mut rng = StdRng::seed_from_u64(1);
/// let heaviest: Vec<_> = crm.ferguson_klass(&mut rng).take(3).collect::<Result<_, _>>()?;
/// assert!(heaviest[0].weight() > heaviest[2].weight());
/// # Ok::<(), crm_core::Error>(())
/// ```
pub trait Crm: Sampling + Sized {
    /// The atoms in size-biased order, lazily: each next atom is picked with probability in
    /// proportion to its weight.
    fn size_biased<R: Rng>(&self, rng: R) -> SizeBiased<'_, Self, R> {
        SizeBiased::new(self, rng)
    }

    /// The atoms in decreasing order of weight, lazily: the Ferguson–Klass series.
    fn ferguson_klass<R: Rng>(&self, rng: R) -> FergusonKlass<'_, Self, R> {
        FergusonKlass::new(self, rng)
    }

    /// The law of the total mass, the sum of all weights: its draws, density and distribution function.
    fn total_mass(&self) -> TotalMass<'_, Self> {
        TotalMass::new(self)
    }

    /// The exact mean and variance of the mass left after the first `n` ≥ 1 size-biased atoms.
    ///
    /// With T = ψ⁻¹(Gamma(n)) they are E κ(1, T) and E κ(2, T) + Var κ(1, T), by quadrature to
    /// about 1e-9 + n · 1e-14.
    ///
    /// # Errors
    /// `n` is 0 or above 10¹², or the quadrature failed, as it does where a moment is infinite.
    fn remainder(&self, n: u64) -> Result<Remainder, Error> {
        Remainder::after_size_biased(self, n)
    }

    /// The CRM with intensity e^{−θw} ρ(w).
    ///
    /// # Errors
    /// θ is negative or not finite.
    fn tilt(self, theta: f64) -> Result<Tilted<Self>, Error> {
        Ok(Tilted { inner: self, theta: non_negative("tilt", theta)? })
    }

    /// The CRM whose weights are c times these: intensity ρ(w/c)/c.
    ///
    /// # Errors
    /// c is not positive and finite.
    fn scale(self, c: f64) -> Result<Scaled<Self>, Error> {
        Ok(Scaled { inner: self, c: positive("scale", c)? })
    }

    /// The CRM with intensity η ρ(w).
    ///
    /// # Errors
    /// η is not positive and finite.
    fn rate(self, eta: f64) -> Result<Rated<Self>, Error> {
        Ok(Rated { inner: self, eta: positive("rate", eta)? })
    }

    /// The sum of this CRM and an independent one: their intensities add. For any number of
    /// them, see [`Superposition`](crate::Superposition).
    fn superpose<B: Crm>(self, other: B) -> Superposed<Self, B> {
        Superposed { first: self, second: other }
    }
}

impl<C: Sampling> Crm for C {}
