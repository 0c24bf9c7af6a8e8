//! What the Python and R packages share: the libraries behind plain names, numbers and columns.
//!
//! Nothing here knows either language. A binding converts its values to these, calls one function,
//! and converts the result back. The crate is private to the two packages, and may change in any release.
//!
//! | Module | Job |
//! |---|---|
//! | [`error`] | One error, sorted by what a language would raise |
//! | [`watch`] | Work on a thread, with progress and interruption |
//! | [`keywords`] | The command's flags, from a map of keywords |
//! | [`reading`] | How a file or a frame is to be read, and what was read |
//! | [`objects`] | Other libraries' graphs, and matrices, as data |
//! | [`measure`] | A CRM chosen at run time, and its functions |
//! | [`simulation`] | Simulated networks as arrays |
//! | [`task`] | Fitting, comparing and loading |
//! | [`forecast`] | Forecasting new species |
//! | [`outcome`] | A result, and all that can be had from it |
//! | [`communities`] | Overlapping communities and missing links |

#![allow(
    clippy::missing_errors_doc,
    reason = "every error is shown to a user, and none is handled"
)]

pub mod communities;
pub mod error;
pub mod forecast;
pub mod keywords;
pub mod measure;
pub mod objects;
pub mod outcome;
pub mod reading;
pub mod simulation;
pub mod task;
mod variation;
pub mod watch;
