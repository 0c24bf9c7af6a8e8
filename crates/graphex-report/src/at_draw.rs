//! What a fit gives at one posterior draw.

use crate::error::Result;
use crm_core::{BoxedCrm, Crm, DegreeClass, Sampling, validate::at_most};
use graphex::{Multigraph, Simulation, TwoModeSimulation};
use graphex_mcmc::{Error, PosteriorFeatures};
use rand::Rng;

/// The CRM given the data, from [`Fit::posterior_crm`](crate::Fit::posterior_crm).
///
/// It is the sum of independent parts: the CRM of the species or nodes that are
/// [not yet seen](Self::unseen), and one atom [for each that was seen](Self::draw_ln_weights).
#[derive(Debug, Clone)]
pub struct PosteriorCrm {
    prior: BoxedCrm,
    tilt: f64,
    /// In presence and absence, a seen weight has another law than under counts.
    features: Option<PosteriorFeatures<BoxedCrm>>,
}

impl PosteriorCrm {
    pub(crate) fn of_counts(prior: BoxedCrm, tilt: f64) -> Self {
        Self { prior, tilt, features: None }
    }

    pub(crate) fn of_units(
        prior: BoxedCrm,
        units: u64,
        features: PosteriorFeatures<BoxedCrm>,
    ) -> Self {
        Self { prior, tilt: units as f64, features: Some(features) }
    }

    /// The u for which an atom of weight w has gone unseen with chance e^{−uw}. For presence and
    /// absence it is the number of units. For other data it is drawn with the parameters.
    pub fn tilt(&self) -> f64 {
        self.tilt
    }

    /// The CRM of what is not yet seen, with intensity e^{−uw} ρ(w).
    ///
    /// # Errors
    /// u is not finite.
    pub fn unseen(&self) -> Result<BoxedCrm> {
        Ok(BoxedCrm::new(self.prior.clone().tilt(self.tilt).map_err(Error::from)?))
    }

    /// Fills `out` with independent draws of ln w for a species that was seen `frequency` times, or
    /// in so many units. For a node of a two-mode network, `frequency` is its degree with the repeats
    /// that the network hides, of which a node of low degree has few.
    ///
    /// # Errors
    /// The frequency is 0, or above the units; `out` is longer than 4·10⁹; or the CRM fails.
    pub fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        frequency: u32,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result {
        if let Some(features) = &self.features {
            return Ok(features.draw_ln_weights(frequency.into(), rng, out)?);
        }
        let drawn = at_most("the number of weights", out.len() as f64, 4e9).and_then(|count| {
            let class = DegreeClass { degree: frequency, count: count as u32 };
            self.prior.draw_ln_weights(&[class], self.tilt, rng, out)
        });
        Ok(drawn.map_err(Error::from)?)
    }
}

/// A network from [`Fit::simulate`](crate::Fit::simulate), of the kind that was fitted.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Simulated {
    /// A graph. It has its loops, whether or not the fit ignored loops.
    Graph(Simulation),
    /// A multigraph, likewise.
    Multigraph(Simulation<Multigraph>),
    /// A two-mode network. Its weights are in a unit in which λ is 2.
    TwoMode(TwoModeSimulation),
}
