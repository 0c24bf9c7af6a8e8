use crate::Error;
use crm_core::{Domain, Parameter};
use std::{fmt, str::FromStr};

/// What is assumed of one parameter.
///
/// The log-normal, gamma and improper priors are laws of a positive number x. That is the parameter
/// itself, cut at 1 for [`Domain::Unit`], or 1 − σ for [`Domain::BelowOne`].
///
/// Samplers keep ln x within ±300, or above −30 for `Unit` and −36 for `BelowOne`. A fit
/// [warns](crate::Warning::PriorCut) if that removes over 1% of a prior, or if its draws come near.
///
/// As text a prior is a number, `lognormal(mu,sigma)`, `gamma(shape,rate)`, `improper`,
/// `uniform(low,high)` or `normal(mu,sigma)`.
///
/// ```
/// use graphex_mcmc::Prior;
///
/// assert_eq!("gamma(2, 0.5)".parse(), Ok(Prior::Gamma { shape: 2.0, rate: 0.5 }));
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Prior {
    /// The parameter is known.
    Fixed(f64),
    /// ln x is normal.
    LogNormal {
        /// The mean of ln x.
        mu: f64,
        /// The standard deviation of ln x.
        sigma: f64,
    },
    /// Density ∝ x^{shape−1} e^{−rate·x}.
    Gamma {
        /// The shape.
        shape: f64,
        /// The rate.
        rate: f64,
    },
    /// Density ∝ 1/x, the paper's prior. On the mGG's β or c it leaves the posterior improper,
    /// since the likelihood levels off as they go to 0; ln x is then only kept within ±300. On a
    /// [`Domain::Real`] parameter it is flat.
    Improper,
    /// The parameter itself is uniform on an interval.
    Uniform {
        /// The lower end.
        low: f64,
        /// The upper end.
        high: f64,
    },
    /// A [`Domain::Real`] parameter is normal.
    Normal {
        /// The mean.
        mu: f64,
        /// The standard deviation.
        sigma: f64,
    },
}

impl Prior {
    /// The default prior of an estimated parameter.
    ///
    /// | Domain | Prior |
    /// |---|---|
    /// | `Positive` | `lognormal(0,10)` |
    /// | `Rate` | `improper` |
    /// | `Unit` | `uniform(0,1)` |
    /// | `BelowOne` | `lognormal(0,2)` on 1 − σ, so that P(σ ≥ 0) = ½ |
    /// | `Real` | `normal(0,10)` |
    pub fn default_for(domain: Domain) -> Self {
        match domain {
            Domain::Rate => Self::Improper,
            Domain::Unit => Self::Uniform { low: 0.0, high: 1.0 },
            Domain::BelowOne => Self::LogNormal { mu: 0.0, sigma: 2.0 },
            Domain::Real => Self::Normal { mu: 0.0, sigma: 10.0 },
            _ => Self::LogNormal { mu: 0.0, sigma: 10.0 },
        }
    }

    pub(crate) fn check(self, parameter: &Parameter) -> Result<Self, Error> {
        let range = match parameter.domain {
            Domain::Unit => 0.0..=1.0,
            Domain::BelowOne => f64::MIN..=1.0,
            Domain::Real => f64::MIN..=f64::MAX,
            _ => 0.0..=f64::MAX,
        };
        let positive = |x: f64| x > 0.0 && x.is_finite();
        let is_real = parameter.domain == Domain::Real;
        let (valid, rule) = match self {
            Self::LogNormal { .. } | Self::Gamma { .. } if is_real => {
                (false, "a parameter on the whole real line takes normal, uniform or improper")
            }
            Self::Normal { mu, sigma } => (
                is_real && mu.is_finite() && positive(sigma),
                "the parameter must range over the whole real line, mu be finite, and sigma positive and finite",
            ),
            Self::Fixed(value) => (
                range.contains(&value),
                "a fixed value must be finite and in the parameter's range",
            ),
            Self::LogNormal { mu, sigma } => (
                mu.abs() < 300.0 && positive(sigma),
                "mu must be within ±300, and sigma positive and finite",
            ),
            Self::Gamma { shape, rate } => {
                (positive(shape) && positive(rate), "shape and rate must be positive and finite")
            }
            Self::Improper => (true, ""),
            Self::Uniform { low, high } => (
                range.contains(&low) && range.contains(&high) && low < high,
                "low must be below high, and both finite and in the parameter's range",
            ),
        };
        if valid {
            Ok(self)
        } else {
            Err(Error::Prior { prior: format!("{}={self}", parameter.name), rule })
        }
    }
}

impl fmt::Display for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(value) => write!(f, "{value}"),
            Self::LogNormal { mu, sigma } => write!(f, "lognormal({mu},{sigma})"),
            Self::Gamma { shape, rate } => write!(f, "gamma({shape},{rate})"),
            Self::Normal { mu, sigma } => write!(f, "normal({mu},{sigma})"),
            Self::Improper => write!(f, "improper"),
            Self::Uniform { low, high } => write!(f, "uniform({low},{high})"),
        }
    }
}

impl FromStr for Prior {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let text = text.trim().to_lowercase();
            let Some((name, arguments)) =
                text.strip_suffix(')').and_then(|call| call.split_once('('))
            else {
                return if text == "improper" {
                    Some(Self::Improper)
                } else {
                    text.parse().ok().map(Self::Fixed)
                };
            };
            let (a, b) = arguments.split_once(',')?;
            let (a, b) = (a.trim().parse().ok()?, b.trim().parse().ok()?);
            match name.trim() {
                "lognormal" => Some(Self::LogNormal { mu: a, sigma: b }),
                "normal" => Some(Self::Normal { mu: a, sigma: b }),
                "gamma" => Some(Self::Gamma { shape: a, rate: b }),
                "uniform" => Some(Self::Uniform { low: a, high: b }),
                _ => None,
            }
        };
        let rule = "write a number, lognormal(mu,sigma), gamma(shape,rate), improper or uniform(low,high), or normal(mu,sigma) for a real parameter";
        parse().ok_or_else(|| Error::Prior { prior: text.into(), rule })
    }
}
