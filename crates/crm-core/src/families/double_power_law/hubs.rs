//! κ at degrees so high that their weights lie in the upper power law, where it has a closed form:
//! η Γ(τ − σ) Γ(m − τ) z^{τ−m}/Γ(1 − σ), times a short series for the beta prime process.

use super::mixing::{Mixing, Variant};
use crate::{Complex64, DegreeClass, log_scale::softplus};
use crm_numerics::{Scalar, special::ln_gamma};

/// Adds the classes for which the form holds to `out`, as
/// [`add_ln_kappas`](crate::Laplace::add_ln_kappas) does, and gives the rest. `ln_level` is the
/// logarithm of the power law's coefficient.
pub(super) fn add_hubs(
    (mixing, tau, ln_level): (&Mixing, f64, f64),
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) -> Vec<DegreeClass> {
    let (Mixing { variant, delta, ln_c }, c) = (*mixing, mixing.ln_c.exp());
    let point = |k: usize| start + Complex64::I * (k as f64 * step);
    let size = start.norm().max(point(out.len().saturating_sub(1)).norm());
    let ln_ratio = ln_c - start.re.ln();
    let (ln_below, ln_above) = (-softplus(-ln_ratio), -softplus(ln_ratio));
    let (ln_turn, below) = ((size / start.re).ln(), ln_below.exp());
    let holds = |shape: f64| match variant {
        // The form integrates y past c, where Chernoff's bound on a beta law leaves below e⁻³³.
        Variant::Bfry => {
            below * (shape + delta) > delta
                && delta * (1.0 + ln_below + (shape / delta).ln_1p()) + shape * (ln_above + ln_turn)
                    < -33.0
        }
        // Each of the first 24 terms is then at most a quarter of the one before.
        Variant::BetaPrime => delta.max(1.0) * c * size < 0.15 * shape,
    };
    let (mut rest, mut constant, mut power) = (Vec::with_capacity(classes.len()), 0.0, 0.0);
    for &class in classes {
        let (shape, count) = (f64::from(class.degree) - tau, f64::from(class.count));
        if !(shape > 60.0 && start.re > 0.0 && holds(shape)) {
            rest.push(class);
            continue;
        }
        (constant, power) =
            (constant + count * (ln_level + ln_gamma(shape)), power + count * shape);
        if variant == Variant::BetaPrime {
            for (k, total) in out.iter_mut().enumerate() {
                let z = c * point(k);
                *total += count
                    * if z.im == 0.0 {
                        ln_series(delta, shape, z.re).into()
                    } else {
                        ln_series(delta, shape, z)
                    };
            }
        }
    }
    for (k, total) in out.iter_mut().enumerate().take_while(|_| power > 0.0) {
        *total += constant - power * point(k).ln();
    }
    rest
}

/// ln E (1 + x/G)^{−δ} for a gamma variate G. The series is asymptotic, and its error is below the
/// first term left out.
fn ln_series<S: Scalar>(delta: f64, shape: f64, x: S) -> S {
    let (mut sum, mut term) = (S::zero(), S::one());
    for k in (1..=24).map(f64::from) {
        term = term * x * ((1.0 - k - delta) / (k * (shape - k)));
        sum = sum + term;
        if term.l1_norm() < 1e-15 {
            break;
        }
    }
    sum.ln1p()
}
