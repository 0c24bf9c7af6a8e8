//! The operations on a CRM.

use super::{context::Context, models};
use crate::value::{Value, list};
use graphex_bindings::{
    error::{Failure, Result, unknown},
    simulation::Drawn,
};

pub(super) fn run(
    operation: &str,
    given: &Value,
    Context { watch, line }: &Context,
) -> Result<Value> {
    let (crm, seed) = (models::crm(given.get("crm"), line)?, || given.whole("seed"));
    Ok(match operation {
        "build" => Value::Null,
        "evaluate" => {
            crm.evaluate(given.text("name")?, given.numbers(given.text("point")?)?, watch)?.into()
        }
        "ln_kappa" => crm.ln_kappa(given.numbers("m")?, given.numbers("z")?, watch)?.into(),
        "constant" => crm.constant(given.text("name")?)?.into(),
        "asymptote" => crm.asymptote(given.text("of")?)?.map(Vec::from).into(),
        "series" => {
            let (ln_weights, times) =
                crm.series(given.flag("decreasing")?, given.whole("n")?, seed()?, watch)?;
            list! { ln_weight: ln_weights, time: times }
        }
        "remainder" => {
            let (mean, variance) = crm.remainder(given.whole("n")?)?;
            list! { mean: mean, variance: variance }
        }
        "ln_total_mass" => crm.ln_total_mass(given.whole("n")?, seed()?, watch)?.into(),
        "partition" => crm.partition(given.whole("items")?, seed()?)?.into(),
        "features" => {
            crm.features(given.whole("objects")?, given.flag("bernoulli")?, seed()?)?.into()
        }
        "ln_eppf" | "next_item" => {
            let data = given.data()?;
            let spectrum =
                data.spectrum().ok_or_else(|| Failure::value("the data are not counts"))?;
            let value = match operation {
                "ln_eppf" => crm.ln_eppf(spectrum)?,
                _ => crm.next_item(spectrum, given.whole("frequency")?)?,
            };
            value.into()
        }
        "simulate" => {
            let (atoms, singletons) =
                (given.optional("truncate", Value::whole)?, given.flag("singletons")?);
            if singletons && atoms.is_none() {
                return Err(Failure::value("`singletons` applies only with `truncate`"));
            }
            let truncation = atoms.zip(Some(singletons));
            network(crm.simulate(
                given.flag("multigraph")?,
                given.whole("max_edges")?,
                truncation,
                seed()?,
            )?)
        }
        "simulate_two_mode" => {
            let other = models::crm(given.get("other"), line)?;
            network(crm.simulate_two_mode(
                &other,
                given.number("lambda")?,
                given.whole("max_edges")?,
                seed()?,
            )?)
        }
        "edge_exchangeable" => crm.edge_exchangeable(given.whole("edges")?, seed()?)?.into(),
        "check" => crm.check(seed()?).map(|()| Value::Null)?,
        _ => return Err(unknown(operation)),
    })
}

pub(super) fn network(Drawn { ends, ln_weights, w_star, on_first_side }: Drawn) -> Value {
    list! { ends: ends, ln_weights: ln_weights, w_star: w_star, on_first_side: on_first_side.map(|count| count as f64) }
}
