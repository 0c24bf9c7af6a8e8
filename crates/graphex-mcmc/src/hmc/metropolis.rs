//! The joint Metropolis step on the parameters and w_*.

use super::Hmc;
use crate::{
    Error,
    model::{Coordinates, Point},
    workers::Generator,
};
use crm_core::{Family, GammaForm, GammaMixture, Laplace, Sampling, variate::LnGamma};
use crm_numerics::special::ln_gamma;
use rand::{RngExt, distr::Distribution};
use rand_distr::StandardNormal;

/// All that the step needs to know of the nodes.
#[derive(Debug, Clone, Copy)]
pub(super) struct NodeSums {
    pub nodes: f64,
    pub weights: f64,
    pub ln_weights: f64,
    pub indices: f64,
}

impl NodeSums {
    /// Σ ln ρ(wᵢ, sᵢ), without the terms that no parameter changes.
    pub(super) fn ln_intensity(&self, form: GammaForm) -> f64 {
        match form {
            GammaForm::Single { sigma, decay, eta } => {
                self.nodes * (eta.ln() - ln_gamma(1.0 - sigma))
                    - sigma * self.ln_weights
                    - decay * self.weights
            }
            GammaForm::Mixed { c, decay, eta, .. } => {
                self.nodes * eta.ln() + self.indices * c.ln() - decay * self.weights
            }
        }
    }
}

pub(super) struct MetropolisStep<'a, F: Family> {
    pub coordinates: Coordinates<'a, F>,
    pub point: Point,
    pub crm: F::Crm,
}

pub(super) fn interval(form: GammaForm) -> Option<[f64; 2]> {
    if let GammaForm::Mixed { interval, .. } = form { Some(interval) } else { None }
}

impl<F: Family<Crm: GammaMixture>> MetropolisStep<'_, F> {
    /// Takes the step, with η from its gamma proposal if `gamma_rate`. Returns the acceptance
    /// probability.
    ///
    /// w_* is proposed from the total mass tilted by 2(Σw + w_*), so its unknown density cancels.
    pub(super) fn update(
        &mut self,
        sums: &NodeSums,
        w_star: &mut f64,
        settings: &Hmc,
        gamma_rate: bool,
        rng: &mut Generator,
    ) -> Result<f64, Error> {
        let mut point = self.point;
        for (x, axis) in point.iter_mut().zip(&self.coordinates.axes) {
            *x += rng.sample::<f64, _>(StandardNormal)
                * if axis.is_ln_rate() { settings.rate_walk } else { settings.walk };
        }
        let tilt = 2.0 * (sums.weights + *w_star);
        let gamma_axis = self.coordinates.rate_axis().filter(|_| gamma_rate);
        let mut planned = None;
        if let Some(axis) = gamma_axis {
            point[axis] = 0.0;
            let Some(unit) = self.coordinates.member(&point)? else { return Ok(0.0) };
            let ln_psi = LnGamma::new(sums.nodes)?.sample(rng);
            point[axis] = ln_psi - unit.try_psi(tilt)?.ln();
            planned = Some((self.coordinates.axes[axis].parameter.name, ln_psi));
        }
        let prior_gain = self.coordinates.ln_prior(&point) - self.coordinates.ln_prior(&self.point);
        let Some(crm) = self.coordinates.member(&point)?.filter(|_| prior_gain.is_finite()) else {
            return Ok(0.0);
        };
        if interval(crm.gamma_form()) != interval(self.crm.gamma_form()) {
            return Err(Error::MovingInterval);
        }
        let proposed = crm.draw_ln_mass(1.0, tilt, rng)?.exp();
        let (forward, backward) =
            (crm.try_psi(tilt)?, self.crm.try_psi(2.0 * (sums.weights + proposed))?);
        if let Some((name, _)) = planned.filter(|(_, ln_psi)| (forward.ln() - ln_psi).abs() > 1e-6)
        {
            let rule = "a Domain::Rate must be a plain factor of the whole intensity";
            return Err(Error::Parameter { name, rule });
        }
        // The terms in Σw of the squares cancel against those of the two tilts.
        let mass_gain = (*w_star - proposed) * (*w_star + proposed);
        let rate_gain = if gamma_axis.is_some() {
            sums.nodes * (backward / forward).ln()
        } else {
            backward - forward
        };
        let gain = prior_gain + mass_gain + rate_gain + sums.ln_intensity(crm.gamma_form())
            - sums.ln_intensity(self.crm.gamma_form());
        let acceptance = if gain.is_nan() { 0.0 } else { gain.exp().min(1.0) };
        if rng.random::<f64>() < acceptance {
            (self.point, self.crm, *w_star) = (point, crm, proposed);
        }
        Ok(acceptance)
    }
}
