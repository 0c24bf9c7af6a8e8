use crate::Error;
use rand::{Rng, RngExt, distr::Distribution};

/// Counts stay exact in an `f64` up to this rate.
const MAX_RATE: f64 = 4e15;
/// Below this rate the distribution function is inverted term by term.
const INVERSION_BELOW: f64 = 20.0;

/// The Poisson distribution, for every rate from 0 to 4e15.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Poisson(Method);

/// The Poisson distribution given that the count is not 0, for every rate from 0 to 4e15.
///
/// P(k) = λᵏ / (k! (e^λ − 1)) for k ≥ 1. At rate 0 the count is 1, the limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ZeroTruncatedPoisson(Method);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Method {
    Inversion { rate: f64 },
    Rejection(rand_distr::Poisson<f64>),
}

impl Method {
    #[inline]
    fn new(rate: f64) -> Result<Self, Error> {
        if (0.0..INVERSION_BELOW).contains(&rate) {
            return Ok(Self::Inversion { rate });
        }
        match rand_distr::Poisson::new(rate) {
            Ok(poisson) if rate <= MAX_RATE => Ok(Self::Rejection(poisson)),
            _ => {
                Err(Error::Domain { name: "Poisson rate", value: rate, rule: "between 0 and 4e15" })
            }
        }
    }
}

impl Poisson {
    /// The law with mean `rate`.
    ///
    /// # Errors
    /// `rate` is not between 0 and 4e15.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, Error> {
        Method::new(rate).map(Self)
    }
}

impl ZeroTruncatedPoisson {
    /// The law whose untruncated mean is `rate`.
    ///
    /// # Errors
    /// `rate` is not between 0 and 4e15.
    #[inline]
    pub fn new(rate: f64) -> Result<Self, Error> {
        Method::new(rate).map(Self)
    }
}

/// Inverts the distribution function from the count `first`, whose probability is `chance`.
fn invert<R: Rng + ?Sized>(rate: f64, first: u64, chance: f64, rng: &mut R) -> u64 {
    loop {
        let (mut count, mut chance) = (first, chance);
        let mut left = rng.random::<f64>();
        // The terms can sum to a rounding error less than 1. A uniform in that gap is redrawn.
        while chance > 0.0 {
            if left < chance {
                return count;
            }
            left -= chance;
            count += 1;
            chance *= rate / count as f64;
        }
    }
}

impl Distribution<u64> for Poisson {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        match self.0 {
            Method::Inversion { rate } => invert(rate, 0, (-rate).exp(), rng),
            Method::Rejection(poisson) => poisson.sample(rng) as u64,
        }
    }
}

impl Distribution<u64> for ZeroTruncatedPoisson {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        match self.0 {
            Method::Inversion { rate: 0.0 } => 1,
            Method::Inversion { rate } => invert(rate, 1, rate / rate.exp_m1(), rng),
            Method::Rejection(poisson) => loop {
                let count = poisson.sample(rng) as u64;
                if count > 0 {
                    return count;
                }
            },
        }
    }
}
