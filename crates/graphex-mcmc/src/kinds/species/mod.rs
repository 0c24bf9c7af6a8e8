//! Species counts: items that are drawn from the normalised CRM, and counted by their atom.
//!
//! The data are a frequency `spectrum`, and `sweep` samples their posterior. `posterior_crm` is the
//! CRM at one draw, from which `accumulation` predicts new species and `replicate` a new sample.
//! Apart from any fit, `eppf` gives the probability of a partition and `clusters` the prior mean
//! number of species; both integrate with `log_integral`.

mod accumulation;
mod clusters;
mod eppf;
mod log_integral;
mod posterior_crm;
mod replicate;
mod spectrum;
mod sweep;

pub use clusters::mean_clusters;
pub use posterior_crm::PosteriorCrm;
pub use spectrum::Spectrum;

use super::Data;
use crate::{
    Degrees, Draw, Error, Model, Posterior, Sampler,
    model::{Derived, Kind},
    predictive::ReplicateSize,
    sampler::{ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::Family;
use sweep::SpeciesSweep;

pub(super) const KIND: Kind =
    Kind { name: "species counts", identifies_scale: false, reports_w_star: false, sides: 1 };

impl<F: Family> Data<F> for Spectrum {
    const KIND: Kind = KIND;
    type Prepared = Self;
    type Replicate = [Degrees; 1];

    fn prepare(&self, _: &Model<F>, sampler: &Sampler) -> Result<Self, Error> {
        sampler.check(0).map(|()| self.clone())
    }

    fn start<'a>(
        spectrum: &'a Self,
        model: &'a Model<F>,
        setup: ChainSetup<'a>,
    ) -> Result<impl Kernel, Error> {
        SpeciesSweep::start(model, spectrum, setup)
    }

    fn replicate(
        model: &Model<F>,
        draw: &Draw,
        size: ReplicateSize,
        rng: &mut Generator,
    ) -> Result<Option<Self::Replicate>, Error> {
        let pairs = replicate::draw_replicate(&model.posterior_crm(draw)?, size.rate, rng)?;
        Ok(Some([Degrees::of_partition(pairs)]))
    }
}

impl From<&Spectrum> for Degrees {
    fn from(spectrum: &Spectrum) -> Self {
        Self::of_partition(spectrum.pairs().map(|(m, species)| (m as usize, species as usize)))
    }
}

impl<F: Family> Model<F> {
    /// The model of species counts: items are drawn from the normalised CRM.
    ///
    /// Such data say nothing of the unit of weight, so the family's [scale](crm_core::Parameter::scale) is held
    /// at 1. The rate's default prior is `lognormal(0,10)`, since 1/η would leave the posterior
    /// improper.
    pub fn species(family: F) -> Self {
        let own = ["coverage", "chance_new"].map(Derived::reported);
        let counts = Derived::counts(&family, "frequency");
        Self::of_kind(KIND, family, [&own[..], &counts, &[Derived::kept("ln_u")]].concat())
    }
}

impl Sampler<'_> {
    /// Samples a [model of species counts](Model::species). Time and memory depend on the number of
    /// distinct frequencies, and not on the items.
    ///
    /// ```
    /// use crm_mgg::GeneralizedGammaFamily;
    /// use graphex_mcmc::{Model, Predictor, Sampler, Spectrum};
    ///
    /// let spectrum = Spectrum::new([(1, 120), (2, 40), (3, 21), (5, 12), (9, 5), (40, 2)])?;
    /// let model = Model::species(GeneralizedGammaFamily);
    /// let posterior = Sampler::new(1).run_species(&model, &spectrum)?;
    /// println!("{:?}", posterior.summary("coverage"));
    /// let new = Predictor::new(1).new_species(&model, &posterior, &spectrum, &[1000])?;
    /// println!("1,000 more items will bring {} to {} new species", new[0].lower, new[0].upper);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The model is not of species; a setting is past a limit; no parameters give the counts a
    /// positive likelihood; or the CRM fails.
    pub fn run_species<F: Family>(
        &self,
        model: &Model<F>,
        spectrum: &Spectrum,
    ) -> Result<Posterior, Error> {
        self.sample(model, spectrum)
    }
}
