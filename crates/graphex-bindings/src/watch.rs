//! Work on a thread of its own, while the language's main thread shows progress and looks for Ctrl-C.

use crate::error::{Failure, Result};
use graphex_report::{Observer, Stage};
use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};

/// How often the calling thread looks for signals and shows progress.
pub const TICK: Duration = Duration::from_millis(100);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Locks a mutex, even if a thread panicked while it held it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the calling thread and the work share.
#[derive(Debug, Default)]
pub struct Watch {
    interrupted: AtomicBool,
    abandoned: AtomicBool,
    stage: Mutex<(String, u64)>,
    steps: AtomicU64,
}

impl Watch {
    /// Asks the work to return what it has. It is `false` if that had been asked already.
    pub fn interrupt(&self) -> bool {
        !self.interrupted.swap(true, SeqCst)
    }

    /// Whether that has been asked.
    pub fn was_interrupted(&self) -> bool {
        self.interrupted.load(SeqCst)
    }

    /// Tells the work that nobody will see what it returns.
    pub fn abandon(&self) {
        self.abandoned.store(true, SeqCst);
    }

    /// Whether it has been told so.
    pub fn is_abandoned(&self) -> bool {
        self.abandoned.load(SeqCst)
    }

    /// The stage in words, its steps that are done, and their total, which is 0 if it is not known.
    pub fn progress(&self) -> (String, u64, u64) {
        let (stage, total) = lock(&self.stage).clone();
        (stage, self.steps.load(SeqCst).min(total), total)
    }

    /// Collects the items, and stops early if nobody is waiting for them.
    pub fn collect<T, E: Into<Failure>>(
        &self,
        items: impl Iterator<Item = std::result::Result<T, E>>,
    ) -> Result<Vec<T>> {
        items.take_while(|_| !self.is_abandoned()).map(|item| item.map_err(E::into)).collect()
    }
}

impl Observer for Watch {
    fn on_stage(&self, stage: Stage<'_>) {
        let mut current = lock(&self.stage);
        self.steps.store(0, SeqCst);
        *current = match stage {
            Stage::Sampling { model, steps, .. } => (format!("sampling {model}"), steps),
            Stage::Predicting { model, steps, .. } => (format!("checking {model}"), steps),
            _ => ("summarising".into(), 0),
        };
    }

    fn on_step(&self) {
        self.steps.fetch_add(1, SeqCst);
    }

    fn is_cancelled(&self) -> bool {
        self.was_interrupted() || self.is_abandoned()
    }
}

/// Does the work on a new thread, and gives its result to `deliver` there.
pub fn spawn<T>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
    deliver: impl FnOnce(Result<T>) + Send + 'static,
) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(|| deliver(guarded(work))).map(drop)
}

/// Does the work here, and turns a panic into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(Failure::bug(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
    })
}
