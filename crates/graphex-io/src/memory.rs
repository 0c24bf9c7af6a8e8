//! Asks for memory before it is needed, so that a shortage is an error and not an abort.

use crate::Error;

/// Needs below this are taken to be met.
const SMALL: usize = 8 << 20;

/// Checks that `bytes` more can be had. They are never touched, so this costs no memory.
pub(crate) fn ensure(bytes: usize, what: impl FnOnce() -> String) -> Result<(), Error> {
    let mut probe = Vec::<u8>::new();
    if bytes > SMALL && probe.try_reserve_exact(bytes).is_err() {
        return Err(Error::Memory { what: what() });
    }
    std::hint::black_box(&probe);
    Ok(())
}

/// Watches collections that grow by doubling.
#[derive(Default)]
pub(crate) struct MemoryWatch {
    checked: usize,
}

impl MemoryWatch {
    /// Each time that `bytes` has grown by a quarter, checks that there is room for twice as much.
    #[inline]
    pub(crate) fn check(&mut self, bytes: usize, count: usize, noun: &str) -> Result<(), Error> {
        if bytes <= self.checked {
            return Ok(());
        }
        self.checked = bytes.saturating_add(bytes / 4).max(SMALL / 2);
        ensure(bytes.saturating_mul(2), || format!("more than {count} {noun}"))
    }
}
