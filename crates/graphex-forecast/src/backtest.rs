//! The backtest: the whole method is run on random parts of the sample, and predicts the rest.

use crate::{
    classes::Classes,
    mixture::{Mixture, Prediction},
    model::Model,
    posterior::Posterior,
    sample::Sample,
};
use graphex_mcmc::{Error, Spectrum, internal::Generator};
use rand::RngExt;
use rand_distr::Binomial;
use serde::{Deserialize, Serialize};

/// The parts are a half, a fifth and a tenth of the sample.
const DIVISORS: [u64; 3] = [2, 5, 10];
/// The number of parts of each size.
const REPEATS: usize = 6;
/// The draws of each model on one part.
const DRAWS: usize = 200;
/// A species that is expected this often in a part is far above every class, so it is not drawn but
/// given its mean frequency.
const COMMON: f64 = 400.0;

/// One test: a forecast from a random part of the sample, of the species that only the rest has.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The part's intended share of the sample: 0.5, 0.2 or 0.1.
    pub share: f64,
    /// The part's number of items or units.
    pub size: u64,
    /// The number of species that are in the rest and not in the part.
    pub truth: u64,
    /// What the part predicts of that number.
    pub prediction: Prediction,
}

/// The number by which each trial divides the sample. A part needs at least 2 items or units.
pub(crate) fn divisors(sample: &Sample) -> Vec<u64> {
    let possible = DIVISORS.into_iter().filter(|divisor| sample.size() / divisor >= 2);
    possible.flat_map(|divisor| [divisor; REPEATS]).collect()
}

/// `None` if the part happens to be too small for a forecast, or to be all of the sample.
pub(crate) fn trial(
    sample: &Sample,
    divisor: u64,
    rng: &mut Generator,
    go_on: &dyn Fn() -> bool,
) -> Result<Option<Trial>, Error> {
    let part = random_part(sample, sample.size() / divisor, rng);
    let Some(part) = part.filter(|part| part.size() < sample.size()) else { return Ok(None) };
    let (size, truth) = (part.size(), sample.spectrum().species() - part.spectrum().species());
    let classes = Classes::new(&part);
    let fit = |&model| Posterior::sample(model, &classes, DRAWS, rng, go_on);
    let posteriors = Model::ALL.iter().map(fit).collect::<Result<Vec<_>, _>>()?;
    let mixture = Mixture::new(part, &classes, &posteriors).ok_or(Error::NoStart)?;
    let prediction = mixture.predict(sample.size() - size);
    Ok(Some(Trial { share: 1.0 / divisor as f64, size, truth, prediction }))
}

/// A part of about `size` items, or of exactly so many units. Each species is thinned by itself, since a
/// spectrum does not say which share a unit. The work does not grow with the number of species.
fn random_part(sample: &Sample, size: u64, rng: &mut Generator) -> Option<Sample> {
    let mut pairs = Vec::new();
    for (frequency, mut species) in sample.spectrum().pairs() {
        let mean = frequency as f64 * size as f64 / sample.size() as f64;
        if mean > COMMON {
            pairs.push((mean.round() as u64, species));
            continue;
        }
        // A multinomial draw, as one binomial for each frequency within 9 standard deviations.
        let reach = 9.0 * mean.sqrt();
        let last = ((mean + reach) as u64 + 30).min(frequency);
        let mut rest = 1.0;
        for kept in (mean - reach).max(0.0) as u64..=last {
            let chance = sample.design.thinned(size, frequency, kept);
            let share = if chance < rest && kept < last { chance / rest } else { 1.0 };
            let drawn = rng.sample(Binomial::new(species, share).ok()?);
            pairs.extend((drawn > 0).then_some((kept, drawn)));
            (species, rest) = (species - drawn, rest - chance);
            if species == 0 {
                break;
            }
        }
    }
    let spectrum = Spectrum::new(pairs).ok()?;
    if sample.is_of_units() { Sample::units(spectrum, size) } else { Sample::items(spectrum) }.ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::assert_mean;
    use rand::SeedableRng;

    #[test]
    fn parts_have_the_rarefied_species_and_their_share_of_the_frequencies() {
        let spectrum = Spectrum::new([(1, 3000), (2, 900), (7, 200), (40, 30), (900, 2)]).unwrap();
        let rng = &mut Generator::seed_from_u64(1);
        for sample in [Sample::items(spectrum.clone()), Sample::units(spectrum.clone(), 900)] {
            let sample = sample.unwrap();
            let size = sample.size() / 5;
            let parts: Vec<_> =
                (0..500).map(|_| random_part(&sample, size, rng).unwrap()).collect();
            let species = parts.iter().map(|part| part.spectrum().species() as f64);
            assert_mean("species", species, sample.rarefied(size).unwrap());
            let items = parts.iter().map(|part| part.spectrum().items() as f64);
            assert_mean("items", items, spectrum.items() as f64 / 5.0);
        }
    }
}
