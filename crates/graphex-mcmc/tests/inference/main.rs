//! The integration tests, as one program so that each sampler is compiled once.

mod agreement;
mod calibration;
mod diagnostics;
mod multigraphs;
mod networks;
mod runs;
mod species;
