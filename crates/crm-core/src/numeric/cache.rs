//! The cache behind [`Cached`](crate::Cached): interpolants of types that have nowhere to keep one.
//!
//! # The problem
//! A user's type may implement only ρ, and leave the methods of `Laplace` and `Sampling` to their
//! defaults. A default needs an interpolant, which costs far more to make than to use, and a fit calls
//! the defaults many times for each CRM. So the interpolant should be made once.
//!
//! A wrapper cannot simply hold it and answer from it, as `Tabulated` does. The wrapper cannot tell which
//! methods the user has overridden, so it must call them all. A default that is reached in that way,
//! perhaps through some combinators, receives only `&self`, and has no path back to the wrapper.
//!
//! # The solution
//! For the length of each call, the wrapper notes in a thread-local variable which value it holds and
//! which bytes that value occupies. A default whose `self` lies within those bytes looks up its
//! interpolant by a [`Key`]. Any other `self`, such as a temporary, is scanned afresh. Addresses are only
//! compared, and never read through. A miss costs a scan, and changes no result.

use super::Interpolant;
use crate::Error;
use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    sync::atomic::{AtomicU64, Ordering},
};

/// How many interpolants a thread keeps.
const KEPT: usize = 16;

thread_local! {
    /// The value whose method is running on this thread.
    static IN_SCOPE: Cell<Option<Region>> = const { Cell::new(None) };
    /// The newest is first.
    static INTERPOLANTS: RefCell<VecDeque<(Key, Interpolant<'static>)>> = const { RefCell::new(VecDeque::new()) };
}

/// The bytes that a tagged value occupies.
#[derive(Debug, Clone, Copy)]
struct Region {
    tag: u64,
    start: usize,
    size: usize,
}

/// Names one intensity inside a tagged value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Key {
    /// Which value. Its address would not do, since the next CRM of a fit is often built at the same one.
    tag: u64,
    /// Which field of it, such as one side of a superposition. An offset survives a move of the value.
    offset: usize,
    size: usize,
    /// The address of the field's `ln_rho_at_lns`. It tells apart types that occupy the same bytes: a
    /// newtype and its content, or two closures of no size. (`TypeId` would need them to be `'static`.)
    /// If the compiler merges two such functions, they compute the same ρ from the same bytes.
    code: usize,
}

/// A value that never changes, with a tag that no other value ever has.
#[derive(Debug)]
pub(crate) struct Tagged<T> {
    tag: u64,
    value: T,
}

impl<T> Tagged<T> {
    pub(crate) fn new(value: T) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self { tag: NEXT.fetch_add(1, Ordering::Relaxed), value }
    }

    pub(crate) fn value(&self) -> &T {
        &self.value
    }

    /// The value, whose intensities are cached on this thread until the result is dropped.
    pub(crate) fn enter(&self) -> Scope<'_, T> {
        let Self { tag, value } = self;
        let region = Region { tag: *tag, start: address(value), size: size_of::<T>() };
        Scope { value, outer: IN_SCOPE.replace(Some(region)) }
    }
}

/// A tagged value that is in scope. Dropping it restores the one before, so scopes can be nested.
pub(crate) struct Scope<'a, T> {
    value: &'a T,
    outer: Option<Region>,
}

impl<T> std::ops::Deref for Scope<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value
    }
}

impl<T> Drop for Scope<'_, T> {
    fn drop(&mut self) {
        IN_SCOPE.set(self.outer);
    }
}

fn address<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}

/// The interpolant of the intensity that `evaluate` computes from `value`. `scan` makes it, unless the
/// value is part of the one in scope and has been scanned lately.
pub(crate) fn cached_or_scan<T: ?Sized>(
    value: &T,
    evaluate: fn(&T, &[f64], &mut [f64]),
    scan: impl FnOnce() -> Result<Interpolant<'static>, Error>,
) -> Result<Interpolant<'static>, Error> {
    let key = IN_SCOPE.get().and_then(|region| {
        let (offset, size) = (address(value).checked_sub(region.start)?, size_of_val(value));
        let key = Key { tag: region.tag, offset, size, code: evaluate as usize };
        (offset + size <= region.size).then_some(key)
    });
    let Some(key) = key else { return scan() };
    // A thread that is ending may have dropped its cache already.
    let kept = INTERPOLANTS.try_with(|interpolants| {
        interpolants
            .borrow()
            .iter()
            .find(|(own, _)| *own == key)
            .map(|(_, interpolant)| interpolant.clone())
    });
    match kept {
        Ok(Some(interpolant)) => Ok(interpolant),
        Ok(None) => scan().inspect(|interpolant| {
            INTERPOLANTS.with_borrow_mut(|interpolants| {
                interpolants.truncate(KEPT - 1);
                interpolants.push_front((key, interpolant.clone()));
            });
        }),
        Err(_) => scan(),
    }
}
