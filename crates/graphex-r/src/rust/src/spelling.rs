//! The libraries' options as R's arguments, for their messages.

use graphex_io::{Argument, ArgumentValue};

/// Spells `--header no` as `header = FALSE`, and `--max-nodes` alone as `` `max_nodes` ``.
pub(crate) fn spell(argument: &Argument) -> String {
    // A string of JSON is also one of R.
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let name = argument.name().replace('-', "_");
    let value = match argument.value() {
        ArgumentValue::Omitted => "NULL".into(),
        ArgumentValue::On | ArgumentValue::YesNo(true) => "TRUE".into(),
        ArgumentValue::YesNo(false) => "FALSE".into(),
        ArgumentValue::Number(number) => number.clone(),
        ArgumentValue::Text(text) => quoted(text),
        ArgumentValue::Label(label) => quoted(label),
        ArgumentValue::List(items) => {
            format!("c({})", Vec::from_iter(items.iter().map(|item| quoted(item))).join(", "))
        }
        _ => return format!("`{name}`"),
    };
    format!("{name} = {value}")
}
