//! Every way to make a [`Measure`].

use super::Measure;
use crate::{
    error::{Result, unknown},
    variation::Ends,
};
use crm_core::{
    BetaPrime, BoxedCrm, Crm, Flexible, GeneralizedBfry, GeneralizedGamma, Ladder, Landmarks,
    RegularVariation, StableBeta, Superposition, from_ln_intensity_slices,
};
use crm_mgg::{Mgg, MixedStableBeta, Mixture};

fn known(crm: impl Crm + RegularVariation + Send + Sync + 'static) -> Measure {
    Measure { ends: Some(Ends::of(&crm)), crm: BoxedCrm::new(crm) }
}

impl Measure {
    /// A built-in CRM, from the name of its type or of a constructor, such as `Mgg.rapid`. It comes with
    /// the values of all of its type's parameters.
    pub fn builtin(name: &str, values: &[f64]) -> Result<(Self, Vec<f64>)> {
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
        Ok(match (name, values) {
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
                (known(GeneralizedBfry::new(sigma, tau, c, eta)?), values.into())
            }
            ("BetaPrime", &[sigma, tau, c, eta]) => {
                (known(BetaPrime::new(sigma, tau, c, eta)?), values.into())
            }
            _ => return Err(unknown(name)),
        })
    }

    /// A member of the flexible family.
    pub fn flexible(
        exposure: f64,
        rungs: Vec<f64>,
        sigma: f64,
        ln_leaves: f64,
        theta: &[f64],
    ) -> Result<Self> {
        Ok(known(Flexible::new(&Ladder::new(exposure, rungs)?, sigma, ln_leaves, theta)?))
    }

    /// The CRM whose ln ρ at some ln w is written by this function.
    pub fn custom(
        ln_rho: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
        [lightest, heaviest]: [f64; 2],
        breakpoints: Vec<f64>,
        modes: Vec<f64>,
    ) -> Result<Self> {
        let landmarks =
            Landmarks::new().support(lightest, heaviest).breakpoints(breakpoints).modes(modes);
        Ok(Self { crm: BoxedCrm::new(from_ln_intensity_slices(ln_rho, landmarks)?), ends: None })
    }

    /// A [`Mixture`] over the index.
    pub fn mixture(
        interval: [f64; 2],
        g: impl Fn(f64) -> f64,
        ln_h: impl Fn(f64) -> f64 + Send + Sync + 'static,
        max_weight: f64,
    ) -> Result<Self> {
        Ok(Self {
            crm: BoxedCrm::new(Mixture::bounded(interval, g, ln_h, max_weight)?),
            ends: None,
        })
    }

    /// This CRM through the combinator `tilt`, `scale` or `rate`.
    pub fn transform(&self, name: &str, value: f64) -> Result<Self> {
        macro_rules! through {
            ($combinator:ident) => {
                Self {
                    crm: BoxedCrm::new(self.crm.clone().$combinator(value)?),
                    ends: (self.varying().map(|crm| crm.$combinator(value)).transpose()?)
                        .map(|crm| Ends::of(&crm)),
                }
            };
        }
        Ok(match name {
            "tilt" => through!(tilt),
            "scale" => through!(scale),
            "rate" => through!(rate),
            _ => return Err(unknown(name)),
        })
    }

    /// The sum of independent CRMs.
    pub fn superpose(parts: &[Self]) -> Result<Self> {
        let crm = BoxedCrm::new(Superposition::new(parts.iter().map(|part| part.crm.clone()))?);
        let varying: Option<Vec<_>> = parts.iter().map(Self::varying).collect();
        let ends = varying.map(Superposition::new).transpose()?.map(|sum| Ends::of(&sum));
        Ok(Self { crm, ends })
    }
}
