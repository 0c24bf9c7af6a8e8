//! A fit or a comparison, and all that can be had from it.

use crate::{
    call::{Call, Callers},
    error::{Failure, Result},
};
use graphex_mcmc::{Chain, Draw, NodeWeight};
use graphex_report::{Comparison, Fit, NodeRow, Outcome as Held, Warning, WarningKind};
use numpy::PyArray1;
use pyo3::{prelude::*, types::PyDict};
use std::{path::PathBuf, sync::Arc};

/// A fit, a comparison, or one model's fit within a comparison.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug, Clone)]
pub(crate) struct Outcome {
    held: Arc<Held>,
    model: Option<String>,
    callers: Vec<Callers>,
}

enum View<'a> {
    Fit(&'a Fit),
    Comparison(&'a Comparison),
}

/// The same expression of a fit or of a comparison, whose methods have the same names.
macro_rules! of_either {
    ($view:expr, $result:ident => $value:expr) => {
        match $view {
            View::Fit($result) => $value,
            View::Comparison($result) => $value,
        }
    };
}

fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::spelled).collect()
}

impl Outcome {
    pub(crate) fn new(held: Held, callers: Vec<Callers>) -> Self {
        Self { held: held.into(), model: None, callers }
    }

    fn view(&self) -> Result<View<'_>> {
        match (&*self.held, &self.model) {
            (Held::Fit(fit), _) => Ok(View::Fit(fit)),
            (Held::Comparison(comparison), None) => Ok(View::Comparison(comparison)),
            (Held::Comparison(comparison), Some(model)) => (comparison.fit(model).map(View::Fit))
                .ok_or_else(|| Failure::value(format!("the comparison has no fit of `{model}`"))),
            _ => Err(Failure::value("the folder holds neither a fit nor a comparison")),
        }
    }

    fn as_fit(&self, py: Python<'_>) -> PyResult<&Fit> {
        match self.view().map_err(|failure| failure.raise(py))? {
            View::Fit(fit) => Ok(fit),
            View::Comparison(_) => Err(Failure::value("it is a comparison, not a fit").raise(py)),
        }
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(View<'_>) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.clone();
        Call::new(py, &self.callers).run(move |_| work(own.view()?))
    }
}

#[pymethods]
impl Outcome {
    fn is_comparison(&self) -> bool {
        matches!(self.view(), Ok(View::Comparison(_)))
    }

    fn of_model(&self, model: String) -> Self {
        Self { model: Some(model), ..self.clone() }
    }

    fn summary(&self, py: Python<'_>) -> PyResult<(String, String, String)> {
        self.run(py, |view| {
            Ok(of_either!(view, result => {
                let summary = result.summary();
                (summary.to_json(), summary.to_string(), summary.to_html())
            }))
        })
    }

    fn notices(&self) -> Vec<String> {
        messages(self.held.notices())
    }

    fn warnings(&self, of_input: bool) -> Vec<String> {
        let wanted = |warning: &&Warning| of_input || warning.kind != WarningKind::Input;
        self.held.warnings().iter().filter(wanted).map(Warning::spelled).collect()
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |view| Ok(of_either!(view, result => result.report())))
    }

    fn figures(&self, py: Python<'_>) -> PyResult<Vec<(String, String)>> {
        let figures = self.run(py, |view| Ok(of_either!(view, result => result.figures())))?;
        Ok(figures.into_iter().map(|figure| (figure.name, figure.svg)).collect())
    }

    fn save(&self, py: Python<'_>, folder: PathBuf, force: bool) -> PyResult<Vec<String>> {
        self.run(py, move |view| {
            Ok(messages(&of_either!(view, result => result.save(folder, force))?))
        })
    }

    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let rows: Vec<NodeRow<'_>> = self.as_fit(py)?.nodes().collect();
        let counts =
            |count: fn(&NodeRow<'_>) -> i64| PyArray1::from_iter(py, rows.iter().map(count));
        let weights = |value: fn(&NodeWeight) -> f32| {
            let value = |row: &NodeRow<'_>| row.weight.as_ref().map_or(f32::NAN, value).into();
            PyArray1::<f64>::from_iter(py, rows.iter().map(value))
        };
        let table = PyDict::new(py);
        table.set_item("label", rows.iter().map(|row| row.label).collect::<Vec<_>>())?;
        table.set_item("degree", counts(|row| row.degree.into()))?;
        table.set_item("side", counts(|row| row.side.unwrap_or(0).into()))?;
        table.set_item("trace", counts(|row| row.trace.unwrap_or(0) as i64))?;
        table.set_item("mean", weights(|weight| weight.mean))?;
        table.set_item("sd", weights(|weight| weight.sd))?;
        table.set_item("ln_lower", weights(|weight| weight.ln_lower))?;
        table.set_item("ln_upper", weights(|weight| weight.ln_upper))?;
        Ok(table)
    }

    fn quantities(&self, py: Python<'_>) -> PyResult<Vec<&'static str>> {
        let fit = self.as_fit(py)?;
        Ok([fit.estimated(), fit.derived(), &["w_star", "w_sum", "lp__"]].concat())
    }

    fn chains<'py>(&self, py: Python<'py>) -> PyResult<Vec<ChainRows<'py>>> {
        fn row(draw: &Draw) -> impl Iterator<Item = f64> {
            let named = draw.values.iter().chain(&draw.derived).copied();
            let totals = [draw.w_star, draw.w_sum, draw.ln_density];
            named.chain(totals).chain(draw.ln_weights.iter().copied())
        }
        let rows = |Chain { id, draws, .. }: &Chain| {
            (*id, draws.len(), PyArray1::from_iter(py, draws.iter().flat_map(row)))
        };
        Ok(self.as_fit(py)?.posterior().chains().iter().map(rows).collect())
    }
}

/// A chain's number, its number of draws, and their rows end to end.
type ChainRows<'py> = (usize, usize, Bound<'py, PyArray1<f64>>);
