//! Ctrl-C, a scheduler's request to stop, and the file size limit.

use crate::error::{Error, Result};
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag,
};
use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};

/// Makes a write past `ulimit -f` an error, like one to a full disk, rather than the process's end.
pub(crate) fn survive_file_size_limit() -> Result {
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).map_err(Error::Signal)?;
    Ok(())
}

/// The first signal asks the chains to stop. One that comes a second or more later ends the process:
/// tools such as `timeout` send theirs twice at once.
#[derive(Debug, Clone, Default)]
pub(crate) struct Interrupt {
    requested: Arc<AtomicBool>,
    fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub(crate) fn catch() -> Result<Self> {
        let interrupt = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, interrupt.fatal.clone())
                .map_err(Error::Signal)?;
            flag::register(signal, interrupt.requested.clone()).map_err(Error::Signal)?;
        }
        let watched = interrupt.clone();
        let watch = move || {
            while !watched.is_requested() {
                thread::sleep(Duration::from_millis(100));
            }
            thread::sleep(Duration::from_secs(1));
            watched.fatal.store(true, SeqCst);
        };
        thread::Builder::new().spawn(watch).map_err(Error::Signal)?;
        Ok(interrupt)
    }

    pub(crate) fn is_requested(&self) -> bool {
        self.requested.load(SeqCst)
    }

    /// Gives the signals their usual effect again, unless one has just come.
    pub(crate) fn release(&self) {
        self.fatal.fetch_or(!self.is_requested(), SeqCst);
    }
}
