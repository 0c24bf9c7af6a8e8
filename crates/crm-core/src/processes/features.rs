use crate::{
    Atom, Crm, Error,
    log_scale::{ln_hit_chance, ln_one_minus_exp},
    numeric::{Measure, Query, first_hit},
    validate::at_most,
};
use rand::{Rng, RngExt};
use rand_distr::Exp1;

/// The most items in a [`partition`](crate::partition), and the most (object, feature) pairs in [`features`].
pub const MAX_ALLOCATION: usize = 200_000_000;

/// A random feature allocation, with no truncation: each of `objects` objects has the feature of an
/// atom with probability 1 − e^{−w}. Entry i lists object i's features, numbered from 0 in order
/// of appearance. There are Poisson(ψ(objects)) features in all.
///
/// # Errors
/// The objects, or the mean number of their features, objects · ψ(1), are above
/// [`MAX_ALLOCATION`]; or the CRM's sampler failed.
pub fn features<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    objects: usize,
    rng: &mut R,
) -> Result<Vec<Vec<u32>>, Error> {
    let (end, mut atoms) = (check_size(objects, crm.try_psi(1.0)?)?, Vec::new());
    crm.draw_first_hits(1.0, 0.0, end, rng, &mut atoms)?;
    Ok(allocate(atoms, objects, rng))
}

/// The number of objects, unless they or their features are too many.
fn check_size(objects: usize, features_each: f64) -> Result<f64, Error> {
    let end = at_most("the number of objects", objects as f64, MAX_ALLOCATION as f64)?;
    at_most(
        "the mean number of (object, feature) pairs",
        end * features_each,
        MAX_ALLOCATION as f64,
    )?;
    Ok(end)
}

/// Each object's features, from the atoms that are hit before the last object's time is up.
fn allocate<R: Rng + ?Sized>(mut atoms: Vec<Atom>, objects: usize, rng: &mut R) -> Vec<Vec<u32>> {
    let end = objects as f64;
    atoms.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
    // Object i has the features whose atoms are hit between the times i and i + 1.
    let mut allocation = vec![Vec::new(); objects];
    for (feature, atom) in (0..u32::MAX).zip(atoms) {
        let (mut time, weight) = (atom.time.min(end - 0.5), atom.weight());
        while time < end {
            allocation[time as usize].push(feature);
            time = time.floor() + 1.0 + rng.sample::<f64, _>(Exp1) / weight;
        }
    }
    allocation
}

/// As [`features`], with probability w itself, for a CRM whose weights are below 1. The beta process
/// gives the Indian buffet process.
///
/// # Errors
/// As [`features`], or the CRM's [`max_weight`](crate::Intensity::max_weight) is above 1.
pub fn bernoulli_features<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    objects: usize,
    rng: &mut R,
) -> Result<Vec<Vec<u32>>, Error> {
    Error::require("max_weight", crm.max_weight(), crm.max_weight() <= 1.0, "at most 1")?;
    let end = check_size(objects, crm.try_ln_kappa(1, 0.0)?.exp())?;
    // An atom is hit at the rate v, where w = 1 − e^{−v}.
    let ln_rate = |ln_w: f64| {
        if ln_w < -40.0 { ln_w } else { (-ln_one_minus_exp(ln_w.min(-f64::MIN_POSITIVE))).ln() }
    };
    let (measure, ln_chance) = (Measure::of(crm)?, |ln_w| ln_hit_chance(end.ln() + ln_rate(ln_w)));
    let integral = measure.integrate(Query { hint: -end.ln_1p(), ..Query::of(&ln_chance) })?;
    let ln_weights = integral.draw(Atom::draw_count(integral.ln_total().exp(), rng)?, rng)?;
    let atoms =
        ln_weights.into_iter().map(|ln_w| first_hit(ln_rate(ln_w), 0.0, end, rng)).collect();
    Ok(allocate(atoms, objects, rng))
}
