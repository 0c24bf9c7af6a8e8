//! R's objects as values that any thread can hold. `convert` copies them from R and back, and `arguments`
//! takes typed arguments out of a list, with errors that name them.

mod arguments;
mod convert;

use crate::callback::Line;
use graphex_bindings::outcome::Outcome;
use graphex_report::Data;
use indexmap::IndexMap;
use savvy::savvy;
use serde::Deserialize;
use std::sync::Arc;

/// What stays in Rust, behind an external pointer.
#[savvy]
#[derive(Debug, Clone)]
pub(crate) struct Handle {
    pub(crate) kept: Kept,
    /// That of the R functions in it.
    pub(crate) line: Arc<Line<Value>>,
}

#[derive(Debug, Clone)]
pub(crate) enum Kept {
    Data(Arc<Data>),
    Outcome(Outcome),
}

/// An R object, without any attribute but a list's names.
#[derive(Debug, Clone)]
pub(crate) enum Value {
    Null,
    Logicals(Vec<Option<bool>>),
    /// Doubles, or integers that came from R. `NA` is a NaN.
    Numbers(Vec<f64>),
    Texts(Vec<Option<String>>),
    /// Names are empty where there are none.
    List(Vec<(String, Value)>),
    Handle(Handle),
}

/// A named list of anything that converts to a [`Value`].
macro_rules! list {
    ($($name:ident: $value:expr),* $(,)?) => {
        Value::List(vec![$((stringify!($name).into(), Value::from($value))),*])
    };
}
pub(crate) use list;

macro_rules! conversions {
    ($($source:ty => |$value:ident| $made:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $made
            }
        }
    )*};
}

conversions! {
    bool => |flag| Self::Logicals(vec![Some(flag)]);
    f64 => |number| Self::Numbers(vec![number]);
    Vec<f64> => |numbers| Self::Numbers(numbers);
    Vec<u32> => |numbers| Self::Numbers(numbers.into_iter().map(f64::from).collect());
    &str => |text| text.to_owned().into();
    String => |text| vec![text].into();
    Vec<String> => |texts| Self::Texts(texts.into_iter().map(Some).collect());
    Vec<Self> => |items| Self::List(items.into_iter().map(|item| (String::new(), item)).collect());
    Handle => |handle| Self::Handle(handle);
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// JSON whose objects keep their order. An array of numbers or of strings is a vector.
#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum OrderedJson {
    Flag(Option<bool>),
    Number(f64),
    Text(String),
    Texts(Vec<String>),
    Numbers(Vec<f64>),
    Array(Vec<Self>),
    Object(IndexMap<String, Self>),
}

impl From<OrderedJson> for Value {
    fn from(json: OrderedJson) -> Self {
        match json {
            OrderedJson::Flag(flag) => flag.into(),
            OrderedJson::Number(number) => number.into(),
            OrderedJson::Text(text) => text.into(),
            OrderedJson::Texts(texts) => texts.into(),
            OrderedJson::Numbers(numbers) => numbers.into(),
            OrderedJson::Array(items) => Vec::from_iter(items.into_iter().map(Self::from)).into(),
            OrderedJson::Object(entries) => {
                Self::List(entries.into_iter().map(|(name, item)| (name, item.into())).collect())
            }
        }
    }
}
