use crate::{Error, Node, Simulator, TwoMode, simulate::Ends};
use crm_core::{Crm, series::Hits, validate::positive};
use crm_numerics::counting::expand_shuffled;
use rand::Rng;

/// A simulated two-mode network, with the weights that made it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TwoModeSimulation {
    /// The network. The nodes of side 1 come first, and every node has an edge.
    pub network: TwoMode,
    /// Each node's true ln w.
    pub ln_weights: Vec<f64>,
    /// For each side, the total weight of the atoms that are not nodes.
    pub w_star: [f64; 2],
}

impl Simulator {
    /// Draws a two-mode network with no truncation: an atom of `first` and one of `second` are joined
    /// with probability 1 − e^{−λww′}.
    ///
    /// ```
    /// use crm_core::{GeneralizedGamma, prelude::*};
    ///
    /// let (authors, papers) = (GeneralizedGamma::new(0.3, 1.0, 40.0)?, GeneralizedGamma::new(-2.0, 1.0, 900.0)?);
    /// let drawn = graphex::Simulator::new().two_mode(&authors, &papers, 0.05, &mut StdRng::seed_from_u64(1))?;
    /// assert_eq!(drawn.ln_weights.len(), drawn.network.graph().node_count());
    /// # Ok::<(), graphex::Error>(())
    /// ```
    ///
    /// # Errors
    /// λ is not positive and finite; this simulator is [truncated](Self::truncated); the draw is past
    /// the limit on edges; or a CRM's sampler failed.
    pub fn two_mode<A: Crm, B: Crm, R: Rng + ?Sized>(
        &self,
        first: &A,
        second: &B,
        lambda: f64,
        rng: &mut R,
    ) -> Result<TwoModeSimulation, Error> {
        if let Some((atoms, _)) = self.truncation {
            let rule = "absent, as two-mode networks are never truncated";
            return Err(
                crm_core::Error::Domain { name: "truncation", value: atoms as f64, rule }.into()
            );
        }
        // The mass of a one-mode graph with as many edges.
        let lambda = positive("lambda", lambda)?;
        let joint = |a: f64, b: f64| lambda.sqrt() * a.sqrt() * b.sqrt();
        let (mut a, mut b) = (SideAtoms::new(first, rng)?, SideAtoms::new(second, rng)?);
        loop {
            self.limit.refuse_if_past(joint(a.least, b.least))?;
            let bound = joint(a.most, b.most);
            let ends = (bound * bound + 8.0 * bound + 20.0).min(self.limit.0 as f64);
            if bound < 1e-9
                || a.extend_to_cover(first, ends, rng)? & b.extend_to_cover(second, ends, rng)?
            {
                break;
            }
        }
        let unseen = [
            first.draw_ln_mass(1.0, a.hits.horizon(), rng)?.exp(),
            second.draw_ln_mass(1.0, b.hits.horizon(), rng)?.exp(),
        ];
        let mass = joint(a.hits.mass() + unseen[0], b.hits.mass() + unseen[1]);
        let count = self.limit.draw_edge_count(mass, rng)?;
        let sides = [
            Ends::earliest(a.hits, unseen[0], count, rng)?.without_isolated(),
            Ends::earliest(b.hits, unseen[1], count, rng)?.without_isolated(),
        ];
        let sizes = [0, 1].map(|side| sides[side].counts.len());
        let mut edges = vec![[Node::new(0); 2]; count as usize];
        let mut others = vec![Node::new(0); edges.len()];
        expand_shuffled(&sides[1].counts, |k| Node::new(sizes[0] as u32 + k), &mut others, rng);
        let ones =
            (0..).zip(&sides[0].counts).flat_map(|(k, &m)| (0..m).map(move |_| Node::new(k)));
        edges.iter_mut().zip(ones.zip(others)).for_each(|(edge, ends)| *edge = ends.into());
        Ok(TwoModeSimulation {
            network: TwoMode::in_order(sizes, edges),
            ln_weights: [&sides[0].ln_weights[..], &sides[1].ln_weights].concat(),
            w_star: sides.map(|side| side.w_star),
        })
    }
}

/// One side's atoms so far, and bounds that its total mass is surely within.
#[derive(Default)]
struct SideAtoms {
    hits: Hits,
    least: f64,
    mean: f64,
    most: f64,
}

impl SideAtoms {
    /// The two sides' units of weight are arbitrary, so each starts where one atom is expected.
    fn new<C: Crm, R: Rng + ?Sized>(crm: &C, rng: &mut R) -> Result<Self, Error> {
        let mut side = Self::default();
        side.advance(crm, Hits::first_horizon(crm)?, rng)?;
        Ok(side)
    }

    fn advance<C: Crm, R: Rng + ?Sized>(
        &mut self,
        crm: &C,
        to: f64,
        rng: &mut R,
    ) -> Result<(), Error> {
        self.hits.advance(crm, to, rng)?;
        [self.least, self.mean, self.most] = self.hits.mass_bounds(crm)?;
        Ok(())
    }

    /// Whether the hits surely cover this many edge ends. If not, the horizon moves out.
    fn extend_to_cover<C: Crm, R: Rng + ?Sized>(
        &mut self,
        crm: &C,
        ends: f64,
        rng: &mut R,
    ) -> Result<bool, Error> {
        let suffice = self.hits.suffice(ends);
        if !suffice {
            self.advance(crm, self.hits.next_horizon(ends, self.mean), rng)?;
        }
        Ok(suffice)
    }
}
