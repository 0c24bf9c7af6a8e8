use super::batches::{Batches, locate};
use crate::{
    Atom, Error, Intensity,
    numeric::{DEEPEST, Measure, Query},
};
use rand::{Rng, distr::Distribution};

/// The atoms in decreasing order, from [`Crm::ferguson_klass`](crate::Crm::ferguson_klass).
///
/// The tail intensities of the weights are a unit Poisson process. Atoms are drawn a band of
/// weights at a time, to the accuracy of the [numerical defaults](crate::numeric). Their
/// [`time`](Atom::time) is an independent first-hit time, so sorting by it gives size-biased order.
/// The series gives [`Error::TooLarge`] once ln w would fall below −1e12.
#[derive(Debug, Clone)]
pub struct FergusonKlass<'a, C, R> {
    crm: &'a C,
    rng: R,
    /// The ln w above which all atoms are drawn, and how many that is on average.
    ln_floor: f64,
    expected: f64,
    batches: Batches,
}

impl<'a, C: Intensity, R: Rng> FergusonKlass<'a, C, R> {
    pub(crate) fn new(crm: &'a C, rng: R) -> Self {
        Self { crm, rng, ln_floor: f64::INFINITY, expected: 0.0, batches: Batches::new() }
    }

    /// Pairs each atom with an independent location from `base`.
    pub fn located<T>(
        self,
        base: impl Distribution<T>,
    ) -> impl Iterator<Item = Result<(Atom, T), Error>> {
        locate(self, |series| &mut series.rng, base)
    }
}

impl<C: Intensity, R: Rng> Iterator for FergusonKlass<'_, C, R> {
    type Item = Result<Atom, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.batches.next(|size, atoms| {
            let ln_ceiling = self.ln_floor;
            if ln_ceiling == -DEEPEST {
                let what = "|ln w| of the next atom";
                return Err(Error::TooLarge { what, value: f64::INFINITY, limit: DEEPEST });
            }
            self.expected += size.max(self.expected);
            let measure = Measure::of(self.crm)?;
            self.ln_floor =
                measure.ln_cut(0.0, self.expected, ln_ceiling.min(0.0))?.min(ln_ceiling);
            let band = measure.integrate(Query::count(0.0, [self.ln_floor, ln_ceiling]))?;
            let count = Atom::draw_count(band.ln_total().exp(), &mut self.rng)?;
            for ln_weight in band.draw(count, &mut self.rng)? {
                let wait: f64 = rand_distr::Exp1.sample(&mut self.rng);
                atoms.push(Atom { ln_weight, time: wait * (-ln_weight).exp() });
            }
            atoms.sort_unstable_by(|a, b| a.ln_weight.total_cmp(&b.ln_weight));
            Ok(self.ln_floor > f64::NEG_INFINITY)
        })
    }
}
