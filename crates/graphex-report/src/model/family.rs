//! A family with its type erased. Only a graph's sampler is compiled once per family, as its speed
//! rests on that; other kinds of data use boxed CRMs.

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

    fn graph_model(
        &self,
        priors: &Priors,
        loops: Loops,
        degrees: &[u32],
    ) -> Result<Box<dyn GraphModel>, Error>;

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
type Run<F> = fn(&Sampler, &Own<F>, &Graph) -> Result<Posterior, Error>;

struct Erased<F: Family> {
    family: Arc<F>,
    hmc: Option<(Run<F>, &'static [&'static str])>,
}

pub(super) fn erased(family: impl Family<Crm: Send> + Send + 'static) -> Arc<dyn AnyFamily> {
    Arc::new(Erased { family: Arc::new(family), hmc: None })
}

pub(super) fn erased_with_hmc<F: Family<Crm: GammaMixture + Send> + Send + 'static>(
    family: F,
    fixed: &'static [&'static str],
) -> Arc<dyn AnyFamily> {
    let run: Run<F> = |sampler, model, graph| sampler.run_hmc(model, graph, Hmc::default());
    Arc::new(Erased { family: Arc::new(family), hmc: Some((run, fixed)) })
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
    ) -> Result<Box<dyn GraphModel>, Error> {
        let model = Model::new(Shared::new(self.family.clone(), degrees, |crm| crm)).loops(loops);
        Ok(Box::new(Typed::<F> {
            model: priors::apply(model, priors)?,
            hmc: self.hmc.map(|(run, _)| run),
        }))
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

struct Typed<F: Family> {
    model: Own<F>,
    hmc: Option<Run<F>>,
}

impl<F: Family + Send> GraphModel for Typed<F> {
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
}
