//! One simulated continuation of a multigraph, an interaction at a time.

use crate::{
    Error,
    network::{LatentDegrees, RankedGraph, Scope, WeightSampler},
    parameters::marginal,
    sampler::Weights,
    workers::{Generator, Workers},
};
use crm_core::{Atom, DegreeClass, Sampling, validate::positive};
use graphex::Graph;
use rand::RngExt;
use rand_distr::Exp1;

/// A future asks whether to go on, and draws new atoms, about this many at a time.
const BATCH: usize = 1 << 16;

/// The interactions that were observed.
pub(super) struct Past {
    pub ranked: RankedGraph,
    pub pairs: Graph,
}

impl Past {
    /// Draws the numbers of new nodes and of new pairs after each of the increasing `stops`.
    ///
    /// A fit keeps no weights but those traced, so they are drawn again, as in a sweep. The atoms not
    /// yet seen are proposed along with them, and a future is kept only if its proposal is accepted.
    pub(super) fn draw_future<C: Sampling + Sync>(
        &self,
        crm: &C,
        stops: &[u64],
        go_on: &dyn Fn() -> bool,
        rng: &mut Generator,
    ) -> Result<Vec<[usize; 2]>, Error> {
        let (graph, workers) = (&self.ranked, &Workers::new(1)?);
        let (mut latent, mut counts) = (LatentDegrees::new(graph, workers), Vec::new());
        let mut weights = Weights::zero(graph.nodes.len());
        for sweeps_left in (0..=self.sweeps_for_loops()).rev() {
            let (mut nodes, histogram) = WeightSampler::new(graph, 0, &latent.degrees, workers)?;
            let hint = (2.0 * DegreeClass::total_degree(&histogram)).sqrt();
            let marginal = marginal::integrate(crm, &histogram, hint, f64::NEG_INFINITY)?;
            let reason = "a draw gives the multigraph no probability, so they are of other data";
            let tilt = marginal.ok_or(Error::Chains { reason })?.saddle;
            nodes.draw_exactly(Scope::All, (crm, tilt), rng, &mut weights, |seen, rng| {
                let mut ends = FutureEnds::new(crm, tilt, &seen.linear);
                if sweeps_left == 0 {
                    counts = self.count_new(&mut ends, stops, go_on, rng)?;
                }
                ends.draw_mass_beyond(seen.sum, rng)
            })?;
            latent.update(graph, Scope::All, &weights.linear, workers, rng)?;
        }
        Ok(counts)
    }

    /// How many sweeps bring ignored loops from none to their posterior. Each shrinks the error of
    /// the largest hub's weight by about that hub's share of the interactions, and they go on until
    /// it is a hundredth of a standard deviation.
    fn sweeps_for_loops(&self) -> usize {
        let RankedGraph { degrees, hides_loops, .. } = &self.ranked;
        let hub = f64::from(degrees[degrees.len() - 1]);
        let share = 2.0 * hub / degrees.iter().copied().map(f64::from).sum::<f64>();
        let sweeps = (100.0 * hub.sqrt()).ln() / -share.min(0.9).ln();
        if *hides_loops { sweeps.ceil() as usize } else { 0 }
    }

    /// Pairs the ends into interactions, and counts the new nodes and pairs at each stop.
    fn count_new<C: Sampling>(
        &self,
        ends: &mut FutureEnds<C>,
        stops: &[u64],
        go_on: &dyn Fn() -> bool,
        rng: &mut Generator,
    ) -> Result<Vec<[usize; 2]>, Error> {
        let last = stops.last().map_or(0, |&last| last as usize);
        let (mut counts, mut new_pairs) = (Vec::new(), Vec::with_capacity(last));
        // An atom whose only edges are ignored loops is not yet a node.
        let (mut is_node, mut new_nodes) = (vec![true; self.ranked.nodes.len()], 0);
        let (mut drawn, mut interactions) = (0_usize, 0);
        for &stop in stops {
            while interactions < stop as usize {
                drawn += 1;
                if drawn.is_multiple_of(BATCH) && !go_on() {
                    return Err(Error::Cancelled);
                }
                if drawn / 100 > interactions + BATCH {
                    let what = "the search for further interactions that are not loops";
                    return Err(crm_core::Error::NotConverged { what }.into());
                }
                let wanted = 2 * (last - interactions);
                let [a, b] = [ends.next(wanted, rng)?, ends.next(wanted, rng)?];
                if a == b && self.ranked.hides_loops {
                    continue;
                }
                interactions += 1;
                is_node.resize(ends.cumulative.len(), false);
                for atom in [a, b] {
                    new_nodes += usize::from(!std::mem::replace(&mut is_node[atom], true));
                }
                if a != b && !self.have_met(a, b) {
                    new_pairs.push((a.min(b) as u64) << 32 | a.max(b) as u64);
                }
            }
            // This sort merges the new entries into those that are in order already.
            new_pairs.sort();
            new_pairs.dedup();
            counts.push([new_nodes, new_pairs.len()]);
        }
        Ok(counts)
    }

