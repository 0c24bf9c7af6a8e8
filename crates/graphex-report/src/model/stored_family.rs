//! What a folder keeps of a family, so that its chains can be read without it.

use super::family::AnyFamily;
use crate::words::on_side;
use crm_core::{Domain, Family, Parameter};
use serde::{Deserialize, Serialize};

const DOMAINS: [(Domain, &str); 5] = [
    (Domain::Positive, "positive"),
    (Domain::Rate, "rate"),
    (Domain::Unit, "unit"),
    (Domain::BelowOne, "below_one"),
    (Domain::Real, "real"),
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredParameter {
    name: String,
    domain: String,
    pub coefficient: bool,
}

impl StoredParameter {
    pub(crate) fn domain(&self) -> Option<Domain> {
        DOMAINS.iter().find(|(_, name)| *name == self.domain).map(|(domain, _)| *domain)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredFamily {
    pub title: String,
    /// One family, or that of each side.
    pub sides: Vec<StoredSide>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredSide {
    pub parameters: Vec<StoredParameter>,
    pub reported_degrees: Vec<u32>,
}

impl StoredFamily {
    pub(super) fn new(title: &str, families: &[AnyFamily]) -> Self {
        Self { title: title.into(), sides: families.iter().map(StoredSide::new).collect() }
    }

    /// Every parameter, under the name that it has in the model.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (String, &StoredParameter)> {
        self.sides.iter().zip(1..).flat_map(|(names, side)| {
            let side = (self.sides.len() > 1).then_some(side);
            names.parameters.iter().map(move |entry| (on_side(&entry.name, side), entry))
        })
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<&StoredParameter> {
        self.parameters().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub(crate) fn reports_counts(&self) -> bool {
        self.sides.iter().any(|names| !names.reported_degrees.is_empty())
    }
}

impl StoredSide {
    pub(super) fn new(family: &AnyFamily) -> Self {
        let entry = |parameter: &Parameter| {
            let domain = DOMAINS.iter().find(|(domain, _)| *domain == parameter.domain);
            let domain = domain.map_or("", |(_, name)| name).into();
            StoredParameter {
                name: parameter.name.into(),
                domain,
                coefficient: parameter.is_coefficient,
            }
        };
        Self {
            parameters: family.parameters().iter().map(entry).collect(),
            reported_degrees: family.reported_degrees(),
        }
    }

    /// The family as far as it is known, if its names can head columns beside those of every fit.
    pub(super) fn family(&self) -> Result<AnyFamily, String> {
        let parameter = |(k, entry): (usize, &StoredParameter)| {
            let name = &entry.name;
            let is_plain = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let is_taken = name.ends_with("__")
                || ["w_star", "w_sum"].contains(&name.as_str())
                || self.parameters[..k].iter().any(|earlier| earlier.name == *name);
            if !is_plain || is_taken {
                return Err(format!(
                    "{name:?} cannot name a parameter: use a letter and then letters, digits and _, \
                     and not w_star, w_sum, a name that ends in __, or one name twice"
                ));
            }
            let domain = entry
                .domain()
                .ok_or_else(|| format!("{name} has the unknown domain {:?}", entry.domain))?;
            let parameter = Parameter::new(Parameter::intern(name), domain);
            Ok(if entry.coefficient { parameter.coefficient() } else { parameter })
        };
        let parameters =
            self.parameters.iter().enumerate().map(parameter).collect::<Result<_, _>>()?;
        Ok(AnyFamily::names_only(parameters, self.reported_degrees.clone()))
    }
}
