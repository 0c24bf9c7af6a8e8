use crate::{DegreeClass, Error, Laplace, numeric, validate::at_most, variate::Poisson};
use rand::{Rng, distr::Distribution};

/// An atom of a CRM, with its weight on the log scale: many weights are too small for an `f64`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Atom {
    /// ln w.
    pub ln_weight: f64,
    /// The time T of its first hit, an exponential variate of rate w. Increasing T is size-biased
    /// order.
    #[cfg_attr(feature = "serde", serde(with = "crate::serial_fields::time"))]
    pub time: f64,
}

impl Atom {
    /// The weight w, which is 0 if it underflows.
    pub fn weight(&self) -> f64 {
        self.ln_weight.exp()
    }

    /// Draws a Poisson number of atoms, as [`Sampling::draw_first_hits`] must before it makes them.
    ///
    /// # Errors
    /// The mean is negative, NaN, or above 2³⁰, past which the atoms would not fit in memory.
    pub fn draw_count<R: Rng + ?Sized>(mean: f64, rng: &mut R) -> Result<usize, Error> {
        let mean = at_most("the mean number of atoms", mean, f64::from(1 << 30))?;
        Ok(Poisson::new(mean)?.sample(rng) as usize)
    }
}

/// The three random draws from which series, graphs and posteriors are built.
///
/// Each has a [numerical default](numeric), so `impl Sampling for MyCrm {}` is enough. To sample a
/// CRM, use the methods of [`Crm`](crate::Crm); these are for implementing one. A `rate` multiplies
/// the intensity. [`validate`](crate::validate) has the checks of their arguments.
pub trait Sampling: Laplace {
    /// Appends, in any order, the atoms whose first hit is between the times `from` and `to`.
    ///
    /// Their (T, w) are a Poisson process of intensity rate · w e^{−Tw} ρ(w), so their number has
    /// mean rate · (ψ(to) − ψ(from)).
    ///
    /// # Errors
    /// The arguments are not finite with 0 ≤ `from` ≤ `to` and `rate` > 0; the mean number is above
    /// 2³⁰; or a quadrature failed.
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        numeric::draw_first_hits(self, rate, from, to, rng, out)
    }

    /// Fills `out` with ln w: for each class in turn, `count` independent draws from the density
    /// ∝ w^degree e^{−tilt·w} ρ(w).
    ///
    /// # Errors
    /// A degree is 0, `out` is not as long as the counts add up to, the density cannot be
    /// normalised, or a quadrature failed.
    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        numeric::draw_ln_weights(self, classes, tilt, rng, out)
    }

    /// The logarithm of the total mass under the intensity rate · e^{−tilt·w} ρ(w); −∞ for no atoms.
    ///
    /// # Errors
    /// The arguments are not finite with `rate` > 0 and `tilt` ≥ 0, or a quadrature failed.
    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        numeric::draw_ln_mass(self, rate, tilt, rng)
    }
}
