//! A named model's members, for `graphex simulate`.

use super::{named::NamedModel, priors};
use crate::{
    error::{Error, Result},
    seed::Stream,
};
use crm_core::{BoxedCrm, Family, Parameter};
use graphex::{Simulation, Simulator, TwoModeSimulation};
use graphex_io::Argument;

impl NamedModel {
    /// Every parameter with its value, in the family's order: the value given, or else its default.
    ///
    /// # Errors
    /// A name is unknown or repeated, or a parameter with no default has no value.
    #[doc(hidden)]
    pub fn values(&self, given: &[(&str, f64)]) -> Result<Vec<(&'static str, f64)>> {
        let parameters = self.family(None)?.parameters().to_vec();
        let (known, names): (Vec<_>, Vec<_>) = (
            parameters.iter().map(|own| own.name).collect(),
            given.iter().map(|given| given.0).collect(),
        );
        priors::check_names(self.name(), &known, &names)?;
        let value = |&Parameter { name, fixed, .. }| {
            let value = given.iter().find(|given| given.0 == name).map(|given| given.1).or(fixed);
            let missing =
                || Error::Usage(format!("the model {self} needs {}", Argument::named(name)));
            Ok((name, value.ok_or_else(missing)?))
        };
        parameters.iter().map(value).collect()
    }

    /// The graph that `graphex simulate` draws with these [`values`](Self::values) and this seed.
    ///
    /// # Errors
    /// The values name no member of the family, or the simulator refuses the graph.
    #[doc(hidden)]
    pub fn simulate(
        &self,
        given: &[(&str, f64)],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Simulation> {
        Ok(simulator.graph(&self.crm(given)?, &mut Stream::Simulate.generator(seed))?)
    }

    /// The CRM with these [`values`](Self::values).
    fn crm(&self, given: &[(&str, f64)]) -> Result<BoxedCrm> {
        let values: Vec<_> = self.values(given)?.into_iter().map(|(_, value)| value).collect();
        self.family(None)?.build(&values).map_err(Error::usage)
    }

    /// The network that `graphex simulate --two-mode` draws with each side's [`values`](Self::values).
    ///
    /// # Errors
    /// As [`simulate`](Self::simulate), or λ is not positive and finite.
    #[doc(hidden)]
    pub fn simulate_two_mode(
        &self,
        [first, second]: [&[(&str, f64)]; 2],
        lambda: f64,
        simulator: &Simulator,
        seed: u64,
    ) -> Result<TwoModeSimulation> {
        crm_core::validate::positive("lambda", lambda).map_err(Error::usage)?;
        Ok(simulator.two_mode(
            &self.crm(first)?,
            &self.crm(second)?,
            lambda,
            &mut Stream::Simulate.generator(seed),
        )?)
    }
}
