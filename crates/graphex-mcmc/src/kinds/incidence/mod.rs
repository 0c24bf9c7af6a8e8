//! Presence and absence: which of n units, such as plots or genomes, have which features, such as
//! species or variants.
//!
//! Each unit has an atom's feature with a chance that `presence` gives. The likelihood is a product of
//! integrals, which `moments` takes all at once, and `sweep` samples the parameters under it.
//! `sum_of_parts` gives the gradient of a family that is a sum of parts, as the flexible one is.
//! `posterior_crm` is the CRM at one draw, from which new features are predicted.

mod moments;
mod posterior_crm;
mod presence;
mod sum_of_parts;
mod sweep;

pub use posterior_crm::PosteriorFeatures;
pub use presence::Presence;

use super::Data;
use crate::{
    Degrees, Draw, Error, Model, NewSpecies, Posterior, Prediction, Predictor, Sampler, Spectrum,
    error::within,
    model::{Derived, EXPOSURE, Kind},
    predictive::ReplicateSize,
    sampler::{ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::{Family, Laplace, validate::at_most};
use moments::Moments;
use sweep::{IncidenceSweep, Integrals};

pub(super) const KIND: Kind =
    Kind { name: "presence and absence", identifies_scale: true, reports_w_star: false, sides: 1 };
pub(super) const BUFFET_KIND: Kind =
    Kind { name: "presence and absence in the Indian buffet form", ..KIND };

/// Presence and absence: how many features are in one of the units, in two of them, and so on.
///
/// ```
/// use graphex_mcmc::{Incidence, Spectrum};
///
/// // Of 50 plots, four species were found in 1, 1, 7 and 50.
/// let plots = Incidence::new(Spectrum::from_counts([1, 1, 7, 50])?, 50)?;
/// assert_eq!((plots.units(), plots.spectrum().species()), (50, 4));
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Incidence {
    spectrum: Spectrum,
    units: u64,
}

impl Incidence {
    /// The most units.
    pub const MAX_UNITS: u64 = 1_000_000;

    /// From a spectrum whose frequencies are numbers of units. `units` counts empty ones too.
    ///
    /// # Errors
    /// There are more units than [`MAX_UNITS`](Self::MAX_UNITS), or fewer than a frequency.
    pub fn new(spectrum: Spectrum, units: u64) -> Result<Self, Error> {
        at_most("the number of units", units as f64, Self::MAX_UNITS as f64)?;
        let largest = spectrum.max_frequency();
        let rule = "at most the number of units";
        crm_core::Error::require("a frequency", largest as f64, largest <= units, rule)?;
        Ok(Self { spectrum, units })
    }

    /// The number of features that have each frequency.
    pub fn spectrum(&self) -> &Spectrum {
        &self.spectrum
    }

    /// The number of units.
    pub fn units(&self) -> u64 {
        self.units
    }

    /// The mean number of features among a random choice of `units` of the units: the rarefaction
    /// curve, which needs no model. `None` if there are not that many.
    pub fn rarefied(&self, units: u64) -> Option<f64> {
        self.spectrum.found_among(units, self.units)
    }

    /// The log likelihood of a CRM, up to a term that does not depend on it.
    ///
    /// # Formula
    /// With fₘ features in exactly m of the n units, ln L = −Ψ(n) + Σ fₘ ln I(m, n), in the notation of
    /// [`Presence`]. Each ln I is right to 1e-9.
    ///
    /// # Errors
    /// As [`Presence::mean_features`].
    pub fn ln_likelihood<C: Laplace>(&self, crm: &C, presence: Presence) -> Result<f64, Error> {
        Ok(Moments::new(presence, self.units as f64, &self.spectrum.classes).ln_likelihood(crm)?)
    }
}

impl<F: Family> Data<F> for Incidence {
    const KIND: Kind = KIND;
    type Prepared = Integrals;
    type Replicate = [Degrees; 1];

    fn check_model(model: &Model<F>) -> Result<(), Error> {
        model.presence().map(drop)
    }

    fn prepare(&self, model: &Model<F>, sampler: &Sampler) -> Result<Integrals, Error> {
        sampler.check(0)?;
        Ok(Integrals::new(model.presence()?, self, &model.family))
    }

    fn start<'a>(
        integrals: &'a Integrals,
        model: &'a Model<F>,
        setup: ChainSetup<'a>,
    ) -> Result<impl Kernel, Error> {
        IncidenceSweep::start(model, integrals, setup)
    }

    fn replicate(
        model: &Model<F>,
        draw: &Draw,
        size: ReplicateSize,
        rng: &mut Generator,
    ) -> Result<Option<Self::Replicate>, Error> {
        let pairs =
            model.posterior_features(draw)?.draw_replicate(size.rate, size.max_edges, rng)?;
        Ok(pairs.map(|pairs| [Degrees::of_partition(pairs)]))
    }
}

impl<F: Family> Model<F> {
    /// The model of presence and absence: each unit has each atom's feature, independently, with the
    /// chance that `presence` gives.
    ///
    /// Such data identify the unit of weight, so the priors are those of [`new`](Self::new).
    pub fn incidence(family: F, presence: Presence) -> Self {
        let kind = if presence == Presence::Poisson { KIND } else { BUFFET_KIND };
        let (own, counts) =
            (Derived::reported("new_per_unit"), Derived::counts(&family, "frequency"));
        Self::of_kind(kind, family, [&[own], &counts[..], &[Derived::kept(EXPOSURE)]].concat())
    }

    /// The posterior CRM at a draw from a fit of presence and absence.
    ///
    /// # Errors
    /// This is not a model of presence and absence, or the draw is not one of it.
    pub fn posterior_features(&self, draw: &Draw) -> Result<PosteriorFeatures<F::Crm>, Error> {
        let (presence, crm) = (self.presence()?, self.crm(draw)?);
        let units = self.derived_value(draw, EXPOSURE)?;
        let is_valid = (1.0..=Incidence::MAX_UNITS as f64).contains(&units);
        crm_core::Error::require("a draw's exposure", units, is_valid, "a number of units")?;
        Ok(PosteriorFeatures { presence: presence.check(&crm)?, crm, units })
    }

    /// The form of a model of presence and absence.
    fn presence(&self) -> Result<Presence, Error> {
        match self.kind {
            BUFFET_KIND => self.check(BUFFET_KIND).map(|()| Presence::IndianBuffet),
            _ => self.check(KIND).map(|()| Presence::Poisson),
        }
    }
}

impl Sampler<'_> {
    /// Samples a [model of presence and absence](Model::incidence). Time and memory depend on the
    /// distinct frequencies and on the root of the units, and not on the features.
    ///
    /// The flexible family has a quick gradient. So does any other that supplies a
    /// [gradient](Family::gradient) and is a sum of parts, with their log masses as its
    /// [coefficients](crm_core::Parameter::coefficient) and one more parameter in (0, 1). Other
    /// families of over 12 parameters are differentiated numerically, which is slow.
    ///
    /// ```
    /// use crm_mgg::GeneralizedGammaFamily;
    /// use graphex_mcmc::{Incidence, Model, Predictor, Presence, Sampler, Spectrum};
    ///
    /// let plots = Incidence::new(Spectrum::new([(1, 60), (2, 22), (3, 11), (6, 7), (15, 2)])?, 20)?;
    /// let model = Model::incidence(GeneralizedGammaFamily, Presence::Poisson);
    /// let posterior = Sampler::new(1).chains(2).draws(200).run_incidence(&model, &plots)?;
    /// let new = &Predictor::new(1).new_features(&model, &posterior, &[30], 1, &|| true)?[0];
    /// println!("30 more plots: {} new species, {} of them in one plot", new.all.median, new.rare.median);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The model is not of presence and absence; a setting is past a limit; no parameters give the
    /// data a positive likelihood; the Indian buffet form is given weights above 1; or the CRM fails.
    pub fn run_incidence<F: Family>(
        &self,
        model: &Model<F>,
        data: &Incidence,
    ) -> Result<Posterior, Error> {
        self.sample(model, data)
    }
}

