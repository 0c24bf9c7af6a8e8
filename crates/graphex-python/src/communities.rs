//! Overlapping communities and missing links.

use crate::{
    call::{Call, Callers},
    data::Data,
    family::{Model, unpack},
    measure::{Array, Measure},
    outcome::Outcome,
    simulation::{Arrays, to_arrays},
};
use graphex_bindings::{communities as inner, keywords};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use std::path::PathBuf;

pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<CommunityTask>()?;
    module.add_function(wrap_pyfunction!(memberships, module)?)?;
    module.add_function(wrap_pyfunction!(score_links, module)?)?;
    module.add_function(wrap_pyfunction!(top_links, module)?)?;
    module.add_function(wrap_pyfunction!(graphml, module)?)?;
    module.add_function(wrap_pyfunction!(simulate_communities, module)?)
}

#[derive(Debug, FromPyObject)]
enum Pairs {
    File(PathBuf),
    Labels(Vec<[String; 2]>),
}

impl From<Pairs> for inner::Pairs {
    fn from(pairs: Pairs) -> Self {
        match pairs {
            Pairs::File(path) => Self::File(path),
            Pairs::Labels(labels) => Self::Labels(labels),
        }
    }
}

/// A search whose options have been checked, before any data are read.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
struct CommunityTask {
    inner: inner::CommunityTask,
    callers: Vec<Callers>,
}

#[pymethods]
impl CommunityTask {
    #[new]
    fn new(
        py: Python<'_>,
        model: Py<Model>,
        flags: &str,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> PyResult<Self> {
        let (mut models, callers) = unpack(&[model]);
        let inner = Call::new(py, &callers).brief(|_| {
            inner::CommunityTask::new(models.remove(0), keywords::from_json(flags)?, input, output)
        })?;
        Ok(Self { inner, callers })
    }

    fn run(
        &self,
        py: Python<'_>,
        data: &Data,
        score: Option<Pairs>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<(Outcome, bool)> {
        let (task, data) = (self.inner.clone(), data.0.clone());
        let call = Call::new(py, &self.callers).showing(progress).keeping_partial();
        let inner = call.run(move |watch| task.run(data, score.map(Into::into), watch))?;
        Ok((Outcome { inner, callers: self.callers.clone() }, call.was_interrupted()))
    }
}

type Memberships<'py> = (Vec<String>, Array<'py, i64>, Array<'py, f64>, Array<'py, bool>);

#[pyfunction]
fn memberships<'py>(py: Python<'py>, outcome: &Outcome) -> PyResult<Memberships<'py>> {
    let inner::MembershipColumns { labels, communities, shares, is_member } =
        outcome.run(py, |found, _| found.memberships())?;
    Ok((labels, communities.into_pyarray(py), shares.into_pyarray(py), is_member.into_pyarray(py)))
}

type Links<'py> = (Vec<String>, Array<'py, f64>, Vec<String>);

fn to_links(py: Python<'_>, links: inner::LinkColumns) -> Links<'_> {
    (links.ends, links.probabilities.into_pyarray(py), links.warnings)
}

#[pyfunction]
fn score_links<'py>(py: Python<'py>, outcome: &Outcome, pairs: Pairs) -> PyResult<Links<'py>> {
    Ok(to_links(py, outcome.run(py, move |found, watch| found.score(pairs.into(), watch))?))
}

#[pyfunction]
fn top_links<'py>(py: Python<'py>, outcome: &Outcome, count: u64) -> PyResult<Links<'py>> {
    Ok(to_links(py, outcome.run(py, move |found, watch| found.top_links(count, watch))?))
}

#[pyfunction]
fn graphml(py: Python<'_>, outcome: &Outcome) -> PyResult<String> {
    outcome.run(py, |found, _| found.graphml())
}

#[pyfunction]
fn simulate_communities<'py>(
    py: Python<'py>,
    measure: &Measure,
    concentrations: Vec<f64>,
    background: f64,
    max_edges: u64,
    seed: u64,
) -> PyResult<(Arrays<'py>, Array<'py, i64>)> {
    let (drawn, communities) = measure.run(py, move |crm, _| {
        crm.simulate_communities(&concentrations, background, max_edges, seed)
    })?;
    Ok((to_arrays(py, drawn), communities.into_pyarray(py)))
}
