use crate::{
    Posterior, Prior,
    coordinates::Axis,
    diagnostics::{self, mean, variance},
};
use std::fmt;

const MAX_RHAT: f64 = 1.01;
const MIN_ESS: f64 = 400.0;
/// Among a hundred traced weights, some pass 1.01 by chance.
const MAX_WEIGHT_RHAT: f64 = 1.05;

/// A reason to distrust a fit. Its `Display` says what to do, in plain words.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The chains are too short, or one never moved, so convergence cannot be judged.
    Undefined {
        /// The quantity.
        name: &'static str,
    },
    /// R-hat is above 1.01.
    NotConverged {
        /// The quantity.
        name: &'static str,
        /// Its R-hat.
        rhat: f64,
    },
    /// The bulk or tail effective sample size is below 400.
    FewEffectiveDraws {
        /// The quantity.
        name: &'static str,
        /// The smaller of the two sizes.
        ess: f64,
    },
    /// Traced weights have an R-hat above 1.05.
    WeightsNotConverged {
        /// How many.
        count: usize,
    },
    /// The prior, and not the data, sets an end of a parameter's interval.
    ///
    /// On the log or logit scale, the posterior's standard deviation is above 0.4 of the prior's or
    /// above 8, or to first order the prior moves the mean by over 0.3 standard deviations.
    PriorBounded {
        /// The parameter.
        name: &'static str,
    },
    /// Proposals were rejected because their density could not be computed.
    FailedProposals {
        /// How many, after warm-up.
        count: usize,
    },
}

impl Warning {
    /// Whether it is about the sampler's convergence, rather than about the model and the data.
    pub fn is_about_convergence(&self) -> bool {
        !matches!(self, Self::PriorBounded { .. })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGER: &str = "Run again with more warm-up and more draws.";
        match self {
            Self::Undefined { name } => write!(
                f,
                "Convergence of {name} cannot be judged: the chains are too short, or one never moved. {LONGER}"
            ),
            Self::NotConverged { name, rhat } => write!(
                f,
                "The chains have not converged for {name}: R-hat is {rhat:.3}, above {MAX_RHAT}. Do not report its estimate. {LONGER}"
            ),
            Self::FewEffectiveDraws { name, ess } => write!(
                f,
                "{name} has only {:.0} effective draws, fewer than {MIN_ESS}, so its interval is rough. Run again with more draws.",
                ess.floor()
            ),
            Self::WeightsNotConverged { count } => write!(
                f,
                "The chains have not converged for {count} of the traced weights: R-hat is above {MAX_WEIGHT_RHAT}. {LONGER}"
            ),
            Self::PriorBounded { name } => write!(
                f,
                "The prior, not the data, bounds {name}: its interval, and those of parameters tied to it, would change under another prior. Report it with its prior, or fix it at a chosen value."
            ),
            Self::FailedProposals { count } => write!(
                f,
                "{count} proposals were rejected because their likelihood could not be computed, so part of the posterior may be missing. Give the parameters tighter priors."
            ),
        }
    }
}

pub(crate) fn all(posterior: &Posterior) -> Vec<Warning> {
    let summaries = posterior.summaries();
    if summaries.is_empty() {
        return vec![Warning::Undefined { name: "the fit" }];
    }
    let mut warnings = Vec::new();
    for (name, summary) in summaries {
        warnings.extend(match (summary.rhat, summary.ess_bulk) {
            (Some(rhat), _) if rhat > MAX_RHAT => Some(Warning::NotConverged { name, rhat }),
            (Some(_), Some(bulk)) => {
                let ess = summary.ess_tail.map_or(bulk, |tail| tail.min(bulk));
                (ess < MIN_ESS).then_some(Warning::FewEffectiveDraws { name, ess })
            }
            _ => Some(Warning::Undefined { name }),
        });
    }
    let rhats = (0..posterior.traced().len())
        .filter_map(|k| diagnostics::rhat(&posterior.by_chain(|draw| draw.ln_weights[k])));
    let count = rhats.filter(|&rhat| rhat > MAX_WEIGHT_RHAT).count();
    warnings.extend((count > 0).then_some(Warning::WeightsNotConverged { count }));
    let count = posterior.draws().map(|draw| draw.failures).fold(0, usize::saturating_add);
    warnings.extend((count > 0).then_some(Warning::FailedProposals { count }));
    for (k, axis) in posterior.axes.iter().enumerate() {
        let draws: Vec<_> = posterior.draws().map(|draw| axis.coordinate(draw.values[k])).collect();
        warnings.extend(
            is_prior_bounded(axis, &draws)
                .then_some(Warning::PriorBounded { name: axis.parameter.name }),
        );
    }
    warnings
}

fn is_prior_bounded(axis: &Axis, draws: &[f64]) -> bool {
    let (centre, sd) = (mean(draws), variance(draws).sqrt());
    let prior_sd = match axis.prior {
        Prior::LogNormal { sigma, .. } => sigma,
        Prior::Gamma { shape, .. } => (shape.recip() + 0.5 * shape.powi(-2)).sqrt(),
        // That of a logistic variate.
        Prior::Uniform { .. } => 1.81,
        _ => f64::INFINITY,
    };
    // Raising the prior to a power moves the mean at the rate Cov(x, ln prior).
    let ln_prior_at_centre = axis.ln_prior(centre);
    let pull = mean(
        &draws
            .iter()
            .map(|&x| (x - centre) * (axis.ln_prior(x) - ln_prior_at_centre))
            .collect::<Vec<_>>(),
    );
    sd > (0.4 * prior_sd).min(8.0) || pull.abs() > 0.3 * sd
}
