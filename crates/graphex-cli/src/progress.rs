//! Progress on standard error, shown only on a terminal, and the signals that stop a fit.

use crate::{error::Result, signals::Interrupt};
use graphex_report::{Observer, Stage};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::{
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

#[derive(Debug, Default)]
pub(crate) struct Progress {
    bar: Mutex<Option<ProgressBar>>,
    interrupt: Interrupt,
}

impl Progress {
    /// Until the chains have run, a signal stops them rather than the process.
    pub(crate) fn catching_signals() -> Result<Self> {
        Ok(Self { interrupt: Interrupt::catch()?, ..Self::default() })
    }

    /// Clears the bar, and says whether a signal came.
    pub(crate) fn finish(self) -> bool {
        self.interrupt.is_requested()
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Progress {
    fn on_stage(&self, stage: Stage<'_>) {
        *self.bar() = None;
        let (message, steps) = match stage {
            Stage::Sampling { model, steps, .. } => (format!("fitting {model}"), steps),
            Stage::Predicting { model, steps, .. } => (format!("checking {model}"), steps),
            _ => return self.interrupt.release(),
        };
        let bar =
            ProgressBar::new(steps).with_message(message).with_finish(ProgressFinish::AndClear);
        let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent}%, {eta} left");
        bar.set_style(style.unwrap_or_else(|_| bar.style()).progress_chars("=> "));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        *self.bar() = Some(bar);
    }

    fn on_step(&self) {
        self.bar().iter().for_each(|bar| bar.inc(1));
    }

    fn is_cancelled(&self) -> bool {
        self.interrupt.is_requested()
    }
}
