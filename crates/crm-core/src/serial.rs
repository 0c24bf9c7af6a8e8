//! Serialisation. A CRM is written as its parameters, and read through its constructor.

use crate::{
    BetaPrime, Error, GeneralizedBfry, GeneralizedGamma, Ladder, StableBeta,
    internal::{non_negative, positive},
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

/// Implements serde's traits for a type whose `new` takes these fields, and has a getter for each.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_through_new {
    ($name:ident { $($field:ident: $type:ty),+ }) => {
        const _: () = {
            use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

            #[derive(Serialize, Deserialize)]
            #[serde(deny_unknown_fields)]
            struct Parameters {
                $($field: $type),+
            }

            impl Serialize for $name {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    Parameters { $($field: self.$field().to_owned()),+ }.serialize(serializer)
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let Parameters { $($field),+ } = Parameters::deserialize(deserializer)?;
                    Self::new($($field),+).map_err(D::Error::custom)
                }
            }
        };
    };
}

__serde_through_new!(GeneralizedGamma { sigma: f64, tau: f64, eta: f64 });
__serde_through_new!(StableBeta { sigma: f64, concentration: f64, eta: f64 });
__serde_through_new!(GeneralizedBfry { sigma: f64, tau: f64, c: f64, eta: f64 });
__serde_through_new!(BetaPrime { sigma: f64, tau: f64, c: f64, eta: f64 });
__serde_through_new!(Ladder { exposure: f64, rungs: Vec<f64> });

fn checked<'de, D: Deserializer<'de>>(
    deserializer: D,
    check: impl FnOnce(f64) -> Result<f64, Error>,
) -> Result<f64, D::Error> {
    check(f64::deserialize(deserializer)?).map_err(D::Error::custom)
}

pub(crate) fn rate<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    checked(deserializer, |eta| positive("rate", eta))
}

pub(crate) fn scale<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    checked(deserializer, |c| positive("scale", c))
}

pub(crate) fn tilt<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    checked(deserializer, |theta| non_negative("tilt", theta))
}

pub(crate) fn parts<'de, D: Deserializer<'de>, C: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<C>, D::Error> {
    let parts = Vec::deserialize(deserializer)?;
    positive("the number of parts", parts.len() as f64).map_err(D::Error::custom)?;
    Ok(parts)
}

/// A first-hit time, which overflows for a tiny weight. JSON has no infinity, so that is "none".
pub(crate) mod time {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(time: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        (*time != f64::INFINITY).then_some(*time).serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
        let time = Option::deserialize(deserializer)?;
        time.map_or(Ok(f64::INFINITY), |time| non_negative("time", time)).map_err(D::Error::custom)
    }
}
