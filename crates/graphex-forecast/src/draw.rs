//! What one draw of the intensity says of the sample and of its continuation.
//!
//! A species' *mass* is its expected frequency in another sample like this one. Its share of the total
//! mass is the chance that the next item, or a presence in the next unit, is of that species.

use crate::{
    classes::Classes,
    estimate::{Level, Outcome},
    grid::{Integrand, Intensity},
    sample::Sample,
};
use crm_numerics::root::solve_increasing;
use std::f64::consts::SQRT_2;

/// The largest further size.
pub(crate) const MAX_FURTHER: u64 = 10_000_000_000_000;
/// The golden ratio, √2 and √3, whose multiples are unrelated.
const STRIDES: [f64; 3] = [1.618_033_988_749_895, SQRT_2, 1.732_050_807_568_877_2];

/// One draw from a model's posterior.
#[derive(Debug, Clone)]
pub(crate) struct Draw {
    pub intensity: Intensity,
    /// The expected mass of all species, given which were seen how often.
    pub mass: f64,
    /// The level of its counts.
    pub level: Level,
    /// The level of how rich in rare species the further units are.
    luck: Level,
}

/// The expected total mass of a sample's species, seen and unseen, under any intensity.
#[derive(Debug)]
pub(crate) struct TotalMass<'a> {
    classes: &'a Classes,
    /// The mass of the species that the sample missed.
    unseen: Integrand,
    /// The mass of the species in each class.
    within: Vec<Integrand>,
    /// The items of the species that are too frequent for any class.
    items_above: f64,
    /// Those species were lucky to be so frequent: their items exceed their mass by this much.
    luck_above: Integrand,
}

impl<'a> TotalMass<'a> {
    pub(crate) fn new(sample: &Sample, classes: &'a Classes) -> Self {
        let (design, top) = (sample.design, classes.top());
        let mass = |from: u64, to| {
            Integrand::new(from + 1, |w| design.mean_frequency(w) * design.chance(w, from..=to))
        };
        let within = classes.each.iter().map(|class| &class.frequencies);
        let above = sample.spectrum().pairs().filter(|&(frequency, _)| frequency > top);
        // Over all frequencies luck averages to 0, so that above is the bad luck of those below.
        let bad_luck = |w, m| (design.mean_frequency(w) - m as f64) * design.chance(w, m..=m);
        Self {
            classes,
            unseen: mass(0, 0),
            within: within.map(|range| mass(*range.start(), *range.end())).collect(),
            items_above: above.map(|(frequency, species)| (frequency * species) as f64).sum(),
            luck_above: Integrand::new(top + 1, |w| (0..=top).map(|m| bad_luck(w, m)).sum()),
        }
    }

    fn under(&self, intensity: &Intensity) -> f64 {
        let seen =
            self.classes.each.iter().zip(&self.within).filter(|(class, _)| class.species > 0.0);
        let seen = seen.map(|(class, mass)| {
            class.species * intensity.integrate(mass) / intensity.integrate(&class.chance)
        });
        let above = (self.items_above - intensity.integrate(&self.luck_above)).max(0.0);
        intensity.integrate(&self.unseen) + seen.sum::<f64>() + above
    }
}

impl Draw {
    /// `None` if the sample is impossible under this intensity.
    pub(crate) fn new(
        intensity: Intensity,
        index: usize,
        sample: &Sample,
        total: &TotalMass<'_>,
    ) -> Option<Self> {
        let [level, luck, past_luck] = STRIDES.map(|stride| Level::nth(index, stride));
        // The likelihood takes the units to be alike. If they are not, the scale is in more doubt.
        let intensity =
            intensity.times(sample.luck_of_units(sample.size() as f64, past_luck.normal));
        let mass = Some(total.under(&intensity)).filter(|mass| mass.is_normal())?;
        Some(Self { intensity, mass, level, luck })
    }

    /// How many times as large as the sample a further one is, in its power to find species.
    fn times(&self, sample: &Sample, further: f64) -> f64 {
        if sample.is_of_units() {
            further / sample.size() as f64 * sample.luck_of_units(further, self.luck.normal)
        } else {
            further / self.mass
        }
    }

    pub(crate) fn new_species(&self, sample: &Sample, further: u64) -> Outcome {
        let most = if sample.is_of_units() { f64::INFINITY } else { further as f64 };
        let mean = self.intensity.newly_found(self.times(sample, further as f64)).min(most);
        Outcome { mean, value: self.level.count(mean, most) }
    }

    /// The least further size after which the expected coverage is `target`. It is infinite if that is
    /// above [`MAX_FURTHER`].
    pub(crate) fn further_for_coverage(
        &self,
        sample: &Sample,
        target: f64,
    ) -> Result<f64, crm_numerics::Error> {
        let ln_surplus = |ln_further: f64| {
            let times = self.times(sample, ln_further.exp());
            let missed = |w: f64| sample.design.mean_frequency(w) * (-w * times).exp();
            let uncovered = self.intensity.integrate_unseen(times, missed) / self.mass;
            // Rounding spares the search its last steps, which could not change the answer's first digits.
            (((1.0 - target) / uncovered.max(1e-100)).ln() * 1e6).round() / 1e6
        };
        let range = [-1.0, (MAX_FURTHER as f64).ln()];
        let start = (sample.size() as f64).ln();
        Ok(solve_increasing("the sample for a coverage", ln_surplus, start, range)?.exp().ceil())
    }
}
