//! ψ from an interpolant: a Taylor series below the weights near 1/t, and a count of the atoms above them.

use super::{
    Interpolant, Outline,
    panel::{LOBATTO, POINTS, Panel, Row, Tilt, dot, resolves_oscillation, resolves_slope},
    piece::{Bounds, MOMENTS, larger, smaller},
    taylor::{DEPTH, TaylorPart, cover, ln_psi_bound},
};
use crate::Complex64;
use crm_numerics::simd::{self, sin_cos};
use multiversion::multiversion;

/// Past this Re t · w, an atom is sure to be hit.
const SURE_HIT: f64 = 28.0;

/// ∫ (1 − e^{−tw}) e^{g − level} dx over a panel, with t and w in the unit of the panel.
#[multiversion(targets = "simd")]
fn hit_chances(panel: &Panel, t: Complex64, ln_scale: f64, level: f64) -> Complex64 {
    // Far below 1/t, e^g would overflow and the chance underflow; so the weight is raised to
    // `LEAST` in the chance, and e^g is lowered by the same factor.
    const LEAST: f64 = 1e-30;
    let mut weights = panel.weights;
    let (mut terms, rule) = (panel.values, &*LOBATTO);
    for k in 0..POINTS {
        let lift = smaller(panel.xs[k] + ln_scale - LEAST.ln(), 0.0);
        terms[k] = rule.weights[k] * panel.bounds.width() * simd::exp(terms[k] + lift - level);
        weights[k] = larger(weights[k], LEAST);
    }
    let [mut real, mut imaginary]: [Row; 2] = [[0.0; POINTS]; 2];
    for (chance, w) in real.iter_mut().zip(&weights) {
        *chance = -simd::exp_m1(-t.re * w);
    }
    if t.im != 0.0 {
        for k in 0..POINTS {
            let (sin, cos) = sin_cos(0.5 * t.im * weights[k]);
            let turn = 2.0 * sin * (1.0 - real[k]);
            (real[k], imaginary[k]) = (real[k] + turn * sin, turn * cos);
        }
    }
    Complex64::new(dot(&terms, &real), dot(&terms, &imaginary))
}

impl Interpolant<'_> {
    /// ψ(t); `None` if the interpolant cannot give it.
    pub(crate) fn psi(&self, t: Complex64) -> Option<Complex64> {
        let (Outline { centre, top, .. }, size) = (self.outline, t.norm());
        let (ln_size, ln_real, direction) = (size.ln(), t.re.ln(), t.unscale(size));
        let is_near = self.is_near(ln_size);
        let (level, taylor) = if is_near {
            (top, self.taylor(ln_size))
        } else {
            (self.height(ln_real), TaylorPart::default())
        };
        if !(direction.re > 1e-6 && size.is_normal() && level.is_finite()) {
            return None;
        }
        // About a lower bound on ln ψ, as ψ is concave. It is too high only by the log width of a narrow peak.
        let least = level + if is_near { (ln_real + centre).min(0.0) } else { 0.0 };
        let is_negligible = |bounds: &Bounds| ln_psi_bound(bounds, ln_size) < least - DEPTH;
        let resolves_kernel = |[low, high]: [f64; 2]| {
            let [low_weight, high_weight] = Tilt::none(ln_size).weights([low, high]);
            let decay = direction.re * low_weight;
            decay > SURE_HIT || resolves_oscillation(high_weight, high - low, 2.0 * decay)
        };
        let mut total = -(1..MOMENTS)
            .rfold(Complex64::ZERO, |sum, k| (sum + taylor.moments[k]) * -direction / k as f64);
        let mut error_bound = taylor.error_bound;
        for piece in &self.pieces[taylor.pieces..] {
            if is_near && piece.ends()[0] + ln_real > SURE_HIT.ln() && !piece.moments[0].is_nan() {
                total += piece.moments[0];
            } else if piece.is_unresolved() {
                error_bound += simd::exp(ln_psi_bound(&piece.bounds, ln_size) - level);
            } else if !is_negligible(&piece.bounds) {
                cover(piece, ln_size, resolves_kernel, |panel| {
                    let decay = direction.re * panel.weights[0];
                    let is_fine = panel.is_smooth
                        && (panel.weights[POINTS - 1] < 1e-3
                            || resolves_slope(&panel.bounds, 0.0, least))
                        && (decay > 1.0 || resolves_slope(&panel.bounds, 1.0, least - ln_size));
                    if is_fine {
                        total += hit_chances(
                            panel,
                            if decay > SURE_HIT { direction.re.into() } else { direction },
                            ln_size,
                            level,
                        );
                    }
                    is_fine || is_negligible(&panel.bounds)
                })?;
            }
        }
        let psi =
            if level.abs() < 600.0 { total * level.exp() } else { (total.ln() + level).exp() };
        (error_bound < 1e-11 * total.re && total.is_finite() && !psi.is_nan()).then_some(psi)
    }

    /// About the greatest g + min(x + ln t, 0).
    fn height(&self, ln_t: f64) -> f64 {
        let heights = self.pieces.iter().filter(|piece| !piece.is_unresolved()).flat_map(|piece| {
            let [low, high] = piece.ends();
            let xs = [low, high, piece.mode, (-ln_t).max(low).min(high)];
            piece.at(&xs).into_iter().zip(xs).map(|(g, x)| g + (x + ln_t).min(0.0))
        });
        heights.fold(f64::NEG_INFINITY, f64::max)
    }
}
