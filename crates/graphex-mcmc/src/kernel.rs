use crate::{Draw, Error};

/// One chain of a sampler.
pub(crate) trait Kernel {
    /// Takes warm-up step number `step` of `steps`, and adapts.
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error>;

    /// Moves on to the next draw, and returns it without its traced weights.
    fn draw(&mut self) -> Result<Draw, Error>;

    /// The weights at the last draw.
    fn weights(&self) -> &Weights;

    /// Each node's index s, if that is part of the chain's state.
    fn indices(&self) -> &[f64] {
        &[]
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
