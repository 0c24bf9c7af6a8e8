//! Tests of the `graphex` binary, run as a user would.

#[cfg(unix)]
mod advice;
mod bad_input;
mod communities;
mod compare;
mod fit;
mod fixture;
mod forecast;
mod incidence;
mod labels;
mod merge;
mod models;
mod multigraph;
mod networks;
mod overwrite;
mod real_data;
mod report;
mod sandbox;
mod species;
#[cfg(target_os = "linux")]
mod system;
mod two_mode;
