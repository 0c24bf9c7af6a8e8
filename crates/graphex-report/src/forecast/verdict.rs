//! A forecast in sentences.

use super::summary::{ForecastSummary, TotalSpecies};
use crate::{
    number::{counted, grouped, significant},
    summary::{Finding, Kind, Tone},
};

/// The backtest fails if fewer of its intervals than this hold. Its parts overlap, so their misses come
/// together, and a stricter rule would often fail a sound forecast.
const LEAST_HELD: f64 = 0.7;

/// A number of species, rounded.
pub(super) fn whole(count: f64) -> String {
    grouped(count.round() as u64)
}

impl ForecastSummary {
    /// What a size counts.
    pub(super) fn thing(&self) -> &'static str {
        if self.input.shape.kind() == Kind::Incidence { "unit" } else { "item" }
    }

    /// What is of a new species, or of a seen one.
    pub(super) fn next(&self) -> &'static str {
        if self.thing() == "unit" { "a presence in the next unit" } else { "the next item" }
    }

    /// The findings in plain words, starting with the answer.
    pub fn verdict(&self) -> Vec<Finding> {
        let always = [self.answer(), self.of_coverage(), self.of_richness(), self.of_backtest()];
        always.into_iter().chain(self.of_units()).collect()
    }

    fn answer(&self) -> Finding {
        let new = self.new_species[self.headline];
        let headline = format!(
            "{} will find about {} new species (95% interval {} to {}).",
            counted(new.further as usize, &format!("further {}", self.thing())),
            whole(new.median),
            whole(new.lower),
            whole(new.upper)
        );
        let detail = format!(
            "The sample has {} species in {}. Chao's extrapolation gives {} new ones.",
            grouped(self.seen),
            counted(self.size as usize, self.thing()),
            whole(self.chao_new_species[self.headline].estimate)
        );
        Finding::new(Tone::Neutral, headline, detail)
    }

    fn of_coverage(&self) -> Finding {
        let new = self.chance_seen[0];
        let headline = format!(
            "The chance that {} is of a new species is {}.",
            self.next(),
            significant(new.share.mean, 3)
        );
        // The decimals give two digits of what the coverage lacks.
        let places = (1.0 - (100.0 * new.share.mean).log10().floor()).clamp(1.0, 8.0) as usize;
        let percent = |share: f64| format!("{:.places$}%", 100.0 * share);
        let detail = format!(
            "So the sample's coverage is {} ({} to {}). Good and Turing's estimate of that chance is {}.",
            percent(self.coverage.mean),
            percent(self.coverage.lower),
            percent(self.coverage.upper),
            significant(new.good_turing, 3)
        );
        Finding::new(Tone::Neutral, headline, detail)
    }

    fn of_richness(&self) -> Finding {
        let TotalSpecies { lower, median, upper, chao, .. } = self.richness;
        let (lower, chao) = (whole(lower), format!("Chao's lower bound is {}.", whole(chao)));
        let (headline, detail) = match median.zip(upper) {
            Some((median, upper)) => (
                format!(
                    "There are about {} species in all ({lower} to {}).",
                    whole(median),
                    whole(upper)
                ),
                format!("That takes there to be no separate group of far rarer species. {chao}"),
            ),
            None => (
                "The total number of species is unbounded.".into(),
                format!(
                    "There are at least {lower}, and these data cannot rule out any larger number. {chao}"
                ),
            ),
        };
        Finding::new(Tone::Neutral, headline, detail)
    }

    fn of_backtest(&self) -> Finding {
        let trials: usize = self.backtest.iter().map(|part| part.trials.len()).sum();
        let held: usize = self.backtest.iter().map(|part| part.combined.held).sum();
        if trials == 0 {
            let detail = "So nothing tests the forecast.";
            return Finding::new(Tone::Bad, "The sample is too small for a backtest.", detail);
        }
        let count = format!(
            "When parts of the sample predicted the rest, {held} of {trials} intervals held the truth."
        );
        if (held as f64) < LEAST_HELD * trials as f64 {
            let detail = format!("{count} The forecast's intervals may be too narrow too.");
            return Finding::new(Tone::Bad, "The backtest fails.", detail);
        }
        let detail = format!(
            "{count} No backtest can show that further {}s will be sampled as these were.",
            self.thing()
        );
        Finding::new(Tone::Good, "The backtest passes.", detail)
    }

    fn of_units(&self) -> Option<Finding> {
        let (headline, detail) = match self.unit_variation {
            None if self.thing() == "item" => return None,
            None => (
                "The units are taken to be alike.",
                "If the rare species come in clumps, the intervals are too narrow. A table of units by \
                 species would let the forecast allow for that.",
            ),
            // The clumps add less than a quarter to the variance of the number of uniques.
            Some(variation) if variation * variation * self.uniques < 0.25 * self.size as f64 => {
                return None;
            }
            Some(_) => (
                "The rare species come in clumps.",
                "Some units have more of them than chance would give, so the intervals have been widened.",
            ),
        };
        Some(Finding::new(Tone::Neutral, headline, detail))
    }
}
