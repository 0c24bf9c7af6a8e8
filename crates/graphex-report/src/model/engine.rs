//! All that is generic over the family, behind two object-safe traits.

use super::{
    outline::{Absent, Outline},
    priors::{self, Priors},
    shared::Shared,
};
use crate::{options::SamplerName, seed::Stream};
use crm_core::{Family, GammaMixture};
use graphex::{Graph, Node, Simulation, Simulator};
use graphex_mcmc::{
    Chain, Draw, Error, Hmc, IntensityBand, Loops, Model, Posterior, Prediction, Predictor, Sampler,
};
use std::sync::Arc;

pub(crate) trait AnyFamily: Send + Sync {
    /// Its parameters and reported degrees.
    fn names(&self) -> Absent;

    /// The parameters that the Hamiltonian sampler needs fixed; `None` if it does not apply.
    fn fixed_under_hmc(&self) -> Option<&'static [&'static str]>;

    fn engine(
        &self,
        priors: &Priors,
        loops: Loops,
        degrees: &[u32],
    ) -> Result<Arc<dyn Engine>, Error>;

    /// The outer error is of the values, and the inner one of the simulation.
    fn simulate(
        &self,
        values: &[f64],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Result<Simulation, graphex::Error>, crm_core::Error>;
}

/// What it takes to read a model's stored chains, which the family itself is not needed for.
pub(crate) trait Joiner {
    fn estimated(&self) -> Vec<&'static str>;

    fn derived(&self) -> Vec<&'static str>;

    fn join(&self, traced: Vec<Node>, chains: Vec<Chain>) -> Result<Posterior, Error>;
}

impl<F> Joiner for Model<F> {
    fn estimated(&self) -> Vec<&'static str> {
        self.estimated()
    }

    fn derived(&self) -> Vec<&'static str> {
        self.derived()
    }

    fn join(&self, traced: Vec<Node>, chains: Vec<Chain>) -> Result<Posterior, Error> {
        Posterior::from_chains(self, traced, chains)
    }
}

impl Outline {
    pub(crate) fn joiner(&self, priors: &Priors) -> Result<Box<dyn Joiner>, String> {
        let model = priors::apply(Model::new(self.family()?), priors);
        Ok(Box::new(model.map_err(|error| error.to_string())?))
    }
}

/// A family with its priors.
pub(crate) trait Engine: Send + Sync {
    fn joiner(&self) -> &dyn Joiner;

    /// Whether the draw names a member of the family.
    fn admits(&self, draw: &Draw) -> Result<(), Error>;

    fn traced(&self, sampler: &Sampler, graph: &Graph) -> Vec<Node>;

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

    fn intensity(
        &self,
        posterior: &Posterior,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error>;
}

type Run<F> = fn(&Sampler, &Model<Shared<F>>, &Graph) -> Result<Posterior, Error>;

struct Erased<F> {
    family: Arc<F>,
    hmc: Option<(Run<F>, &'static [&'static str])>,
}

pub(super) fn erased(family: impl Family + Send + 'static) -> Arc<dyn AnyFamily> {
    Arc::new(Erased { family: Arc::new(family), hmc: None })
}

pub(super) fn erased_with_hmc<F: Family<Crm: GammaMixture> + Send + 'static>(
    family: F,
    fixed: &'static [&'static str],
) -> Arc<dyn AnyFamily> {
    let run: Run<F> = |sampler, model, graph| sampler.run_hmc(model, graph, Hmc::default());
    Arc::new(Erased { family: Arc::new(family), hmc: Some((run, fixed)) })
}

impl<F: Family + Send + 'static> AnyFamily for Erased<F> {
    fn names(&self) -> Absent {
        Absent {
            parameters: self.family.parameters().into(),
            degrees: self.family.reported_degrees(),
        }
    }

    fn fixed_under_hmc(&self) -> Option<&'static [&'static str]> {
        self.hmc.map(|(_, fixed)| fixed)
    }

    fn engine(
        &self,
        priors: &Priors,
        loops: Loops,
        degrees: &[u32],
    ) -> Result<Arc<dyn Engine>, Error> {
        let model = priors::apply(
            Model::new(Shared { family: self.family.clone(), degrees: degrees.into() }),
            priors,
        )?
        .loops(loops);
        Ok(Arc::new(Typed { model, hmc: self.hmc.map(|(run, _)| run) }))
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

struct Typed<F> {
    model: Model<Shared<F>>,
    hmc: Option<Run<F>>,
}

impl<F: Family + Send> Engine for Typed<F> {
    fn joiner(&self) -> &dyn Joiner {
        &self.model
    }

    fn admits(&self, draw: &Draw) -> Result<(), Error> {
        self.model.crm(draw).map(drop)
    }

    fn traced(&self, sampler: &Sampler, graph: &Graph) -> Vec<Node> {
        sampler.traced(&self.model, graph)
    }

    fn sample(
        &self,
        name: SamplerName,
        sampler: &Sampler,
        graph: &Graph,
    ) -> Result<Posterior, Error> {
        match (name, self.hmc) {
            (SamplerName::Collapsed, _) => sampler.run(&self.model, graph),
            (SamplerName::Hmc, Some(run)) => run(sampler, &self.model, graph),
            (SamplerName::Hmc, None) => Err(Error::Chains {
                reason: "the Hamiltonian sampler does not apply to this model",
            }),
        }
    }

    fn predict(
        &self,
        predictor: &Predictor,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Prediction, Error> {
        predictor.run_while(&self.model, posterior, go_on)
    }

    fn intensity(
        &self,
        posterior: &Posterior,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error> {
        self.model.intensity(posterior, degrees)
    }
}
