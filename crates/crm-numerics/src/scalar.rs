use num_complex::{Complex64, ComplexFloat};
use num_traits::NumOps;

/// A real or complex number, so that a formula is written once for both.
///
/// ```
/// use crm_numerics::Scalar;
///
/// fn log_ratio<S: Scalar>(t: S) -> S {
///     t.ln1p() / t
/// }
/// assert_eq!(log_ratio(1e-30), 1.0);
/// ```
pub trait Scalar: ComplexFloat<Real = f64> + NumOps<f64> + From<f64> + std::iter::Sum {
    /// eˣ − 1, accurate near 0.
    fn expm1(self) -> Self;

    /// ln(1 + x), accurate near 0.
    fn ln1p(self) -> Self;

    /// (eˣ − 1)/x, which is 1 at 0.
    fn exprel(self) -> Self {
        if self.l1_norm() < 1e-20 { Self::one() } else { self.expm1() / self }
    }
}

impl Scalar for f64 {
    #[inline]
    fn expm1(self) -> Self {
        self.exp_m1()
    }

    #[inline]
    fn ln1p(self) -> Self {
        self.ln_1p()
    }
}

impl Scalar for Complex64 {
    #[inline]
    fn expm1(self) -> Self {
        let (sin, cos) = (0.5 * self.im).sin_cos();
        let growth = self.re.exp_m1();
        Self::new(growth - 2.0 * sin * sin * (1.0 + growth), 2.0 * sin * cos * self.re.exp())
    }

    #[inline]
    fn ln1p(self) -> Self {
        if self.l1_norm() > 0.5 {
            return (self + 1.0).ln();
        }
        Self::new(0.5 * (2.0 * self.re + self.norm_sqr()).ln_1p(), self.im.atan2(1.0 + self.re))
    }
}
