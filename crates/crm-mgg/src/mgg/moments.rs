//! κ(m, t) = η Γ(m) (c/z)ᵐ · mean of s zˢ gₘ(s), where gₘ(s) = Γ(m − s)/(Γ(1 − s) Γ(m)).

use super::Mgg;
use crate::index_rule::{Index, IndexRule};
use crm_numerics::special::{
    inverse_gamma_above_one, ln_gamma, ln_gamma_ratio, stirling_remainder,
};
use std::f64::consts::{E, TAU};

/// e^exponent · Γ(m − s)/(Γ(2 − s) Γ(m)) for m ≥ 2, and e^exponent for m = 1.
pub(super) fn smooth_part(m: u32, index: Index, exponent: f64) -> f64 {
    if m < 16 {
        let (above, below) = (2..m)
            .map(f64::from)
            .fold((1.0, 1.0), |(above, below), j| (above * (j - index.s), below * j));
        exponent.exp() * above / below
    } else {
        (exponent + ln_gamma_ratio(m.into(), -index.s)).exp()
            * inverse_gamma_above_one(index.complement)
    }
}

pub(super) fn g(m: u32, index: Index) -> f64 {
    if m == 1 { 1.0 } else { index.complement * smooth_part(m, index, 0.0) }
}

pub(super) fn ln_kappa(crm: &Mgg, m: u32, t: f64) -> f64 {
    let ln_z = crm.ln_z(t);
    if m == 0 || ln_z == f64::NEG_INFINITY {
        return f64::INFINITY;
    }
    let rule = IndexRule::new(crm.interval(), [ln_z - f64::from(m).ln(); 2]);
    crm.eta.ln()
        + ln_leading_factor(crm, m.into(), t, ln_z)
        + rule.ln_mean(ln_z, |index| index.s * g(m, index))
}

/// ln(Γ(m) (c/z)ᵐ).
fn ln_leading_factor(crm: &Mgg, m: f64, t: f64, ln_z: f64) -> f64 {
    let decay = crm.beta / crm.c;
    let rate = decay + t;
    if m < 15.0 || !(rate / m).is_normal() {
        return ln_gamma(m) - m * if rate.is_normal() { rate.ln() } else { ln_z - crm.c.ln() };
    }
    // By Stirling it is led by m ln(m/(e·rate)). Where that logarithm is near 0, m magnifies its
    // rounding, so m − e·rate is taken with the rounding errors of e and of the rate put back.
    const E_ERROR: f64 = 1.445_646_891_729_250_2e-16;
    let rate_error =
        (-decay).mul_add(crm.c, crm.beta) / crm.c + (decay.min(t) - (rate - decay.max(t)));
    let excess = ((-E).mul_add(rate, m) - E_ERROR * rate - E * rate_error) / (E * rate);
    let ln_ratio = if excess.abs() < 0.5 { excess.ln_1p() } else { -(rate / m).ln() - 1.0 };
    m * ln_ratio + 0.5 * (TAU / m).ln() + stirling_remainder(m)
}
