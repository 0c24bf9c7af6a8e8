//! The data, and the classical estimates that need no fit.

use crate::error::{Error, require};
use crm_numerics::special::{ln_gamma, ln_gamma_ratio};
use graphex_mcmc::{Incidence, Spectrum};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// What was observed: a spectrum of items, or of presences among units.
///
/// Its *size* is the number of items or of units, and further sizes are counted in the same way.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Sample {
    spectrum: Spectrum,
    pub(crate) design: Design,
    unit_variation: Option<f64>,
}

/// A sample as it is serialised.
#[derive(Serialize, Deserialize)]
struct Stored {
    spectrum: Vec<(u64, u64)>,
    units: Option<u64>,
    unit_variation: Option<f64>,
}

impl From<Sample> for Stored {
    fn from(sample: Sample) -> Self {
        let (spectrum, unit_variation) = (sample.spectrum.pairs().collect(), sample.unit_variation);
        Self { spectrum, units: sample.is_of_units().then(|| sample.size()), unit_variation }
    }
}

impl TryFrom<Stored> for Sample {
    type Error = Error;

    fn try_from(Stored { spectrum, units, unit_variation }: Stored) -> Result<Self, Error> {
        let (spectrum, variation) = (Spectrum::new(spectrum)?, unit_variation.unwrap_or(0.0));
        require(
            (0.0..1e9).contains(&variation),
            "the units' variation",
            variation,
            "from 0 to 1e9",
        )?;
        match units {
            Some(units) => Ok(Self { unit_variation, ..Self::units(spectrum, units)? }),
            None => Self::items(spectrum),
        }
    }
}

/// How a sample was taken, with its size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Design {
    Items(u64),
    Units(u64),
}

impl Sample {
    /// Items drawn one by one, such as trees or words. A species' frequency is its number of items.
    ///
    /// # Errors
    /// There is only one item.
    pub fn items(spectrum: Spectrum) -> Result<Self, Error> {
        match spectrum.items() {
            size @ ..2 => Err(Error::TooSmall { what: "items", size }),
            size => Ok(Self { spectrum, design: Design::Items(size), unit_variation: None }),
        }
    }

    /// Presence and absence in units, such as plots or genomes. A species' frequency is the number of
    /// units that have it. The units are taken to be alike: prefer
    /// [`units_with_uniques`](Self::units_with_uniques) where their uniques are known.
    ///
    /// # Errors
    /// There are under 2 units or over 10¹¹, or a frequency is above their number.
    pub fn units(spectrum: Spectrum, units: u64) -> Result<Self, Error> {
        let frequency = spectrum.max_frequency();
        if frequency > units {
            return Err(Error::TooFrequent { frequency, units });
        }
        if units < 2 {
            return Err(Error::TooSmall { what: "units", size: units });
        }
        require(units <= Spectrum::MAX_ITEMS, "the number of units", units as f64, "at most 1e11")?;
        Ok(Self { spectrum, design: Design::Units(units), unit_variation: None })
    }

    /// As [`units`](Self::units), given each unit's *uniques*: the number of its species that no other
    /// unit has. Empty units are listed too. If the uniques come in clumps, so will the new species, and
    /// the intervals are wider.
    ///
    /// # Errors
    /// As [`units`](Self::units), or the uniques do not sum to the species of frequency 1.
    pub fn units_with_uniques(spectrum: Spectrum, uniques: &[u64]) -> Result<Self, Error> {
        let sample = Self::units(spectrum, uniques.len() as u64)?;
        let sum = uniques.iter().fold(0_u64, |sum, &own| sum.saturating_add(own));
        if sum != sample.seen(1) as u64 {
            return Err(Error::Uniques { sum, species: sample.seen(1) as u64 });
        }
        let (units, mean) = (uniques.len() as f64, sum as f64 / uniques.len() as f64);
        let squares: f64 = uniques.iter().map(|&own| (own as f64 - mean).powi(2)).sum();
        // Were the species independent, the variance would be the mean.
        let excess = squares / (units - 1.0) - mean;
        let variation = if excess > 0.0 { excess.sqrt() / mean } else { 0.0 };
        Ok(Self { unit_variation: Some(variation), ..sample })
    }

    /// The frequency spectrum.
    pub fn spectrum(&self) -> &Spectrum {
        &self.spectrum
    }

    /// The number of items, or of units.
    pub fn size(&self) -> u64 {
        self.design.size()
    }

    /// Whether the sample is of units.
    pub fn is_of_units(&self) -> bool {
        matches!(self.design, Design::Units(_))
    }

    /// How much the units differ, if their uniques are known: the coefficient of variation of those,
    /// beyond what chance gives.
    pub fn unit_variation(&self) -> Option<f64> {
        self.unit_variation
    }

