//! Making a forecast, saving it and opening it.

use super::{
    options::{ForecastOptions, check_questions},
    page,
    summary::ForecastSummary,
};
use crate::{
    data::{Data, KeptData, SpeciesSample},
    error::{Error, Result},
    folder::{claim::Claim, derived::Derived, files::Folder, stored_forecast::StoredForecast},
    observer::{Observer, Stage},
    plot::Figure,
    summary::Dataset,
    warning::Warning,
};
use graphex_forecast::{Forecast, Sample};
use std::{borrow::Borrow, fmt, path::Path};

/// A forecast with its summary, from [`forecast`] or [`open`](crate::open).
pub struct SpeciesForecast {
    stored: StoredForecast,
    summary: ForecastSummary,
}

/// Forecasts the new species in larger samples, as `graphex forecast` does. The data are species counts,
/// or presence and absence. With [`ForecastOptions::output`] it writes the folder too.
///
/// # Errors
/// The options are not valid, the data are a network or a single item or unit, or the folder holds a
/// result or cannot be written. A cancelled call gives [`Error::Cancelled`], and writes nothing.
pub fn forecast(
    data: impl Borrow<Data>,
    options: &ForecastOptions,
    observer: &dyn Observer,
) -> Result<SpeciesForecast> {
    let (data, claim, forecaster) = (data.borrow(), options.claim()?, options.forecaster());
    let sample = sample_of(data)?;
    observer
        .on_stage(Stage::Sampling { model: "forecast", steps: forecaster.steps(&sample) as u64 });
    let made = forecaster.run_while(&sample, &|| !observer.is_cancelled(), &|| observer.on_step());
    let shape = data.observations.shape(&KeptData::default(), String::new());
    let input = Dataset { source: data.source.clone(), shape };
    let made = made.map_err(Error::of_forecast)?;
    let stored = StoredForecast::new(options.seed, input, options.questions(), made);
    let result = SpeciesForecast::new(stored, observer)?;
    claim.iter().try_for_each(|claim| result.write(claim))?;
    Ok(result)
}

fn sample_of(data: &Data) -> Result<Sample> {
    let refusal = || Error::usage("a forecast is of species counts, or of presence and absence");
    let SpeciesSample { spectrum, units, uniques } =
        data.observations.sample_of_species().ok_or_else(refusal)?;
    match (units, uniques) {
        (None, _) => Sample::items(spectrum.clone()),
        (Some(units), []) => Sample::units(spectrum.clone(), units),
        (Some(_), _) => Sample::units_with_uniques(spectrum.clone(), uniques),
    }
    .map_err(Error::of_forecast)
}

impl SpeciesForecast {
    fn new(stored: StoredForecast, observer: &dyn Observer) -> Result<Self> {
        observer.on_stage(Stage::Summarising);
        Ok(Self { summary: ForecastSummary::new(&stored, observer)?, stored })
    }

    /// `further` replaces the stored sizes, unless it is empty.
    pub(crate) fn open(folder: &Folder, further: &[u64], observer: &dyn Observer) -> Result<Self> {
        let mut stored = StoredForecast::read(folder)?;
        check_questions(&stored.questions).map_err(|reason| folder.path().unusable(reason))?;
        if !further.is_empty() {
            stored.questions.further = further.into();
        }
        Self::new(stored, observer)
    }

    /// Every number that is reported, and the warnings.
    pub fn summary(&self) -> &ForecastSummary {
        &self.summary
    }

    /// The forecast itself, to be asked of other sizes, frequencies and coverages.
    pub fn forecast(&self) -> &Forecast {
        &self.stored.forecast
    }

    /// The text of `report.html`.
    pub fn report(&self) -> String {
        page::new(&self.summary).finish()
    }

    /// Every figure of the report, in its order.
    pub fn figures(&self) -> Vec<Figure> {
        page::new(&self.summary).figures
    }

    /// One figure as SVG: `"accumulation"`, `"backtest"`, or a model's, such as `"learnt-curve"`.
    ///
    /// # Errors
    /// The report has no such figure. The message lists those it has.
    pub fn figure(&self, name: &str) -> Result<String> {
        page::new(&self.summary).into_figure(name)
    }

    /// Writes the folder that a forecast with [`ForecastOptions::output`] writes, and returns any
    /// warnings about it.
    ///
    /// # Errors
    /// The folder holds a result and `force` is not set, or it cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, force: bool) -> Result<Vec<Warning>> {
        let claim = Claim::whole(Folder::new(folder.as_ref()), force);
        claim.check(None)?;
        self.write(&claim).map(|()| Vec::new())
    }

    fn write(&self, claim: &Claim) -> Result {
        let (staged, derived) = (self.stored.stage(&claim.folder)?, self.derive(&claim.folder)?);
        claim.make_room()?;
        staged.create()?;
        derived.publish().map(drop)
    }

    pub(crate) fn derive(&self, folder: &Folder) -> Result<Derived> {
        let mut derived = Derived::default();
        derived.summary(folder, &self.summary, Some(&self.report()))?;
        Ok(derived)
    }
}

impl fmt::Debug for SpeciesForecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SpeciesForecast").field("summary", &self.summary).finish_non_exhaustive()
    }
}
