//! Typed arguments, out of a named list.

use super::{Handle, Kept, Value};
use graphex_bindings::{
    error::{Failure, Result},
    keywords::{Keywords, MAX_EXACT, whole},
    outcome::Outcome,
};
use graphex_report::Data;
use serde_json::Value as Json;
use std::sync::Arc;

impl Value {
    /// The items of a list; none, for anything else.
    pub(crate) fn items(&self) -> &[(String, Self)] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The item of this name, which is `NULL` if there is none.
    pub(crate) fn get(&self, name: &str) -> &Self {
        self.items().iter().find(|item| item.0 == name).map_or(&Self::Null, |item| &item.1)
    }

    /// What `take` makes of the item of this name, unless that is `NULL`.
    pub(crate) fn optional<'a, T>(
        &'a self,
        name: &str,
        take: impl FnOnce(&'a Self, &str) -> Result<T>,
    ) -> Result<Option<T>> {
        if matches!(self.get(name), Self::Null) { Ok(None) } else { take(self, name).map(Some) }
    }

    fn refuse(&self, name: &str, wanted: &str) -> Failure {
        Failure::value(format!("`{name}` must be {wanted}, not {}", self.get(name).describe()))
    }

    fn describe(&self) -> String {
        match (self, self.to_json()) {
            (Self::Null, _) => "NULL".into(),
            (Self::List(_) | Self::Handle(_), _) => "a list".into(),
            (Self::Numbers(numbers), None) if numbers.iter().any(|x| x.is_infinite()) => {
                "infinite".into()
            }
            (_, None) => "NA".into(),
            (_, Some(Json::Array(items))) if items.len() > 5 => {
                format!("these {} values", items.len())
            }
            (_, Some(json)) => json.to_string(),
        }
    }

    pub(crate) fn numbers(&self, name: &str) -> Result<&[f64]> {
        match self.get(name) {
            Self::Numbers(numbers) => Ok(numbers),
            _ => Err(self.refuse(name, "numeric")),
        }
    }

    pub(crate) fn number(&self, name: &str) -> Result<f64> {
        self.array(name).map(|[number]| number).map_err(|_| self.refuse(name, "one number"))
    }

    pub(crate) fn array<const N: usize>(&self, name: &str) -> Result<[f64; N]> {
        self.numbers(name)?.try_into().map_err(|_| self.refuse(name, &format!("{N} numbers")))
    }

    pub(crate) fn wholes<T: TryFrom<u64>>(&self, name: &str) -> Result<Vec<T>> {
        let quoted = format!("`{name}`");
        self.numbers(name)?.iter().map(|&x| whole(&quoted, x)).collect()
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self, name: &str) -> Result<T> {
        whole(&format!("`{name}`"), self.number(name)?)
    }

    pub(crate) fn flag(&self, name: &str) -> Result<bool> {
        match self.get(name) {
            Self::Logicals(flags) if let [Some(flag)] = flags[..] => Ok(flag),
            _ => Err(self.refuse(name, "TRUE or FALSE")),
        }
    }

    pub(crate) fn texts(&self, name: &str) -> Result<Vec<String>> {
        let texts = if let Self::Texts(texts) = self.get(name) {
            texts.iter().cloned().collect()
        } else {
            None
        };
        texts.ok_or_else(|| self.refuse(name, "text"))
    }

    pub(crate) fn text(&self, name: &str) -> Result<&str> {
        match self.get(name) {
            Self::Texts(texts) if let [Some(text)] = &texts[..] => Ok(text),
            _ => Err(self.refuse(name, "one string")),
        }
    }

    /// The item `result`.
    pub(crate) fn outcome(&self) -> Result<&Outcome> {
        match self.get("result") {
            Self::Handle(Handle { kept: Kept::Outcome(outcome), .. }) => Ok(outcome),
            _ => Err(self.refuse("result", "a result")),
        }
    }

    /// The item `data`.
    pub(crate) fn data(&self) -> Result<Arc<Data>> {
        match self.get("data") {
            Self::Handle(Handle { kept: Kept::Data(data), .. }) => Ok(data.clone()),
            _ => Err(self.refuse("data", "data that were read")),
        }
    }

    /// The list of this name, as the command's flags.
    pub(crate) fn keywords(&self, name: &str) -> Result<Keywords> {
        let list = self.get(name);
        let keyword = |(name, value): &(String, Self)| {
            Ok((
                name.clone(),
                value.to_json().ok_or_else(|| list.refuse(name, "a definite value"))?,
            ))
        };
        list.items().iter().map(keyword).collect()
    }

    /// A vector of one is a scalar, and a list is always an array. `None` if any value is `NA` or infinite.
    fn to_json(&self) -> Option<Json> {
        let number = |&x: &f64| match x.fract() == 0.0 && x.abs() <= MAX_EXACT {
            true => Some(Json::from(x as i64)),
            false => x.is_finite().then(|| x.into()),
        };
        let mut items: Vec<Json> = match self {
            Self::Null | Self::Handle(_) => None,
            Self::Logicals(flags) => flags.iter().map(|flag| flag.map(Json::from)).collect(),
            Self::Numbers(numbers) => numbers.iter().map(number).collect(),
            Self::Texts(texts) => texts.iter().map(|text| text.clone().map(Json::from)).collect(),
            Self::List(items) => return items.iter().map(|item| item.1.to_json()).collect(),
        }?;
        if items.len() == 1 { items.pop() } else { Some(items.into()) }
    }
}
