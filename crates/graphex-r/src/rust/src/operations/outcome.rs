//! The operations on a result.

use super::{context::Context, measure::network};
use crate::value::{OrderedJson, Value, list};
use graphex_bindings::{
    communities::{LinkColumns, MembershipColumns, Pairs},
    error::{Result, unknown},
    forecast,
    outcome::{NodeColumns, Outcome},
};

pub(super) fn run(
    operation: &str,
    given: &Value,
    Context { watch, .. }: &Context,
) -> Result<Value> {
    let whole = given.outcome()?;
    let outcome = given
        .optional("model", Value::text)?
        .map_or(whole.clone(), |name| whole.of_model(name.into()));
    let seed = || given.whole("seed");
    let place =
        || -> Result<_> { Ok((given.whole("draw")?, given.optional("side", Value::whole)?)) };
    Ok(match operation {
        "summary" => summary(&outcome)?,
        "report" => outcome.report()?.into(),
        "save" => outcome.save(given.text("folder")?.as_ref(), given.flag("force")?)?.into(),
        "nodes" => nodes(outcome.nodes()?),
        "draws" => {
            let chains = outcome.chains()?.into_iter();
            let chains = chains.map(|chain| list! { id: chain.id as f64, draws: chain.draws as f64, values: chain.values });
            let names = Vec::from_iter(outcome.quantities()?.into_iter().map(String::from));
            list! { names: names, chains: Vec::from_iter(chains) }
        }
        "values" => outcome.values(place()?)?.into(),
        "tilt" => outcome.tilt(place()?)?.into(),
        "ln_weights" => {
            outcome.ln_weights(place()?, &given.wholes("frequencies")?, seed()?, watch)?.into()
        }
        "new_species" => {
            let counts = outcome.new_species(
                &given.wholes("further")?,
                given.whole("futures")?,
                seed()?,
                watch,
            )?;
            Value::Numbers(counts.into_iter().map(|count| count as f64).collect())
        }
        "simulate" => {
            network(outcome.simulate(given.number("size")?, given.whole("max_edges")?, seed()?)?)
        }
        "forecast" => {
            let columns =
                forecast::ask(&outcome, given.text("question")?, given.numbers("values")?, watch)?;
            Value::List(
                columns.into_iter().map(|(name, column)| (name.into(), column.into())).collect(),
            )
        }
        "memberships" => {
            let MembershipColumns { labels, communities, shares, is_member } =
                outcome.memberships()?;
            let communities = Value::Numbers(communities.into_iter().map(|k| k as f64).collect());
            let is_member = Value::Logicals(is_member.into_iter().map(Some).collect());
            list! { label: labels, community: communities, share: shares, is_member: is_member }
        }
        "score" => links(outcome.score(pairs(given, "pairs")?, watch)?),
        "top_links" => links(outcome.top_links(given.whole("n")?, watch)?),
        _ => return Err(unknown(operation)),
    })
}

/// The argument of this name, which has the labels of some pairs end to end.
pub(super) fn pairs(given: &Value, name: &str) -> Result<Pairs> {
    Ok(Pairs::Labels(given.texts(name)?.as_chunks().0.into()))
}

fn links(LinkColumns { ends, probabilities, warnings }: LinkColumns) -> Value {
    list! { ends: ends, probabilities: probabilities, warnings: warnings }
}

pub(super) fn summary(outcome: &Outcome) -> Result<Value> {
    let (json, text, _) = outcome.summary()?;
    Ok(list! { summary: serde_json::from_str::<OrderedJson>(&json)?, text: text })
}

fn nodes(NodeColumns { labels, counts, weights }: NodeColumns) -> Value {
    let counts =
        counts.map(|(name, column)| (name, column.into_iter().map(|count| count as f64).collect()));
    let numbers = counts
        .into_iter()
        .chain(weights)
        .map(|(name, column)| (name.into(), Value::Numbers(column)));
    Value::List([("label".into(), labels.into())].into_iter().chain(numbers).collect())
}
