//! A flexible model's ladder, as it is typed and as it is stored.

use crate::{
    error::{Error, Result},
    number::significant,
};
use crm_core::Ladder;
use graphex_io::Argument;
use serde::{Deserialize, Serialize};

/// The [`Ladder`] that a fit was made on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoredLadder {
    /// The expected degree of a node of weight 1.
    pub exposure: f64,
    /// The rungs, as expected degrees.
    pub rungs: Vec<f64>,
}

impl StoredLadder {
    /// The ladder that suits the data, or one in its unit with the rungs that were typed.
    pub(crate) fn new(default: &Ladder, typed: Option<&str>) -> Result<Self> {
        let rungs = typed.map_or_else(|| Ok(default.rungs().into()), parse)?;
        Ok(Self { exposure: default.exposure(), rungs })
    }

    pub(super) fn restore(&self) -> Result<Ladder, crm_core::Error> {
        Ladder::new(self.exposure, self.rungs.clone())
    }
}

/// Rungs from `A,B,C`, or from `FIRST:LAST:COUNT` for equal ratios.
pub(super) fn parse(text: &str) -> Result<Vec<f64>> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let rungs = || match text.split(':').collect::<Vec<_>>()[..] {
        [list] => list.split(',').map(number).collect::<Option<Vec<_>>>(),
        [first, last, count] => {
            let (first, last, count) =
                (number(first)?, number(last)?, count.trim().parse::<u16>().ok()?);
            let rung = |k| first * (last / first).powf(f64::from(k) / f64::from(count.max(2) - 1));
            // Rounded, so that the stored rungs can be typed again.
            (0..count).map(|k| number(&significant(rung(k), 4))).collect()
        }
        _ => None,
    };
    let refuse = |why: String| Error::option(Argument::text("ladder", text), why);
    let rungs = rungs()
        .ok_or_else(|| refuse("write positive rungs as A,B,C or as FIRST:LAST:COUNT".into()))?;
    Ladder::new(1.0, rungs.clone()).map_err(|error| refuse(error.to_string()))?;
    Ok(rungs)
}
