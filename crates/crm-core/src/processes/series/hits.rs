use crate::{Atom, Error, Laplace, Sampling, validate::at_most, variate::Poisson};
use crm_numerics::simd;
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::Exp1;

/// The atoms of a CRM that have been hit by some time, called the horizon, when each atom is hit at
/// the rate of its weight. It starts with none, at the time 0.
///
/// The hits, in time order, are independent draws from the normalised measure. So n such draws need
/// no truncation: move the horizon out until there are surely n hits, and take the earliest n.
/// Partitions and graphs are simulated in this way.
///
/// ```
/// use crm_core::{GeneralizedGamma, prelude::*, series::Hits};
///
/// let (crm, mut rng) = (GeneralizedGamma::new(0.5, 1.0, 10.0)?, StdRng::seed_from_u64(1));
/// let mut hits = Hits::default();
/// hits.advance(&crm, Hits::first_horizon(&crm)?, &mut rng)?;
/// while !hits.suffice(100.0) {
///     hits.advance(&crm, 2.0 * hits.horizon(), &mut rng)?;
/// }
/// // The atoms not yet hit are a CRM tilted by the horizon.
/// let unseen = crm.draw_ln_mass(1.0, hits.horizon(), &mut rng)?.exp();
/// let counts = hits.earliest(100, hits.mass() + unseen, &mut rng)?;
/// assert_eq!((counts.len(), counts.iter().sum()), (hits.atoms().len(), 100));
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Hits {
    atoms: Vec<Atom>,
    horizon: f64,
    mass: f64,
    /// The mean number of the atoms' hits after their first, Σ w (horizon − T).
    repeats: f64,
}

/// The earliest first-hit time that an `f64` holds, unless too many atoms are hit before it.
pub(super) fn earliest_time<C: Laplace>(crm: &C) -> Result<f64, Error> {
    at_most("the mean number of atoms heavier than 1e308", crm.try_psi(f64::MIN_POSITIVE)?, 1e5)?;
    Ok(f64::MIN_POSITIVE)
}

impl Hits {
    /// A horizon to start from: the time by which one atom is hit on average, and at most 1.
    ///
    /// # Errors
    /// ψ failed, or over 10⁵ weights are past the range of `f64`.
    pub fn first_horizon<C: Laplace>(crm: &C) -> Result<f64, Error> {
        let first = crm.try_psi_inv(1.0)?;
        if first > 0.0 { Ok(first.min(1.0)) } else { earliest_time(crm) }
    }

    /// The atoms hit so far, in no particular order.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The same atoms, by value.
    pub fn into_atoms(self) -> Vec<Atom> {
        self.atoms
    }

    /// The time up to which the atoms have been drawn.
    pub fn horizon(&self) -> f64 {
        self.horizon
    }

    /// The sum of their weights.
    pub fn mass(&self) -> f64 {
        self.mass
    }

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

    /// Draws the atoms that are first hit between the horizon and `to`, which becomes the horizon.
    ///
    /// # Errors
    /// As [`Sampling::draw_first_hits`].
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

    /// A lower bound on the total mass, its mean given the atoms so far, and an upper bound. The
    /// bounds leave at least ten standard deviations for the mass that has not been hit.
    ///
    /// # Errors
    /// κ failed at the horizon.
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
    ///
    /// # Errors
    /// The total mass is not finite, or the hits so far do not [`suffice`](Self::suffice).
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
