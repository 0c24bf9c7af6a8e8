use super::{Profile, Table, WHOLE_LINE};
use crate::{
    Complex64, DegreeClass, Error, Intensity,
    internal::{Scalar, ln_hit_chance, non_negative, solve_increasing},
};

/// f(w) e^{−tilt·w} ρ(w) dw on `range` of ln w, with f given as ln w ↦ ln f.
fn profile<C: Intensity + ?Sized>(
    crm: &C,
    ln_f: impl Fn(f64) -> f64,
    tilt: f64,
    range: [f64; 2],
    hint: f64,
) -> Profile<impl Fn(f64) -> f64> {
    let ln_tilt = tilt.ln();
    let integrand = move |x: f64| match (x + ln_tilt).exp() {
        f64::INFINITY => f64::NEG_INFINITY,
        decay => match crm.ln_rho_at_ln(x) {
            f64::NEG_INFINITY => f64::NEG_INFINITY,
            ln_rho => ln_rho + x + ln_f(x) - decay,
        },
    };
    Profile::new(integrand, range, crm.max_weight().ln(), hint)
}

/// The table of f(w) e^{−tilt·w} ρ(w) dw on `range` of ln w, searched from ln w = `hint`.
pub(crate) fn tabulate<C: Intensity + ?Sized>(
    crm: &C,
    ln_f: impl Fn(f64) -> f64,
    tilt: f64,
    range: [f64; 2],
    hint: f64,
) -> Result<Table<impl Fn(f64) -> f64>, Error> {
    Table::new(profile(crm, ln_f, tilt, range, hint))
}

/// wᵐ e^{−zw} ρ(w) dw.
pub(super) fn moment<C: Intensity + ?Sized>(
    crm: &C,
    m: u32,
    z: f64,
) -> Profile<impl Fn(f64) -> f64> {
    let m = f64::from(m);
    let hint = if z > 0.0 { m.max(1.0).ln() - z.ln() } else { 0.0 };
    profile(crm, move |x| m * x, z, WHOLE_LINE, hint).with_noise(4e-16 * m * (2.0 + hint.abs()))
}

fn ln_total_or_infinity<F: Fn(f64) -> f64>(table: Result<Table<F>, Error>) -> Result<f64, Error> {
    match table {
        Err(Error::Diverges { .. }) => Ok(f64::INFINITY),
        table => Ok(table?.ln_total()),
    }
}

/// ln ∫ f(w) ρ(w) dw for f ≥ 0 given as ln w ↦ ln f(w); +∞ if it diverges.
///
/// # Errors
/// The integrand is NaN or +∞, or the quadrature does not converge.
pub fn ln_integral<C: Intensity + ?Sized>(
    crm: &C,
    ln_f: impl Fn(f64) -> f64,
) -> Result<f64, Error> {
    ln_total_or_infinity(tabulate(crm, ln_f, 0.0, WHOLE_LINE, 0.0))
}

/// ψ(t) by quadrature.
///
/// # Errors
/// `t` is negative or not finite, ρ is not a Lévy intensity, or the quadrature does not converge.
pub fn psi<C: Intensity + ?Sized>(crm: &C, t: f64) -> Result<f64, Error> {
    if non_negative("t", t)? == 0.0 {
        return Ok(0.0);
    }
    let ln_t = t.ln();
    Ok(tabulate(crm, |x| ln_hit_chance(x + ln_t), 0.0, WHOLE_LINE, -ln_t)?.ln_total().exp())
}

/// ψ(t) by quadrature, for a complex t.
///
/// # Errors
/// As [`psi`] for the real part, or the integrand oscillates too long.
pub fn psi_complex<C: Intensity + ?Sized>(crm: &C, t: Complex64) -> Result<Complex64, Error> {
    let real = psi(crm, t.re)?;
    if non_negative("|Im t|", t.im.abs())? == 0.0 {
        return Ok(real.into());
    }
    // ψ(a + iy) − ψ(a) = ∫ (1 − e^{−iyw}) e^{−aw} ρ, whose first factor is of the size of 1 − e^{−|y|w}.
    let ln_y = t.im.abs().ln();
    let turn = |x: f64| {
        let angle = (x + ln_y).exp().clamp(1e-20, f64::MAX);
        Complex64::new(0.0, -angle.copysign(t.im)).expm1() / (-angle).exp_m1()
    };
    let size = profile(crm, |x| ln_hit_chance(x + ln_y), t.re, WHOLE_LINE, -t.norm().ln());
    let table = Table::resolving(size, Some(&turn))?;
    Ok(real
        + table.ln_total().exp()
            * table.terms().map(|(x, share)| share * turn(x)).sum::<Complex64>())
}

