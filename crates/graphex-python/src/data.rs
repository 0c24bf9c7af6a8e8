//! Data to fit, from a file or from arrays.

use crate::{
    call::Call,
    error::{Failure, Result},
};
use graphex::{Graph, Multigraph, Node, Side, TwoMode};
use graphex_io::{Column, Columns, Header, Labels, Limits, Reader, SpeciesReader};
use graphex_mcmc::Spectrum;
use graphex_report::Reading;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use serde::Deserialize;
use std::{path::PathBuf, str::FromStr, sync::Arc};

/// The command's reading flags.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Flags {
    species: bool,
    spectrum: bool,
    two_mode: bool,
    multigraph: bool,
    bipartite: bool,
    format: Option<String>,
    delimiter: Option<String>,
    columns: Option<String>,
    column_names: Option<[String; 2]>,
    count_column: Option<String>,
    header: Option<String>,
    encoding: Option<String>,
    member: Option<String>,
    max_line_bytes: Option<usize>,
    max_nodes: Option<usize>,
    max_unpacked_bytes: Option<u64>,
}

fn parsed<T: FromStr<Err = graphex_io::Error>>(
    keyword: &str,
    text: Option<String>,
) -> Result<std::option::IntoIter<T>> {
    let value = text.as_deref().map(str::parse).transpose();
    Ok(value.map_err(|error| Failure::value(format!("{keyword}: {error}")))?.into_iter())
}

impl Flags {
    fn reading(self) -> Result<Reading> {
        let limits = self.max_line_bytes.into_iter().fold(Limits::new(), Limits::max_line_bytes);
        let limits = self.max_nodes.into_iter().fold(limits, Limits::max_nodes);
        let limits = self.max_unpacked_bytes.into_iter().fold(limits, Limits::max_unpacked_bytes);
        let names = self.column_names.map(|[source, target]| Columns::names(source, target));
        let reader = Reader::new().bipartite(self.bipartite).limits(limits);
        let reader = parsed("format", self.format)?.fold(reader, Reader::format);
        let reader = parsed("delimiter", self.delimiter)?.fold(reader, Reader::delimiter);
        let reader = parsed("columns", self.columns)?.chain(names).fold(reader, Reader::columns);
        let reader = parsed::<Header>("header", self.header)?.fold(reader, Reader::header);
        let reader = parsed("encoding", self.encoding)?.fold(reader, Reader::encoding);
        let reader = self.member.iter().fold(reader, Reader::member);
        let column = parsed::<Column>("count_column", self.count_column)?;
        if self.multigraph {
            return Ok(Reading::Multigraph(column.fold(reader, Reader::count_column)));
        }
        if !self.species {
            return Ok(if self.two_mode { Reading::TwoMode } else { Reading::Network }(reader));
        }
        let reader = column.fold(SpeciesReader::from(reader), SpeciesReader::count_column);
        Ok(if self.spectrum { Reading::Spectrum } else { Reading::Counts }(reader))
    }
}

/// A network or species counts.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Data(pub Arc<graphex_report::Data>);

#[pymethods]
impl Data {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, flags: String) -> PyResult<Self> {
        Call::new(py, &[]).run(move |_| {
            let reading = serde_json::from_str::<Flags>(&flags)?.reading()?;
            Ok(Self(graphex_report::Data::read_path(path, &reading)?.into()))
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

    #[staticmethod]
    fn species(
        py: Python<'_>,
        name: &str,
        spectrum: Vec<(u64, u64)>,
        warnings: Vec<String>,
    ) -> PyResult<Self> {
        Call::new(py, &[]).brief(|_| {
            let data = graphex_report::Data::species(name, Spectrum::new(spectrum)?);
            Ok(Self(data.with_warnings(warnings).into()))
        })
    }

    fn warnings(&self) -> Vec<String> {
        self.0.source().warnings.clone()
    }
}