    /// A factor with mean 1 for how rich in rare species so many units happen to be, at a standard
    /// normal value.
    pub(crate) fn luck_of_units(&self, units: f64, normal: f64) -> f64 {
        let variance = (self.unit_variation.unwrap_or(0.0).powi(2) / units).ln_1p();
        (normal * variance.sqrt() - 0.5 * variance).exp()
    }

    /// The number of species that have a frequency.
    pub fn seen(&self, frequency: u64) -> f64 {
        let first = self.spectrum.pairs().find(|&(m, _)| m >= frequency);
        first.filter(|&(m, _)| m == frequency).map_or(0.0, |(_, species)| species as f64)
    }

    /// The mean number of species in a random part of the sample: the rarefaction curve. `None` if
    /// the sample is smaller than `size`.
    pub fn rarefied(&self, size: u64) -> Option<f64> {
        match self.design {
            Design::Items(_) => self.spectrum.rarefied(size),
            Design::Units(units) => {
                Incidence::new(self.spectrum.clone(), units).ok()?.rarefied(size)
            }
        }
    }

    /// Good and Turing's estimate of the chance that the next item, or a presence in the next unit,
    /// is of a species with this frequency. A frequency of 0 means a new species.
    pub fn good_turing(&self, frequency: u64) -> f64 {
        let next = frequency.saturating_add(1);
        next as f64 * self.seen(next) / self.spectrum.items() as f64
    }

    /// Chao's lower bound on the total number of species: Chao1 for items, and Chao2 for units.
    pub fn chao_richness(&self) -> f64 {
        self.spectrum.species() as f64 + self.chao_unseen()
    }

    /// The new species in a further sample, extrapolated from Chao's bound as iNEXT does
    /// (Colwell et al., 2012).
    pub fn chao_new_species(&self, further: u64) -> f64 {
        let unseen = self.chao_unseen();
        if unseen == 0.0 {
            return 0.0;
        }
        let ln_missed = -(self.seen(1) / (self.size() as f64 * unseen)).ln_1p();
        -unseen * (further as f64 * ln_missed).exp_m1()
    }

    fn chao_unseen(&self) -> f64 {
        let (size, once, twice) = (self.size() as f64, self.seen(1), self.seen(2));
        let pairs = if twice > 0.0 { once * once / twice } else { once * (once - 1.0).max(0.0) };
        (size - 1.0) / size * pairs / 2.0
    }
}

impl Design {
    pub(crate) fn size(self) -> u64 {
        let (Self::Items(size) | Self::Units(size)) = self;
        size
    }

    /// The mean frequency of a species of weight `w`.
    pub(crate) fn mean_frequency(self, w: f64) -> f64 {
        match self {
            Self::Items(_) => w,
            Self::Units(n) => n as f64 * -(-w / n as f64).exp_m1(),
        }
    }

    /// The variance of a frequency that has this mean.
    pub(crate) fn variance(self, mean: f64) -> f64 {
        match self {
            Self::Items(_) => mean,
            Self::Units(n) => mean * (1.0 - mean / n as f64),
        }
    }

    /// The chance that a species of weight `w` has one of these frequencies: Poisson, or binomial.
    pub(crate) fn chance(self, w: f64, frequencies: RangeInclusive<u64>) -> f64 {
        let ln_chance = |m: u64| match self {
            Self::Items(_) => m as f64 * w.ln() - w - ln_gamma(m as f64 + 1.0),
            Self::Units(n) => ln_choose(n, m) + m as f64 * (w / n as f64).exp_m1().ln() - w,
        };
        frequencies.map(|m| ln_chance(m).exp()).sum()
    }

    /// The chance that a species of frequency `whole` has the frequency `kept` in a random part of
    /// the sample. Items are kept independently, so that `part` is their mean number.
    pub(crate) fn thinned(self, part: u64, whole: u64, kept: u64) -> f64 {
        let Some(left) = whole.checked_sub(kept) else { return 0.0 };
        match self {
            Self::Items(n) => {
                let p = part as f64 / n as f64;
                ln_choose(whole, kept) + kept as f64 * p.ln() + left as f64 * (-p).ln_1p()
            }
            Self::Units(n) => {
                ln_choose(part, kept) + ln_choose(n - part, left) - ln_choose(n, whole)
            }
        }
        .exp()
    }
}

fn ln_choose(n: u64, k: u64) -> f64 {
    let Some(rest) = n.checked_sub(k) else { return f64::NEG_INFINITY };
    ln_gamma_ratio(rest as f64 + 1.0, k as f64) - ln_gamma(k as f64 + 1.0)
}
