//! What the chains keep of the communities.

use crate::{number::Number, state::State};

/// The numbers of one draw that do not depend on how its communities are named.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CommunityDraw {
    /// The concentration Σaₖ. Near 0 each node has one community, and above 1 most have several.
    pub concentration: f64,
    /// ε, the share of the edges that are background, and so ignore the communities.
    pub background: f64,
    /// How many communities have an edge, however few.
    pub in_use: usize,
    /// The edges of the multigraph, counting the repeats that a graph hides.
    pub latent_edges: usize,
}

/// One chain's draws, and the states of some of them. It has at least one of each.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct CommunityChain {
    pub draws: Vec<CommunityDraw>,
    pub states: Vec<State>,
}

/// The communities that a run's chains found.
///
/// Each chain keeps every node's state at 50 evenly spaced draws, which [`memberships`](Self::memberships)
/// and the chances of links are averages over. Above 40,000 nodes it keeps fewer, down to 10 at 200,000.
/// A state takes about 30 bytes for each node.
#[derive(Debug, Clone, PartialEq)]
pub struct CommunityChains {
    pub(crate) chains: Vec<CommunityChain>,
    pub(crate) number: Number,
}

impl CommunityChains {
    /// Each chain's draws.
    pub fn draws(&self) -> impl ExactSizeIterator<Item = &[CommunityDraw]> {
        self.chains.iter().map(|chain| &chain.draws[..])
    }

    /// The number of communities that the model was given.
    pub fn number(&self) -> Number {
        self.number
    }

    /// Whether a learnt number met its cap, so that a higher cap might find more communities. That is
    /// so if, on average, some chain had nine tenths of the cap in use.
    pub fn met_cap(&self) -> bool {
        let Number::AtMost(cap) = self.number else { return false };
        self.draws().any(|draws| {
            10 * draws.iter().map(|draw| draw.in_use).sum::<usize>() >= 9 * cap * draws.len()
        })
    }

    /// The number of nodes of the graph that was fitted.
    pub fn node_count(&self) -> usize {
        self.chains[0].states[0].ends.len()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = &State> + Clone {
        self.chains.iter().flat_map(|chain| &chain.states)
    }
}
