//! A fit or a comparison, and all that can be had from it.

use crate::{
    call::{Call, Callers, Watch},
    error::{Failure, Result, unknown},
    measure::Array,
    simulation::{Drawn, to_arrays},
};
use graphex::{Side, Simulator};
use graphex_mcmc::{Chain, Draw, NodeWeight};
use graphex_report::{
    Comparison, Fit, NodeRow, Outcome as Held, Warning, WarningKind,
    internal::simulation_generator as generator,
};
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

impl<'a> View<'a> {
    fn fit(self) -> Result<&'a Fit> {
        match self {
            Self::Fit(fit) => Ok(fit),
            Self::Comparison(_) => Err(Failure::value("it is a comparison, not a fit")),
        }
    }
}

/// A draw, counted from 0 through all chains, and the side that is numbered 1 or 2.
fn locate(fit: &Fit, draw: usize, side: Option<u8>) -> Result<(&Draw, Option<Side>)> {
    let found = fit.posterior().draws().nth(draw).ok_or_else(|| unknown("that draw"))?;
    Ok((found, side.map(|side| if side == 1 { Side::First } else { Side::Second })))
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
        self.view().and_then(View::fit).map_err(|failure| failure.raise(py))
    }

    /// Does work on a fit that may be long, or may call the Python functions of its family.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Fit, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.clone();
        Call::new(py, &self.callers).run(move |watch| work(own.view()?.fit()?, watch))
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

    fn values(&self, py: Python<'_>, draw: usize, side: Option<u8>) -> PyResult<Vec<f64>> {
        self.ask(py, move |fit, _| {
            let (draw, side) = locate(fit, draw, side)?;
            // The CRM is built only to be refused if its family is not at hand.
            Ok(fit.crm(draw, side).and_then(|_| fit.values(draw, side))?)
        })
    }

    fn tilt(&self, py: Python<'_>, draw: usize, side: Option<u8>) -> PyResult<f64> {
        self.ask(py, move |fit, _| {
            let (draw, side) = locate(fit, draw, side)?;
            Ok(fit.posterior_crm(draw, side)?.tilt())
        })
    }

    fn ln_weights<'py>(
        &self,
        py: Python<'py>,
        draw: usize,
        side: Option<u8>,
        frequencies: Vec<u32>,
        seed: u64,
    ) -> PyResult<Array<'py, f64>> {
        let drawn = self.ask(py, move |fit, watch| {
            let (draw, side) = locate(fit, draw, side)?;
            let (posterior, mut rng) = (fit.posterior_crm(draw, side)?, generator(seed));
            let runs = watch.collect(frequencies.chunk_by(u32::eq).map(|run| {
                let mut out = vec![0.0; run.len()];
                posterior.draw_ln_weights(run[0], &mut rng, &mut out).map(|()| out)
            }))?;
            Ok(runs.concat())
        })?;
        Ok(PyArray1::from_vec(py, drawn))
    }

    fn new_species<'py>(
        &self,
        py: Python<'py>,
        further: Vec<u64>,
        futures: usize,
        seed: u64,
    ) -> PyResult<Array<'py, u64>> {
        let drawn =
            self.ask(py, move |fit, watch| Ok(fit.new_species(&further, futures, seed, watch)?))?;
        Ok(PyArray1::from_vec(py, drawn.concat()))
    }

    fn simulate<'py>(
        &self,
        py: Python<'py>,
        size: f64,
        max_edges: u64,
        seed: u64,
    ) -> PyResult<Drawn<'py>> {
        let simulator = Simulator::new().max_edges(max_edges);
        to_arrays(py, self.ask(py, move |fit, _| Ok(fit.simulate(size, &simulator, seed)?))?)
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
