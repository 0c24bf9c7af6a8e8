use super::{at_most, simd};
use crate::{Atom, Error, Sampling, variate::Poisson};
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::Exp1;

/// The atoms of a CRM that have been hit by a given time, where each atom is hit at the rate of
/// its weight. The hits, in time order, are independent draws from the normalised measure.
#[derive(Debug, Clone, Default)]
pub struct Hits {
    /// The atoms seen so far.
    pub atoms: Vec<Atom>,
    /// The time up to which they have been drawn.
    pub horizon: f64,
    /// The sum of their weights.
    pub mass: f64,
    /// The mean number of their hits after the first, Σ w (horizon − T).
    repeats: f64,
}

impl Hits {
    /// The state just after the very first hit.
    pub(crate) fn first(atom: Atom) -> Self {
        Self { atoms: vec![atom], horizon: atom.time, mass: atom.weight(), repeats: 0.0 }
    }

    /// Changes the unit of weight so that the horizon is 1.
    pub(crate) fn rescale(&mut self) {
        let factor = std::mem::replace(&mut self.horizon, 1.0);
        for atom in &mut self.atoms {
            *atom = Atom { ln_weight: atom.ln_weight + factor.ln(), time: atom.time / factor };
        }
        self.mass *= factor;
    }

    /// Draws the atoms that are first hit between the horizon and `to`.
    pub fn advance<C: Sampling, R: Rng + ?Sized>(
        &mut self,
        crm: &C,
        to: f64,
        rng: &mut R,
    ) -> Result<(), Error> {
        let seen = self.atoms.len();
        crm.draw_first_hits(1.0, self.horizon, to, rng, &mut self.atoms)?;
        self.repeats += self.mass * (to - self.horizon);
        self.horizon = to;
        for_each_weight(&self.atoms[seen..], |atom, weight| {
            self.mass += weight;
            self.repeats += weight * (to - atom.time).max(0.0);
        });
        Ok(())
    }

    /// A value that the total mass is surely above, its mean, and one that it is surely below.
    pub fn mass_bounds<C: Sampling>(&self, crm: &C) -> Result<[f64; 3], Error> {
        let mean = self.mass + crm.try_ln_kappa(1, self.horizon)?.exp();
        let margin = 10.0 * (0.5 * crm.try_ln_kappa(2, self.horizon)?).exp();
        Ok([self.mass.max(mean - margin), mean, mean + margin + 30.0 / self.horizon])
    }

    /// Whether there are `count` hits by the horizon, but for a chance below 1e-17.
    pub fn suffice(&self, count: f64) -> bool {
        let surely = if self.repeats > 81.0 {
            self.repeats * (1.0 - 9.0 / self.repeats.sqrt())
        } else {
            0.0
        };
        self.atoms.len() as f64 + surely >= count
    }

    /// The next horizon on the way to `count` hits: at most double, and little more than enough.
    pub fn next_horizon(&self, count: f64, total_mass: f64) -> f64 {
        let enough = (count + 12.0 * count.sqrt() + 100.0) / total_mass;
        enough.max(1.002 * self.horizon).min(2.0 * self.horizon)
    }

    /// How many of the `count` earliest hits fall on each atom, given the measure's total mass.
    ///
    /// The earliest are taken, and not a random choice, because the horizon depends on the atoms
    /// seen. Only hits within ten standard deviations of the last one need their times.
    pub fn earliest<R: Rng + ?Sized>(
        &self,
        count: u32,
        total_mass: f64,
        rng: &mut R,
    ) -> Result<Vec<u32>, Error> {
        let mut counts = Vec::with_capacity(self.atoms.len());
        if count == 0 {
            counts.resize(self.atoms.len(), 0);
            return Ok(counts);
        }
        at_most("the total mass", total_mass, f64::MAX)?;
        let (mean, margin) = (f64::from(count), 10.0 * f64::from(count).sqrt() + 50.0);
        let [open, close] =
            [-margin, margin].map(|d| ((mean + d) / total_mass).clamp(0.0, self.horizon));
        let (mut early, mut late) = (Arrivals::new(rng), Arrivals::new(rng));
        let mut timed = Vec::new();
        let mut certain = 0_u64;
        for_each_weight(&self.atoms, |atom, weight| {
            let index = counts.len();
            let mut hits = 0;
            if atom.time < open {
                hits = 1 + early.count(weight * (open - atom.time), rng);
            } else if atom.time <= close {
                timed.push((atom.time, index));
            }
            let span = (close - atom.time.max(open)).max(0.0);
            late.visit(weight * span, rng, |before_end| {
                timed.push((close - before_end / weight, index))
            });
            certain += hits;
            counts.push(hits as u32);
        });
        let missing =
            u64::from(count).checked_sub(certain).filter(|&missing| missing <= timed.len() as u64);
        let missing = missing.ok_or(Error::NotConverged { what: "the search for enough hits" })?;
        timed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, index) in &timed[..missing as usize] {
            counts[index] += 1;
        }
        Ok(counts)
    }
}

fn for_each_weight(atoms: &[Atom], mut visit: impl FnMut(&Atom, f64)) {
    let mut weights = [0.0; simd::BATCH];
    for batch in atoms.chunks(simd::BATCH) {
        for (weight, atom) in weights.iter_mut().zip(batch) {
            *weight = atom.ln_weight;
        }
        simd::exp_in_place(&mut weights[..batch.len()]);
        batch.iter().zip(&weights).for_each(|(atom, &weight)| visit(atom, weight));
    }
}

/// A unit Poisson process read off in consecutive stretches, so an empty stretch costs no variate.
struct Arrivals {
    gap: f64,
}

impl Arrivals {
    fn new<R: Rng + ?Sized>(rng: &mut R) -> Self {
        Self { gap: rng.sample(Exp1) }
    }

    /// Passes on each arrival's distance from the end of the next stretch.
    fn visit<R: Rng + ?Sized>(&mut self, length: f64, rng: &mut R, mut arrival: impl FnMut(f64)) {
        self.gap -= length;
        while self.gap < 0.0 {
            arrival(-self.gap);
            self.gap += rng.sample::<f64, _>(Exp1);
        }
    }

    fn count<R: Rng + ?Sized>(&mut self, length: f64, rng: &mut R) -> u64 {
        if length > 20.0
            && let Ok(poisson) = Poisson::new(length)
        {
            return poisson.sample(rng);
        }
        let mut count = 0;
        self.visit(length, rng, |_| count += 1);
        count
    }
}
