//! A posterior's serialised form, which is checked as it is read.

use crate::{Chain, Error, Posterior, Prior, coordinates::Axis, derived::Derived, model::Kind};
use crm_core::{Parameter, internal::intern};
use graphex::Node;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::borrow::Cow;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    kind: Kind,
    priors: Cow<'a, [(Parameter, Prior)]>,
    /// Each name, and whether summaries show it.
    derived: Vec<(Cow<'a, str>, bool)>,
    traced: Cow<'a, [Node]>,
    chains: Cow<'a, [Chain]>,
}

impl Stored<'_> {
    fn restore(self) -> Result<Posterior, Error> {
        for (parameter, prior) in self.priors.iter() {
            prior.check(parameter)?;
        }
        let derived = self
            .derived
            .iter()
            .map(|(name, shown)| Derived { name: intern(name), is_reported: *shown });
        let (traced, chains) = (self.traced.into_owned(), self.chains.into_owned());
        Posterior::join(Axis::all(&self.priors), derived.collect(), self.kind, traced, chains)
    }
}

impl Serialize for Posterior {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored {
            kind: self.kind,
            priors: self.axes.iter().map(|axis| (axis.parameter, axis.prior)).collect(),
            derived: self.derived.iter().map(|own| (own.name.into(), own.is_reported)).collect(),
            traced: self.traced().into(),
            chains: self.chains().into(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Posterior {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.restore().map_err(de::Error::custom)
    }
}
