//! A CRM's functions, series and partitions.

use crate::{
    call::{Call, Callers, Watch},
    error::{Failure, Result, unknown},
    variation::{Ends, Varying},
};
use crm_core::{
    Asymptote, BoxedCrm, Complex64, Crm, Error, Intensity, Laplace, RegularVariation, conformance,
    numeric, validate::non_negative,
};
use graphex::theory;
use graphex_mcmc::Spectrum;
use graphex_report::internal::simulation_generator as generator;
use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Any CRM.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    pub crm: BoxedCrm,
    pub ends: Option<Ends>,
    /// Those of the Python functions in it.
    pub callers: Vec<Callers>,
}

impl Measure {
    pub(crate) fn varying(&self) -> Option<Varying> {
        Some(Varying(self.crm.clone(), self.ends?))
    }

    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&BoxedCrm, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let crm = self.crm.clone();
        Call::new(py, &self.callers).run(move |watch| work(&crm, watch))
    }

    fn map<'py, X: Send + 'static, Y: Element + 'static>(
        &self,
        py: Python<'py>,
        points: Vec<X>,
        function: impl Fn(&BoxedCrm, X) -> Result<Y> + Send + 'static,
    ) -> PyResult<Array<'py, Y>> {
        let (call, crm, count) = (Call::new(py, &self.callers), self.crm.clone(), points.len());
        let work =
            move |watch: &Watch| watch.collect(points.into_iter().map(|x| function(&crm, x)));
        Ok(if count <= 1 { call.brief(work) } else { call.run(work) }?.into_pyarray(py))
    }
}

/// The function of this name. Counts come as floats, which hold them exactly.
fn function(name: &str) -> Result<fn(&BoxedCrm, f64) -> Result<f64>> {
    Ok(match name {
        "psi" => |crm, t| Ok(crm.try_psi(t)?),
        "psi_inv" => |crm, y| Ok(crm.try_psi_inv(y)?),
        "ln_rho" => |crm, w| ln_rho(crm, Error::require("w", w, w > 0.0, "positive")?.ln()),
        "ln_rho_at_ln" => |crm, ln_w| ln_rho(crm, Error::require("ln_w", ln_w, true, "finite")?),
        "tail" => |crm, x| match crm.tail(non_negative("x", x)?) {
            tail if tail.is_nan() => Ok(numeric::ln_tail(crm, x.ln())?.exp()),
            tail => Ok(tail),
        },
        "ln_tail_inv" => |crm, count| Ok(numeric::ln_tail_inv(crm, count)?),
        "total_mass_pdf" => |crm, x| Ok(crm.total_mass().density(x)?),
        "total_mass_cdf" => |crm, x| Ok(crm.total_mass().cdf(x)?),
        "mean_clusters" => |crm, items| Ok(graphex_mcmc::mean_clusters(crm, items as u64)?),
        "mean_nodes_of_degree" => |crm, j| Ok(theory::mean_nodes_of_degree(crm, j as u32)?),
        _ => return Err(unknown(name)),
    })
}

fn ln_rho(crm: &BoxedCrm, ln_w: f64) -> Result<f64> {
    Some(crm.ln_rho_at_ln(ln_w)).filter(|ln| !ln.is_nan()).ok_or(Error::NotANumber { ln_w }.into())
}

fn psi_complex(crm: &BoxedCrm, t: Complex64) -> Result<Complex64> {
    non_negative("the real part of t", t.re)?;
    Error::require("the imaginary part of t", t.im, true, "finite")?;
    let psi = Some(crm.psi_complex(t)).filter(|psi| !psi.is_nan());
    psi.ok_or(Error::NotConverged { what: "ψ" }.into())
}

