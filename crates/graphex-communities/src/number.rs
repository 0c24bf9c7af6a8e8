//! How many communities there are.

use graphex_mcmc::Error;

/// How many communities there are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Number {
    /// This many. Their shares of the edges have a uniform prior.
    Fixed(usize),
    /// As many as the data need, up to this cap K. Their shares of the edges have the prior
    /// Dirichlet(1/K, …, 1/K), under which those that are not needed empty out.
    AtMost(usize),
}

impl Default for Number {
    /// At most 50.
    fn default() -> Self {
        Self::AtMost(50)
    }
}

impl Number {
    /// The most that may be asked for.
    pub const LIMIT: usize = 10_000;

    /// The number itself, or the cap.
    pub fn colours(self) -> usize {
        match self {
            Self::Fixed(colours) | Self::AtMost(colours) => colours,
        }
    }

    /// The parameter of the Dirichlet prior on the communities' shares of the edges.
    pub(crate) fn shape(self) -> f64 {
        match self {
            Self::Fixed(_) => 1.0,
            Self::AtMost(cap) => (cap as f64).recip(),
        }
    }

    /// Refuses a number that is not from 1 to [`LIMIT`](Self::LIMIT).
    ///
    /// # Errors
    /// [`Error::Setting`].
    pub fn check(self) -> Result<Self, Error> {
        let (name, value, most) = ("the number of communities", self.colours(), Self::LIMIT);
        if (1..=most).contains(&value) {
            Ok(self)
        } else {
            Err(Error::Setting { name, value, least: 1, most })
        }
    }
}
