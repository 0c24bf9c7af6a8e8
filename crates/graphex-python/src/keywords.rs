//! The libraries' options as Python's keywords, for their messages.

use graphex_io::{Argument, ArgumentValue};
use serde_json::Value;

/// Spells `--header no` as `header=False`, and `--max-nodes` alone as `` `max_nodes` ``.
pub(crate) fn spell(argument: &Argument) -> String {
    let keyword = argument.name().replace('-', "_");
    let value = match argument.value() {
        ArgumentValue::Omitted => "None".into(),
        ArgumentValue::On | ArgumentValue::YesNo(true) => "True".into(),
        ArgumentValue::YesNo(false) => "False".into(),
        ArgumentValue::Number(number) => number.clone(),
        ArgumentValue::Text(text) => quoted(text),
        ArgumentValue::Label(label) => quoted(label),
        ArgumentValue::List(items) => {
            format!("[{}]", Vec::from_iter(items.iter().map(|item| quoted(item))).join(", "))
        }
        _ => return format!("`{keyword}`"),
    };
    format!("{keyword}={value}")
}

/// A string of JSON is also one of Python.
fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}
