//! Data to fit, from a file, a frame or arrays.

use crate::{call::Call, frame::Frame};
use graphex::{Graph, Multigraph, Node, Side, TwoMode};
use graphex_bindings::{keywords, reading};
use graphex_io::Labels;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use std::{path::PathBuf, sync::Arc};

/// A network or species counts.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Data(pub Arc<graphex_report::Data>);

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
    fn network(
        py: Python<'_>,
        name: String,
        ends: PyReadonlyArray1<'_, u32>,
        labels: Vec<String>,
        on_first_side: Option<usize>,
        kind: String,
        warnings: Vec<String>,
    ) -> PyResult<Self> {
        let edges = ends.as_slice()?.as_chunks::<2>().0.iter().map(|e| e.map(Node::new)).collect();
        Call::new(py, &[]).run(move |_| {
            use graphex_report::Data;
            let name = graphex_io::escape_controls(&name);
            let (nodes, side) =
                (labels.len(), |node| Side::BOTH[usize::from(Some(node) >= on_first_side)]);
            let sided = |labels: Vec<String>| match on_first_side {
                None => Labels::new(labels),
                Some(_) => Labels::with_sides(labels, (0..nodes).map(side).collect()),
            };
            let data = match kind.as_str() {
                "multigraph" => {
                    Data::multigraph(&name, Multigraph::from_edges(nodes, edges)?, sided(labels)?)
                }
                "two_mode" => {
                    let network =
                        TwoMode::new(Graph::from_edges(nodes, edges)?, |node| side(node.index()))?;
                    Data::two_mode(&name, network, labels)
                }
                _ => Data::labelled(&name, Graph::from_edges(nodes, edges)?, sided(labels)?),
            };
            Ok(Self(data?.with_warnings(warnings).into()))
        })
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
