//! `fit-forecast.json`: a forecast's sample, draws and backtest. It is its folder's only stored file.

use super::{files::Folder, names::FORECAST, staging::Staged, version::read_versioned};
use crate::{error::Result, summary::Dataset};
use graphex_forecast::Forecast;
use serde::{Deserialize, Serialize};

/// What was asked of a forecast. An empty list has its default.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Questions {
    pub further: Vec<u64>,
    pub coverage: Vec<f64>,
    pub seen: Vec<u64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredForecast {
    pub format_version: u64,
    pub program_version: String,
    pub seed: u64,
    pub input: Dataset,
    pub questions: Questions,
    pub forecast: Forecast,
}

/// That file, ready to take its name.
#[derive(Debug)]
pub(crate) struct StagedForecast(Staged);

impl StoredForecast {
    pub(crate) fn new(seed: u64, input: Dataset, questions: Questions, forecast: Forecast) -> Self {
        let program_version = env!("CARGO_PKG_VERSION").into();
        Self { format_version: 3, program_version, seed, input, questions, forecast }
    }

    pub(crate) fn read(folder: &Folder) -> Result<Self> {
        read_versioned(&folder.file(FORECAST))
    }

    /// It is written on one line, since it is almost all draws.
    pub(crate) fn stage(&self, folder: &Folder) -> Result<StagedForecast> {
        let staged = folder.stage(FORECAST, |output| {
            serde_json::to_writer(&mut *output, self)?;
            writeln!(output)
        });
        staged.map(StagedForecast)
    }
}

impl StagedForecast {
    pub(crate) fn create(self) -> Result {
        self.0.create()
    }
}
