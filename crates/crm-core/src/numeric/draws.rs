use super::{Measure, Query};
use crate::{
    Atom, DegreeClass, Error, Intensity,
    log_scale::{ln_add_exp, ln_hit_chance},
    validate::{check_classes, check_window, non_negative, positive},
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
    let (measure, ln_f) = (Measure::of_self(&crm)?, |x| ln_hit_chance(x + ln_span));
    let integral = measure.integrate(Query {
        tilt: from,
        hint: -to.ln(),
        interpolates: true,
        ..Query::of(&ln_f)
    })?;
    let count = Atom::draw_count(rate * integral.ln_total().exp(), rng)?;
    out.extend(
        integral.draw(count, rng)?.into_iter().map(|ln_weight| first_hit(ln_weight, from, to, rng)),
    );
    Ok(())
}

/// An atom that is first hit in this window: its wait is exponential with rate w, cut at the end.
pub(crate) fn first_hit<R: Rng + ?Sized>(ln_weight: f64, from: f64, to: f64, rng: &mut R) -> Atom {
    let hits = (ln_weight + (to - from).ln()).exp().max(1e-20);
    let share = -(rng.sample::<f64, _>(Open01) * (-hits).exp_m1()).ln_1p() / hits;
    Atom { ln_weight, time: from + share * (to - from) }
}

pub(crate) fn draw_ln_weights<C: Intensity + ?Sized, R: Rng + ?Sized>(
    crm: &C,
    classes: &[DegreeClass],
    tilt: f64,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Error> {
    check_classes(classes, tilt, out)?;
    let measure = Measure::for_batch(&crm)?;
    let adaptive = |degree, rng: &mut R, out: &mut [f64]| {
        let drawn =
            measure.with_moment(degree, tilt, 0.0, |integral| integral.draw(out.len(), rng))?;
        out.copy_from_slice(&drawn);
        Ok(())
    };
    match measure.interpolant() {
        Some(interpolant) => interpolant.draw_ln_weights(classes, tilt, rng, out, adaptive),
        None => DegreeClass::with_slots(classes, out)
            .try_for_each(|(degree, run)| adaptive(degree, rng, run)),
    }
}

pub(crate) fn draw_ln_mass<C: Intensity + ?Sized, R: Rng + ?Sized>(
    crm: &C,
    rate: f64,
    tilt: f64,
    rng: &mut R,
) -> Result<f64, Error> {
    let (rate, tilt) = (positive("rate", rate)?, non_negative("tilt", tilt)?);
    let measure = Measure::for_batch(&crm)?;
    let (mut atoms, ln_cumulants) = match measure
        .interpolant()
        .and_then(|interpolant| interpolant.split(rate, tilt, EXACT_ATOMS))
    {
        Some(split) => (split.draw_heavy(rng)?, split.ln_cumulants),
        None => split_adaptively(&measure, rate, tilt, rng)?,
    };
    atoms.push(ln_shifted_gamma(ln_cumulants, rng)?);
    let heaviest = atoms.iter().copied().fold(f64::MIN, f64::max);
    Ok(heaviest + atoms.iter().map(|ln_weight| (ln_weight - heaviest).exp()).sum::<f64>().ln())
}

/// The ln w of the heavy atoms, and the first three log cumulants of the mass of the rest.
fn split_adaptively<R: Rng + ?Sized>(
    measure: &Measure,
    rate: f64,
    tilt: f64,
    rng: &mut R,
) -> Result<(Vec<f64>, [f64; 3]), Error> {
    let mut cut = measure.ln_cut(tilt, EXACT_ATOMS / rate, -tilt.ln_1p())?;
    let mut heavy = measure.integrate(Query::count(tilt, [cut, f64::INFINITY]))?;
    // Atoms may be so crowded that no f64 parts them. The cut then moves just above the crowd.
    if rate * heavy.ln_total().exp() > 30.0 * EXACT_ATOMS {
        cut += 1e-13 * (1.0 + cut.abs());
        heavy = measure.integrate(Query::count(tilt, [cut, f64::INFINITY]))?;
    }
    let count = Atom::draw_count(rate * heavy.ln_total().exp(), rng)?;
    let cumulant = |m: f64| {
        let range = [f64::NEG_INFINITY, cut];
        measure
            .integrate(Query { tilt, range, hint: cut, ..Query::of(&|x| m * x) })
            .map(|light| rate.ln() + light.ln_total())
    };
    Ok((heavy.draw(count, rng)?, [cumulant(1.0)?, cumulant(2.0)?, cumulant(3.0)?]))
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
