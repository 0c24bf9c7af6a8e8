use crate::{Chain, Draw};
use std::ops::ControlFlow;

/// Watches a run, and can cancel it. Chains call it from their own threads.
///
/// After any `Break`, every chain stops at its next step, and the run returns the draws made so far.
///
/// ```
/// use graphex_mcmc::Observer;
/// use std::{ops::ControlFlow, time::Instant};
///
/// struct Deadline(Instant);
///
/// impl Observer for Deadline {
///     fn on_progress(&self, _chain: usize, _done: usize, _total: usize) -> ControlFlow<()> {
///         if Instant::now() < self.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
///     }
/// }
/// ```
#[allow(unused_variables)]
pub trait Observer: Sync {
    /// A chain has taken `done` of its `total` warm-up steps and draws.
    fn on_progress(&self, chain: usize, done: usize, total: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A chain has made a draw.
    fn on_draw(&self, chain: usize, draw: &Draw) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A chain with at least one draw has ended, whole or cancelled.
    fn on_chain(&self, chain: &Chain) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// The observer that does nothing.
impl Observer for () {}
