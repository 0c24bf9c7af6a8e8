//! Columns of NumPy's numbers or of text, as a table that the readers take.

use crate::error::raise;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use std::sync::Arc;

/// The cells of one column.
#[derive(FromPyObject)]
enum Cells<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Doubles(PyReadonlyArray1<'py, f64>),
    Singles(PyReadonlyArray1<'py, f32>),
    /// The distinct texts, and each cell's place among them.
    Texts(Vec<Option<String>>, PyReadonlyArray1<'py, i64>),
}

/// A table in memory.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Frame(pub Arc<graphex_io::Frame>);

#[pymethods]
impl Frame {
    #[new]
    fn new(py: Python<'_>, columns: Vec<(String, Cells<'_>)>, row_names: usize) -> PyResult<Self> {
        let mut frame = graphex_io::Frame::new();
        for (at, (name, cells)) in columns.iter().enumerate() {
            macro_rules! push {
                ($cells:expr) => {
                    match at < row_names {
                        true => frame.push_row_names(name, $cells),
                        false => frame.push_column(name, $cells),
                    }
                };
            }
            let pushed = match cells {
                Cells::Integers(cells) => push!(cells.as_array().iter().copied()),
                Cells::Doubles(cells) => push!(cells.as_array().iter().copied()),
                Cells::Singles(cells) => push!(cells.as_array().iter().copied()),
                Cells::Texts(texts, places) => {
                    let text = |&place: &i64| texts.get(place as usize)?.as_deref();
                    push!(places.as_array().iter().map(text))
                }
            };
            pushed.map_err(|error| raise(py, error.into()))?;
            py.check_signals()?;
        }
        Ok(Self(frame.into()))
    }
}
