#![doc = include_str!("../README.md")]

// The modules are in layers, and none uses a later layer.
//
// Values, and their plain forms as text:
mod checksum;
mod error;
mod number;
mod observer;
mod options;
mod seed;
mod terminal;
mod text_table;
mod warning;
mod words;

// What a fit is made of, and what it says:
mod at_draw;
mod model;
mod nodes;
mod plot;
mod summary;

// The data, and all that depends on their kind:
mod data;
mod kind;
mod reading;

// Running, storing and checking a fit:
mod analysis;
mod check;
mod folder;
mod sampling;

// Putting it into words:
mod html;
mod text;

// The calls that a user makes:
mod communities;
mod comparison;
mod fit;
mod forecast;
mod predictions;
mod reopen;

#[doc(hidden)]
pub mod internal;

#[cfg(any(doc, doctest))]
pub mod guides;

pub use at_draw::{PosteriorCrm, Simulated};
pub use communities::{CommunityFit, CommunityOptions, communities};
pub use comparison::{Comparison, ComparisonSummary, Design, Rank, Size, SplitSummary, compare};
pub use data::Data;
pub use error::Error;
pub use fit::{Fit, fit};
pub use forecast::{
    BacktestScore, BacktestSummary, ChanceSeen, ChaoPoint, CoverageTarget, ForecastOptions,
    ForecastSummary, ModelForecast, SpeciesForecast, TotalSpecies, forecast,
};
pub use kind::Reading;
pub use model::{NamedModel, StoredLadder};
pub use nodes::NodeRow;
pub use observer::{Observer, Stage};
pub use options::{LoopsName, Options, PredictiveOptions, SamplerName};
pub use plot::Figure;
pub use reopen::{Outcome, ReportOptions, open, report};
pub use seed::random_seed;
pub use summary::{
    AccumulationPoint, ChainState, Dataset, DegreeRange, Estimate, Finding, IncidenceLayout,
    IncidenceShape, IntensityPoint, Interval, Kind, MultigraphShape, NetworkShape, NewSpecies,
    Predictive, Scores, Settings, Shape, Source, SpeciesShape, Summary, Tone, TwoModeShape,
};
pub use summary::{
    CommunityEvidence, CommunityRow, CommunitySummary, HoldoutSummary, LinkAccuracy,
};
pub use warning::{Warning, WarningKind};
