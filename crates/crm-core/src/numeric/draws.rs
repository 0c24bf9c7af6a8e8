use super::{Table, WHOLE_LINE, integrals::moment, ln_tail_inverse, tabulate};
use crate::{
    Atom, DegreeClass, Error, Intensity,
    internal::{
        check_classes, check_window, draw_atom_count, ln_add_exp, ln_hit_chance, non_negative,
        positive,
    },
    variate::LnGamma,
};
use rand::{
    Rng, RngExt,
    distr::{Distribution, Open01},
};

/// How many atoms of a total mass are drawn one by one, on average.
const EXACT_ATOMS: f64 = 300.0;

pub(crate) fn draw_first_hits<C: Intensity + ?Sized, R: Rng + ?Sized>(
    crm: &C,
    rate: f64,
    from: f64,
    to: f64,
    rng: &mut R,
    out: &mut Vec<Atom>,
) -> Result<(), Error> {
    check_window(rate, from, to)?;
    if from == to {
        return Ok(());
    }
    let ln_span = (to - from).ln();
    let table = tabulate(crm, |x| ln_hit_chance(x + ln_span), from, WHOLE_LINE, -to.ln())?;
    for _ in 0..draw_atom_count(rate * table.ln_total().exp(), rng)? {
        let ln_weight = table.sample(rng)?;
        // The wait is exponential with rate w, cut at the end of the window.
        let hits = (ln_weight + ln_span).exp().max(1e-20);
        let share = -(rng.sample::<f64, _>(Open01) * (-hits).exp_m1()).ln_1p() / hits;
        out.push(Atom { ln_weight, time: from + share * (to - from) });
    }
    Ok(())
}

pub(crate) fn draw_ln_weights<C: Intensity + ?Sized, R: Rng + ?Sized>(
    crm: &C,
    classes: &[DegreeClass],
    tilt: f64,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Error> {
    check_classes(classes, tilt, out)?;
    let mut slots = out.iter_mut();
    for class in classes {
        let table = Table::new(moment(crm, class.degree, tilt))?;
        for slot in slots.by_ref().take(class.count as usize) {
            *slot = table.sample(rng)?;
        }
    }
    Ok(())
}

pub(crate) fn draw_ln_mass<C: Intensity + ?Sized, R: Rng + ?Sized>(
    crm: &C,
    rate: f64,
    tilt: f64,
    rng: &mut R,
) -> Result<f64, Error> {
    let start = -non_negative("tilt", tilt)?.ln_1p();
    let cut = ln_tail_inverse(crm, tilt, EXACT_ATOMS / positive("rate", rate)?, start)?;
    let heavy = tabulate(crm, |_| 0.0, tilt, [cut, f64::INFINITY], start)?;
    let mut ln_mass = f64::NEG_INFINITY;
    for _ in 0..draw_atom_count(rate * heavy.ln_total().exp(), rng)? {
        ln_mass = ln_add_exp(ln_mass, heavy.sample(rng)?);
    }
    let cumulant = |m: f64| {
        tabulate(crm, |x| m * x, tilt, [f64::NEG_INFINITY, cut], cut)
            .map(|light| rate.ln() + light.ln_total())
    };
    Ok(ln_add_exp(
        ln_mass,
        ln_shifted_gamma([cumulant(1.0)?, cumulant(2.0)?, cumulant(3.0)?], rng)?,
    ))
}

/// ln(shift + scale · Gamma(shape)) with these log cumulants; with the first two if no shift ≥ 0 fits.
fn ln_shifted_gamma<R: Rng + ?Sized>(
    [first, second, third]: [f64; 3],
    rng: &mut R,
) -> Result<f64, Error> {
    if first == f64::NEG_INFINITY {
        return Ok(first);
    }
    let ln_scale = (third - second - std::f64::consts::LN_2).max(second - first);
    let ln_shift = first + (-(second - ln_scale - first).min(0.0).exp_m1()).ln();
    let ln_gamma = LnGamma::new((second - 2.0 * ln_scale).exp().max(1e-300))?.sample(rng);
    Ok(ln_add_exp(ln_shift, ln_scale + ln_gamma))
}
