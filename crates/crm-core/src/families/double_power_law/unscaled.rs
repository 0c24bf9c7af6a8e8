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
use std::{cell::Cell, sync::Arc};

thread_local! {
    /// The last one that this thread made.
    static LAST: Cell<Option<Arc<Unscaled>>> = const { Cell::new(None) };
}

/// The intensity w^{−1−σ} E e^{−yw}, without the constant factor, which may be past any `f64`.
#[derive(Debug)]
pub(super) struct Unscaled {
    pub sigma: f64,
    pub mixing: Mixing,
    /// E e^{−yw} as a function of cw, for the generalized BFRY process.
    lower_gamma: ScaledLowerGamma,
    pub interpolant: Interpolant<'static>,
}

impl Unscaled {
    /// Samplers build each member twice, at two rates, and the scan is most of that work. So the
    /// second is given the first's.
    pub(super) fn shared(sigma: f64, mixing: Mixing) -> Result<Arc<Self>, Error> {
        let last = LAST.try_with(Cell::take).ok().flatten();
        let crm = match last.filter(|last| last.sigma == sigma && last.mixing == mixing) {
            Some(last) => last,
            None => Arc::new(Self::new(sigma, mixing)?),
        };
        // A thread that is ending can keep nothing.
        LAST.try_with(|last| last.set(Some(crm.clone()))).ok();
        Ok(crm)
    }

    fn new(sigma: f64, mixing: Mixing) -> Result<Self, Error> {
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
