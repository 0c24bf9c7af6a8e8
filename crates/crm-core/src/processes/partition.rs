use crate::{
    Atom, Crm, DegreeClass, Error, MAX_ALLOCATION, Sampling,
    combinator::Magnified,
    numeric::{DEEPEST, Measure},
    series::Hits,
    validate::at_most,
};
use crm_numerics::{counting::expand_shuffled, root::solve_increasing};
use rand::{Rng, RngExt};
use rand_distr::Exp1;

/// A random partition of `items` items: independent draws from the normalised CRM, with no
/// truncation. Entry i is item i's cluster, numbered from 0 in order of appearance.
///
/// The gamma process gives the Chinese restaurant process. Under rapid variation the number of
/// clusters grows as n / ln n. Time and memory are linear in `items`.
///
/// ```
/// use crm_core::{GeneralizedGamma, partition, prelude::*};
///
/// let clusters = partition(&GeneralizedGamma::gamma(1.0, 2.0)?, 50, &mut StdRng::seed_from_u64(1))?;
/// assert_eq!((clusters.len(), clusters[0]), (50, 0));
/// # Ok::<(), crm_core::Error>(())
/// ```
///
/// # Errors
/// `items` is above [`MAX_ALLOCATION`]; the measure drawn has no atoms, or its mass is above
/// 1e308; or the CRM's sampler failed.
pub fn partition<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    items: usize,
    rng: &mut R,
) -> Result<Vec<u32>, Error> {
    let wanted = at_most("the number of items", items as f64, MAX_ALLOCATION as f64)?;
    if items == 0 {
        return Ok(Vec::new());
    }
    let mut hits = Hits::default();
    hits.advance(crm, Hits::first_horizon(crm)?, rng)?;
    let counts = if advance_until(crm, &mut hits, wanted, rng)? {
        count_hits(crm, &hits, wanted, rng)?
    } else {
        count_tiny_hits(crm, hits, wanted, rng)?
    };
    let mut clusters = vec![0; items];
    expand_shuffled(&counts, |atom| atom, &mut clusters, rng);
    let (mut names, mut unused) = (vec![None; counts.len()], 0);
    for cluster in &mut clusters {
        *cluster = *names[*cluster as usize].get_or_insert_with(|| {
            unused += 1;
            unused - 1
        });
    }
    Ok(clusters)
}

/// Doubles the horizon until the hits suffice; `false` if it nears the end of `f64` first.
fn advance_until<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    hits: &mut Hits,
    wanted: f64,
    rng: &mut R,
) -> Result<bool, Error> {
    while !hits.suffice(wanted) && hits.horizon() < 1e250 {
        hits.advance(crm, 2.0 * hits.horizon(), rng)?;
    }
    Ok(hits.suffice(wanted))
}

/// How many of the earliest hits fall on each atom.
fn count_hits<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    hits: &Hits,
    wanted: f64,
    rng: &mut R,
) -> Result<Vec<u32>, Error> {
    let total_mass = hits.mass() + crm.draw_ln_mass(1.0, hits.horizon(), rng)?.exp();
    hits.earliest(wanted as u32, total_mass, rng)
}

/// Carries on with a measure whose mass is too small for an `f64`, in a smaller unit of weight,
/// which does not change its partitions.
fn count_tiny_hits<C: Crm, R: Rng + ?Sized>(
    crm: &C,
    mut hits: Hits,
    wanted: f64,
    rng: &mut R,
) -> Result<Vec<u32>, Error> {
    let ln_horizon = hits.horizon().ln();
    let magnified = if hits.atoms().is_empty() {
        // The first hit comes when ψ has risen by an exponential variate.
        let level = crm.try_psi(hits.horizon())? + rng.sample::<f64, _>(Exp1);
        if crm.try_ln_kappa(0, 0.0)? <= level.ln() {
            return Err(Error::NoMass);
        }
        let measure = Measure::of(crm)?;
        let excess = |ln_t: f64| measure.psi_at_ln(ln_t).map_or(f64::NAN, |psi| psi - level);
        let ln_c = solve_increasing(
            "the time of the first hit",
            excess,
            ln_horizon,
            [ln_horizon, DEEPEST],
        )
        .map_err(Error::from_numerics)?;
        if ln_c == f64::INFINITY {
            // Atoms are then some 1e11 apart in ln w, and the first has all of the mass.
            return Ok(vec![wanted as u32]);
        }
        let (magnified, mut ln_weight) = (Magnified { crm, ln_c: ln_c.max(ln_horizon) }, [0.0]);
        magnified.draw_ln_weights(
            &[DegreeClass { degree: 1, count: 1 }],
            1.0,
            rng,
            &mut ln_weight,
        )?;
        hits = Hits::first(Atom { ln_weight: ln_weight[0], time: 1.0 });
        magnified
    } else {
        hits.rescale();
        Magnified { crm, ln_c: ln_horizon }
    };
    if !advance_until(&magnified, &mut hits, wanted, rng)? {
        return Err(Error::NotConverged { what: "the search for enough hits" });
    }
    count_hits(&magnified, &hits, wanted, rng)
}
