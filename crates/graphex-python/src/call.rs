//! The one wrapper of all work. It releases the GIL, shows progress, answers Ctrl-C, hands back the
//! exceptions of callbacks, and turns a panic into an error.

use crate::{
    error::{Failure, Result},
    shutdown::{self, Reopened},
};
use graphex_report::{Observer, Stage};
use pyo3::{
    exceptions::{PyKeyboardInterrupt, PySystemExit},
    prelude::*,
};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError, Weak,
        atomic::{AtomicBool, AtomicU64, Ordering::SeqCst},
        mpsc::{RecvTimeoutError, channel},
    },
    thread,
    time::Duration,
};

/// How often the calling thread looks for signals and shows progress.
const TICK: Duration = Duration::from_millis(100);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the calling thread, the work and its callbacks share.
#[derive(Debug, Default)]
pub(crate) struct Watch {
    /// The work should return what it has.
    interrupted: AtomicBool,
    /// Nobody will see what it returns.
    dropped: AtomicBool,
    exception: Mutex<Option<PyErr>>,
    stage: Mutex<(String, u64)>,
    steps: AtomicU64,
}

impl Watch {
    /// Collects the items, and stops early if nobody is waiting for them.
    pub(crate) fn collect<T, E: Into<Failure>>(
        &self,
        items: impl Iterator<Item = std::result::Result<T, E>>,
    ) -> Result<Vec<T>> {
        items.take_while(|_| !self.is_cancelled()).map(|item| item.map_err(E::into)).collect()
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
        self.interrupted.load(SeqCst) || self.dropped.load(SeqCst)
    }
}

/// The running calls that depend on one Python function, and so must hear of its exceptions.
#[derive(Debug, Clone, Default)]
pub(crate) struct Callers(Arc<Mutex<Vec<Weak<Watch>>>>);

impl Callers {
    fn watches(&self) -> Vec<Arc<Watch>> {
        lock(&self.0).iter().filter_map(Weak::upgrade).collect()
    }

    fn add(&self, watch: &Arc<Watch>) {
        let (mut watches, new) = (lock(&self.0), Arc::downgrade(watch));
        watches.retain(|old| old.strong_count() > 0 && !old.ptr_eq(&new));
        watches.push(new);
    }

    /// Makes these calls depend on another function too.
    pub(crate) fn depend_on(&self, other: &Self) {
        self.watches().iter().for_each(|watch| other.add(watch));
    }

    /// Whether nobody is waiting for the result of any of them.
    pub(crate) fn are_abandoned(&self) -> bool {
        self.watches().iter().all(|watch| watch.dropped.load(SeqCst))
    }

    /// Ends each call with this exception, unless it has one already.
    pub(crate) fn fail(&self, exception: impl Fn() -> PyErr) {
        for watch in self.watches() {
            let own = exception();
            lock(&watch.exception).get_or_insert(own);
            watch.dropped.store(true, SeqCst);
        }
    }
}

/// One piece of work.
pub(crate) struct Call<'py> {
    py: Python<'py>,
    watch: Arc<Watch>,
    progress: Option<Bound<'py, PyAny>>,
    keeps_partial: bool,
    _reopened: Option<Reopened<'py>>,
}

impl<'py> Call<'py> {
    /// Work that may call some Python functions, and so joins the callers of each.
    pub(crate) fn new(py: Python<'py>, callers: &[Callers]) -> Self {
        let (watch, _reopened) = (Arc::default(), Reopened::if_exiting(py));
        callers.iter().for_each(|callers| callers.add(&watch));
        Self { py, watch, progress: None, keeps_partial: false, _reopened }
    }

    /// Calls `progress(stage, done, total)` at each tick.
    pub(crate) fn showing(self, progress: Option<Bound<'py, PyAny>>) -> Self {
        Self { progress, ..self }
    }

    /// The first Ctrl-C then asks the work for what it has, and only a second one is raised.
    pub(crate) fn keeping_partial(self) -> Self {
        Self { keeps_partial: true, ..self }
    }

    /// Runs work that is too short to need a thread of its own.
    pub(crate) fn brief<T: Send>(
        self,
        work: impl FnOnce(&Watch) -> Result<T> + Send,
    ) -> PyResult<T> {
        let watch = &*self.watch;
        self.conclude(self.py.detach(|| guarded(|| work(watch))))
    }

    /// Runs the work on another thread, since Python handles signals only on the main one. Work
    /// that is left behind stops at its next check, and its result is dropped.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let ((sender, mut receiver), watch) = (channel(), self.watch.clone());
        thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || drop(sender.send(guarded(|| work(&watch)))))?;
        loop {
            let waiting = &mut receiver;
            match self.py.detach(move || waiting.recv_timeout(TICK)) {
                // A signal since the last tick must not cost a finished result.
                Ok(result) => {
                    return self.answer(self.py.check_signals()).and(self.conclude(result));
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.answer(self.py.check_signals().and_then(|()| self.show()))?
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return self.conclude(Err(bug("the work ended without a result")));
                }
            }
        }
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        self.watch.interrupted.load(SeqCst)
    }

    /// Stops the work if a signal's handler, or the display of progress, has raised an exception.
    fn answer(&self, raised: PyResult<()>) -> PyResult<()> {
        let Err(exception) = raised else { return Ok(()) };
        let asks_for_partial =
            self.keeps_partial && exception.is_instance_of::<PyKeyboardInterrupt>(self.py);
        if asks_for_partial && !self.watch.interrupted.swap(true, SeqCst) {
            return Ok(());
        }
        self.watch.dropped.store(true, SeqCst);
        Err(exception)
    }

    fn show(&self) -> PyResult<()> {
        let Some(progress) = &self.progress else { return Ok(()) };
        let (stage, total) = lock(&self.watch.stage).clone();
        let arguments = (stage, self.watch.steps.load(SeqCst).min(total), total);
        shutdown::attach(|_| progress.call1(arguments).map(drop)).unwrap_or_else(|| Err(exiting()))
    }

    /// A callback's exception comes first, since any error of the work follows from it.
    fn conclude<T>(&self, result: Result<T>) -> PyResult<T> {
        let exception = lock(&self.watch.exception).take();
        exception.map_or_else(|| result.map_err(|failure| failure.raise(self.py)), Err)
    }
}

/// What a call raises if Python exits under it. It ends a daemon thread in silence.
pub(crate) fn exiting() -> PyErr {
    PySystemExit::new_err(())
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(bug(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
    })
}

fn bug(message: &str) -> Failure {
    Failure::value(format!("a fault in crm-graphex, which is worth reporting: {message}"))
}