    /// Whether two atoms, numbered as in [`FutureEnds`], met in the past.
    fn have_met(&self, a: usize, b: usize) -> bool {
        match [a, b].map(|atom| self.ranked.nodes.get(atom)) {
            [Some(&a), Some(&b)] => self.pairs.edges().binary_search(&[a.min(b), a.max(b)]).is_ok(),
            _ => false,
        }
    }
}

/// The edge ends to come. Every atom is hit at the rate of its weight, and the hits in time order are
/// the ends. Atoms are numbered with the nodes seen first, by rank, and then as they are first hit.
struct FutureEnds<'a, C> {
    crm: &'a C,
    /// The running total of the weights of the atoms that have a number.
    cumulative: Vec<f64>,
    /// The clock starts at the tilt, since the atoms not hit by then are the tilted CRM.
    time: f64,
    /// First hits have been drawn up to this time. Those still to come are waiting, latest first.
    horizon: f64,
    waiting: Vec<Atom>,
}

impl<'a, C: Sampling> FutureEnds<'a, C> {
    fn new(crm: &'a C, tilt: f64, seen: &[f64]) -> Self {
        let totals = seen.iter().scan(0.0, |total, weight| {
            *total += weight;
            Some(*total)
        });
        Self { crm, cumulative: totals.collect(), time: tilt, horizon: tilt, waiting: Vec::new() }
    }

    fn numbered_mass(&self) -> f64 {
        self.cumulative[self.cumulative.len() - 1]
    }

    /// The atom of the next end. About `wanted` more will be asked for.
    fn next(&mut self, wanted: usize, rng: &mut Generator) -> Result<usize, Error> {
        loop {
            let mass = self.numbered_mass();
            let repeat = self.time + rng.sample::<f64, _>(Exp1) / mass;
            let first_hit = self.waiting.last().map_or(self.horizon, |atom| atom.time);
            if repeat < first_hit {
                self.time = repeat;
                let point = mass * rng.random::<f64>();
                return Ok(self.cumulative.partition_point(|&total| total < point));
            }
            self.time = first_hit;
            if let Some(atom) = self.waiting.pop() {
                self.cumulative.push(mass + atom.weight());
                return Ok(self.cumulative.len() - 1);
            }
            let unseen = self.crm.try_ln_kappa(1, self.time)?.exp();
            let span = (BATCH as f64 / unseen).min(wanted.max(100) as f64 / (mass + unseen));
            self.horizon = self.time + positive("the time to the next interactions", span)?;
            self.crm.draw_first_hits(1.0, self.time, self.horizon, rng, &mut self.waiting)?;
            self.waiting.sort_unstable_by(|a, b| b.time.total_cmp(&a.time));
        }
    }

    /// Draws the total mass of all atoms but the nodes seen, whose mass is `seen`.
    fn draw_mass_beyond(self, seen: f64, rng: &mut Generator) -> Result<f64, Error> {
        let waiting: f64 = self.waiting.iter().map(Atom::weight).sum();
        let never_hit = self.crm.draw_ln_mass(1.0, self.horizon, rng)?.exp();
        Ok(self.numbered_mass() - seen + waiting + never_hit)
    }
}
