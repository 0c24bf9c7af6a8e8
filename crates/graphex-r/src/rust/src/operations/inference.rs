//! The operations that make a result.

use super::{
    context::Context,
    models::models,
    outcome::{pairs, summary},
};
use crate::value::{Handle, Kept, Value, list};
use graphex_bindings::{
    communities::CommunityTask,
    error::{Failure, Result, unknown},
    forecast::ForecastTask,
    task::{Task, load},
};
use std::path::PathBuf;

pub(super) fn run(
    operation: &str,
    given: &Value,
    Context { watch, line }: &Context,
) -> Result<Value> {
    let (models, flags) = (models(given, line)?, given.keywords("flags")?);
    let path = |name| Ok::<_, Failure>(given.optional(name, Value::text)?.map(PathBuf::from));
    let trace = given.optional("trace", Value::texts)?.unwrap_or_default();
    if !trace.is_empty() && operation != "fit" {
        return Err(Failure::value("`trace` is only for a fit"));
    }
    let outcome = match operation {
        "check_models" => return Ok(Value::Null),
        "load" => load(
            &Vec::from_iter(given.texts("folders")?.into_iter().map(Into::into)),
            models,
            flags,
            watch,
        )?,
        "fit" | "compare" => {
            let design = match operation {
                "compare" => Some((given.number("p")?, given.whole("splits")?)),
                _ => None,
            };
            let data = given.data()?;
            let task =
                Task::new(data.kind(), models, design, flags, path("path")?, path("output")?)?;
            task.run(data, trace, watch)?
        }
        "forecast" => {
            ForecastTask::new(flags, path("path")?, path("output")?)?.run(given.data()?, watch)?
        }
        "communities" => {
            let model = models.into_iter().next().ok_or_else(|| unknown("no model"))?;
            let task = CommunityTask::new(model, flags, path("path")?, path("output")?)?;
            task.run(given.data()?, given.optional("pairs", pairs)?, watch)?
        }
        _ => return Err(unknown(operation)),
    };
    // The doubts about new data were given when they were read.
    let mut warnings = [outcome.notices(), outcome.warnings(operation == "load")].concat();
    if watch.was_interrupted() {
        warnings.insert(
            0,
            "interrupted: the result has the draws so far, and may lack its predictions".into(),
        );
    }
    // Whether a folder that was written has all of the result, and no other job's chains.
    let is_whole = !watch.was_interrupted() && outcome.notices().is_empty();
    let kinds = [
        (outcome.is_comparison(), "comparison"),
        (outcome.is_forecast(), "forecast"),
        (outcome.is_communities(), "communities"),
    ];
    let (kind, summary) =
        (kinds.iter().find(|kind| kind.0).map_or("fit", |kind| kind.1), summary(&outcome)?);
    let handle = Handle { kept: Kept::Outcome(outcome), line: line.clone() };
    Ok(list! { kind: kind, pointer: handle, said: summary, warnings: warnings, is_whole: is_whole })
}