#[pymethods]
impl Measure {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        x: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Array<'py, f64>> {
        self.map(py, x.to_vec()?, function(name).map_err(|failure| failure.raise(py))?)
    }

    fn psi_complex<'py>(
        &self,
        py: Python<'py>,
        t: PyReadonlyArray1<'py, Complex64>,
    ) -> PyResult<Array<'py, Complex64>> {
        self.map(py, t.to_vec()?, psi_complex)
    }

    fn ln_kappa<'py>(
        &self,
        py: Python<'py>,
        m: PyReadonlyArray1<'py, u32>,
        z: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Array<'py, f64>> {
        let points = m.to_vec()?.into_iter().zip(z.to_vec()?).collect();
        self.map(py, points, |crm, (m, z)| Ok(crm.try_ln_kappa(m, z)?))
    }

    fn constant(&self, py: Python<'_>, name: String) -> PyResult<f64> {
        self.run(py, move |crm, _| {
            Ok(match &*name {
                "mean" => crm.try_ln_kappa(1, 0.0).map(|_| crm.mean())?,
                "variance" => crm.try_ln_kappa(2, 0.0).map(|_| crm.variance())?,
                "max_weight" => crm.max_weight(),
                "mean_nodes" => theory::mean_nodes(crm)?,
                "mean_edges" => theory::mean_edges(crm)?,
                "mean_loops" => theory::mean_loops(crm)?,
                name => return Err(unknown(name)),
            })
        })
    }

    fn asymptote(&self, py: Python<'_>, name: &str) -> PyResult<Option<[f64; 4]>> {
        Call::new(py, &self.callers).brief(|_| {
            let crm = self.varying().ok_or_else(|| {
                Failure::value("the asymptotes of a CRM from a Python function are not known")
            })?;
            let asymptote = match name {
                "rho_at_zero" => Some(crm.rho_at_zero()),
                "rho_at_infinity" => crm.rho_at_infinity(),
                "psi_at_infinity" => Some(crm.psi_at_infinity()),
                _ => return Err(unknown(name)),
            };
            Ok(asymptote.map(|Asymptote { coefficient, power, log_power, decay, .. }| {
                [coefficient, power, log_power, decay]
            }))
        })
    }

    fn series<'py>(
        &self,
        py: Python<'py>,
        decreasing: bool,
        atoms: usize,
        seed: u64,
    ) -> PyResult<(Array<'py, f64>, Array<'py, f64>)> {
        let (ln_weights, times): (Vec<_>, Vec<_>) = self.run(py, move |crm, watch| {
            let atoms = match decreasing {
                true => watch.collect(crm.ferguson_klass(generator(seed)).take(atoms)),
                false => watch.collect(crm.size_biased(generator(seed)).take(atoms)),
            }?;
            Ok(atoms.iter().map(|atom| (atom.ln_weight, atom.time)).unzip())
        })?;
        Ok((ln_weights.into_pyarray(py), times.into_pyarray(py)))
    }

    fn remainder(&self, py: Python<'_>, atoms: u64) -> PyResult<(f64, f64)> {
        self.run(py, move |crm, _| {
            Ok(crm.remainder(atoms).map(|left| (left.mean, left.variance))?)
        })
    }

    fn ln_total_mass<'py>(
        &self,
        py: Python<'py>,
        draws: usize,
        seed: u64,
    ) -> PyResult<Array<'py, f64>> {
        let masses = self.run(py, move |crm, watch| {
            let (mass, mut rng) = (crm.total_mass(), generator(seed));
            watch.collect((0..draws).map(|_| mass.sample_ln(&mut rng)))
        });
        Ok(masses?.into_pyarray(py))
    }

    fn partition<'py>(
        &self,
        py: Python<'py>,
        items: usize,
        seed: u64,
    ) -> PyResult<Array<'py, u32>> {
        let clusters =
            self.run(py, move |crm, _| Ok(crm_core::partition(crm, items, &mut generator(seed))?));
        Ok(clusters?.into_pyarray(py))
    }

    fn features<'py>(
        &self,
        py: Python<'py>,
        objects: usize,
        bernoulli: bool,
        seed: u64,
    ) -> PyResult<Array<'py, u32>> {
        let pairs: Vec<_> = self.run(py, move |crm, _| {
            let draw = if bernoulli { crm_core::bernoulli_features } else { crm_core::features };
            let lists = draw(crm, objects, &mut generator(seed))?.into_iter().zip(0..);
            Ok(lists.flat_map(|(list, i)| list.into_iter().flat_map(move |k| [i, k])).collect())
        })?;
        Ok(pairs.into_pyarray(py))
    }

    fn ln_eppf(&self, py: Python<'_>, spectrum: Vec<(u64, u64)>) -> PyResult<f64> {
        self.run(py, move |crm, _| Ok(Spectrum::new(spectrum)?.ln_eppf(crm)?))
    }

    fn next_item(
        &self,
        py: Python<'_>,
        spectrum: Vec<(u64, u64)>,
        frequency: u64,
    ) -> PyResult<f64> {
        self.run(py, move |crm, _| Ok(Spectrum::new(spectrum)?.next_item(crm, frequency)?))
    }

    fn check(&self, py: Python<'_>, seed: u64) -> PyResult<()> {
        self.run(py, move |crm, _| {
            conformance::check(crm, &mut generator(seed)).map_err(Failure::value)
        })
    }
}
