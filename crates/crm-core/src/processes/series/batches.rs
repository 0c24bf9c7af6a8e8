use crate::{Atom, Error};
use rand::{Rng, distr::Distribution};

/// The atoms of a series that are drawn but not yet handed out. Batches start small and grow, so
/// that a short series is cheap and a long one shares its set-up.
#[derive(Debug, Clone)]
pub(super) struct Batches {
    /// The next atom is last.
    pending: Vec<Atom>,
    size: f64,
    finished: bool,
}

impl Batches {
    pub(super) fn new() -> Self {
        Self { pending: Vec::new(), size: 4.0, finished: false }
    }

    /// `refill` adds about the given number of atoms, last first, and says whether more may follow.
    pub(super) fn next(
        &mut self,
        mut refill: impl FnMut(f64, &mut Vec<Atom>) -> Result<bool, Error>,
    ) -> Option<Result<Atom, Error>> {
        while self.pending.is_empty() && !self.finished {
            let more = refill(self.size, &mut self.pending);
            self.size = (4.0 * self.size).min(16_384.0);
            self.finished = more != Ok(true);
            if let Err(error) = more {
                self.pending.clear();
                return Some(Err(error));
            }
        }
        self.pending.pop().map(Ok)
    }
}

/// Pairs each atom of a series with a location, drawn with the series' own generator.
pub(super) fn locate<S: Iterator<Item = Result<Atom, Error>>, R: Rng, T>(
    mut series: S,
    rng: fn(&mut S) -> &mut R,
    base: impl Distribution<T>,
) -> impl Iterator<Item = Result<(Atom, T), Error>> {
    std::iter::from_fn(move || {
        Some(series.next()?.map(|atom| (atom, base.sample(rng(&mut series)))))
    })
}
