use super::mixing::{Mixing, Variant};
use crate::{
    Error, Intensity, Landmarks,
    log_scale::softplus,
    numeric::{
        Interpolant, Part,
        interpolant::{Formula, Search},
    },
};
use crm_numerics::special::ScaledLowerGamma;

/// The intensity w^{−1−σ} E e^{−yw}, without the constant factor, which may be past any `f64`.
#[derive(Debug, Clone)]
pub(super) struct Unscaled {
    pub sigma: f64,
    pub mixing: Mixing,
    /// E e^{−yw} as a function of cw, for the generalized BFRY process.
    lower_gamma: ScaledLowerGamma,
    pub interpolant: Interpolant<'static>,
}

impl Unscaled {
    pub(super) fn new(sigma: f64, mixing: Mixing) -> Result<Self, Error> {
        let lower_gamma = ScaledLowerGamma::new(mixing.delta);
        let formula = |ln_ws: &[f64], out: &mut [f64]| {
            out.iter_mut()
                .zip(ln_ws)
                .for_each(|(out, &x)| *out = ln_rho(sigma, &mixing, &lower_gamma, x));
        };
        let search = Search::Smooth { centre: -mixing.frame()[0], end_power: None };
        let interpolant = Interpolant::scan(Formula(&formula), &Landmarks::new(), search)?;
        Ok(Self { sigma, mixing, lower_gamma, interpolant })
    }
}

impl Intensity for Unscaled {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        ln_rho(self.sigma, &self.mixing, &self.lower_gamma, ln_w)
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::interpolated(self, &self.interpolant)]
    }
}

fn ln_rho(sigma: f64, mixing: &Mixing, lower_gamma: &ScaledLowerGamma, ln_w: f64) -> f64 {
    if !ln_w.is_finite() {
        return -ln_w;
    }
    let ln_transform = match mixing.variant {
        Variant::BetaPrime => -mixing.delta * softplus(ln_w - mixing.ln_c),
        Variant::Bfry => lower_gamma
            .ln_at_ln(ln_w + mixing.ln_c)
            .unwrap_or_else(|| mixing.ln_transform(ln_w).unwrap_or(f64::NAN)),
    };
    ln_transform - (1.0 + sigma) * ln_w
}
