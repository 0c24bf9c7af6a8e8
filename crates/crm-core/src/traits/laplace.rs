use crate::{Complex64, Error, Intensity, numeric, validate::non_negative};

/// A number of atoms that share a degree, the number of times each was observed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct DegreeClass {
    /// The degree m.
    pub degree: u32,
    /// How many atoms have it.
    pub count: u32,
}

impl DegreeClass {
    /// The number of atoms in all of the classes.
    pub fn total_count(classes: &[Self]) -> f64 {
        classes.iter().map(|class| f64::from(class.count)).sum()
    }

    /// The sum of the degrees of those atoms.
    pub fn total_degree(classes: &[Self]) -> f64 {
        classes.iter().map(|class| f64::from(class.degree) * f64::from(class.count)).sum()
    }

    /// Each class's degree with its share of `out`, for checked classes. Empty ones are left out.
    pub(crate) fn with_slots<'a>(
        classes: &'a [Self],
        mut out: &'a mut [f64],
    ) -> impl Iterator<Item = (u32, &'a mut [f64])> {
        let filled = classes.iter().filter(|class| class.count > 0);
        filled.map_while(move |class| {
            Some((class.degree, out.split_off_mut(..class.count as usize)?))
        })
    }
}

/// The Laplace exponent ψ and the tilted moments κ of an intensity.
///
/// Every method has a [numerical default](numeric). Like [`f64::ln`], the methods that return a
/// bare number give NaN outside their domain, and also if a default fails to converge. The `try_`
/// methods give the reason instead, and samplers turn either into an [`Error`].
pub trait Laplace: Intensity {
    /// ψ(t) = ∫ (1 − e^{−tw}) ρ(w) dw for finite t ≥ 0. The total mass W has E e^{−tW} = e^{−ψ(t)}.
    fn psi(&self, t: f64) -> f64 {
        numeric::defaults::psi(self, t.into()).map_or(f64::NAN, |psi| psi.re)
    }

    /// ψ(t) for a complex t with real part ≥ 0.
    fn psi_complex(&self, t: Complex64) -> Complex64 {
        numeric::defaults::psi(self, t).unwrap_or(f64::NAN.into())
    }

    /// The t with ψ(t) = y, for finite y ≥ 0.
    ///
    /// It is 0 if t is below 2.3e-308, and ∞ if t is above 1e308 or ψ never reaches y. The default
    /// solves for ln t to rounding, so that ψ(t) is y to 2e-13 plus the error of ψ.
    fn psi_inv(&self, y: f64) -> f64 {
        numeric::defaults::psi_inv(self, y)
    }

    /// ln κ(m, z), where κ(m, z) = ∫ wᵐ e^{−zw} ρ(w) dw, for finite z ≥ 0; +∞ if that diverges.
    ///
    /// For m ≥ 1, κ(m, z) is the m-th cumulant of the total mass tilted by z. κ(0, 0) is the mean
    /// number of atoms.
    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        numeric::defaults::ln_kappa(self, m, z).unwrap_or(f64::NAN)
    }

    /// Adds Σ count · ln κ(degree, `start` + i k `step`) over the classes to each `out[k]`.
    ///
    /// This is the work of a graph's likelihood, so it comes as a batch. Degrees are at least 1
    /// and best sorted, `start` has a positive real part, and any branch of the logarithm will do.
    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        numeric::defaults::add_ln_kappas(self, classes, start, step, out);
    }

    /// The mean of the total mass, κ(1, 0). It may be ∞.
    fn mean(&self) -> f64 {
        self.ln_kappa(1, 0.0).exp()
    }

    /// The variance of the total mass, κ(2, 0). It may be ∞.
    fn variance(&self) -> f64 {
        self.ln_kappa(2, 0.0).exp()
    }

    /// [`psi`](Self::psi), with an error in place of NaN.
    ///
    /// # Errors
    /// `t` is negative or not finite, or the quadrature failed.
    fn try_psi(&self, t: f64) -> Result<f64, Error> {
        explain(self.psi(non_negative("t", t)?), "ψ", || numeric::psi(self, t))
    }

    /// [`psi_inv`](Self::psi_inv), with an error in place of NaN.
    ///
    /// # Errors
    /// `y` is negative or not finite, or the quadrature or the root search failed.
    fn try_psi_inv(&self, y: f64) -> Result<f64, Error> {
        explain(self.psi_inv(non_negative("y", y)?), "ψ⁻¹", || numeric::psi(self, 1.0))
    }

    /// [`ln_kappa`](Self::ln_kappa), with an error in place of NaN.
    ///
    /// # Errors
    /// `z` is negative or not finite, or the quadrature failed.
    fn try_ln_kappa(&self, m: u32, z: f64) -> Result<f64, Error> {
        explain(self.ln_kappa(m, non_negative("z", z)?), "κ", || numeric::ln_kappa(self, m, z))
    }
}

fn explain(
    value: f64,
    what: &'static str,
    retry: impl FnOnce() -> Result<f64, Error>,
) -> Result<f64, Error> {
    if value.is_nan() { retry().and(Err(Error::NotConverged { what })) } else { Ok(value) }
}
