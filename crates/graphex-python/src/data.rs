//! Data to fit, from a file, a frame or arrays.

use crate::{call::Call, error::Result, frame::Frame};
use graphex::Side;
use graphex_bindings::{
    keywords,
    objects::{Converted, GraphObject, MatrixObject, Names, Wanted},
    reading,
};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

/// A network or species counts.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Data(pub Arc<graphex_report::Data>);

fn convert(
    py: Python<'_>,
    name: String,
    flags: String,
    object: impl FnOnce(&Wanted) -> Result<Converted> + Send + 'static,
) -> PyResult<(Data, Vec<Vec<u64>>)> {
    Call::new(py, &[]).run(move |_| {
        let (data, nodes) = object(&Wanted::new(&name, keywords::from_json(&flags)?)?)?;
        Ok((Data(data.into()), nodes))
    })
}

#[pymethods]
impl Data {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, flags: String) -> PyResult<Self> {
        Call::new(py, &[]).run(move |_| {
            let reading = reading::reading(keywords::from_json(&flags)?)?;
            Ok(Self(graphex_report::Data::read_path(path, &reading)?.into()))
        })
    }

    #[staticmethod]
    fn read_frame(py: Python<'_>, name: String, frame: &Frame, flags: String) -> PyResult<Self> {
        let frame = frame.0.clone();
        Call::new(py, &[]).run(move |_| {
            let reading = reading::reading(keywords::from_json(&flags)?)?;
            Ok(Self(graphex_report::Data::read_frame(&name, &frame, &reading)?.into()))
        })
    }

    #[staticmethod]
    #[expect(clippy::too_many_arguments, reason = "they are the fields of one struct")]
    fn of_graph(
        py: Python<'_>,
        name: String,
        flags: String,
        ends: PyReadonlyArray1<'_, u64>,
        labels: Option<Vec<Option<String>>>,
        sides: (String, Vec<Option<bool>>),
        is_directed: bool,
        weights: Vec<f64>,
    ) -> PyResult<(Self, Vec<Vec<u64>>)> {
        let side = |is_second: Option<bool>| Some(Side::BOTH[usize::from(is_second?)]);
        let graph = GraphObject {
            edges: ends.as_slice()?.as_chunks().0.into(),
            names: labels.map_or(Names::Numbers(0), Names::Texts),
            attribute: sides.0,
            sides: sides.1.into_iter().map(side).collect(),
            is_directed,
            weights,
        };
        convert(py, name, flags, |wanted| graph.convert(wanted))
    }

    #[staticmethod]
    fn of_matrix(
        py: Python<'_>,
        name: String,
        flags: String,
        places: PyReadonlyArray1<'_, u64>,
        values: PyReadonlyArray1<'_, f64>,
        shape: [u64; 2],
    ) -> PyResult<(Self, Vec<Vec<u64>>)> {
        let (places, values) = (places.as_slice()?.as_chunks().0, values.as_slice()?);
        let entries = places.iter().copied().zip(values.iter().copied()).collect();
        let matrix = MatrixObject { entries, shape, names: [0, 0].map(Names::Numbers) };
        convert(py, name, flags, |wanted| matrix.convert(wanted))
    }

    fn with_warnings(&self, warnings: Vec<String>) -> Self {
        Self(graphex_report::Data::clone(&self.0).with_warnings(warnings).into())
    }

    fn warnings(&self) -> Vec<String> {
        reading::warnings(&self.0)
    }

    fn labels(&self) -> Vec<Vec<String>> {
        reading::labels(&self.0)
    }

    fn spectrum(&self) -> Vec<(u64, u64)> {
        self.0.spectrum().iter().flat_map(|spectrum| spectrum.pairs()).collect()
    }

    fn label_columns(&self) -> Vec<usize> {
        self.0.label_columns().into()
    }
}
