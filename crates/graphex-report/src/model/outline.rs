//! What a folder keeps of a family, so that its chains can be read without it.

use crate::kind::on_side;
use crm_core::{Domain, Family, GeneralizedGamma, Parameter, internal::intern};
use serde::{Deserialize, Serialize};

const DOMAINS: [(Domain, &str); 5] = [
    (Domain::Positive, "positive"),
    (Domain::Rate, "rate"),
    (Domain::Unit, "unit"),
    (Domain::BelowOne, "below_one"),
    (Domain::Real, "real"),
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Entry {
    name: String,
    domain: String,
    pub coefficient: bool,
}

impl Entry {
    pub(crate) fn domain(&self) -> Option<Domain> {
        DOMAINS.iter().find(|(_, name)| *name == self.domain).map(|(domain, _)| *domain)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub title: String,
    /// One family, or that of each side.
    pub sides: Vec<Names>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Names {
    pub parameters: Vec<Entry>,
    pub reported_degrees: Vec<u32>,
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
    /// Every parameter, under the name that it has in the model.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (String, &Entry)> {
        self.sides.iter().zip(1..).flat_map(|(names, side)| {
            let side = (self.sides.len() > 1).then_some(side);
            names.parameters.iter().map(move |entry| (on_side(&entry.name, side), entry))
        })
    }

    pub(crate) fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub(crate) fn reports_counts(&self) -> bool {
        self.sides.iter().any(|names| !names.reported_degrees.is_empty())
    }
}

impl Names {
    pub(super) fn new(Absent { parameters, degrees }: Absent) -> Self {
        let entry = |parameter: &Parameter| {
            let domain = DOMAINS.iter().find(|(domain, _)| *domain == parameter.domain);
            let domain = domain.map_or("", |(_, name)| name).into();
            Entry { name: parameter.name.into(), domain, coefficient: parameter.is_coefficient }
        };
        Self { parameters: parameters.iter().map(entry).collect(), reported_degrees: degrees }
    }

    /// The family as far as it is known, if its names can head columns beside those of every fit.
    pub(crate) fn family(&self) -> Result<Absent, String> {
        let parameter = |(k, entry): (usize, &Entry)| {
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
            let parameter = Parameter::new(intern(name), domain);
            Ok(if entry.coefficient { parameter.coefficient() } else { parameter })
        };
        let parameters =
            self.parameters.iter().enumerate().map(parameter).collect::<Result<_, _>>()?;
        Ok(Absent { parameters, degrees: self.reported_degrees.clone() })
    }
}

/// A family of which only the names are known. It has no members.
#[derive(Clone)]
pub(crate) struct Absent {
    pub parameters: Vec<Parameter>,
    pub degrees: Vec<u32>,
}

impl Family for Absent {
    type Crm = GeneralizedGamma;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, _: &[f64]) -> Result<Self::Crm, crm_core::Error> {
        Err(crm_core::Error::Domain { name: "the family", value: f64::NAN, rule: "given" })
    }

    fn reported_degrees(&self) -> Vec<u32> {
        self.degrees.clone()
    }
}
