//! The user's R functions, as the workers reach them: by a request to the main thread.

use graphex_bindings::watch::lock;
use std::sync::{
    Arc, Mutex,
    mpsc::{Sender, channel},
};

/// A request to call the R function that has this number in the package's table.
#[derive(Debug)]
pub(crate) struct Request<V> {
    pub function: u64,
    pub argument: Vec<f64>,
    pub reply: Sender<V>,
}

/// The way from some functions to the job that is using them. A fit keeps that of its families, so that
/// a later job can answer for them.
#[derive(Debug)]
pub(crate) struct Line<V> {
    /// `None` says that the job has ended.
    listener: Mutex<Option<Sender<Option<Request<V>>>>>,
    released: Mutex<Vec<f64>>,
}

impl<V> Line<V> {
    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self { listener: Mutex::default(), released: Mutex::default() })
    }

    /// Sends all further requests there.
    pub(crate) fn connect(&self, listener: Sender<Option<Request<V>>>) {
        *lock(&self.listener) = Some(listener);
    }

    /// The numbers of the functions that have been dropped since the last call, for R to forget.
    pub(crate) fn take_released(&self) -> Vec<f64> {
        std::mem::take(&mut lock(&self.released))
    }
}

/// One R function of a numeric vector, whose values are of type `V`.
#[derive(Debug)]
pub(crate) struct Callback<V> {
    pub function: u64,
    pub line: Arc<Line<V>>,
}

impl<V> Callback<V> {
    /// Waits for R's answer; `None` if the job has ended, as it does when the function fails.
    pub(crate) fn call(&self, argument: &[f64]) -> Option<V> {
        let (reply, answer) = channel();
        let request = Request { function: self.function, argument: argument.into(), reply };
        lock(&self.line.listener).as_ref()?.send(Some(request)).ok()?;
        answer.recv().ok()
    }
}

impl<V> Drop for Callback<V> {
    fn drop(&mut self) {
        lock(&self.line.released).push(self.function as f64);
    }
}
