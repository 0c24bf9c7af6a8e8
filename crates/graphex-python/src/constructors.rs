//! Every way to make a [`Measure`].

use crate::{
    call::{Call, Callers},
    callback::Callback,
    error::unknown,
    measure::Measure,
    variation::Ends,
};
use crm_core::{
    BetaPrime, BoxedCrm, Crm, Flexible, GeneralizedBfry, GeneralizedGamma, Ladder, Landmarks,
    RegularVariation, StableBeta, Superposition, from_ln_intensity_slices,
};
use crm_mgg::{Mgg, MixedStableBeta, Mixture};
use pyo3::prelude::*;

fn known(crm: impl Crm + RegularVariation + Send + Sync + 'static) -> Measure {
    Measure { ends: Some(Ends::of(&crm)), crm: BoxedCrm::new(crm), callers: Vec::new() }
}

/// A built-in CRM, with the values of its class's parameters.
#[pyfunction]
pub(crate) fn builtin(
    py: Python<'_>,
    name: &str,
    values: Vec<f64>,
) -> PyResult<(Measure, Vec<f64>)> {
    let mgg = |crm: Mgg| {
        let values = vec![crm.alpha(), crm.tau(), crm.beta(), crm.c(), crm.eta()];
        (known(crm), values)
    };
    let ggp = |crm: GeneralizedGamma| {
        let values = vec![crm.sigma(), crm.tau(), crm.eta()];
        (known(crm), values)
    };
    let stable_beta = |crm: StableBeta| {
        let values = vec![crm.sigma(), crm.concentration(), crm.eta()];
        (known(crm), values)
    };
    let mixed_beta = |crm: MixedStableBeta| {
        let values = vec![crm.alpha(), crm.tau(), crm.xi(), crm.eta()];
        (known(crm), values)
    };
    Call::new(py, &[]).brief(|_| {
        Ok(match (name, &values[..]) {
            ("Mgg", &[alpha, tau, beta, c, eta]) => mgg(Mgg::new(alpha, tau, beta, c, eta)?),
            ("Mgg.rapid", &[beta, c, eta]) => mgg(Mgg::rapid(beta, c, eta)?),
            ("Mgg.mixed_stable", &[alpha, tau]) => mgg(Mgg::mixed_stable(alpha, tau)?),
            ("GeneralizedGamma", &[sigma, tau, eta]) => {
                ggp(GeneralizedGamma::new(sigma, tau, eta)?)
            }
            ("GeneralizedGamma.gamma", &[tau, eta]) => ggp(GeneralizedGamma::gamma(tau, eta)?),
            ("GeneralizedGamma.stable", &[alpha]) => ggp(GeneralizedGamma::stable(alpha)?),
            ("GeneralizedGamma.from_tilted_stable", &[alpha, beta, rate]) => {
                ggp(GeneralizedGamma::from_tilted_stable(alpha, beta, rate)?)
            }
            ("StableBeta", &[sigma, c, eta]) => stable_beta(StableBeta::new(sigma, c, eta)?),
            ("StableBeta.beta", &[c, eta]) => stable_beta(StableBeta::beta(c, eta)?),
            ("MixedStableBeta", &[alpha, tau, xi, eta]) => {
                mixed_beta(MixedStableBeta::new(alpha, tau, xi, eta)?)
            }
            ("MixedStableBeta.rapid", &[xi, eta]) => mixed_beta(MixedStableBeta::rapid(xi, eta)?),
            ("GeneralizedBfry", &[sigma, tau, c, eta]) => {
                (known(GeneralizedBfry::new(sigma, tau, c, eta)?), values.clone())
            }
            ("BetaPrime", &[sigma, tau, c, eta]) => {
                (known(BetaPrime::new(sigma, tau, c, eta)?), values.clone())
            }
            _ => return Err(unknown(name)),
        })
    })
}

#[pyfunction]
pub(crate) fn flexible(
    py: Python<'_>,
    exposure: f64,
    rungs: Vec<f64>,
    sigma: f64,
    ln_leaves: f64,
    theta: Vec<f64>,
) -> PyResult<Measure> {
    Call::new(py, &[]).brief(|_| {
        Ok(known(Flexible::new(&Ladder::new(exposure, rungs)?, sigma, ln_leaves, &theta)?))
    })
}

#[pyfunction]
pub(crate) fn custom(
    py: Python<'_>,
    ln_rho: Py<PyAny>,
    support: [f64; 2],
    breakpoints: Vec<f64>,
    modes: Vec<f64>,
) -> PyResult<Measure> {
    let callers = vec![Callers::default()];
    let ln_rho = Callback::new(ln_rho, &callers[0]);
    Call::new(py, &callers).brief(|_| {
        let landmarks =
            Landmarks::new().support(support[0], support[1]).breakpoints(breakpoints).modes(modes);
        let crm = from_ln_intensity_slices(move |ln_ws, out| ln_rho.map(ln_ws, out), landmarks)?;
        Ok(Measure { crm: BoxedCrm::new(crm), ends: None, callers })
    })
}

#[pyfunction]
pub(crate) fn mixture(
    py: Python<'_>,
    interval: [f64; 2],
    g: Py<PyAny>,
    ln_h: Py<PyAny>,
    max_weight: f64,
) -> PyResult<Measure> {
    let callers = vec![Callers::default()];
    let [g, ln_h] = [g, ln_h].map(|function| Callback::new(function, &callers[0]));
    Call::new(py, &callers).brief(|_| {
        let crm = Mixture::bounded(interval, |s| g.at(s), move |ln_w| ln_h.at(ln_w), max_weight)?;
        Ok(Measure { crm: BoxedCrm::new(crm), ends: None, callers })
    })
}

#[pyfunction]
pub(crate) fn transform(
    py: Python<'_>,
    measure: &Measure,
    name: &str,
    value: f64,
) -> PyResult<Measure> {
    macro_rules! through {
        ($combinator:ident) => {
            Measure {
                crm: BoxedCrm::new(measure.crm.clone().$combinator(value)?),
                ends: (measure.varying().map(|crm| crm.$combinator(value)).transpose()?)
                    .map(|crm| Ends::of(&crm)),
                callers: measure.callers.clone(),
            }
        };
    }
    Call::new(py, &measure.callers).brief(|_| {
        Ok(match name {
            "tilt" => through!(tilt),
            "scale" => through!(scale),
            "rate" => through!(rate),
            _ => return Err(unknown(name)),
        })
    })
}

#[pyfunction]
pub(crate) fn superpose(py: Python<'_>, parts: Vec<Py<Measure>>) -> PyResult<Measure> {
    let parts = || parts.iter().map(Py::get);
    let callers: Vec<_> = parts().flat_map(|part| part.callers.clone()).collect();
    Call::new(py, &callers).brief(|_| {
        let crm = BoxedCrm::new(Superposition::new(parts().map(|part| part.crm.clone()))?);
        let varying: Option<Vec<_>> = parts().map(Measure::varying).collect();
        let ends = varying.map(Superposition::new).transpose()?.map(|sum| Ends::of(&sum));
        Ok(Measure { crm, ends, callers })
    })
}
