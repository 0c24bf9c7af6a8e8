//! What an operation has besides its arguments.

use crate::{callback::Line, value::Value};
use graphex_bindings::watch::Watch;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Context {
    pub watch: Arc<Watch>,
    /// The way to any R functions among the arguments.
    pub line: Arc<Line<Value>>,
}
