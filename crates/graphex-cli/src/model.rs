//! The models that the command line offers.

use crm_core::{Family, GeneralizedGammaFamily, Parameter};
use crm_mgg::MggFamily;
use graphex_mcmc::{Error, Loops, Model, Prior};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ModelName {
    /// Mixed generalized gamma, with parameters alpha, tau, beta, c and eta
    Mgg,
    /// Caron and Fox's generalized gamma process, with parameters sigma, tau and eta
    Ggp,
}

impl ModelName {
    pub(crate) const ALL: [Self; 2] = [Self::Mgg, Self::Ggp];

    pub(crate) fn parameters(self) -> &'static [Parameter] {
        match self {
            Self::Mgg => MggFamily.parameters(),
            Self::Ggp => GeneralizedGammaFamily.parameters(),
        }
    }

    /// Its name in prose and figures.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Mgg => "mGG",
            Self::Ggp => "GGP",
        }
    }
}

impl fmt::Display for ModelName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.title().to_lowercase())
    }
}

/// Each parameter's prior as text, in the family's order.
pub(crate) type Priors = IndexMap<String, String>;

#[derive(Debug)]
pub(crate) enum AnyModel {
    Mgg(Model<MggFamily>),
    Ggp(Model<GeneralizedGammaFamily>),
}

/// Evaluates an expression that is generic over the family.
macro_rules! with_model {
    ($any:expr, $model:ident => $body:expr) => {
        match $any {
            $crate::model::AnyModel::Mgg($model) => $body,
            $crate::model::AnyModel::Ggp($model) => $body,
        }
    };
}
pub(crate) use with_model;

impl AnyModel {
    pub(crate) fn new(name: ModelName, priors: &Priors, loops: Loops) -> Result<Self, Error> {
        fn build<F: Family>(family: F, priors: &Priors) -> Result<Model<F>, Error> {
            let set = |model: Model<F>, (name, text): (&String, &String)| {
                model.prior(name, text.parse::<Prior>()?)
            };
            priors.iter().try_fold(Model::new(family), set)
        }
        Ok(match name {
            ModelName::Mgg => Self::Mgg(build(MggFamily, priors)?.loops(loops)),
            ModelName::Ggp => Self::Ggp(build(GeneralizedGammaFamily, priors)?.loops(loops)),
        })
    }

    pub(crate) fn estimated(&self) -> Vec<&'static str> {
        with_model!(self, model => model.estimated())
    }
}
