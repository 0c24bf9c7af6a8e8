use crate::Error;
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::{Exp1, Gamma};

/// The logarithm of a gamma variate of rate 1.
///
/// At shape 0.001 half of all gamma variates underflow to 0; their logarithms do not. The mean is
/// the digamma function of the shape.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LnGamma {
    shape: f64,
    raised: Gamma<f64>,
}

impl LnGamma {
    /// The law of ln Gamma(`shape`).
    ///
    /// # Errors
    /// `shape` is not finite and at least 1e-300.
    #[inline]
    pub fn new(shape: f64) -> Result<Self, Error> {
        let raised = Gamma::new(if shape <= 1.0 { shape + 1.0 } else { shape }, 1.0);
        match raised {
            Ok(raised) if (1e-300..=f64::MAX).contains(&shape) => Ok(Self { shape, raised }),
            _ => Err(Error::Domain {
                name: "shape",
                value: shape,
                rule: "finite and at least 1e-300",
            }),
        }
    }
}

impl Distribution<f64> for LnGamma {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        // Gamma(a) = Gamma(a + 1) · U^{1/a}.
        let ln_raised = self.raised.sample(rng).ln();
        if self.shape <= 1.0 {
            ln_raised - rng.sample::<f64, _>(Exp1) / self.shape
        } else {
            ln_raised
        }
    }
}
