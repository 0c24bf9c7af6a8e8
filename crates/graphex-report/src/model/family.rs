//! A family with its type erased. The samplers are compiled once, for boxed CRMs, and again only for
//! the gamma mixtures, whose form the Hamiltonian sampler needs.

use super::{
    outline::Absent,
    priors::{self, Priors},
    shared::{Boxed, Shared},
};
use crate::{options::SamplerName, seed::Stream};
use crm_core::{BoxedCrm, Family, GammaMixture};
use graphex::{Graph, Simulation, Simulator};
use graphex_mcmc::{Error, Hmc, Loops, Model, Posterior, Prediction, Predictor, Sampler};
use std::sync::Arc;

pub(crate) trait AnyFamily: Send + Sync {
    /// Its parameters and reported degrees.
    fn names(&self) -> Absent;

    /// The parameters that the Hamiltonian sampler needs fixed; `None` if it does not apply.
    fn fixed_under_hmc(&self) -> Option<&'static [&'static str]>;

    fn boxed(&self, degrees: &[u32]) -> Boxed;

    /// Its model of a graph with its own type of CRM, if it is a gamma mixture.
    fn graph_model(
        &self,
        priors: &Priors,
        loops: Loops,
        degrees: &[u32],
    ) -> Result<Option<Box<dyn GraphModel>>, Error>;

    /// The outer error is of the values, and the inner one of the simulation.
    fn simulate(
        &self,
        values: &[f64],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Result<Simulation, graphex::Error>, crm_core::Error>;
}

/// The work on graphs that takes the time.
pub(crate) trait GraphModel: Send + Sync {
    fn sample(
        &self,
        name: SamplerName,
        sampler: &Sampler,
        graph: &Graph,
    ) -> Result<Posterior, Error>;

    fn predict(
        &self,
        predictor: &Predictor,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Prediction, Error>;
}

type Own<F> = Model<Shared<F, <F as Family>::Crm>>;
type Erase<F> = fn(Own<F>) -> Box<dyn GraphModel>;

struct Erased<F: Family> {
    family: Arc<F>,
    hmc: Option<(Erase<F>, &'static [&'static str])>,
}

pub(super) fn erased(family: impl Family<Crm: Send> + Send + 'static) -> Arc<dyn AnyFamily> {
    Arc::new(Erased { family: Arc::new(family), hmc: None })
}

pub(super) fn erased_with_hmc<F: Family<Crm: GammaMixture + Send> + Send + 'static>(
    family: F,
    fixed: &'static [&'static str],
) -> Arc<dyn AnyFamily> {
    let erase: Erase<F> = |model| Box::new(model);
    Arc::new(Erased { family: Arc::new(family), hmc: Some((erase, fixed)) })
}

impl<F: Family<Crm: Send> + Send + 'static> AnyFamily for Erased<F> {
    fn names(&self) -> Absent {
        Absent {
            parameters: self.family.parameters().into(),
            degrees: self.family.reported_degrees(),
        }
    }

    fn fixed_under_hmc(&self) -> Option<&'static [&'static str]> {
        self.hmc.map(|(_, fixed)| fixed)
    }

    fn boxed(&self, degrees: &[u32]) -> Boxed {
        let family = Arc::new(Shared::new(self.family.clone(), degrees, BoxedCrm::new));
        Boxed::new(family, degrees, |crm| crm)
    }

    fn graph_model(
        &self,
        priors: &Priors,
        loops: Loops,
        degrees: &[u32],
    ) -> Result<Option<Box<dyn GraphModel>>, Error> {
        let Some((erase, _)) = self.hmc else { return Ok(None) };
        let model = Model::new(Shared::new(self.family.clone(), degrees, |crm| crm)).loops(loops);
        Ok(Some(erase(priors::apply(model, priors)?)))
    }

    fn simulate(
        &self,
        values: &[f64],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Result<Simulation, graphex::Error>, crm_core::Error> {
        Ok(simulator.graph(&self.family.build(values)?, &mut Stream::Simulate.generator(seed)))
    }
}

impl<F: Family<Crm: GammaMixture> + Send> GraphModel for Model<F> {
    fn sample(
        &self,
        name: SamplerName,
        sampler: &Sampler,
        graph: &Graph,
    ) -> Result<Posterior, Error> {
        match name {
            SamplerName::Collapsed => sampler.run(self, graph),
            SamplerName::Hmc => sampler.run_hmc(self, graph, Hmc::default()),
        }
    }

    fn predict(
        &self,
        predictor: &Predictor,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Prediction, Error> {
        predictor.run_while(self, posterior, go_on)
    }
}
