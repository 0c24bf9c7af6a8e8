//! What the rest of the crate asks of a kind of data.

use super::statistic::Statistic;
use crate::{
    at_draw::{PosteriorCrm, Simulated},
    data::KeptData,
    error::{self, Result},
    model::{ModelSpec, Structure},
    plot::{Figure, Style},
    summary::{Finding, Settings, Summary},
    text_table::TextTable,
    words::Words,
};
use crm_core::{BoxedCrm, Crm};
use graphex::Simulator;
use graphex_io::Argument;
use graphex_mcmc::{Degrees, Draw, Error, IntensityBand, Posterior, Prediction, Predictor};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use std::{
    borrow::Cow,
    io::{self, Write},
};

/// A kind of data, once it has been fitted. It is implemented by the kind's shape, which is the part of
/// `summary.json` that gives its sizes.
pub(crate) trait DataKind {
    /// The checksum of the data as read, which merged chains must share.
    fn checksum(&self) -> &str;

    /// All of the data that merged chains must share, if the checksum leaves something out.
    fn identity(&self) -> Value {
        self.checksum().into()
    }

    /// Such as "12 nodes" and "30 edges".
    fn sizes(&self) -> [String; 2];

    /// The options that another command must repeat to be about the same data.
    fn arguments(&self, settings: &Settings) -> Vec<Argument>;

    /// The observed distributions that the predictive check is of. Those of the model's sides come first.
    fn observed(&self, fit: Fitted<'_>) -> Vec<Degrees>;

    /// A prediction of each [`observed`](Self::observed) distribution.
    fn predict(
        &self,
        fit: Fitted<'_>,
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Prediction>, Error>;

    /// The posterior intensity of one side, counted from 0, at these expected degrees.
    fn intensity(
        &self,
        fit: Fitted<'_>,
        side: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error>;

    /// Adds what it predicts of more data to the summary. `further` is empty unless it was given.
    fn forecast(
        &self,
        _fit: Fitted<'_>,
        _further: &[u64],
        _predictor: Predictor,
        _go_on: GoOn<'_>,
        _summary: &mut Summary,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Takes that forecast from an `earlier` summary of the same draws, where the family is not at hand.
    fn carry_over(&self, _earlier: &Value, _summary: &mut Summary) {}

    /// The CRM of one side given the data, at a draw.
    fn posterior_crm(&self, _fit: Fitted<'_>, _draw: &Draw, _side: usize) -> Result<PosteriorCrm> {
        Err(error::Error::usage(
            "given a one-mode network the weights are not independent, so there is no posterior CRM; \
             a draw has w_star and the traced nodes' weights",
        ))
    }

    /// Futures of the sample, each with its new species among each number of `further` observations.
    fn draw_new_species(
        &self,
        _fit: Fitted<'_>,
        _further: &[u64],
        _predictor: Predictor,
        _go_on: GoOn<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        Err(error::Error::usage("the fit is of a network, which has no new species"))
    }

    /// A new network from the CRMs of one draw.
    fn simulate(&self, _request: Simulating<'_>) -> Result<Simulated> {
        Err(error::Error::usage("the fit is of species, so it cannot simulate a network"))
    }

    /// Its own lines of the verdict, after those on convergence and fit.
    fn findings(&self, _summary: &Summary) -> Vec<Finding> {
        Vec::new()
    }

    /// Its own results, for the terminal and the top of the report.
    fn section(&self, _summary: &Summary) -> Option<Section> {
        None
    }
}

/// What is the same for all data of a kind, and so is known before any are read.
pub(crate) struct KindInfo {
    /// Its name in messages, such as "species counts".
    pub name: &'static str,
    /// The subcommand that fits it.
    pub command: &'static str,
    pub words: Words,
    pub structure: Structure,
    /// Which of the options that not every kind has are open to it.
    pub options: &'static [KindOption],
    /// Whether its likelihood vanishes as the rate η goes to 0, so that the prior 1/η is safe.
    pub bounds_the_rate: bool,
    /// The rows of its predictive check.
    pub statistics: &'static [Statistic],
    /// `None` if it makes no [forecast](DataKind::forecast).
    pub forecast: Option<ForecastInfo>,
    /// The oldest format of the fit folder that can hold it.
    pub format_version: u64,
    /// Where a folder stores [`KeptData::file`]. The shape's [checksum](DataKind::checksum) is that file's.
    pub stored_file: Option<CsvFile>,
    /// The tables that a folder gets besides `draws.csv`.
    pub tables: &'static [ResultTable],
}

/// What is known of a kind's forecast before it is made.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ForecastInfo {
    /// What it is called, should it fail.
    pub name: &'static str,
    /// The most further observations that it can be asked about.
    pub max_further: u64,
}

impl KindInfo {
    pub(crate) fn takes(&self, option: KindOption) -> bool {
        self.options.contains(&option)
    }
}

/// An option that only some kinds of data have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum KindOption {
    Hmc,
    ModelledLoops,
    Trace,
    PredictiveMaxEdges,
    /// Models can be compared on a held-out part.
    Compare,
}

/// A file in the fit folder. Its header tells it from a user's file of the same name.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CsvFile {
    pub name: &'static str,
    pub header: &'static str,
}

/// A table that is derived from a fit, such as each node's weight.
pub(crate) struct ResultTable {
    pub file: CsvFile,
    pub write: fn(Fitted<'_>, &mut dyn Write) -> io::Result<()>,
}

/// A fit, as a kind's methods see it.
#[derive(Clone, Copy)]
pub(crate) struct Fitted<'a> {
    pub spec: &'a ModelSpec,
    pub data: &'a KeptData,
    pub posterior: &'a Posterior,
}

/// What to simulate a network from.
pub(crate) struct Simulating<'a> {
    pub spec: &'a ModelSpec,
    pub draw: &'a Draw,
    /// The factor on η.
    pub size: f64,
    pub simulator: &'a Simulator,
    pub rng: &'a mut Xoshiro256PlusPlus,
}

impl Simulating<'_> {
    /// One side's CRM, at the size that is wanted.
    pub(crate) fn crm(&self, side: usize) -> Result<BoxedCrm> {
        let crm = self.spec.crm(self.draw, side)?.rate(self.size).map_err(Error::from)?;
        Ok(BoxedCrm::new(crm))
    }
}

/// Asked before each step of a prediction, which ends once the answer is `false`.
pub(crate) type GoOn<'a> = &'a (dyn Fn() -> bool + Sync);

/// Draws figures once the style of the page is known.
type DrawFigures = Box<dyn Fn(&Style) -> Vec<Figure>>;

/// A kind's own part of the report. A terminal shows only its table.
pub(crate) struct Section {
    pub heading: &'static str,
    pub table: TextTable,
    pub figures: DrawFigures,
    /// It goes under the figures, or under the table if there are none.
    pub caption: Cow<'static, str>,
}
