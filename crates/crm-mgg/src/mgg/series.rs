use super::{Mgg, weights::index_law};
use crate::index_envelope::Uniforms;
use crm_core::{Error, Laplace, validate::at_most, variate::LnGamma};
use crm_numerics::{root::solve_increasing, simd::Lanes};
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::Exp1;

/// An atom of the mGG with the latent variables of the paper's size-biased construction.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct IndexedAtom {
    /// ln W.
    pub ln_weight: f64,
    /// The paper's T, which is c times the first-hit [`time`](crate::Atom::time).
    pub t: f64,
    /// The local index of variation S, between τ and α.
    pub s: f64,
}

/// The paper's size-biased series, from [`Mgg::indexed_series`]. It never ends, and gives
/// [`Error::TooLarge`] once T is past the range of `f64`.
#[derive(Debug)]
pub struct IndexedSeries<R> {
    crm: Mgg,
    rng: R,
    uniforms: Uniforms,
    arrival: f64,
}

impl Mgg {
    /// The size-biased series with each atom's T and S, drawn one by one as in the paper.
    ///
    /// For the arrivals ξ of a unit Poisson process, T = c ψ⁻¹(ξ); S has density ∝ s (T + β)ˢ; and
    /// W = c · Gamma(1 − S)/(T + β). [`size_biased`](crate::Crm::size_biased) has the same law and
    /// is faster.
    ///
    /// ```
    /// use crm_mgg::{Mgg, prelude::*};
    ///
    /// let series = Mgg::rapid(1.0, 1.0, 5.0)?.indexed_series(StdRng::seed_from_u64(1));
    /// let atoms: Vec<_> = series.take(2).collect::<Result<_, _>>()?;
    /// assert!(atoms[0].t < atoms[1].t && atoms[0].s < 1.0);
    /// # Ok::<(), crm_mgg::Error>(())
    /// ```
    pub fn indexed_series<R: Rng>(&self, mut rng: R) -> IndexedSeries<R> {
        IndexedSeries {
            crm: *self,
            uniforms: Uniforms::new(Lanes::new(&mut rng)),
            rng,
            arrival: 0.0,
        }
    }

    /// The paper's law for the mass left after n size-biased atoms, cη/((1 − τ) ln n) as n → ∞;
    /// `None` unless α = 1 and n ≥ 2. [`remainder`](crate::Crm::remainder) gives the exact mean.
    pub fn remainder_asymptote(&self, n: u64) -> Option<f64> {
        (self.alpha == 1.0 && n >= 2)
            .then(|| self.c * self.eta / ((1.0 - self.tau) * (n as f64).ln()))
    }
}

impl<R: Rng> IndexedSeries<R> {
    fn draw(&mut self) -> Result<IndexedAtom, Error> {
        let crm = &self.crm;
        self.arrival += self.rng.sample::<f64, _>(Exp1);
        let (t, ln_z) = if crm.beta == 0.0 {
            // With no tilt the first T can underflow, so ψ is inverted in ln T.
            let excess = |ln_t: f64| {
                let (exponent, factor) = crm.mean_power(ln_t);
                exponent + (factor * crm.eta / self.arrival).ln()
            };
            let ln_t = solve_increasing("ψ⁻¹", excess, 0.0, [-1e100, 1e100])
                .map_err(Error::from_numerics)?;
            (ln_t.exp(), ln_t)
        } else {
            let time = crm.try_psi_inv(self.arrival)?;
            (crm.c * time, crm.ln_z(time))
        };
        at_most("|ln(T + β)|", ln_z.abs(), 1e100)?;
        let t = at_most("T", t, f64::MAX)?;
        let (law, mut share) = (index_law(crm, 1, ln_z, 1), [0.0]);
        law.fill(&mut share, &mut self.uniforms);
        let index = law.at(share[0]);
        let ln_weight = crm.c.ln() - ln_z + LnGamma::new(index.complement)?.sample(&mut self.rng);
        Ok(IndexedAtom { ln_weight, t, s: index.s })
    }
}

impl<R: Rng> Iterator for IndexedSeries<R> {
    type Item = Result<IndexedAtom, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.draw())
    }
}
