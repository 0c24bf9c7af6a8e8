//! The error of every call.

/// Why there is no forecast.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One item or one unit cannot show how often species recur.
    #[error(
        "a forecast needs at least 2 {what}, to see how often species recur, but there is {size}"
    )]
    TooSmall {
        /// "items" or "units".
        what: &'static str,
        /// How many there are.
        size: u64,
    },
    /// A species is in more units than there are.
    #[error("a species is in {frequency} units, but there are only {units}")]
    TooFrequent {
        /// The largest frequency.
        frequency: u64,
        /// The number of units.
        units: u64,
    },
    /// The units' uniques are not those of the spectrum.
    #[error("the units' uniques sum to {sum}, but {species} species are in just one unit")]
    Uniques {
        /// Their sum.
        sum: u64,
        /// The species of frequency 1 in the spectrum.
        species: u64,
    },
    /// A number is outside its range.
    #[error("{name} must be {range}, but is {value}")]
    Setting {
        /// What the number is.
        name: &'static str,
        /// The number.
        value: f64,
        /// What it may be.
        range: &'static str,
    },
    /// The caller asked to stop.
    #[error("the forecast was cancelled")]
    Cancelled,
    /// The sampler failed, or its threads could not be started.
    #[error(transparent)]
    Sampler(graphex_mcmc::Error),
    /// A search did not converge.
    #[error(transparent)]
    Numerics(#[from] crm_numerics::Error),
}

impl From<graphex_mcmc::Error> for Error {
    fn from(error: graphex_mcmc::Error) -> Self {
        if error == graphex_mcmc::Error::Cancelled { Self::Cancelled } else { Self::Sampler(error) }
    }
}

/// Refuses a value for which `holds` is false.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    range: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Setting { name, value, range }) }
}
