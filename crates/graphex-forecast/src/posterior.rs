//! One model's posterior: how it is sampled, and the form in which it is stored.

use crate::{classes::Classes, grid::Intensity, model::Model};
use graphex_mcmc::internal::{Generator, sample_density};
use rand::RngExt;
use rand_distr::Gamma;
use serde::{Deserialize, Serialize};

/// The warm-up steps of a chain. It starts at a mode, in standardised coordinates, so few are needed.
const WARMUP: usize = 120;

/// How a model did, and its part in the forecast.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ModelFit {
    /// The model.
    pub model: Model,
    /// Its share of the forecast, in proportion to e^(−deviance/2), but at least 0.12 for the learnt model.
    pub weight: f64,
    /// The posterior mean of the deviance of the numbers of species by frequency. Lower is better, and
    /// a model that fits has about the number of classes, which is at most 17.
    pub deviance: f64,
    /// R-hat for the new species in ten more samples; `None` if that does not vary.
    pub rhat: Option<f64>,
    /// The bulk effective sample size of the same.
    pub ess_bulk: Option<f64>,
}

/// The draws of one model.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Posterior {
    pub model: Model,
    pub deviance: f64,
    /// Each draw is the number of species at the intensity's peak, and then the model's parameters.
    pub chains: Vec<Vec<Vec<f64>>>,
}

/// The log posterior of a model's parameters, with its gradient.
fn ln_density(model: Model, classes: &Classes, p: &[f64], gradient: &mut [f64]) -> Option<f64> {
    let (ln_likelihood, by_shape) = classes.ln_likelihood(&model.shape(p))?;
    Some(ln_likelihood + model.ln_prior(p, &by_shape, gradient)).filter(|value| value.is_finite())
}

impl Posterior {
    /// Runs one chain.
    pub(crate) fn sample(
        model: Model,
        classes: &Classes,
        draws: usize,
        rng: &mut Generator,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Self, graphex_mcmc::Error> {
        let density = |p: &[f64], gradient: &mut [f64]| ln_density(model, classes, p, gradient);
        let mut chain = sample_density(&density, &model.start(), [WARMUP, draws], rng, go_on)?;
        // Under the prior 1/η on the intensity's scale, the expected number of species in the classes has
        // a gamma posterior, apart from the shape. With no species there it is 0.
        let species = Gamma::new(classes.species * classes.power, classes.power.recip()).ok();
        let mut deviance = 0.0;
        for draw in &mut chain {
            let shape = model.shape(draw);
            let (ln_likelihood, _) =
                classes.ln_likelihood(&shape).ok_or(graphex_mcmc::Error::NoStart)?;
            deviance -= 2.0 * ln_likelihood / draws as f64;
            let expected = classes.expected(&Intensity::new(&shape));
            draw.insert(0, species.map_or(0.0, |species| rng.sample(species) / expected));
        }
        Ok(Self { model, deviance, chains: vec![chain] })
    }

    /// Joins posteriors of one model, whose chains are equally long.
    pub(crate) fn join(model: Model, parts: &[Self]) -> Self {
        let deviance = parts.iter().map(|part| part.deviance).sum::<f64>() / parts.len() as f64;
        Self {
            model,
            deviance,
            chains: parts.iter().flat_map(|part| part.chains.clone()).collect(),
        }
    }

    /// The intensity at each draw of each chain; `None` if one is not a draw of this model.
    pub(crate) fn intensities(&self) -> Option<Vec<Intensity>> {
        let dimension = self.model.start().len();
        let intensity = |draw: &Vec<f64>| {
            let (&peak, p) = draw.split_first().filter(|(_, p)| p.len() == dimension)?;
            (0.0..1e15).contains(&peak).then(|| Intensity::new(&self.model.shape(p)).times(peak))
        };
        self.chains.iter().flatten().map(intensity).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Sample, Spectrum};
    use approx::assert_relative_eq;
    use crm_numerics::{special::ln_gamma, testing::mean_and_error};
    use graphex_mcmc::diagnostics::mcse_mean;
    use rand::SeedableRng;

    const SPECTRUM: [(u64, u64); 6] = [(1, 40), (2, 17), (3, 9), (5, 6), (11, 3), (30, 2)];

    fn classes(times: u64, units: Option<u64>) -> Classes {
        let spectrum = Spectrum::new(SPECTRUM.map(|(m, species)| (m, species * times))).unwrap();
        let sample = match units {
            Some(units) => Sample::units(spectrum, units),
            None => Sample::items(spectrum),
        };
        Classes::new(&sample.unwrap())
    }

    #[test]
    fn gradients_match_differences() {
        for classes in [classes(1, None), classes(1, Some(40)), classes(10_000, None)] {
            for &model in Model::ALL {
                let shifted = |(k, x): (usize, f64)| x - 0.7 * (1.0 + k as f64).sin();
                let p: Vec<_> = model.start().into_iter().enumerate().map(shifted).collect();
                let p = if model == Model::Lognormal { vec![-0.3, 2.0] } else { p };
                let mut gradient = p.clone();
                ln_density(model, &classes, &p, &mut gradient).unwrap();
                for (k, &gradient) in gradient.iter().enumerate() {
                    let at = |step: f64| {
                        let mut moved = p.clone();
                        moved[k] += step;
                        ln_density(model, &classes, &moved, &mut p.clone()).unwrap()
                    };
                    let difference = (at(1e-5) - at(-1e-5)) / 2e-5;
                    assert_relative_eq!(gradient, difference, epsilon = 1e-5, max_relative = 1e-5);
                }
            }
        }
    }

    /// The GGP's posterior by quadrature, with its closed forms in place of the grid.
    #[test]
    fn the_sampler_matches_quadrature_of_the_closed_form() {
        let classes = classes(1, None);
        let (mut total, mut sum) = (0.0, 0.0);
        for (i, j) in (0..120).flat_map(|i| (0..120).map(move |j| (i, j))) {
            let (ln_variance, ln_mean) = (-2.0 + 0.05 * f64::from(i), 0.1 * f64::from(j));
            let shape = 1.0 / (ln_variance.exp() + 0.00625);
            let (sigma, u) = (1.0 - shape, 1.0 + shape * (-ln_mean).exp());
            let mean = |m: u64| {
                let m = m as f64;
                (ln_gamma(m - sigma) - ln_gamma(m + 1.0) - (m - sigma) * u.ln()).exp()
            };
            let all: f64 = (1..=classes.top()).map(mean).sum();
            let share = |class: &crate::classes::Class| {
                class.species * (class.frequencies.clone().map(mean).sum::<f64>() / all).ln()
            };
            let ln_prior =
                -0.5 * (((ln_variance + 1.0) / 2.5).powi(2) + ((ln_mean - 2.0) / 3.0).powi(2));
            let weight = (ln_prior + classes.each.iter().map(share).sum::<f64>()).exp();
            let new = ln_gamma(shape).exp() * ((u + 5.0).powf(sigma) - u.powf(sigma)) / sigma;
            total += weight;
            sum += weight * new * classes.species / all;
        }
        let rng = &mut Generator::seed_from_u64(1);
        let posterior = Posterior::sample(Model::Ggp, &classes, 8000, rng, &|| true).unwrap();
        let new: Vec<_> =
            posterior.intensities().unwrap().iter().map(|draw| draw.newly_found(5.0)).collect();
        let (error, mean) = (mcse_mean(&[&new]).unwrap(), mean_and_error(new).0);
        assert!(
            error < 0.01 * mean && (mean - sum / total).abs() < 4.0 * error,
            "{mean} ± {error}"
        );
    }
}
