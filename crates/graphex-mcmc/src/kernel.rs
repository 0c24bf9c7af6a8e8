use crate::{Draw, Error};

/// One chain of a sampler.
pub(crate) trait Kernel {
    /// Takes warm-up step number `step` of `steps`, and adapts.
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error>;

    /// Moves on to the next draw, and returns its parameters and statistics. `record` is given its
    /// weights, and each node's index s if that is part of the chain's state.
    fn draw(
        &mut self,
        record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error>;

    /// How many indices s are part of the chain's state.
    fn index_count(&self) -> usize {
        0
    }
}

/// Where a chain is in its run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The first quarter of warm-up, in which the counts settle and the mode moves with them.
    Settling,
    /// The rest of warm-up.
    Learning,
    /// After warm-up, when nothing adapts.
    Drawing,
}

impl Stage {
    pub(crate) fn settling_steps(warmup: usize) -> usize {
        warmup.div_ceil(4)
    }
}

/// Each node's weight, in the order of the [`Layout`](crate::layout::Layout).
#[derive(Debug, Clone)]
pub(crate) struct Weights {
    pub ln: Vec<f64>,
    pub linear: Vec<f64>,
    pub sum: f64,
    /// The weight of all atoms that are not nodes.
    pub w_star: f64,
}

impl Weights {
    pub(crate) fn zero(nodes: usize) -> Self {
        Self { ln: vec![0.0; nodes], linear: vec![0.0; nodes], sum: 0.0, w_star: 0.0 }
    }
}
