//! Reasons to doubt a forecast.

use crate::{classes::Classes, model::Model, posterior::ModelFit, sample::Sample};
use std::fmt;

/// With fewer species than this in the classes, the priors decide much of the forecast.
const FEW_SPECIES: f64 = 15.0;
/// The limits on the chains of a model that has all the weight. They loosen in proportion as it has less.
const MAX_RHAT_EXCESS: f64 = 0.05;
const MIN_ESS: f64 = 100.0;

/// A reason to doubt a forecast. It displays as advice.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// No species has the frequency 1, as when rare ones were filtered out.
    NoSingletons,
    /// Few species are rare enough to say anything of the unseen ones.
    #[non_exhaustive]
    FewSpecies {
        /// How many are.
        species: u64,
        /// The highest frequency that is used.
        frequency: u64,
    },
    /// Even the best model does not fit the numbers of species by frequency.
    #[non_exhaustive]
    Misfit {
        /// Its deviance.
        deviance: f64,
        /// The number of classes of frequency.
        classes: usize,
    },
    /// A model's chains have mixed too poorly for its weight: at a weight of 1, they have an R-hat
    /// above 1.05, or under 100 effective draws.
    #[non_exhaustive]
    NotConverged {
        /// The model.
        model: Model,
    },
}

pub(crate) fn find(sample: &Sample, classes: &Classes, fits: &[ModelFit]) -> Vec<Warning> {
    let mut found = Vec::new();
    if sample.seen(1) == 0.0 {
        found.push(Warning::NoSingletons);
    }
    if classes.species < FEW_SPECIES {
        found.push(Warning::FewSpecies {
            species: classes.species as u64,
            frequency: classes.top(),
        });
    }
    let deviance = fits.iter().map(|fit| fit.deviance).fold(f64::INFINITY, f64::min);
    // Five standard deviations above the mean of χ², which 17 classes pass once in 6,000 samples.
    let count = classes.each.len() as f64;
    if deviance > count + 5.0 * (2.0 * count).sqrt() {
        found.push(Warning::Misfit { deviance, classes: classes.each.len() });
    }
    let is_poor = |fit: &&ModelFit| {
        fit.rhat.is_some_and(|rhat| (rhat - 1.0) * fit.weight > MAX_RHAT_EXCESS)
            || fit.ess_bulk.is_some_and(|ess| ess < MIN_ESS * fit.weight)
    };
    found.extend(fits.iter().filter(is_poor).map(|fit| Warning::NotConverged { model: fit.model }));
    found
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoSingletons => f.write_str(
                "No species was seen just once. If rare species were removed, as denoising and \
                 filters do, the forecast is too low and must not be used.",
            ),
            Self::FewSpecies { species: 0, frequency } => write!(
                f,
                "Every species has a frequency above {frequency}, so the forecast is that there are \
                 no others. The sample says nothing of species that are far rarer than these."
            ),
            Self::FewSpecies { species, frequency } => write!(
                f,
                "The forecast rests on the species with a frequency of at most {frequency}, and the \
                 sample has only {species}. So it depends much on the models' priors."
            ),
            Self::Misfit { deviance, classes } => write!(
                f,
                "No model fits the numbers of species by frequency: the best deviance is \
                 {deviance:.0}, where about {classes} is expected. The counts may have been filtered, \
                 rounded or copied, or not be a random sample. The intervals may be too narrow."
            ),
            Self::NotConverged { model } => write!(
                f,
                "The chains of the {} model have mixed poorly, so the ends of the intervals are rough.",
                model.title()
            ),
        }
    }
}
