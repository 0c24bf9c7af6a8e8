//! CRMs and families, from the lists that describe them in R. In those, a function is its number.

use crate::{
    callback::{Callback, Line},
    value::Value,
};
use crm_core::{BoxedCrm, Error, Family, Parameter};
use graphex_bindings::{
    error::{Failure, Result},
    measure::Measure,
    task::parameter,
};
use graphex_report::NamedModel;
use std::sync::Arc;

struct Function(Callback<Value>);

impl Function {
    fn new(list: &Value, name: &str, line: &Arc<Line<Value>>) -> Result<Self> {
        Ok(Self(Callback { function: list.whole(name)?, line: line.clone() }))
    }

    /// Applies a function that gives one number for each slot. If the job has ended, they are NaN.
    fn map(&self, argument: &[f64], out: &mut [f64]) {
        match self.0.call(argument) {
            Some(Value::Numbers(values)) if values.len() == out.len() => {
                out.copy_from_slice(&values)
            }
            _ => out.fill(f64::NAN),
        }
    }

    fn scalar(&self, argument: &[f64]) -> f64 {
        let mut value = [f64::NAN];
        self.map(argument, &mut value);
        value[0]
    }
}

pub(super) fn crm(recipe: &Value, line: &Arc<Line<Value>>) -> Result<Measure> {
    let (values, function) = (recipe.get("values"), |name| Function::new(recipe, name, line));
    match recipe.text("kind")? {
        "custom" => {
            let (ln_rho, support) = (function("ln_rho")?, values.array("support")?);
            let [breakpoints, modes] = [values.numbers("breakpoints")?, values.numbers("modes")?];
            Measure::custom(
                move |ln_ws, out| ln_rho.map(ln_ws, out),
                support,
                breakpoints.into(),
                modes.into(),
            )
        }
        "mixture" => {
            let (g, ln_h) = (function("g")?, function("ln_h")?);
            let (interval, max_weight) = (values.array("interval")?, values.number("max_weight")?);
            Measure::mixture(
                interval,
                |s| g.scalar(&[s]),
                move |ln_w| ln_h.scalar(&[ln_w]),
                max_weight,
            )
        }
        "flexible" => Measure::flexible(
            values.number("exposure")?,
            values.numbers("rungs")?.into(),
            values.number("sigma")?,
            values.number("ln_leaves")?,
            values.numbers("theta")?,
        ),
        "superposition" => {
            let parts = recipe.get("parts").items().iter().map(|part| crm(&part.1, line));
            Measure::superpose(&parts.collect::<Result<Vec<_>>>()?)
        }
        kind @ ("tilt" | "scale" | "rate") => {
            crm(recipe.get("inner"), line)?.transform(kind, values.number("by")?)
        }
        kind => {
            let numbers = values.items().iter().map(|(name, _)| values.number(name));
            Ok(Measure::builtin(kind, &numbers.collect::<Result<Vec<_>>>()?)?.0)
        }
    }
}

struct RFamily {
    parameters: Vec<Parameter>,
    build: Function,
    ln_prior: Option<Function>,
}

impl Family for RFamily {
    type Crm = BoxedCrm;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, values: &[f64]) -> std::result::Result<BoxedCrm, Error> {
        match self.build.0.call(values).map(|recipe| crm(&recipe, &self.build.0.line)) {
            Some(Ok(member)) => Ok(member.crm),
            Some(Err(Failure::Crm(refusal))) => Err(refusal),
            _ => Err(Error::NotConverged { what: "the family's function" }),
        }
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        self.ln_prior.as_ref().map_or(0.0, |ln_prior| ln_prior.scalar(values))
    }
}

/// A model is a list with a `name`, which is all that a built-in one has; or with two `sides`.
fn model(recipe: &Value, line: &Arc<Line<Value>>) -> Result<NamedModel> {
    if let [(_, first), (_, second)] = recipe.get("sides").items() {
        return Ok(NamedModel::two_mode(model(first, line)?, model(second, line)?)?);
    }
    let function = |name| recipe.optional(name, |recipe, name| Function::new(recipe, name, line));
    let Some(build) = function("member")? else { return Ok(recipe.text("name")?.parse()?) };
    let parameters = recipe.get("parameters").items().iter().map(|(name, own)| {
        parameter(
            name,
            own.text("domain")?,
            own.optional("fixed", Value::number)?,
            own.flag("scale")?,
        )
    });
    let family = RFamily {
        parameters: parameters.collect::<Result<_>>()?,
        build,
        ln_prior: function("ln_prior")?,
    };
    Ok(NamedModel::new(recipe.text("name")?, family)?.titled(recipe.text("title")?))
}

/// Those in the argument `models`.
pub(super) fn models(arguments: &Value, line: &Arc<Line<Value>>) -> Result<Vec<NamedModel>> {
    arguments.get("models").items().iter().map(|recipe| model(&recipe.1, line)).collect()
}
