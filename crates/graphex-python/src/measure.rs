//! A CRM's functions, series and partitions.

use crate::{
    call::{Call, Callers, Watch},
    error::Result,
};
use crm_core::Complex64;
use graphex_bindings::measure::Measure as Inner;
use graphex_mcmc::Spectrum;
use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Any CRM.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    pub inner: Inner,
    /// Those of the Python functions in it.
    pub callers: Vec<Callers>,
}

impl Measure {
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Inner, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let inner = self.inner.clone();
        Call::new(py, &self.callers).run(move |watch| work(&inner, watch))
    }

    /// Evaluates a function at so many points. One point needs no thread.
    fn map<'py, Y: Element + 'static>(
        &self,
        py: Python<'py>,
        points: usize,
        work: impl FnOnce(&Inner, &Watch) -> Result<Vec<Y>> + Send + 'static,
    ) -> PyResult<Array<'py, Y>> {
        let values = match points {
            0 | 1 => Call::new(py, &self.callers).brief(|watch| work(&self.inner, watch)),
            _ => self.run(py, work),
        };
        Ok(values?.into_pyarray(py))
    }
}

#[pymethods]
impl Measure {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        name: String,
        x: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Array<'py, f64>> {
        let x = x.to_vec()?;
        self.map(py, x.len(), move |crm, watch| crm.evaluate(&name, &x, watch))
    }

    fn psi_complex<'py>(
        &self,
        py: Python<'py>,
        t: PyReadonlyArray1<'py, Complex64>,
    ) -> PyResult<Array<'py, Complex64>> {
        let t = t.to_vec()?;
        self.map(py, t.len(), move |crm, watch| crm.psi_complex(&t, watch))
    }

    fn ln_kappa<'py>(
        &self,
        py: Python<'py>,
        m: PyReadonlyArray1<'py, u32>,
        z: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Array<'py, f64>> {
        let (m, z) = (Vec::from_iter(m.to_vec()?.into_iter().map(f64::from)), z.to_vec()?);
        self.map(py, z.len(), move |crm, watch| crm.ln_kappa(&m, &z, watch))
    }

    fn constant(&self, py: Python<'_>, name: String) -> PyResult<f64> {
        self.run(py, move |crm, _| crm.constant(&name))
    }

    fn asymptote(&self, py: Python<'_>, name: &str) -> PyResult<Option<[f64; 4]>> {
        Call::new(py, &self.callers).brief(|_| self.inner.asymptote(name))
    }

    fn series<'py>(
        &self,
        py: Python<'py>,
        decreasing: bool,
        atoms: u64,
        seed: u64,
    ) -> PyResult<(Array<'py, f64>, Array<'py, f64>)> {
        let (ln_weights, times) =
            self.run(py, move |crm, watch| crm.series(decreasing, atoms, seed, watch))?;
        Ok((ln_weights.into_pyarray(py), times.into_pyarray(py)))
    }

    fn remainder(&self, py: Python<'_>, atoms: u64) -> PyResult<(f64, f64)> {
        self.run(py, move |crm, _| crm.remainder(atoms))
    }

    fn ln_total_mass<'py>(
        &self,
        py: Python<'py>,
        draws: u64,
        seed: u64,
    ) -> PyResult<Array<'py, f64>> {
        Ok(self.run(py, move |crm, watch| crm.ln_total_mass(draws, seed, watch))?.into_pyarray(py))
    }

    fn partition<'py>(
        &self,
        py: Python<'py>,
        items: usize,
        seed: u64,
    ) -> PyResult<Array<'py, u32>> {
        Ok(self.run(py, move |crm, _| crm.partition(items, seed))?.into_pyarray(py))
    }

    fn features<'py>(
        &self,
        py: Python<'py>,
        objects: usize,
        bernoulli: bool,
        seed: u64,
    ) -> PyResult<Array<'py, u32>> {
        Ok(self.run(py, move |crm, _| crm.features(objects, bernoulli, seed))?.into_pyarray(py))
    }

    fn ln_eppf(&self, py: Python<'_>, spectrum: Vec<(u64, u64)>) -> PyResult<f64> {
        self.run(py, move |crm, _| crm.ln_eppf(&Spectrum::new(spectrum)?))
    }

    fn next_item(
        &self,
        py: Python<'_>,
        spectrum: Vec<(u64, u64)>,
        frequency: u64,
    ) -> PyResult<f64> {
        self.run(py, move |crm, _| crm.next_item(&Spectrum::new(spectrum)?, frequency))
    }

    fn check(&self, py: Python<'_>, seed: u64) -> PyResult<()> {
        self.run(py, move |crm, _| crm.check(seed))
    }
}
