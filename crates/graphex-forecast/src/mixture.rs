//! The models' posteriors, each with its weight.

use crate::{
    classes::Classes,
    draw::{Draw, TotalMass},
    estimate::{Estimate, Outcome},
    model::Model,
    posterior::Posterior,
    sample::Sample,
};
use serde::{Deserialize, Serialize};

/// The least weight of the learnt model.
const LEAST_LEARNT: f64 = 0.12;

/// The new species in a further sample.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The number of further items or units.
    pub further: u64,
    /// The forecast.
    pub combined: Estimate,
    /// That of each of the [models](crate::Forecast::models) alone.
    pub by_model: Vec<Estimate>,
    /// [Chao's extrapolation](Sample::chao_new_species), for comparison.
    pub chao: f64,
}

/// One model's part of a mixture.
#[derive(Debug, Clone)]
pub(crate) struct Component {
    pub weight: f64,
    /// Those of all chains, end to end.
    pub draws: Vec<Draw>,
}

#[derive(Debug, Clone)]
pub(crate) struct Mixture {
    pub sample: Sample,
    pub components: Vec<Component>,
}

/// A model's weight is the exponential of its posterior mean log likelihood. That is below the best
/// likelihood by a half for each parameter that the data determine, so freedom has a price.
///
/// A rigid model can fit best and still be wrong about the unseen, so the learnt one always keeps a share.
/// `None` if there is no learnt model. Stored forecasts rely on this rule.
fn weights(posteriors: &[Posterior]) -> Option<Vec<f64>> {
    let least = posteriors.iter().map(|posterior| posterior.deviance).reduce(f64::min)?;
    let mut odds: Vec<_> =
        posteriors.iter().map(|own| (0.5 * (least - own.deviance)).exp()).collect();
    let learnt = posteriors.iter().position(|posterior| posterior.model == Model::Learnt)?;
    let others = odds.iter().sum::<f64>() - odds[learnt];
    odds[learnt] = odds[learnt].max(others * LEAST_LEARNT / (1.0 - LEAST_LEARNT));
    let all = others + odds[learnt];
    Some(odds.into_iter().map(|odds| odds / all).collect())
}

impl Mixture {
    /// `None` unless these are posteriors of this sample.
    pub(crate) fn new(sample: Sample, classes: &Classes, posteriors: &[Posterior]) -> Option<Self> {
        let mass = TotalMass::new(&sample, classes);
        let component = |(posterior, weight): (&Posterior, f64)| {
            let draws = posterior.intensities()?.into_iter().enumerate();
            let draws = draws.map(|(index, intensity)| Draw::new(intensity, index, &sample, &mass));
            let draws = draws.collect::<Option<Vec<_>>>().filter(|draws| !draws.is_empty())?;
            Some(Component { weight, draws })
        };
        let components = posteriors.iter().zip(weights(posteriors)?).map(component);
        Some(Self { components: components.collect::<Option<_>>()?, sample })
    }

    /// What each draw of each model says of a quantity.
    fn outcomes(&self, mut outcome: impl FnMut(&Draw) -> Outcome) -> Vec<Vec<Outcome>> {
        self.components.iter().map(|part| part.draws.iter().map(&mut outcome).collect()).collect()
    }

    fn combine(&self, outcomes: &[Vec<Outcome>]) -> Estimate {
        let weights = self.components.iter().map(|part| part.weight);
        Estimate::of_mixture(weights.zip(outcomes.iter().map(Vec::as_slice)))
    }

    pub(crate) fn estimate(&self, outcome: impl FnMut(&Draw) -> Outcome) -> Estimate {
        self.combine(&self.outcomes(outcome))
    }

    pub(crate) fn predict(&self, further: u64) -> Prediction {
        let outcomes = self.outcomes(|draw| draw.new_species(&self.sample, further));
        Prediction {
            further,
            combined: self.combine(&outcomes),
            by_model: outcomes.iter().map(|own| Estimate::of_mixture([(1.0, &own[..])])).collect(),
            chao: self.sample.chao_new_species(further),
        }
    }
}
