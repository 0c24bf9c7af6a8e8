//! A posterior's serialised form, which is checked as it is read.

use super::{STORED_KINDS, StoredKind};
use crate::{
    Chain, Error, Posterior, Prior,
    model::{Axis, Derived},
};
use crm_core::Parameter;
use graphex::Node;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use std::borrow::Cow;

const UNLISTED: Error = Error::Chains { reason: "their kind of data has no serialised name" };

#[derive(Serialize, Deserialize)]
#[serde(rename = "Stored")]
struct StoredPosterior<'a> {
    kind: StoredKind,
    priors: Cow<'a, [(Parameter, Prior)]>,
    /// Each name, and whether summaries show it.
    derived: Vec<(Cow<'a, str>, bool)>,
    traced: Cow<'a, [Node]>,
    chains: Cow<'a, [Chain]>,
}

impl StoredPosterior<'_> {
    fn restore(self) -> Result<Posterior, Error> {
        for (parameter, prior) in self.priors.iter() {
            prior.check(parameter)?;
        }
        let derived = self
            .derived
            .iter()
            .map(|(name, shown)| Derived { name: Parameter::intern(name), is_reported: *shown });
        let listed = STORED_KINDS.iter().find(|(stored, _)| *stored == self.kind);
        let &(_, kind) = listed.ok_or(UNLISTED)?;
        let (traced, chains) = (self.traced.into_owned(), self.chains.into_owned());
        Posterior::join(Axis::all(&self.priors), derived.collect(), kind, traced, chains)
    }
}

impl Serialize for Posterior {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let listed = STORED_KINDS.iter().find(|(_, kind)| *kind == self.kind);
        StoredPosterior {
            kind: listed.ok_or_else(|| ser::Error::custom(UNLISTED))?.0,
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
        StoredPosterior::deserialize(deserializer)?.restore().map_err(de::Error::custom)
    }
}
