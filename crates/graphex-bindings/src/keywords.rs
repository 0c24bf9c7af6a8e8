//! The command's flags, from a JSON object of keywords, and the checks of whole numbers.

use crate::error::{Failure, Result};
use graphex_io::Argument;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

/// The largest whole number up to which a float holds every one.
pub const MAX_EXACT: f64 = 9_007_199_254_740_992.0;

/// Keywords by name, with `_` where a flag has `-`.
pub type Keywords = Map<String, Value>;

/// The keywords in the text of a JSON object.
pub fn from_json(text: &str) -> Result<Keywords> {
    Ok(serde_json::from_str(text)?)
}

/// Reads keywords into a struct whose fields all have defaults. An error names the keyword at fault.
pub fn parse<T: DeserializeOwned>(keywords: Keywords) -> Result<T> {
    for (name, value) in &keywords {
        let alone = Value::Object([(name.clone(), value.clone())].into_iter().collect());
        if let Err(cause) = T::deserialize(alone) {
            return Err(Failure::value(format!("`{name}`: {}", in_plain_words(&cause))));
        }
    }
    Ok(T::deserialize(Value::Object(keywords))?)
}

/// Serde's message, without the names of Rust's types.
fn in_plain_words(cause: &serde_json::Error) -> String {
    let message = cause.to_string();
    match message.rsplit_once("expected ") {
        Some((found, "u8" | "u32" | "u64" | "usize")) => {
            format!("{found}expected a whole number in range")
        }
        Some((found, "f64")) => format!("{found}expected a number"),
        _ => message,
    }
}

/// A message, with the keywords that follow its advice on a last line of their own.
pub fn with_advice(message: &str, advice: &[Argument]) -> String {
    match advice {
        [] => message.into(),
        _ => format!(
            "{message}\n{}",
            Vec::from_iter(advice.iter().map(Argument::to_string)).join(", ")
        ),
    }
}

/// The option that a keyword sets to a truth value, a string or a list of strings.
pub(crate) fn argument(keyword: &str, value: Value) -> serde_json::Result<Argument> {
    let kind = match value {
        Value::Bool(_) => "yes_no",
        Value::Array(_) => "list",
        _ => "text",
    };
    serde_json::from_value(json!({ "name": keyword.replace('_', "-"), "value": { kind: value } }))
}

/// Refuses a number that is not from `least` to `most`. `name` is that of its flag.
pub fn within(name: &'static str, value: u64, least: u64, most: u64) -> Result<u64> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    Err(Failure::value(format!(
        "{}: it must be from {least} to {most}",
        Argument::number(name, value)
    )))
}

/// A count that came as a float. `name` is what an error calls it.
pub fn whole<T: TryFrom<u64>>(name: &str, value: f64) -> Result<T> {
    let refuse = |rule| Failure::value(format!("{name} must be {rule}, but is {value}"));
    if value.fract() != 0.0 {
        return Err(refuse("a whole number"));
    }
    let count = (0.0..=MAX_EXACT).contains(&value).then_some(value as u64);
    let count = count.and_then(|count| count.try_into().ok());
    count.ok_or_else(|| refuse("a whole number that is neither negative nor too large"))
}
