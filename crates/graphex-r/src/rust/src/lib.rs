//! The native library of the R package `crmgraphex`.
//!
//! R may be called only from its main thread, and an R error must never jump over Rust code. So Rust
//! never calls R. Each operation runs as a `Job` on another thread, while a loop in `R/native.R` waits
//! for its events: a user's function to evaluate, progress to show, or the end.
//!
//! `value` converts between R's objects and values that threads can share, and `job` and `callback`
//! carry the events. `operations` turns an operation's name and arguments into calls of
//! `graphex-bindings`.

mod callback;
mod job;
mod operations;
mod spelling;
mod value;

use job::Job;
use savvy::{Result, Sexp, savvy};
use value::{Handle, Value};

/// Starts an operation, with a named list of arguments.
#[savvy]
fn start(operation: &str, arguments: Sexp) -> Result<Job> {
    graphex_io::Argument::set_spelling(spelling::spell);
    Ok(Job::start(operation.into(), Value::from_r(arguments)?)?)
}

/// Waits up to a tenth of a second for the job's next event.
#[savvy]
fn next_event(job: &mut Job) -> Result<Sexp> {
    // For the length of this call savvy prints panics through R, which a worker must not do. A
    // panic's message goes into the job's error.
    std::panic::set_hook(Box::new(|_| ()));
    job.next_event().into_r()
}

/// Gives the job the value of the function that it asked for.
#[savvy]
fn answer(job: &mut Job, value: Sexp) -> Result<()> {
    job.answer(Value::from_r(value)?);
    Ok(())
}

/// Asks the job to return what it has.
#[savvy]
fn interrupt(job: &Job) -> Result<()> {
    job.interrupt();
    Ok(())
}

/// The `value` of a job that has ended, or the `error` and its `class`.
#[savvy]
fn finish(job: &mut Job) -> Result<Sexp> {
    job.finish().into_r()
}

/// Ends the job, and frees it.
#[savvy]
fn abandon(job: Job) -> Result<()> {
    drop(job);
    Ok(())
}

/// Whether a result's pointer still leads to it, which it does not after `readRDS`.
#[savvy]
fn is_live(pointer: Sexp) -> Result<Sexp> {
    Value::from(<&Handle>::try_from(pointer).is_ok()).into_r()
}
