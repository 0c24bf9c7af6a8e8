//! The latent edges: how many each observed edge hides, and their colours.

use super::counts::Counts;
use crate::{
    network::{Network, NodeLoops},
    state::Colour,
};
use graphex_mcmc::Error;
use rand::{Rng, RngExt};

/// A pair of heavy nodes is visited more often, as it has more edges; but at most this many times.
const MAX_VISITS: f64 = 16.0;
/// The nodes of this many edges are fetched from memory together.
const LOOK_AHEAD: usize = 64;
/// A pair or a whole multigraph that nears these numbers of edges is refused.
const MAX_REPEATS: usize = u16::MAX as usize - MAX_VISITS as usize;
const MAX_EDGES: u32 = 1 << 30;

/// Each pair's number of latent edges followed by their colours. A node's pairs come in the order of
/// [`Network::below`], and then its loops, unless it is known to have none.
#[derive(Debug)]
pub(super) struct ColouredEdges {
    pub lists: Vec<Colour>,
    /// A sweep writes the new lists here.
    spare: Vec<Colour>,
}

impl ColouredEdges {
    /// One latent edge for each observed one. It has its ends' colour if they are in one cluster, and
    /// is otherwise background.
    pub(super) fn new(network: &Network, clusters: &[Option<Colour>], counts: &mut Counts) -> Self {
        let mut lists = Vec::new();
        for (node, others) in network.below.iter().enumerate() {
            counts.with_focus(node, |counts| {
                let own_loop = (network.loops[node] == NodeLoops::Present).then_some(node);
                for other in others.iter().map(|&other| other as usize).chain(own_loop) {
                    let shared = clusters[node].filter(|_| clusters[node] == clusters[other]);
                    let colour = shared.unwrap_or(counts.background_colour());
                    counts.change::<1>(other, colour);
                    lists.extend([1, colour]);
                }
            });
            if network.loops[node] == NodeLoops::Unobserved {
                lists.push(0);
            }
        }
        Self { lists, spare: Vec::new() }
    }

    /// Visits every pair that is joined, and every node's loops.
    pub(super) fn sweep(
        &mut self,
        network: &Network,
        counts: &mut Counts,
        rng: &mut impl Rng,
    ) -> Result<(), Error> {
        let (mut unread, new, mut longest) = (&self.lists[..], &mut self.spare, 0);
        new.clear();
        let (mut ahead, mut fetched) = (network.below.items().chunks(LOOK_AHEAD), 0);
        for (node, others) in network.below.iter().enumerate() {
            counts.with_focus(node, |counts| {
                let loops = network.loops[node];
                let own_loops = (loops != NodeLoops::Absent).then_some(node);
                let weight = 2.0 * counts.nodes[node].weight;
                for other in others.iter().map(|&other| other as usize).chain(own_loops) {
                    if fetched == 0 {
                        counts.fetch(ahead.next().unwrap_or_default());
                        fetched = LOOK_AHEAD;
                    }
                    fetched -= usize::from(other != node);
                    let start = new.len();
                    let list = unread.split_off(..=usize::from(unread[0])).unwrap_or_default();
                    list.iter().for_each(|&item| new.push(item));
                    let least = usize::from(other != node || loops == NodeLoops::Present);
                    let mut pair = Pair { other, least, lists: new, first: start + 1 };
                    // The number of visits must not depend on what they change.
                    for _ in 0..(1.0 + weight * counts.nodes[other].weight).min(MAX_VISITS) as u32 {
                        pair.visit(counts, rng);
                    }
                    let repeats = pair.len();
                    (new[start], longest) = (repeats as Colour, longest.max(repeats));
                }
            });
            if longest > MAX_REPEATS || counts.edges > MAX_EDGES {
                return Err(Error::CountOverflow);
            }
        }
        std::mem::swap(&mut self.lists, &mut self.spare);
        Ok(())
    }
}

/// The latent edges between the focus and another node, whose colours end `lists`.
struct Pair<'a> {
    other: usize,
    /// The fewest that it can have.
    least: usize,
    lists: &'a mut Vec<Colour>,
    /// Where its colours start in `lists`.
    first: usize,
}

impl Pair<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.lists.len() - self.first
    }

    /// Redraws the colour of a random edge, and proposes either its death or another's birth. With Λ
    /// the pair's rate without the edge in question, n edges become n − 1 with chance n/Λ, or n + 1
    /// with chance Λ/(n + 1).
    #[inline(always)]
    fn visit(&mut self, counts: &mut Counts, rng: &mut impl Rng) {
        let (bits, count) = (rng.next_u64(), self.len());
        let (is_birth, level) = (bits & 1 == 1, (bits >> 11) as f64 / (1_u64 << 53) as f64);
        if count > 0 {
            let place = self.first + if count > 1 { rng.random_range(0..count) } else { 0 };
            counts.change::<-1>(self.other, self.lists[place]);
            let law = counts.law(self.other);
            if count > self.least && !is_birth && level * law.rate < count as f64 {
                self.lists.swap_remove(place);
                return;
            }
            self.lists[place] = counts.draw(self.other, &law, rng.random());
            counts.change::<1>(self.other, self.lists[place]);
        }
        if is_birth {
            let law = counts.law(self.other);
            if level * ((count + 1) as f64) < law.rate {
                let colour = counts.draw(self.other, &law, rng.random());
                counts.change::<1>(self.other, colour);
                self.lists.push(colour);
            }
        }
    }
}
