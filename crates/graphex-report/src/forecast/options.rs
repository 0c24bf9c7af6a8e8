//! What a forecast is asked for.

use crate::{
    error::{Error, Result},
    folder::{claim::Claim, files::Folder, stored_forecast::Questions},
    options::{MAX_FURTHER, check_further},
};
use graphex_forecast::Forecaster;
use graphex_io::Argument;
use std::path::PathBuf;

/// The most target coverages, and the most frequencies.
const MOST: usize = 100;

/// The options of [`forecast`](crate::forecast). An empty list has its default.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ForecastOptions {
    /// A seed gives the same forecast on any number of threads.
    pub seed: u64,
    /// The numbers of further items or units; by default half, once, twice and ten times the sample.
    pub further: Vec<u64>,
    /// The coverages for which to find the further sample; by default 0.9, 0.95, 0.99 and 0.999.
    pub coverage: Vec<f64>,
    /// The frequencies r for the chance that the next item's species has been seen r times; by
    /// default 1 to 5. The frequency 0, a new species, is always among them.
    pub seen: Vec<u64>,
    /// The draws of each of a model's four chains.
    pub draws: usize,
    /// The number of threads; by default one per core.
    pub threads: Option<usize>,
    /// The folder to write; by default none.
    pub output: Option<PathBuf>,
    /// The file that was read, so that it is never replaced.
    pub input: Option<PathBuf>,
    /// Whether an earlier result in the folder may be replaced.
    pub force: bool,
}

impl ForecastOptions {
    /// The defaults, with this seed.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            further: Vec::new(),
            coverage: Vec::new(),
            seen: Vec::new(),
            draws: Forecaster::DRAWS,
            threads: None,
            output: None,
            input: None,
            force: false,
        }
    }

    /// Refuses what [`forecast`](crate::forecast) would refuse of any data, so that they need not be
    /// read first.
    ///
    /// # Errors
    /// An option is out of range, or the folder holds a result that must not be replaced.
    pub fn check(&self) -> Result {
        self.claim().map(drop)
    }

    pub(super) fn claim(&self) -> Result<Option<Claim>> {
        check_questions(&self.questions())?;
        self.forecaster().check().map_err(Error::usage)?;
        let claim = self.output.as_ref().map(|path| Claim::whole(Folder::new(path), self.force));
        claim.iter().try_for_each(|claim| claim.check(self.input.as_deref()))?;
        Ok(claim)
    }

    pub(super) fn forecaster(&self) -> Forecaster {
        let forecaster = Forecaster::new(self.seed).draws(self.draws);
        self.threads.into_iter().fold(forecaster, Forecaster::threads)
    }

    pub(super) fn questions(&self) -> Questions {
        let Self { further, coverage, seen, .. } = self.clone();
        Questions { further, coverage, seen }
    }
}

pub(super) fn check_questions(Questions { further, coverage, seen }: &Questions) -> Result {
    check_further(further, MAX_FURTHER)?;
    for (name, count) in [("coverage", coverage.len()), ("seen", seen.len())] {
        if count > MOST {
            let rule = format!("it has {count} numbers, and takes at most {MOST}");
            return Err(Error::option(Argument::named(name), rule));
        }
    }
    match coverage.iter().find(|&&target| !(target > 0.0 && target < 1.0)) {
        Some(target) => Err(Error::option(
            Argument::number("coverage", target),
            "it must be above 0 and below 1, as 0.95 is",
        )),
        None => Ok(()),
    }
}
