//! The predictive check.

use crate::{CommunityModel, CommunityPosterior};
use crm_core::{Crm, Family};
use graphex::{Communities, Graph};
use graphex_mcmc::{
    Band, Degrees, Error, Prediction, Predictor,
    internal::{band, map_draws},
};

/// Graphs that are simulated from the posterior, with new nodes and new shares.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CommunityCheck {
    /// Their degrees. [`Prediction::check`] compares those with the observed graph's.
    pub degrees: Prediction,
    /// The observed graph's [transitivity](Graph::transitivity), beside theirs. It is `None` if the
    /// graph has none, or fewer than two of them have.
    pub transitivity: Option<Band>,
}

impl<F: Family> CommunityModel<F> {
    /// Simulates graphs from the posterior of `graph`, asking `go_on` before each.
    ///
    /// # Errors
    /// As [`Predictor::run_while`].
    pub fn check(
        &self,
        predictor: &Predictor,
        posterior: &CommunityPosterior,
        graph: &Graph,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<CommunityCheck, Error> {
        // Each draw of the CRM goes with the state that its chain kept last.
        let states = posterior.communities.chains.iter().flat_map(|chain| {
            let (draws, states) = (chain.draws.len(), &chain.states);
            (0..draws).map(move |draw| &states[draw * states.len() / draws])
        });
        let draws: Vec<_> = posterior.crm.draws().zip(states).collect();
        let (degrees, transitivities) =
            map_draws(predictor, &posterior.crm, go_on, |place, simulator, rate, rng| {
                let reason = "the communities are of another run";
                let &(draw, state) = draws.get(place).ok_or(Error::Chains { reason })?;
                let crm = self.degrees.crm(draw)?.rate(rate)?;
                let law = Communities::new(&state.concentrations, state.background.0)?;
                let drawn = Graph::from(simulator.communities(&crm, &law, rng)?.simulation.graph);
                Ok((Degrees::from(&drawn), drawn.transitivity()))
            })?;
        let predicted: Vec<_> = transitivities.into_iter().flatten().collect();
        let observed = graph.transitivity().filter(|_| predicted.len() >= 2);
        Ok(CommunityCheck { degrees, transitivity: observed.map(|value| band(value, &predicted)) })
    }
}
