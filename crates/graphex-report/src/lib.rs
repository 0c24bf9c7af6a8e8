#![doc = include_str!("../README.md")]

mod analysis;
mod checksum;
mod comparison;
mod dataset;
mod error;
mod fit;
mod folder;
mod html;
mod model;
mod network;
#[doc(hidden)]
pub mod number;
mod observer;
mod options;
mod plot;
mod reopen;
mod seed;
mod summary;
mod warning;

pub use comparison::{Comparison, ComparisonSummary, Design, Rank, Size, SplitSummary, compare};
pub use dataset::{Dataset, NetworkShape, Shape, Source};
pub use error::Error;
pub use fit::{Fit, fit};
pub use folder::{NodeRow, Settings};
pub use model::{NamedModel, StoredLadder};
pub use network::Data;
pub use observer::{Observer, Stage};
pub use options::{LoopsName, Options, PredictiveOptions, SamplerName};
pub use plot::Figure;
pub use reopen::{Outcome, ReportOptions, open, report};
pub use seed::random_seed;
#[doc(hidden)]
pub use summary::advice::shell_word;
pub use summary::{
    ChainState, DegreeRange, Estimate, Finding, IntensityPoint, Interval, Predictive, Scores,
    Summary, Tone,
};
pub use warning::{Warning, WarningKind};
