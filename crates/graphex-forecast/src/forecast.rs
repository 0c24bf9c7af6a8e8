//! A finished forecast, and the questions that it answers.

use crate::{
    backtest::Trial,
    classes::Classes,
    draw::{Draw, MAX_FURTHER},
    error::{Error, require},
    estimate::{Estimate, Outcome},
    grid::{Integrand, Intensity},
    mixture::{Component, Mixture, Prediction},
    posterior::{ModelFit, Posterior},
    sample::Sample,
    warning::{self, Warning},
};
use crm_numerics::simd::dot;
use graphex_mcmc::{
    diagnostics::{ess_bulk, rhat},
    internal::Generator,
};
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The models' posteriors for one sample, combined. A [`Forecaster`](crate::Forecaster) makes it.
///
/// It serialises as its sample, its draws and its backtest, and gives the same answers when read back.
#[derive(Debug, Clone)]
pub struct Forecast {
    stored: Stored,
    mixture: Mixture,
    /// The highest frequency that the models were fitted to.
    top: u64,
    fits: Vec<ModelFit>,
    warnings: Vec<Warning>,
}

/// All that a forecast is made from.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Stored {
    pub sample: Sample,
    pub backtest: Vec<Trial>,
    pub posteriors: Vec<Posterior>,
}

/// The total number of species, seen and unseen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Richness {
    /// The data bound it. Its mean may still be infinite, so there is none.
    Bounded {
        /// The lower end of the central 95% interval.
        lower: f64,
        /// The median.
        median: f64,
        /// The upper end.
        upper: f64,
    },
    /// The data set no upper bound: infinitely many species have a probability above 2.5%.
    Unbounded {
        /// There are at least this many, with probability 97.5%.
        lower: f64,
    },
}

impl Forecast {
    /// The largest further size, in items or units.
    pub const MAX_FURTHER: u64 = MAX_FURTHER;

    /// `None` if the parts do not belong together.
    pub(crate) fn new(stored: Stored) -> Option<Self> {
        let classes = Classes::new(&stored.sample);
        let mixture = Mixture::new(stored.sample.clone(), &classes, &stored.posteriors)?;
        let fit = |(posterior, component): (&Posterior, &Component)| {
            let mut new = component.draws.iter().map(|draw| draw.intensity.newly_found(10.0));
            let chains =
                posterior.chains.iter().map(|chain| new.by_ref().take(chain.len()).collect());
            let chains: Vec<Vec<f64>> = chains.collect();
            let Posterior { model, deviance, .. } = *posterior;
            let (rhat, ess_bulk) = (rhat(&chains), ess_bulk(&chains));
            ModelFit { model, weight: component.weight, deviance, rhat, ess_bulk }
        };
        let fits: Vec<_> = stored.posteriors.iter().zip(&mixture.components).map(fit).collect();
        let warnings = warning::find(&stored.sample, &classes, &fits);
        let is_whole =
            stored.backtest.iter().all(|trial| trial.prediction.by_model.len() == fits.len());
        is_whole.then(|| Self { stored, mixture, top: classes.top(), fits, warnings })
    }

    /// The sample.
    pub fn sample(&self) -> &Sample {
        &self.stored.sample
    }

    /// How each model did, and its weight.
    pub fn models(&self) -> &[ModelFit] {
        &self.fits
    }

    /// The forecasts from parts of the sample, largest parts first. They have no say in the weights, so
    /// they test the whole method. A sample of under 4 items or units has none.
    pub fn backtest(&self) -> &[Trial] {
        &self.stored.backtest
    }

    /// Reasons to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How many species that are not in the sample will be among so many further items or units.
    ///
    /// # Errors
    /// `further` is 0, or above [`MAX_FURTHER`](Self::MAX_FURTHER).
    pub fn new_species(&self, further: u64) -> Result<Prediction, Error> {
        let is_valid = (1..=MAX_FURTHER).contains(&further);
        require(is_valid, "a further size", further as f64, "from 1 to 1e13")?;
        Ok(self.mixture.predict(further))
    }

