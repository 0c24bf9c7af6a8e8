//! The integration tests, as one program so that each sampler is compiled once.

mod agreement;
mod bounded_work;
mod calibration;
mod diagnostics;
mod incidence;
mod multigraphs;
mod networks;
mod runs;
mod species;

/// The largest magnitude of at least one value. It is NaN if any is, which `f64::max` would drop.
fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}

#[test]
fn the_worst_error_is_nan_if_any_is() {
    assert_eq!(worst([1.0, -3.0, 2.0]), 3.0);
    assert!(worst([1.0, -f64::NAN, f64::INFINITY]).is_nan());
}
