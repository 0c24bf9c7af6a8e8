use super::{
    batches::{Batches, locate},
    hits::earliest_time,
};
use crate::{Atom, Error, Sampling};
use rand::{Rng, distr::Distribution};

/// The last first-hit time that the series can reach.
const LAST_TIME: f64 = 1e300;

/// The atoms in size-biased order, from [`Crm::size_biased`](crate::Crm::size_biased).
///
/// The times satisfy ψ(Tⱼ) = ξⱼ for a unit Poisson process ξ, and given T the weight has density
/// ∝ w e^{−Tw} ρ(w). The series gives [`Error::TooLarge`] once T would pass 1e300, which a gamma
/// process does after about 690 η atoms, or if over 10⁵ weights are past the range of `f64`.
#[derive(Debug, Clone)]
pub struct SizeBiased<'a, C, R> {
    crm: &'a C,
    rng: R,
    time: f64,
    batches: Batches,
}

impl<'a, C: Sampling, R: Rng> SizeBiased<'a, C, R> {
    pub(crate) fn new(crm: &'a C, rng: R) -> Self {
        Self { crm, rng, time: 0.0, batches: Batches::new() }
    }

    /// Pairs each atom with an independent location from `base`.
    pub fn located<T>(
        self,
        base: impl Distribution<T>,
    ) -> impl Iterator<Item = Result<(Atom, T), Error>> {
        locate(self, |series| &mut series.rng, base)
    }
}

impl<C: Sampling, R: Rng> Iterator for SizeBiased<'_, C, R> {
    type Item = Result<Atom, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.batches.next(|size, atoms| {
            let from = self.time;
            if from == LAST_TIME {
                // κ(0, T) is the mean number of atoms not yet hit.
                let all_seen = self.crm.try_ln_kappa(0, from)? < -36.0;
                let error = Error::TooLarge {
                    what: "the next first-hit time",
                    value: f64::INFINITY,
                    limit: from,
                };
                return if all_seen { Ok(false) } else { Err(error) };
            }
            let to = self.crm.try_psi_inv(self.crm.try_psi(from)? + size)?;
            let to = if to > 0.0 { to } else { earliest_time(self.crm)? };
            self.time = to.max(from * (1.0 + 1e-9)).min(LAST_TIME);
            self.crm.draw_first_hits(1.0, from, self.time, &mut self.rng, atoms)?;
            // Times tie only by underflow, where the weights differ by many orders of magnitude.
            atoms.sort_unstable_by(|a, b| {
                b.time.total_cmp(&a.time).then(a.ln_weight.total_cmp(&b.ln_weight))
            });
            Ok(true)
        })
    }
}
