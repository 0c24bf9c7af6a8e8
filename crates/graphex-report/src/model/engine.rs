//! A model with its priors, for one kind of data.

use super::{
    family::GraphModel,
    priors::{self, Priors},
    shared::Boxed,
};
use crate::{data::Content, kind::Kind, options::SamplerName};
use crm_core::Family;
use graphex::{Node, Side};
use graphex_mcmc::{
    Chain, Draw, Error, IntensityBand, Loops, Model, Posterior, Prediction, Predictor, Sampler,
};

/// The model of any kind of data. `F` need have no members for its chains to be read.
pub(crate) enum KindModel<F> {
    OneSided(Model<F>),
    TwoSided(Model<(F, F)>),
}

macro_rules! either {
    ($any:expr, $model:ident => $body:expr) => {
        match $any {
            KindModel::OneSided($model) => $body,
            KindModel::TwoSided($model) => $body,
        }
    };
}

impl<F: Family> KindModel<F> {
    /// With the default priors. `family` gives that of each side, counted from 0.
    pub(crate) fn new(kind: Kind, loops: Loops, family: impl Fn(usize) -> F) -> Self {
        match kind {
            Kind::Network => Self::OneSided(Model::new(family(0)).loops(loops)),
            Kind::Species => Self::OneSided(Model::species(family(0))),
            Kind::TwoMode => Self::TwoSided(Model::two_mode(family(0), family(1))),
        }
    }

    pub(crate) fn with_priors(self, priors: &Priors) -> Result<Self, Error> {
        Ok(match self {
            Self::OneSided(model) => Self::OneSided(priors::apply(model, priors)?),
            Self::TwoSided(model) => Self::TwoSided(priors::apply(model, priors)?),
        })
    }

    pub(crate) fn estimated(&self) -> Vec<&'static str> {
        either!(self, model => model.estimated())
    }

    pub(crate) fn derived(&self) -> Vec<&'static str> {
        either!(self, model => model.derived())
    }

    pub(crate) fn join(&self, traced: Vec<Node>, chains: Vec<Chain>) -> Result<Posterior, Error> {
        either!(self, model => Posterior::from_chains(model, traced, chains))
    }

    /// Whether the draw names a member of each family.
    pub(super) fn admits(&self, draw: &Draw) -> Result<(), Error> {
        match self {
            Self::OneSided(model) => model.crm(draw).map(drop),
            Self::TwoSided(model) => model.crms(draw).map(drop),
        }
    }
}

pub(crate) struct Engine {
    pub model: KindModel<Boxed>,
    /// For a gamma mixture on a graph, the same model with its own type of CRM.
    pub(super) on_graph: Option<Box<dyn GraphModel>>,
}

impl Engine {
    pub(crate) fn traced(&self, sampler: &Sampler, content: &Content) -> Vec<Node> {
        match content {
            Content::Network(graph) => either!(&self.model, model => sampler.traced(model, graph)),
            Content::TwoMode(network) => sampler.traced_two_mode(network),
            Content::Species { .. } => Vec::new(),
        }
    }

    pub(crate) fn sample(
        &self,
        name: SamplerName,
        sampler: &Sampler,
        content: &Content,
    ) -> Result<Posterior, Error> {
        match (content, &self.model, &self.on_graph) {
            (Content::Network(graph), _, Some(model)) => model.sample(name, sampler, graph),
            _ if name == SamplerName::Hmc => Err(Error::Chains {
                reason: "the Hamiltonian sampler does not apply to this model",
            }),
            (Content::Network(graph), KindModel::OneSided(model), None) => {
                sampler.run(model, graph)
            }
            (Content::TwoMode(network), KindModel::TwoSided(model), _) => {
                sampler.run_two_mode(model, network)
            }
            (Content::Species { spectrum, .. }, KindModel::OneSided(model), _) => {
                sampler.run_species(model, spectrum)
            }
            _ => Err(Error::Chains { reason: "the model is of another kind of data" }),
        }
    }

    /// One prediction for each side.
    pub(crate) fn predict(
        &self,
        predictor: &Predictor,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Prediction>, Error> {
        Ok(match (&self.model, &self.on_graph) {
            (_, Some(model)) => vec![model.predict(predictor, posterior, go_on)?],
            (KindModel::OneSided(model), None) => {
                vec![predictor.run_while(model, posterior, go_on)?]
            }
            (KindModel::TwoSided(model), None) => {
                predictor.run_two_mode(model, posterior, go_on)?.into()
            }
        })
    }

    pub(crate) fn intensity(
        &self,
        side: usize,
        posterior: &Posterior,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error> {
        match &self.model {
            KindModel::OneSided(model) => model.intensity(posterior, degrees),
            KindModel::TwoSided(model) => {
                model.side_intensity(Side::BOTH[side], posterior, degrees)
            }
        }
    }
}
