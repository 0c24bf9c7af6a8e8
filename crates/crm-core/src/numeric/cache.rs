//! The charts of types that have no room for their own, kept by each thread.
//!
//! A default method sees only `&self`, and cannot tell whether it has met that intensity before. But
//! while an [`Owner`] lends out a value that never changes, an intensity inside that value is known
//! by its place there and by its code.

use super::Interpolant;
use crate::Error;
use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    sync::atomic::{AtomicU64, Ordering},
};

/// How many charts a thread keeps.
const KEPT: usize = 16;

thread_local! {
    static LOAN: Cell<Option<Place>> = const { Cell::new(None) };
    static CHARTS: RefCell<VecDeque<(Key, Interpolant<'static>)>> = const { RefCell::new(VecDeque::new()) };
}

/// The bytes of an owner's value.
#[derive(Debug, Clone, Copy)]
struct Place {
    owner: u64,
    start: usize,
    size: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Key {
    owner: u64,
    offset: usize,
    size: usize,
    code: usize,
}

/// A value that never changes, with a number that no other has.
#[derive(Debug)]
pub(crate) struct Owner<T> {
    number: u64,
    value: T,
}

impl<T> Owner<T> {
    pub(crate) fn new(value: T) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self { number: NEXT.fetch_add(1, Ordering::Relaxed), value }
    }

    pub(crate) fn value(&self) -> &T {
        &self.value
    }

    /// The value, whose charts this thread keeps while the loan lasts.
    pub(crate) fn lend(&self) -> Loan<'_, T> {
        let Self { number, value } = self;
        let place = Place { owner: *number, start: address(value), size: size_of::<T>() };
        Loan { value, outer: LOAN.replace(Some(place)) }
    }
}

pub(crate) struct Loan<'a, T> {
    value: &'a T,
    outer: Option<Place>,
}

impl<T> std::ops::Deref for Loan<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value
    }
}

impl<T> Drop for Loan<'_, T> {
    fn drop(&mut self) {
        LOAN.set(self.outer);
    }
}

fn address<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}

/// The chart of the intensity that `evaluate` computes from `value`. `survey` makes it, unless the
/// value is part of one on loan and has been charted lately.
pub(crate) fn recall<T: ?Sized>(
    value: &T,
    evaluate: fn(&T, &[f64], &mut [f64]),
    survey: impl FnOnce() -> Result<Interpolant<'static>, Error>,
) -> Result<Interpolant<'static>, Error> {
    let key = LOAN.get().and_then(|place| {
        let (offset, size) = (address(value).checked_sub(place.start)?, size_of_val(value));
        let key = Key { owner: place.owner, offset, size, code: evaluate as usize };
        (offset + size <= place.size).then_some(key)
    });
    let Some(key) = key else { return survey() };
    // A thread that is ending has no store.
    let kept = CHARTS.try_with(|charts| {
        charts.borrow().iter().find(|(own, _)| *own == key).map(|(_, chart)| chart.clone())
    });
    match kept {
        Ok(Some(chart)) => Ok(chart),
        Ok(None) => survey().inspect(|chart| {
            CHARTS.with_borrow_mut(|charts| {
                charts.truncate(KEPT - 1);
                charts.push_front((key, chart.clone()));
            });
        }),
        Err(_) => survey(),
    }
}
