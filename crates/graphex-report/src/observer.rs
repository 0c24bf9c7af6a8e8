//! Progress and cancelling.

/// What a call has begun to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage<'a> {
    /// Running one model's chains.
    #[non_exhaustive]
    Sampling {
        /// The model's name.
        model: &'a str,
        /// The warm-up steps and draws of all chains.
        steps: u64,
    },
    /// Working out a fit's summary. No chain runs after the first of these.
    Summarising,
    /// Drawing one model's predictive graphs.
    #[non_exhaustive]
    Predicting {
        /// The model's name.
        model: &'a str,
        /// The number of graphs.
        steps: u64,
    },
}

/// Watches a call, and can cancel it. It is called from several threads; `&()` watches nothing.
#[allow(unused_variables)]
pub trait Observer: Sync {
    /// A stage has begun, and the one before it has ended.
    fn on_stage(&self, stage: Stage<'_>) {}

    /// The stage has taken one of its steps.
    fn on_step(&self) {}

    /// Asked at each step, and for each future of species counts. Once it is `true` it must stay so;
    /// the call then returns with the draws so far, and without the predictions that it had yet to end.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Observer for () {}
