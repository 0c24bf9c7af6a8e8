//! The defaults of [`Laplace`](crate::Laplace): from the interpolant where it can answer, and otherwise
//! by adaptive quadrature.

use super::Measure;
use crate::{Complex64, DegreeClass, Error, Intensity, Laplace, validate::non_negative};
use crm_numerics::root::solve_increasing;

pub(crate) fn psi<C: Intensity + ?Sized>(crm: &C, t: Complex64) -> Result<Complex64, Error> {
    let measure = Measure::of_self(&crm)?;
    measure
        .interpolant()
        .and_then(|interpolant| interpolant.psi(t))
        .map_or_else(|| measure.psi_complex(t), Ok)
}

pub(crate) fn psi_inv<C: Laplace + ?Sized>(crm: &C, y: f64) -> f64 {
    if non_negative("y", y).is_err() {
        return f64::NAN;
    }
    if y == 0.0 {
        return 0.0;
    }
    let excess = |ln_t: f64| (crm.psi(ln_t.exp()) / y).ln();
    solve_increasing("ψ⁻¹", excess, 0.0, [-708.3, 709.2]).map_or(f64::NAN, f64::exp)
}

pub(crate) fn ln_kappa<C: Intensity + ?Sized>(crm: &C, m: u32, z: f64) -> Result<f64, Error> {
    let measure = Measure::of_self(&crm)?;
    measure
        .interpolant()
        .and_then(|interpolant| interpolant.ln_kappa(m, z))
        .map_or_else(|| measure.ln_kappa(m, z), Ok)
}

pub(crate) fn add_ln_kappas<C: Intensity + ?Sized>(
    crm: &C,
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) {
    let added = Measure::for_batch(&crm).and_then(|measure| {
        let adaptive =
            |class, start, out: &mut [Complex64]| measure.add_ln_kappa(class, start, step, out);
        match measure.interpolant() {
            Some(interpolant) => {
                interpolant.add_ln_kappas(classes, (start, step), 0.0, out, adaptive)
            }
            None => classes.iter().try_for_each(|&class| adaptive(class, start, out)),
        }
    });
    if added.is_err() {
        out.fill(f64::NAN.into());
    }
}