/// The features not yet seen that further units will have.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct NewFeatures {
    /// All of them.
    pub all: NewSpecies,
    /// Those that are in no more of the further units than the limit given.
    pub rare: NewSpecies,
    /// Those that are in exactly 1, 2, … of them, as far as that limit.
    pub by_frequency: Vec<NewSpecies>,
}

impl NewFeatures {
    /// The most further units that can be predicted.
    pub const MAX_FURTHER: u64 = 1_000_000_000;

    fn stops(further: &[u64]) -> Result<Vec<u64>, Error> {
        NewSpecies::stops("the number of further units", further, Self::MAX_FURTHER)
    }
}

impl Predictor {
    /// Simulates the spectra of as many fresh units as were fitted, to check the data's against. The
    /// [rate](Self::rate) multiplies η, and the [limit](Self::max_edges) is on the mean number of
    /// features. `go_on` is as in [`run_while`](Self::run_while).
    ///
    /// # Errors
    /// The model is not of presence and absence, or as [`run_while`](Self::run_while).
    pub fn run_incidence<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Prediction, Error> {
        let [prediction] = self.predict::<F, Incidence, 1>(model, posterior, go_on)?;
        Ok(prediction)
    }

    /// Predicts the new features among each number of `further` units. A new feature is rare if at
    /// most `rare_up_to` of those units have it.
    ///
    /// It simulates as many futures as [`graphs`](Self::graphs) says, and asks `go_on` before each.
    /// Their cost does not grow with the units.
    ///
    /// # Errors
    /// The model is not of presence and absence; the posterior has no draws, or is not of this model;
    /// there are under 2 futures, or over [`NewFeatures::MAX_FURTHER`] further units; `rare_up_to` is
    /// above 100; the CRM fails; or [`Error::Cancelled`] once `go_on` answers `false`.
    pub fn new_features<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        further: &[u64],
        rare_up_to: u32,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<NewFeatures>, Error> {
        let frequencies = within("the largest rare frequency", rare_up_to as usize, 0, 100)?;
        let stops = NewFeatures::stops(further)?;
        let futures = self.each_draw(posterior, go_on, |draw, rng| {
            model.posterior_features(draw)?.draw_future(&stops, rare_up_to, rng)
        })?;
        let summarise = |&further: &u64| {
            let stop = stops.partition_point(|&stop| stop < further);
            let of = |count: &dyn Fn(&_) -> f64| {
                NewSpecies::of_futures(further, futures.iter().map(|future| count(&future[stop])))
            };
            let by_frequency = (0..frequencies).map(|k| of(&|(_, rare)| rare[k]));
            Ok(NewFeatures {
                all: of(&|(all, _)| *all)?,
                rare: of(&|(_, rare)| rare.iter().fold(0.0, |sum, count| sum + count))?,
                by_frequency: by_frequency.collect::<Result<_, _>>()?,
            })
        };
        further.iter().map(summarise).collect()
    }

    /// The futures that [`new_features`](Self::new_features) summarises. Each has the number of new
    /// features among each number of `further` units, so it is one path of the accumulation curve.
    ///
    /// # Errors
    /// As [`new_features`](Self::new_features), though one future will do.
    pub fn draw_new_features<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        further: &[u64],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Vec<f64>>, Error> {
        let stops = NewFeatures::stops(further)?;
        self.each_draw(posterior, go_on, |draw, rng| {
            let future = model.posterior_features(draw)?.draw_future(&stops, 0, rng)?;
            let count = |&units: &u64| future[stops.partition_point(|&stop| stop < units)].0;
            Ok(further.iter().map(count).collect())
        })
    }
}
