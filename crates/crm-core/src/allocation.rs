use crate::{
    Atom, Crm, Error, from_ln_intensity,
    internal::{at_most, ln_hit_chance},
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
    let end = at_most("the number of objects", objects as f64, MAX_ALLOCATION as f64)?;
    at_most(
        "the mean number of (object, feature) pairs",
        end * crm.try_psi(1.0)?,
        MAX_ALLOCATION as f64,
    )?;
    let mut atoms: Vec<Atom> = Vec::new();
    crm.draw_first_hits(1.0, 0.0, end, rng, &mut atoms)?;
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
    Ok(allocation)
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
    // The intensity of v, where w = 1 − e^{−v}. Past v = 60, w rounds to 1 and the power law of ρ in
    // 1 − w is continued.
    let ln_density = |v: f64, ln_v: f64| crm.ln_rho_at_ln(ln_hit_chance(ln_v)) - v;
    let [before, last] = [59.0_f64, 60.0].map(|v| ln_density(v, v.ln()));
    let hazards = from_ln_intensity(|ln_v| match ln_v.exp() {
        v if v <= 60.0 => ln_density(v, ln_v),
        v if last.is_finite() => last + (v - 60.0) * (last - before),
        _ => last,
    })?;
    features(&hazards, objects, rng)
}
