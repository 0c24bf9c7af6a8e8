//! The operations that the R package names. Each takes its arguments from a list, calls
//! `graphex-bindings`, and makes a list of the result.
//!
//! `models` builds CRMs and families from their descriptions in R, and `data` reads R's data. Then
//! `measure` has the operations on a CRM, `inference` those that make a result, and `outcome` those on one.

mod context;
mod data;
mod inference;
mod measure;
mod models;
mod outcome;

pub(crate) use context::Context;

use crate::value::Value;
use graphex_bindings::error::{Result, unknown};

/// Runs an operation, whose name is its group's and its own, as in `crm.series`.
pub(crate) fn run(operation: &str, arguments: &Value, context: &Context) -> Result<Value> {
    match operation.split_once('.') {
        Some(("crm", name)) => measure::run(name, arguments, context),
        Some(("data", "read")) => data::read(arguments, context),
        Some(("inference", name)) => inference::run(name, arguments, context),
        Some(("result", name)) => outcome::run(name, arguments, context),
        _ => Err(unknown(operation)),
    }
}
