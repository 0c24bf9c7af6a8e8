//! The one wrapper of all work. It releases the GIL, shows progress, answers Ctrl-C, hands back the
//! exceptions of callbacks, and turns a panic into an error.

use crate::{
    error::{Failure, Result, raise},
    shutdown::{self, Reopened},
};
pub(crate) use graphex_bindings::watch::Watch;
use graphex_bindings::watch::{TICK, guarded, lock, spawn};
use pyo3::{
    exceptions::{PyKeyboardInterrupt, PySystemExit},
    prelude::*,
};
use std::sync::{
    Arc, Mutex, Weak,
    mpsc::{RecvTimeoutError, channel},
};

/// What the calling thread, the work and its callbacks share.
#[derive(Debug, Default)]
struct Shared {
    watch: Watch,
    /// The first exception that a callback raised.
    exception: Mutex<Option<PyErr>>,
}

/// The running calls that depend on one Python function, and so must hear of its exceptions.
#[derive(Debug, Clone, Default)]
pub(crate) struct Callers(Arc<Mutex<Vec<Weak<Shared>>>>);

impl Callers {
    fn calls(&self) -> Vec<Arc<Shared>> {
        lock(&self.0).iter().filter_map(Weak::upgrade).collect()
    }

    fn add(&self, call: &Arc<Shared>) {
        let (mut calls, new) = (lock(&self.0), Arc::downgrade(call));
        calls.retain(|old| old.strong_count() > 0 && !old.ptr_eq(&new));
        calls.push(new);
    }

    /// Makes these calls depend on another function too.
    pub(crate) fn depend_on(&self, other: &Self) {
        self.calls().iter().for_each(|call| other.add(call));
    }

    /// Whether nobody is waiting for the result of any of them.
    pub(crate) fn are_abandoned(&self) -> bool {
        self.calls().iter().all(|call| call.watch.is_abandoned())
    }

    /// Ends each call with this exception, unless it has one already.
    pub(crate) fn fail(&self, exception: impl Fn() -> PyErr) {
        for call in self.calls() {
            let own = exception();
            lock(&call.exception).get_or_insert(own);
            call.watch.abandon();
        }
    }
}

/// One piece of work.
pub(crate) struct Call<'py> {
    py: Python<'py>,
    shared: Arc<Shared>,
    progress: Option<Bound<'py, PyAny>>,
    keeps_partial: bool,
    _reopened: Option<Reopened<'py>>,
}

impl<'py> Call<'py> {
    /// Work that may call some Python functions, and so joins the callers of each.
    pub(crate) fn new(py: Python<'py>, callers: &[Callers]) -> Self {
        let (shared, _reopened) = (Arc::default(), Reopened::if_exiting(py));
        callers.iter().for_each(|callers| callers.add(&shared));
        Self { py, shared, progress: None, keeps_partial: false, _reopened }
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
        let watch = &self.shared.watch;
        self.conclude(self.py.detach(|| guarded(|| work(watch))))
    }

    /// Runs the work on another thread, since Python handles signals only on the main one. Work
    /// that is left behind stops at its next check, and its result is dropped.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let ((sender, mut receiver), shared) = (channel(), self.shared.clone());
        spawn(move || work(&shared.watch), move |result| drop(sender.send(result)))?;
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
                    return self.conclude(Err(Failure::bug("the work ended without a result")));
                }
            }
        }
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        self.shared.watch.was_interrupted()
    }

    /// Stops the work if a signal's handler, or the display of progress, has raised an exception.
    fn answer(&self, raised: PyResult<()>) -> PyResult<()> {
        let Err(exception) = raised else { return Ok(()) };
        let asks_for_partial =
            self.keeps_partial && exception.is_instance_of::<PyKeyboardInterrupt>(self.py);
        if asks_for_partial && self.shared.watch.interrupt() {
            return Ok(());
        }
        self.shared.watch.abandon();
        Err(exception)
    }

    fn show(&self) -> PyResult<()> {
        let Some(progress) = &self.progress else { return Ok(()) };
        let arguments = self.shared.watch.progress();
        shutdown::attach(|_| progress.call1(arguments).map(drop)).unwrap_or_else(|| Err(exiting()))
    }

    /// A callback's exception comes first, since any error of the work follows from it.
    fn conclude<T>(&self, result: Result<T>) -> PyResult<T> {
        let exception = lock(&self.shared.exception).take();
        exception.map_or_else(|| result.map_err(|failure| raise(self.py, failure)), Err)
    }
}

/// What a call raises if Python exits under it. It ends a daemon thread in silence.
pub(crate) fn exiting() -> PyErr {
    PySystemExit::new_err(())
}
