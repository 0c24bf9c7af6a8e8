//! The native module of the Python package `crm_graphex`.
//!
//! It converts between Python's values and those of `graphex-bindings`, and is private to the package in
//! `python/`. `python/crm_graphex/_native.pyi` documents it.

mod call;
mod callback;
mod communities;
mod constructors;
mod data;
mod error;
mod family;
mod forecast;
mod frame;
mod inference;
mod keywords;
mod measure;
mod outcome;
mod shutdown;
mod simulation;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // The hook is this library's own. A panic's message goes into the exception that replaces it.
    std::panic::set_hook(Box::new(|_| ()));
    graphex_io::Argument::set_spelling(keywords::spell);
    shutdown::register(module)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    communities::register(module)?;
    module.add_class::<data::Data>()?;
    module.add_class::<family::Model>()?;
    module.add_class::<frame::Frame>()?;
    module.add_class::<forecast::ForecastTask>()?;
    module.add_class::<inference::Task>()?;
    module.add_class::<measure::Measure>()?;
    module.add_class::<outcome::Outcome>()?;
    module.add_function(wrap_pyfunction!(constructors::builtin, module)?)?;
    module.add_function(wrap_pyfunction!(constructors::custom, module)?)?;
    module.add_function(wrap_pyfunction!(constructors::flexible, module)?)?;
    module.add_function(wrap_pyfunction!(constructors::mixture, module)?)?;
    module.add_function(wrap_pyfunction!(constructors::superpose, module)?)?;
    module.add_function(wrap_pyfunction!(constructors::transform, module)?)?;
    module.add_function(wrap_pyfunction!(forecast::ask_forecast, module)?)?;
    module.add_function(wrap_pyfunction!(inference::load, module)?)?;
    module.add_function(wrap_pyfunction!(simulation::edge_exchangeable, module)?)?;
    module.add_function(wrap_pyfunction!(simulation::simulate, module)?)?;
    module.add_function(wrap_pyfunction!(simulation::simulate_two_mode, module)?)
}
