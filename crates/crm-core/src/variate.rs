//! The random variates that CRMs need, valid over their whole range of parameters.
//!
//! Each is the variate of the same name in [`crm_numerics::variate`], which describes the method,
//! with constructors that return this crate's [`Error`].

use crate::Error;
use crm_numerics::variate;
use rand::{Rng, distr::Distribution};

macro_rules! variate {
    ($(#[$doc:meta])* $name:ident => $value:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq)]
        pub struct $name(variate::$name);

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl Distribution<$value> for $name {
            #[inline]
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> $value {
                self.0.sample(rng)
            }
        }
    };
}

variate!(
    /// The logarithm of a gamma variate of rate 1, which does not underflow at a small shape.
    LnGamma => f64
);

variate!(
    /// The Poisson distribution, for every rate from 0 to 4e15.
    Poisson => u64
);

variate!(
    /// The Poisson distribution given that the count is not 0. At rate 0 the count is 1, the limit.
    ZeroTruncatedPoisson => u64
);

variate!(
    /// The exponentially tilted positive stable law, with index s, tilt λ and rate a:
    /// E e^{−tX} = exp(−a ((λ + t)ˢ − λˢ)). Draws are exact, at a cost bounded over all parameters.
    TiltedStable => f64
);

impl LnGamma {
    /// The law of ln Gamma(`shape`).
    ///
    /// # Errors
    /// `shape` is not finite and at least 1e-300.
    #[inline]
    pub fn new(shape: f64) -> Result<Self, Error> {
        variate::LnGamma::new(shape).map(Self).map_err(Error::from_numerics)
    }
}

impl Poisson {
    /// The law with mean `rate`.
    ///
    /// # Errors
    /// `rate` is not between 0 and 4e15.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, Error> {
        variate::Poisson::new(rate).map(Self).map_err(Error::from_numerics)
    }
}

impl ZeroTruncatedPoisson {
    /// The law whose untruncated mean is `rate`.
    ///
    /// # Errors
    /// `rate` is not between 0 and 4e15.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, Error> {
        variate::ZeroTruncatedPoisson::new(rate).map(Self).map_err(Error::from_numerics)
    }
}

impl TiltedStable {
    /// The law with rate 1.
    ///
    /// # Errors
    /// `index` is not in (0, 1), or `tilt` is negative or not finite.
    pub fn new(index: f64, tilt: f64) -> Result<Self, Error> {
        variate::TiltedStable::new(index, tilt).map(Self).map_err(Error::from_numerics)
    }

    /// The law whose Laplace exponent is multiplied by `rate`.
    ///
    /// # Errors
    /// As [`new`](Self::new), or `rate` is not positive and finite.
    pub fn with_rate(index: f64, tilt: f64, rate: f64) -> Result<Self, Error> {
        variate::TiltedStable::with_rate(index, tilt, rate).map(Self).map_err(Error::from_numerics)
    }

    /// As [`with_rate`](Self::with_rate), from the logarithms of the tilt and the rate.
    ///
    /// # Errors
    /// `index` is not in (0, 1), or a logarithm is not finite, save −∞ for no tilt.
    #[inline]
    pub fn from_ln(index: f64, ln_tilt: f64, ln_rate: f64) -> Result<Self, Error> {
        variate::TiltedStable::from_ln(index, ln_tilt, ln_rate)
            .map(Self)
            .map_err(Error::from_numerics)
    }

    /// Draws ln X, which is finite even where X under- or overflows.
    pub fn sample_ln<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.0.sample_ln(rng)
    }
}
