//! The models to fit: built-in ones, and families whose members Python builds.

use crate::{
    call::{Call, Callers},
    callback::Callback,
    error::refusal,
    measure::Measure,
};
use crm_core::{BoxedCrm, Error, Family, Parameter};
use graphex_bindings::task::parameter;
use graphex_report::NamedModel;
use pyo3::prelude::*;

struct PythonFamily {
    parameters: Vec<Parameter>,
    build: Callback,
    ln_prior: Option<Callback>,
}

impl Family for PythonFamily {
    type Crm = BoxedCrm;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, values: &[f64]) -> Result<BoxedCrm, Error> {
        let member = self.build.with(|build| match build.call1((values,)) {
            Ok(member) => Ok(Ok(member.cast::<Measure>()?.get().clone())),
            Err(exception) => refusal(build.py(), &exception).map(Err).ok_or(exception),
        });
        let member = member.ok_or(Error::NotConverged { what: "the family's function" })??;
        member.callers.iter().for_each(|callers| self.build.callers.depend_on(callers));
        Ok(member.inner.crm)
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        self.ln_prior.as_ref().map_or(0.0, |ln_prior| {
            ln_prior.with(|ln_prior| ln_prior.call1((values,))?.extract()).unwrap_or(f64::NAN)
        })
    }
}

/// A family of CRMs with a name.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Model {
    named: NamedModel,
    callers: Vec<Callers>,
}

/// The models, and the callers of their functions.
pub(crate) fn unpack(models: &[Py<Model>]) -> (Vec<NamedModel>, Vec<Callers>) {
    let each = || models.iter().map(Py::get);
    (
        each().map(|model| model.named.clone()).collect(),
        each().flat_map(|model| model.callers.clone()).collect(),
    )
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn builtin(py: Python<'_>, name: &str) -> PyResult<Self> {
        Call::new(py, &[]).brief(|_| Ok(Self { named: name.parse()?, callers: Vec::new() }))
    }

    #[staticmethod]
    fn two_mode(py: Python<'_>, first: &Self, second: &Self) -> PyResult<Self> {
        Call::new(py, &[]).brief(|_| {
            let named = NamedModel::two_mode(first.named.clone(), second.named.clone())?;
            Ok(Self { named, callers: [&first.callers[..], &second.callers].concat() })
        })
    }

    #[staticmethod]
    fn family(
        py: Python<'_>,
        name: &str,
        title: &str,
        parameters: Vec<(String, String, Option<f64>, bool)>,
        build: Py<PyAny>,
        ln_prior: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let callers = Callers::default();
        Call::new(py, std::slice::from_ref(&callers)).brief(|_| {
            let parameters = parameters
                .iter()
                .map(|(name, domain, fixed, is_scale)| parameter(name, domain, *fixed, *is_scale));
            let family = PythonFamily {
                parameters: parameters.collect::<Result<_, _>>()?,
                build: Callback::new(build, &callers),
                ln_prior: ln_prior.map(|ln_prior| Callback::new(ln_prior, &callers)),
            };
            Ok(Self { named: NamedModel::new(name, family)?.titled(title), callers: vec![callers] })
        })
    }
}
