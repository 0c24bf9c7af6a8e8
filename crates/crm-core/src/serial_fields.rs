//! Fields that are validated when they are deserialised.

use crate::{
    Error,
    validate::{non_negative, positive},
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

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
