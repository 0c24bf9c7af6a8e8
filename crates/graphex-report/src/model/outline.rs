//! What a folder keeps of a family, so that its chains can be read without it.

use super::{
    engine::Joiner,
    priors::{self, Priors},
};
use crm_core::{Domain, Family, GeneralizedGamma, Parameter};
use graphex_mcmc::Model;
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

const DOMAINS: [(Domain, &str); 4] = [
    (Domain::Positive, "positive"),
    (Domain::Rate, "rate"),
    (Domain::Unit, "unit"),
    (Domain::BelowOne, "below_one"),
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub title: String,
    /// Each parameter's name and domain.
    pub parameters: Vec<(String, String)>,
}

/// A model's name becomes that of a folder and of figures' files.
pub(crate) fn check_model_name(name: &str) -> Result<(), String> {
    let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_';
    if (1..=64).contains(&name.len()) && name.bytes().all(is_plain) {
        return Ok(());
    }
    Err(format!("{name:?} cannot name a model: use 1 to 64 of a to z, 0 to 9 and _"))
}

impl Outline {
    pub(super) fn new(title: &str, parameters: &[Parameter]) -> Self {
        let entry = |parameter: &Parameter| {
            let domain = DOMAINS.iter().find(|(domain, _)| *domain == parameter.domain);
            (parameter.name.into(), domain.map_or("", |(_, name)| name).into())
        };
        Self { title: title.into(), parameters: parameters.iter().map(entry).collect() }
    }

    /// A parameter's name becomes a column, beside those that every fit has.
    pub(super) fn check(&self) -> Result<(), String> {
        for (k, (name, _)) in self.parameters.iter().enumerate() {
            let is_plain = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let is_taken = name.ends_with("__")
                || ["w_star", "w_sum"].contains(&name.as_str())
                || self.parameters[..k].iter().any(|earlier| earlier.0 == *name);
            if !is_plain || is_taken {
                return Err(format!(
                    "{name:?} cannot name a parameter: use a letter and then letters, digits and _, \
                     and not w_star, w_sum, a name that ends in __, or one name twice"
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn domain(&self, parameter: &str) -> Option<Domain> {
        let (_, name) = self.parameters.iter().find(|entry| entry.0 == parameter)?;
        DOMAINS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub(crate) fn joiner(&self, priors: &Priors) -> Result<Box<dyn Joiner>, String> {
        self.check()?;
        let parameter = |(name, domain): &(String, String)| {
            let unknown = || format!("{name} has the unknown domain {domain:?}");
            Ok(Parameter::new(interned(name), self.domain(name).ok_or_else(unknown)?))
        };
        let family = Absent(self.parameters.iter().map(parameter).collect::<Result<_, String>>()?);
        let model = priors::apply(Model::new(family), priors).map_err(|error| error.to_string())?;
        Ok(Box::new(model))
    }
}

/// Parameters have static names, so each distinct one that is read is kept for good.
fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let name = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(name);
    name
}

/// A family of which only the parameters are known. It has no members.
struct Absent(Vec<Parameter>);

impl Family for Absent {
    type Crm = GeneralizedGamma;

    fn parameters(&self) -> &[Parameter] {
        &self.0
    }

    fn build(&self, _: &[f64]) -> Result<Self::Crm, crm_core::Error> {
        Err(crm_core::Error::Domain { name: "the family", value: f64::NAN, rule: "given" })
    }
}
