use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

/// A name made at run time, as the `&'static str` that parameters have. Each is stored once.
pub fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name) {
        return known;
    }
    let new = String::from(name).leak();
    names.insert(new);
    new
}
