#![doc = include_str!("../README.md")]

mod analysis;
mod check;
mod checksum;
mod comparison;
mod data;
mod dataset;
mod error;
mod fit;
mod folder;
mod html;
#[doc(hidden)]
pub mod internal;
mod kind;
mod model;
mod number;
mod observer;
mod options;
mod plot;
mod reading;
mod reopen;
mod sampling;
mod seed;
mod species;
mod summary;
mod terminal;
mod warning;

pub use comparison::{Comparison, ComparisonSummary, Design, Rank, Size, SplitSummary, compare};
pub use data::Data;
pub use dataset::{Dataset, NetworkShape, Shape, Source, SpeciesShape, TwoModeShape};
pub use error::Error;
pub use fit::{Fit, fit};
pub use folder::{NodeRow, Settings};
pub use kind::Kind;
pub use model::{NamedModel, StoredLadder};
pub use observer::{Observer, Stage};
pub use options::{LoopsName, Options, PredictiveOptions, SamplerName};
pub use plot::Figure;
pub use reading::Reading;
pub use reopen::{Outcome, ReportOptions, open, report};
pub use seed::random_seed;
pub use summary::{
    AccumulationPoint, ChainState, DegreeRange, Estimate, Finding, IntensityPoint, Interval,
    NewSpecies, Predictive, Scores, Summary, Tone,
};
pub use warning::{Warning, WarningKind};
