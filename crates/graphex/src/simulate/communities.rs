//! Graphs with overlapping communities.

use super::{Ends, Simulation, Simulator};
use crate::{Error, Multigraph, Node};
use crm_core::{Crm, validate::non_negative};
use rand::{Rng, RngExt, seq::SliceRandom};

/// The law by which nodes share their edges among overlapping communities.
///
/// # Model
/// The CRM gives each node its number of edge ends, as it does without communities. Node i has
/// *shares* πᵢ ~ Dirichlet(a₁, …, a_K). Each of its ends is *background* with chance ε, and otherwise
/// belongs to community k with chance πᵢₖ. The ends of each community are paired at random, and so
/// are those of the background.
///
/// On a large graph, nodes i and j then have about Poisson(2wᵢwⱼ [ε + (1 − ε) Σₖ πᵢₖπⱼₖ/θₖ]) edges,
/// where θₖ = aₖ/Σa is community k's share of the ends. The smaller the *concentration* Σa is, the
/// less the communities overlap.
#[derive(Debug, Clone, PartialEq)]
pub struct Communities {
    /// The running totals of the aₖ.
    totals: Vec<f64>,
    background: f64,
}

impl Communities {
    /// The law with these Dirichlet parameters aₖ, and the chance ε of the background.
    ///
    /// # Errors
    /// An aₖ is negative, their sum is not positive and finite, or ε is not from 0 to 1.
    pub fn new(concentrations: &[f64], background: f64) -> Result<Self, Error> {
        let (mut totals, mut total) = (Vec::new(), 0.0);
        for &concentration in concentrations {
            total += non_negative("a community's concentration", concentration)?;
            totals.push(total);
        }
        crm_core::validate::positive("the sum of the concentrations", total)?;
        let is_chance = (0.0..=1.0).contains(&background);
        crm_core::Error::require("background", background, is_chance, "from 0 to 1")?;
        Ok(Self { totals, background })
    }

    /// The community of a node's next end, by Pólya's urn, given those of its `earlier` ends.
    fn draw<R: Rng + ?Sized>(&self, earlier: &[usize], rng: &mut R) -> usize {
        let total = self.totals[self.totals.len() - 1];
        if rng.random::<f64>() * (total + earlier.len() as f64) < earlier.len() as f64 {
            return earlier[rng.random_range(0..earlier.len())];
        }
        let point = total * rng.random::<f64>();
        self.totals.partition_point(|&sum| sum <= point).min(self.totals.len() - 1)
    }
}

/// A simulated multigraph, with the community of each edge.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CommunitySimulation {
    /// The multigraph and its weights. `Graph::from` merges its repeats.
    pub simulation: Simulation<Multigraph>,
    /// The community of each of its edges, counted from 0; `None` for the background.
    pub communities: Vec<Option<u32>>,
    /// How many ends were moved to the background because their community had an odd number. If
    /// there are none, the draw is exactly from the model.
    pub stray_ends: usize,
}

impl Simulator {
    /// Draws a multigraph with overlapping communities. Its degrees have the same law as those of
    /// [`multigraph`](Self::multigraph).
    ///
    /// ```
    /// use crm_mgg::{Mgg, prelude::*};
    /// use graphex::{Communities, Graph, Simulator};
    ///
    /// let law = Communities::new(&[0.05; 4], 0.1)?;
    /// let crm = Mgg::rapid(1.0, 2.0, 100.0)?;
    /// let drawn = Simulator::new().communities(&crm, &law, &mut StdRng::seed_from_u64(1))?;
    /// assert!(drawn.communities.contains(&Some(3)));
    /// let graph = Graph::from(drawn.simulation.graph);
    /// # Ok::<(), graphex::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`graph`](Self::graph).
    pub fn communities<C: Crm, R: Rng + ?Sized>(
        &self,
        crm: &C,
        law: &Communities,
        rng: &mut R,
    ) -> Result<CommunitySimulation, Error> {
        let Ends { counts, ln_weights, w_star } = self.draw_nodes(crm, rng)?;
        let (mut piles, mut background) = (vec![Vec::new(); law.totals.len()], Vec::new());
        let mut earlier = Vec::new();
        for (node, &count) in (0..u32::MAX).map(Node::new).zip(&counts) {
            earlier.clear();
            for _ in 0..count {
                if rng.random_bool(law.background) {
                    background.push(node);
                } else {
                    let community = law.draw(&earlier, rng);
                    earlier.push(community);
                    piles[community].push(node);
                }
            }
        }
        let (mut edges, mut communities, mut stray_ends) = (Vec::new(), Vec::new(), 0);
        let mut pair = |mut ends: Vec<Node>, community: Option<u32>| {
            ends.shuffle(rng);
            let (pairs, stray) = ends.as_chunks();
            edges.extend_from_slice(pairs);
            communities.resize(edges.len(), community);
            stray.first().copied()
        };
        for (community, ends) in (0..u32::MAX).zip(piles) {
            let stray = pair(ends, Some(community));
            stray_ends += usize::from(stray.is_some());
            background.extend(stray);
        }
        pair(background, None);
        let graph = Multigraph { node_count: counts.len(), edges };
        let simulation = Simulation { graph, ln_weights, w_star };
        Ok(CommunitySimulation { simulation, communities, stray_ends })
    }
}
