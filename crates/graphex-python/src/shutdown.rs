//! Keeps other threads out of Python's functions while the interpreter shuts down.
//!
//! Python ends a thread that asks for the GIL during shutdown, and that crashes the process if Rust
//! code is further up the thread's stack. Work that was abandoned, or that belongs to a daemon thread,
//! may still be calling the user's functions then. So all such calls go through [`attach`], and an
//! `atexit` handler, which runs before the shutdown, refuses new ones and waits for those under way.

use graphex_bindings::watch::lock;
use pyo3::{exceptions::PySystemExit, prelude::*};
use std::{
    cell::Cell,
    sync::{
        Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread,
    time::{Duration, Instant},
};

/// How long the functions under way have to return, before `SystemExit` is raised in them.
const TIME_TO_RETURN: Duration = Duration::from_millis(500);
/// How long they then have to end. One that is still blocked is left, so that exit never hangs.
const TIME_TO_END: Duration = Duration::from_secs(3);

static IS_CLOSED: AtomicBool = AtomicBool::new(false);
/// The calls that are in Python, or waiting for the GIL.
static CALLS: AtomicUsize = AtomicUsize::new(0);
/// How many of those were left blocked. They are not waited for a second time.
static BLOCKED: AtomicUsize = AtomicUsize::new(0);
/// Python's identifiers of the threads that are in it. It is locked only under the GIL.
static THREADS: Mutex<Vec<u64>> = Mutex::new(Vec::new());

thread_local! {
    static THREAD_ID: Cell<Option<u64>> = const { Cell::new(None) };
    /// Whether this thread runs the `atexit` handlers, and has run ours.
    static IS_EXITING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a closure when it is dropped, even by a panic.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

/// Runs code that may call Python functions, from any thread; `None` once Python is exiting.
pub(crate) fn attach<T>(call: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    // The count comes first, so that `close` either sees this call or is seen by it.
    CALLS.fetch_add(1, SeqCst);
    let _counted = OnDrop(|| {
        CALLS.fetch_sub(1, SeqCst);
    });
    if IS_CLOSED.load(SeqCst) {
        return None;
    }
    Python::try_attach(|py| {
        let id = thread_id(py);
        lock(&THREADS).extend(id);
        let _listed = OnDrop(|| {
            let mut threads = lock(&THREADS);
            let place = threads.iter().position(|&listed| Some(listed) == id);
            place.map(|place| threads.swap_remove(place));
        });
        call(py)
    })
}

fn thread_id(py: Python<'_>) -> Option<u64> {
    if THREAD_ID.get().is_none() {
        let ask = || py.import("_thread")?.call_method0("get_ident")?.extract::<u64>();
        THREAD_ID.set(ask().ok());
    }
    THREAD_ID.get()
}

/// Has Python run [`close`] at its exit.
pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let handler = wrap_pyfunction!(close, module)?;
    module.py().import("atexit")?.call_method1("register", (handler,)).map(drop)
}

/// Refuses further calls, and waits for those under way. Ctrl-C does not cut the wait short.
#[pyfunction]
fn close(py: Python<'_>) {
    IS_EXITING.set(true);
    IS_CLOSED.store(true, SeqCst);
    if !wait_for_calls(py, TIME_TO_RETURN) {
        // Without `ctypes` there is nothing to do but wait.
        drop(raise_system_exit_in_calls(py));
        wait_for_calls(py, TIME_TO_END);
        BLOCKED.store(CALLS.load(SeqCst), SeqCst);
    }
}

/// Whether all calls ended in time.
fn wait_for_calls(py: Python<'_>, time: Duration) -> bool {
    let deadline = Instant::now() + time;
    let have_ended = || CALLS.load(SeqCst) <= BLOCKED.load(SeqCst);
    py.detach(|| {
        while !have_ended() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
        }
        have_ended()
    })
}

fn raise_system_exit_in_calls(py: Python<'_>) -> PyResult<()> {
    let ctypes = py.import("ctypes")?;
    let raise = ctypes.getattr("pythonapi")?.getattr("PyThreadState_SetAsyncExc")?;
    let exception = ctypes.call_method1("py_object", (py.get_type::<PySystemExit>(),))?;
    let ids = lock(&THREADS).clone();
    for id in ids {
        raise.call1((ctypes.call_method1("c_ulong", (id,))?, &exception))?;
    }
    Ok(())
}

/// Lets an `atexit` handler that runs after ours use Python functions, for as long as it is held.
pub(crate) struct Reopened<'py>(Python<'py>);

impl<'py> Reopened<'py> {
    /// `None` unless this thread is running such a handler.
    pub(crate) fn if_exiting(py: Python<'py>) -> Option<Self> {
        (IS_EXITING.get() && IS_CLOSED.swap(false, SeqCst)).then(|| Self(py))
    }
}

impl Drop for Reopened<'_> {
    fn drop(&mut self) {
        close(self.0);
    }
}
