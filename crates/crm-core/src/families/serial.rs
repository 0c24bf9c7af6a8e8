//! Serialisation. A CRM is written as its parameters, and read through its constructor.

use crate::{
    BetaPrime, Family, Flexible, FlexibleFamily, GeneralizedBfry, GeneralizedGamma, Ladder,
    StableBeta,
};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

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

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FlexibleParameters {
    ladder: Ladder,
    values: Vec<f64>,
}

impl Serialize for Flexible {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FlexibleParameters { ladder: self.ladder().clone(), values: self.values().into() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Flexible {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let FlexibleParameters { ladder, values } = FlexibleParameters::deserialize(deserializer)?;
        FlexibleFamily::new(ladder).build(&values).map_err(serde::de::Error::custom)
    }
}
