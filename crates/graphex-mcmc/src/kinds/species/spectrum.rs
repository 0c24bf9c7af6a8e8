use crm_core::{
    DegreeClass, Error,
    validate::{at_most, positive},
};
use crm_numerics::special::ln_gamma_ratio;
use std::collections::BTreeMap;

/// A sample's frequency spectrum: how many species were seen once, twice, and so on.
///
/// It stands for a partition of labelled items, such as words in a text or genes in a library. Its
/// size is that of the distinct frequencies, however many the items.
///
/// ```
/// use graphex_mcmc::Spectrum;
///
/// let spectrum = Spectrum::from_counts([1, 5, 1, 2])?;
/// assert_eq!(spectrum, Spectrum::new([(1, 2), (2, 1), (5, 1)])?);
/// assert_eq!((spectrum.items(), spectrum.species()), (9, 4));
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spectrum {
    pub(crate) classes: Vec<DegreeClass>,
}

impl Spectrum {
    /// The most items. The log likelihood's terms grow with them, and here round at about 0.001.
    pub const MAX_ITEMS: u64 = 100_000_000_000;

    /// From (frequency, number of species) pairs in any order. Repeats add, and zeros are left out.
    ///
    /// # Errors
    /// There is no item, or more than [`MAX_ITEMS`](Self::MAX_ITEMS); or a frequency, or the number
    /// of species that have one, is above 4·10⁹.
    pub fn new(pairs: impl IntoIterator<Item = (u64, u64)>) -> Result<Self, crate::Error> {
        let (mut merged, mut items) = (BTreeMap::new(), 0.0);
        for (frequency, species) in pairs.into_iter().filter(|&(m, n)| m > 0 && n > 0) {
            *merged.entry(frequency).or_insert(0.0) += species as f64;
            items += frequency as f64 * species as f64;
        }
        at_most(
            "the number of items",
            positive("the number of items", items)?,
            Self::MAX_ITEMS as f64,
        )?;
        let class = |(frequency, species): (u64, f64)| {
            Ok(DegreeClass {
                degree: at_most("a frequency", frequency as f64, 4e9)? as u32,
                count: at_most("the number of species of one frequency", species, 4e9)? as u32,
            })
        };
        Ok(Self { classes: merged.into_iter().map(class).collect::<Result<_, Error>>()? })
    }

    /// From each species' count.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn from_counts(counts: impl IntoIterator<Item = u64>) -> Result<Self, crate::Error> {
        Self::new(counts.into_iter().map(|count| (count, 1)))
    }

    /// Each frequency that occurs, in increasing order, with its number of species.
    pub fn pairs(&self) -> impl Iterator<Item = (u64, u64)> {
        self.classes.iter().map(|class| (class.degree.into(), class.count.into()))
    }

    /// The number of items.
    pub fn items(&self) -> u64 {
        self.pairs().map(|(frequency, species)| frequency * species).sum()
    }

    /// The number of species.
    pub fn species(&self) -> u64 {
        self.pairs().map(|(_, species)| species).sum()
    }

    /// The largest frequency.
    pub fn max_frequency(&self) -> u64 {
        self.classes.last().map_or(0, |class| class.degree.into())
    }

    /// The mean number of species among a random choice of `items` of the items: the rarefaction
    /// curve, which needs no model. `None` if there are not that many.
    pub fn rarefied(&self, items: u64) -> Option<f64> {
        self.found_among(items, self.items())
    }

    /// The mean number of species among `chosen` of `all` the items or units, taken at random.
    pub(crate) fn found_among(&self, chosen: u64, all: u64) -> Option<f64> {
        let (all, left) = (all as f64, all.checked_sub(chosen)? as f64);
        let found = |(frequency, species): (u64, u64)| {
            let m = frequency as f64;
            // A species is missed if all of its items are among those left out.
            let ln_missed = if m > left {
                f64::NEG_INFINITY
            } else {
                ln_gamma_ratio(left - m + 1.0, m) - ln_gamma_ratio(all - m + 1.0, m)
            };
            -(species as f64) * ln_missed.exp_m1()
        };
        // Adding 0 turns the −0 of no items into 0.
        Some(self.pairs().map(found).sum::<f64>() + 0.0)
    }
}
