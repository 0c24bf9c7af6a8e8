//! What a fit says, as plain values. These types are `summary.json`, key for key.
//!
//! `fit` has the [`Summary`] itself, and each other file one of its parts: the `dataset`, the `settings`,
//! the state of the chains (`completeness`), the `predictive` check, and the predictions of new
//! `species`. A `finding` is one line of the verdict. The modules `text` and `html` put them into words.
//! A search for `communities` has a summary of its own, made of the same parts.

mod communities;
pub(crate) mod completeness;
mod dataset;
mod finding;
mod fit;
mod predictive;
mod settings;
mod species;

pub use communities::{
    CommunityEvidence, CommunityRow, CommunitySummary, HoldoutSummary, LinkAccuracy,
};
pub use completeness::ChainState;
pub(crate) use dataset::Origin;
pub use dataset::{
    Dataset, IncidenceLayout, IncidenceShape, Kind, MultigraphShape, NetworkShape, Shape, Source,
    SpeciesShape, TwoModeShape,
};
pub use finding::{Finding, Tone};
pub(crate) use fit::json_text;
pub use fit::{Estimate, IntensityPoint, Summary};
pub(crate) use predictive::FEW_GRAPHS;
pub use predictive::{DegreeRange, Interval, Predictive, Scores};
pub use settings::Settings;
pub use species::{AccumulationPoint, NewSpecies};
