//! What an interrupted or killed fit lacks.

use graphex_mcmc::Chain;
use serde::Serialize;

/// What one chain holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ChainState {
    /// Its number.
    pub id: usize,
    /// Its number of draws.
    pub draws: usize,
    /// Whether its summary of every node's weight is stored.
    pub node_summary: bool,
}

impl ChainState {
    pub(crate) fn new(id: usize, chain: Option<&Chain>) -> Self {
        let draws = chain.map_or(0, |chain| chain.draws.len());
        Self { id, draws, node_summary: chain.is_some_and(|chain| chain.weights.is_some()) }
    }
}

/// The warning for chains that are short of their `planned` draws, or of their node summaries.
pub(crate) fn shortfall(chains: &[ChainState], planned: usize, has_nodes: bool) -> Option<String> {
    let lack = |&ChainState { id, draws, node_summary }: &ChainState| {
        let node_summary = node_summary || !has_nodes;
        let summary = if node_summary || draws == 0 { "" } else { " and no node summary" };
        (draws < planned || !node_summary)
            .then(|| format!("chain {id} has {draws} of {planned} draws{summary}"))
    };
    let lacks: Vec<_> = chains.iter().filter_map(lack).collect();
    if lacks.is_empty() {
        return None;
    }
    let mut warning = format!("The fit is incomplete: {}.", lacks.join("; "));
    let started: Vec<_> = chains.iter().filter(|chain| chain.draws > 0).collect();
    if let Some(shortest) = started.iter().map(|chain| chain.draws).min()
        && started.iter().any(|chain| chain.draws > shortest)
    {
        warning += &format!(
            " Estimates use every draw, and diagnostics the first {shortest} of each chain."
        );
    }
    warning += match started.iter().filter(|chain| chain.node_summary).count() {
        _ if !has_nodes => "",
        0 => " nodes.csv has no weights.",
        count if count < started.len() => {
            " The weights in nodes.csv are from the chains that have a node summary."
        }
        _ => "",
    };
    Some(warning)
}

/// The warning for chain numbers that are skipped, as when one job of an array never started.
pub(crate) fn gap(chains: &[ChainState]) -> Option<String> {
    let skipped = |[before, after]: &[ChainState; 2]| match after.id - before.id {
        1 => None,
        2 => Some((before.id + 1).to_string()),
        _ => Some(format!("{} to {}", before.id + 1, after.id - 1)),
    };
    let gaps: Vec<_> = chains.array_windows().filter_map(skipped).collect();
    let advice = "If they were run, give their folders to `graphex report` too.";
    (!gaps.is_empty()).then(|| format!("Chain numbers are skipped: {}. {advice}", gaps.join(", ")))
}