/// ln κ(m, z) by quadrature; +∞ if it diverges.
///
/// # Errors
/// `z` is negative or not finite, the intensity is NaN or +∞, or the quadrature does not converge.
pub fn ln_kappa<C: Intensity + ?Sized>(crm: &C, m: u32, z: f64) -> Result<f64, Error> {
    ln_total_or_infinity(Table::new(moment(crm, m, non_negative("z", z)?)))
}

pub(crate) fn add_ln_kappas<C: Intensity + ?Sized>(
    crm: &C,
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) -> Result<(), Error> {
    non_negative("z", start.re)?;
    let fastest = start.im.abs().max((start.im + step * out.len().saturating_sub(1) as f64).abs());
    let probe = |x: f64| Complex64::cis(fastest * x.exp());
    let mut sums = vec![Complex64::ZERO; out.len()];
    for class in classes {
        let table = Table::resolving(
            moment(crm, class.degree, start.re),
            (fastest > 0.0).then_some(&probe),
        )?;
        // κ(m, a + iy)/κ(m, a) is the mean of e^{−iyw}, and each next y is one more rotation.
        sums.fill(if fastest > 0.0 { Complex64::ZERO } else { Complex64::ONE });
        for (x, share) in table.terms().take_while(|_| fastest > 0.0) {
            let w = x.exp();
            let (mut term, rotation) =
                (share * Complex64::cis(-start.im * w), Complex64::cis(-step * w));
            for sum in &mut sums {
                *sum += term;
                term *= rotation;
            }
        }
        for (total, sum) in out.iter_mut().zip(&sums) {
            *total += f64::from(class.count) * (table.ln_total() + sum.ln());
        }
    }
    Ok(())
}

/// ln ∫ₓ^∞ ρ(w) dw by quadrature, from ln x; +∞ if it diverges.
///
/// # Errors
/// `ln_x` is NaN, the intensity is NaN or +∞, or the quadrature does not converge.
pub fn ln_tail<C: Intensity + ?Sized>(crm: &C, ln_x: f64) -> Result<f64, Error> {
    if ln_x.is_nan() {
        return Err(Error::Domain { name: "ln_x", value: ln_x, rule: "a number" });
    }
    ln_tilted_tail(crm, 0.0, ln_x)
}

fn ln_tilted_tail<C: Intensity + ?Sized>(crm: &C, tilt: f64, ln_x: f64) -> Result<f64, Error> {
    ln_total_or_infinity(tabulate(crm, |_| 0.0, tilt, [ln_x, f64::INFINITY], -tilt.ln_1p()))
}

/// An ln x above which e^{−tilt·w} ρ(w) has `count` atoms on average, to within a fifth; −∞ if it
/// has fewer in all, or no such ln x is above −1e12.
pub(crate) fn ln_tail_inverse<C: Intensity + ?Sized>(
    crm: &C,
    tilt: f64,
    count: f64,
    start: f64,
) -> Result<f64, Error> {
    let mut failure = None;
    let shortfall = |ln_x| match ln_tilted_tail(crm, tilt, ln_x).map(|ln_tail| count.ln() - ln_tail)
    {
        Ok(gap) => {
            if gap.abs() < 0.18 {
                0.0
            } else {
                gap
            }
        }
        Err(error) => {
            failure = Some(error);
            f64::NAN
        }
    };
    let root =
        solve_increasing("the inverse of the tail intensity", shortfall, start, [-1e12, 1e12]);
    failure.map_or(root, Err)
}
