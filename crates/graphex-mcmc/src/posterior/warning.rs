use std::fmt;

pub(crate) const MAX_RHAT: f64 = 1.01;
pub(crate) const MIN_ESS: f64 = 400.0;
/// Among a hundred traced weights, some pass 1.01 by chance.
pub(crate) const MAX_WEIGHT_RHAT: f64 = 1.05;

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
    /// A family's [coefficients](crm_core::Parameter::coefficient) have an R-hat above 1.05.
    CoefficientsNotConverged {
        /// How many.
        count: usize,
    },
    /// Each chain is steady, but they do not overlap. It stands in for the warnings about R-hat and
    /// effective draws.
    SeparateModes {
        /// A quantity that tells the chains apart.
        name: &'static str,
        /// The numbers of the chains whose log density is the lower.
        chains: Vec<usize>,
        /// How much lower it is, on average.
        deficit: f64,
    },
    /// The range of floating-point numbers cuts off over 1% of a [prior](crate::Prior), or the draws
    /// come near that cut.
    PriorCut {
        /// The parameter.
        name: &'static str,
        /// The share of the prior that is cut off; 0 if it is improper.
        share: f64,
    },
}

impl Warning {
    /// Whether it is about the sampler's convergence, rather than about the model and the data.
    pub fn is_about_convergence(&self) -> bool {
        !matches!(self, Self::PriorBounded { .. } | Self::PriorCut { .. })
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
            Self::CoefficientsNotConverged { count } => write!(
                f,
                "The chains have not converged for {count} of the coefficients: R-hat is above {MAX_WEIGHT_RHAT}, so the intensity's band is rough. {LONGER}"
            ),
            Self::SeparateModes { name, chains, deficit } => write!(
                f,
                "The chains sit in different modes, which {name} tells apart, and running longer will not join them. The log density is {deficit:.1} lower in chains {chains:?}. Do not report the pooled estimates: set priors that rule out the other modes, or fit each mode on its own."
            ),
            Self::PriorCut { name, share } if *share > 0.01 => write!(
                f,
                "{:.0}% of the prior of {name} lies at values too extreme to compute with, and is cut off. That matters unless the data rule those values out. Give it a narrower prior.",
                100.0 * share
            ),
            Self::PriorCut { name, .. } => write!(
                f,
                "The draws of {name} come near the most extreme value that can be computed with, where the posterior is cut off. Give the parameters narrower priors."
            ),
            Self::FailedProposals { count } => write!(
                f,
                "{count} proposals were rejected because their likelihood could not be computed, so part of the posterior may be missing. Give the parameters tighter priors."
            ),
        }
    }
}