    /// The share of the population that belongs to the species with this frequency in the sample.
    ///
    /// Its mean is the chance that the next item, or a presence in the next unit, is of such a species.
    /// The frequency 0 means a new species, and the sample's coverage is one minus that share.
    pub fn chance_seen(&self, frequency: u64) -> Estimate {
        let (design, species) = (self.sample().design, self.sample().seen(frequency));
        let moments = (frequency <= self.top).then(|| {
            [0, 1, 2].map(|power| {
                Integrand::new(frequency + power as u64, |w| {
                    design.mean_frequency(w).powi(power) * design.chance(w, frequency..=frequency)
                })
            })
        });
        // The mean and the variance of those species' total mass.
        let mass = |intensity: &Intensity| {
            let moments =
                moments.as_ref().map(|all| all.each_ref().map(|f| intensity.integrate(f)));
            match moments {
                Some([_, first, second]) if frequency == 0 => (first, second),
                Some([count, first, second]) if count > 0.0 => {
                    (species * first / count, species * (second / count - (first / count).powi(2)))
                }
                _ => (species * frequency as f64, species * design.variance(frequency as f64)),
            }
        };
        let rng = &mut Generator::seed_from_u64(frequency);
        self.mixture.estimate(|draw| {
            let (mean, variance) = mass(&draw.intensity);
            let law = Gamma::new(mean * mean / variance, variance / mean).ok();
            let value = law.filter(|_| variance > 0.0).map_or(mean, |law| rng.sample(law));
            let others = (draw.mass - mean).max(f64::MIN_POSITIVE);
            Outcome { mean: (mean / draw.mass).min(1.0), value: value / (value + others) }
        })
    }

    /// The further items or units that will bring the expected coverage to `target`, such as 0.99.
    /// A number is 0 if the sample is there already, and infinite if it is above
    /// [`MAX_FURTHER`](Self::MAX_FURTHER). The mean often is, so use the median.
    ///
    /// # Errors
    /// The target is not between 0 and 1.
    pub fn further_for_coverage(&self, target: f64) -> Result<Estimate, Error> {
        require(target > 0.0 && target < 1.0, "a target coverage", target, "above 0 and below 1")?;
        let mut failure = None;
        let estimate = self.mixture.estimate(|draw| {
            let further = draw.further_for_coverage(self.sample(), target);
            let value = further.map_err(|error| failure = Some(error)).unwrap_or(f64::NAN);
            Outcome { mean: value, value }
        });
        failure.map_or(Ok(estimate), |error| Err(error.into()))
    }

    /// The total number of species. It rests on the models far more than a forecast does, since no
    /// sample can rule out species that are too rare to have appeared in it.
    pub fn richness(&self) -> Richness {
        let (seen, missed) =
            (self.sample().spectrum().species(), Integrand::new(0, |w| (-w).exp()));
        let total = |unseen: &dyn Fn(&Intensity) -> f64| {
            self.mixture.estimate(|Draw { intensity, level, .. }| {
                let mean = unseen(intensity);
                Outcome { mean, value: seen as f64 + level.count(mean, f64::INFINITY) }
            })
        };
        match total(&|intensity| intensity.integrate(&missed)) {
            Estimate { lower, median, upper, .. } if upper.is_finite() => {
                Richness::Bounded { lower, median, upper }
            }
            // Without the tail every draw is finite, and what is left is still a lower bound.
            _ => Richness::Unbounded {
                lower: total(&|intensity| dot(&intensity.species, &missed.values)).lower,
            },
        }
    }
}

impl Serialize for Forecast {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.stored.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Forecast {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::new(Stored::deserialize(from)?)
            .ok_or_else(|| de::Error::custom("the draws do not suit their models and their sample"))
    }
}
