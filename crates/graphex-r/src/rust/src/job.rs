//! One operation on a thread of its own, as R's main thread sees it.

use crate::{
    callback::{Line, Request},
    operations::{self, Context},
    value::{Value, list},
};
use graphex_bindings::{
    error::{Failure, Result},
    watch::{TICK, Watch, lock, spawn},
};
use savvy::savvy;
use std::{
    io,
    sync::{
        Arc, Mutex,
        mpsc::{Receiver, channel},
    },
    time::Instant,
};

/// A running operation. Dropping it stops the work at its next check.
#[savvy]
#[derive(Debug)]
pub(crate) struct Job {
    watch: Arc<Watch>,
    line: Arc<Line<Value>>,
    requests: Receiver<Option<Request<Value>>>,
    /// It is offered again until it is answered, since an interrupt may cut R's function short.
    pending: Option<Request<Value>>,
    result: Arc<Mutex<Option<Result<Value>>>>,
    next_tick: Instant,
}

impl Job {
    pub(crate) fn start(operation: String, arguments: Value) -> io::Result<Self> {
        let line = match arguments.get("result") {
            Value::Handle(handle) => handle.line.clone(),
            _ => Line::new(),
        };
        let ((sender, requests), watch) = (channel(), Arc::<Watch>::default());
        line.connect(sender.clone());
        let context = Context { watch: watch.clone(), line: line.clone() };
        let result = Arc::new(Mutex::new(None));
        let slot = result.clone();
        spawn(
            move || operations::run(&operation, &arguments, &context),
            move |value| {
                *lock(&slot) = Some(value);
                drop(sender.send(None));
            },
        )?;
        Ok(Self { watch, line, requests, pending: None, result, next_tick: Instant::now() + TICK })
    }

    /// A list whose `kind` is `done`, `call` or `tick`.
    pub(crate) fn next_event(&mut self) -> Value {
        let wait = self.next_tick.saturating_duration_since(Instant::now());
        if self.pending.is_none() && !wait.is_zero() && lock(&self.result).is_none() {
            self.pending = self.requests.recv_timeout(wait).ok().flatten();
        }
        if lock(&self.result).is_some() {
            return list! { kind: "done" };
        }
        if let Some(Request { function, argument, .. }) = &self.pending {
            let released = self.line.take_released();
            return list! { kind: "call", id: *function as f64, argument: argument.clone(), released: released };
        }
        self.next_tick = Instant::now() + TICK;
        let (stage, done, total) = self.watch.progress();
        list! { kind: "tick", stage: stage, done: done as f64, total: total as f64 }
    }

    pub(crate) fn answer(&mut self, value: Value) {
        if let Some(request) = self.pending.take() {
            drop(request.reply.send(value));
        }
    }

    pub(crate) fn interrupt(&self) {
        self.watch.interrupt();
    }

    pub(crate) fn finish(&mut self) -> Value {
        let failure = match lock(&self.result).take() {
            Some(Ok(value)) => return list! { value: value },
            Some(Err(failure)) => failure,
            None => Failure::bug("the work has no result"),
        };
        let class = match failure {
            Failure::Crm(_) | Failure::Value(_) => "value",
            Failure::File(..) => "file",
            Failure::Exists(_) => "exists",
            Failure::Cancelled(_) => "interrupted",
        };
        list! { error: failure.to_string(), class: class }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.watch.abandon();
    }
}
