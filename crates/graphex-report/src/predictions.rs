//! Questions that a finished fit can still be asked, whether it is fresh or opened from a folder.

use crate::{
    at_draw::{PosteriorCrm, Simulated},
    error::{Error, Result},
    fit::Fit,
    folder::stored_fit::StoredFit,
    kind::Simulating,
    observer::Observer,
    seed::Stream,
};
use crm_core::{BoxedCrm, validate::positive};
use graphex::{Side, Simulator};
use graphex_io::Argument;
use graphex_mcmc::{Draw, Predictor};
use rand::seq::IteratorRandom;

/// The most numbers that one call for new species returns, which take 800 MB.
const MAX_COUNTS: usize = 100_000_000;

impl Fit {
    /// The CRM at one of the [posterior's draws](graphex_mcmc::Posterior::draws). A two-mode network
    /// has one for each `side`, and other data take `None`.
    ///
    /// ```
    /// use crm_core::prelude::*;
    /// use graphex_report::{Data, Options};
    ///
    /// let spectrum = graphex_mcmc::Spectrum::new([(1, 120), (2, 40), (3, 21), (5, 12), (40, 2)])?;
    /// let mut options = Options::new(1);
    /// (options.draws, options.report) = (50, false);
    /// let fit = graphex_report::fit(Data::species("moths", spectrum), &"ggp".parse()?, &options, &())?;
    ///
    /// for draw in fit.posterior().draws().step_by(50) {
    ///     let unseen = fit.posterior_crm(draw, None)?.unseen()?;
    ///     println!("ψ(1) = {}; the unseen species weigh {}", fit.crm(draw, None)?.psi(1.0), unseen.mean());
    /// }
    /// let futures = fit.new_species(&[500, 5000], 1000, 1, &())?;
    /// let chance = futures.iter().filter(|future| future[0] > 100).count() as f64 / 1000.0;
    /// println!("500 more items bring over 100 new species with probability {chance}");
    /// # Ok::<(), graphex_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// The side does not suit the data; the draw is of another model; or the fit is of a family of
    /// your own, and was opened without it.
    pub fn crm(&self, draw: &Draw, side: Option<Side>) -> Result<BoxedCrm> {
        self.with_family()?.spec.crm(draw, self.place_of(side)?)
    }

    /// The values of that [CRM's](Self::crm) parameters, in its family's order, fixed ones included.
    ///
    /// # Errors
    /// The side does not suit the data, or the draw is of another model.
    pub fn values(&self, draw: &Draw, side: Option<Side>) -> Result<Vec<f64>> {
        self.analysis.stored.spec.values(draw, self.place_of(side)?)
    }

    /// That [CRM](Self::crm) given the data: what is still unseen, and the weights of what was seen.
    ///
    /// # Errors
    /// As [`crm`](Self::crm); or the data are a one-mode network or a multigraph, given which the
    /// weights are not independent.
    pub fn posterior_crm(&self, draw: &Draw, side: Option<Side>) -> Result<PosteriorCrm> {
        let stored = self.with_family()?;
        stored.kind().posterior_crm(stored.fitted(), draw, self.place_of(side)?)
    }

    /// Simulates `futures` continuations of a sample of species, at evenly spaced draws. Each has the
    /// number of new species among each number of `further` items or units.
    ///
    /// # Errors
    /// The data are a network; a size is past its limit; `futures` is not from 1 to 10⁶, or would give
    /// over 10⁸ numbers; the observer cancels the call; or as [`crm`](Self::crm).
    pub fn new_species(
        &self,
        further: &[u64],
        futures: usize,
        seed: u64,
        observer: &dyn Observer,
    ) -> Result<Vec<Vec<u64>>> {
        let most = (MAX_COUNTS / further.len().max(1)).min(1_000_000);
        if !(1..=most).contains(&futures) {
            let rule = format!("with {} further sizes it must be from 1 to {most}", further.len());
            return Err(Error::option(Argument::number("futures", futures), rule));
        }
        let (stored, predictor) = (self.with_family()?, Predictor::new(seed).graphs(futures));
        let go_on = || !observer.is_cancelled();
        let drawn = stored.kind().draw_new_species(stored.fitted(), further, predictor, &go_on)?;
        Ok(drawn.iter().map(|future| future.iter().map(|&count| count as u64).collect()).collect())
    }

    /// Simulates a new network from the posterior predictive distribution. The seed chooses a draw,
    /// and then the network, so a loop over seeds takes in the uncertainty of the parameters.
    ///
    /// `size` multiplies η, on each side. At 1 the network is like the one that was fitted, and at 2 it
    /// has about four times the edges.
    ///
    /// # Errors
    /// The data are not a network; the fit has no draws; `size` is not positive and finite; the network
    /// is past the simulator's limit; or as [`crm`](Self::crm).
    pub fn simulate(&self, size: f64, simulator: &Simulator, seed: u64) -> Result<Simulated> {
        positive("size", size).map_err(Error::usage)?;
        let (stored, rng) = (self.with_family()?, &mut Stream::Simulate.generator(seed));
        let draw = stored.posterior.draws().choose(rng);
        let draw = draw.ok_or_else(|| Error::usage("the fit has no draws"))?;
        stored.kind().simulate(Simulating { spec: &stored.spec, draw, size, simulator, rng })
    }

    fn with_family(&self) -> Result<&StoredFit> {
        let stored = &self.analysis.stored;
        if !stored.spec.has_members() {
            return Err(Error::Usage(format!(
                "the model {} is not built in; open the fit again, and give its family in {}",
                stored.spec.name,
                Argument::named("models")
            )));
        }
        Ok(stored)
    }

    /// Which of the model's CRMs is that of this side.
    fn place_of(&self, side: Option<Side>) -> Result<usize> {
        match (self.analysis.stored.info().structure.sides.len(), side) {
            (1, None) | (2, Some(Side::First)) => Ok(0),
            (2, Some(Side::Second)) => Ok(1),
            (1, _) => Err(Error::usage("only a two-mode network has sides")),
            _ => Err(Error::usage("a two-mode network has a CRM for each side; give side 1 or 2")),
        }
    }
}
