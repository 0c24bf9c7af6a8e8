use super::batches::{Batches, locate};
use crate::{
    Atom, Error, Intensity,
    numeric::{DEEPEST, Descent, Measure},
};
use rand::{Rng, distr::Distribution};

/// The atoms in decreasing order, from [`Crm::ferguson_klass`](crate::Crm::ferguson_klass).
///
/// The tail intensities of the weights are a unit Poisson process. Atoms are drawn by thinning, from
/// the heaviest down, so they are exact and no integral is needed. The intensity must have no feature
/// that the [numerical defaults](crate::numeric) would miss. Their
/// [`time`](Atom::time) is an independent first-hit time, so sorting by it gives size-biased order.
/// The series gives [`Error::TooLarge`] once ln w would fall below −1e12.
#[derive(Debug, Clone)]
pub struct FergusonKlass<'a, C, R> {
    crm: &'a C,
    rng: R,
    /// One for each part of the intensity, once the series has begun.
    descents: Vec<Descent>,
    /// The ln w of atoms that are drawn, but that another part may still have heavier ones than.
    held: Vec<f64>,
    /// How many proposals the next batch makes.
    batch_size: usize,
    batches: Batches,
}

impl<'a, C: Intensity, R: Rng> FergusonKlass<'a, C, R> {
    pub(crate) fn new(crm: &'a C, rng: R) -> Self {
        Self {
            crm,
            rng,
            descents: Vec::new(),
            held: Vec::new(),
            batch_size: 16,
            batches: Batches::new(),
        }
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
        self.batches.next(|_, atoms| {
            let measure = Measure::of(self.crm)?;
            self.descents.resize(measure.parts().len(), Descent::START);
            let highest = |descents: &[Descent]| {
                descents.iter().map(|part| part.ln_floor).fold(f64::NEG_INFINITY, f64::max)
            };
            let ln_ceiling = highest(&self.descents);
            if ln_ceiling == -DEEPEST {
                let what = "|ln w| of the next atom";
                return Err(Error::TooLarge { what, value: f64::INFINITY, limit: DEEPEST });
            }
            for (descent, part) in self.descents.iter_mut().zip(measure.parts()) {
                if descent.ln_floor == ln_ceiling {
                    self.held.extend(descent.advance(part, self.batch_size, &mut self.rng)?);
                }
            }
            self.batch_size = (self.batch_size + self.batch_size / 4).min(16_384);
            let ln_floor = highest(&self.descents);
            for ln_weight in self.held.extract_if(.., |ln_weight| *ln_weight >= ln_floor) {
                let wait: f64 = rand_distr::Exp1.sample(&mut self.rng);
                atoms.push(Atom { ln_weight, time: wait * (-ln_weight).exp() });
            }
            atoms.sort_unstable_by(|a, b| a.ln_weight.total_cmp(&b.ln_weight));
            Ok(ln_floor > f64::NEG_INFINITY)
        })
    }
}
