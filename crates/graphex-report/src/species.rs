//! What a fit of species counts predicts of further items.

use crate::{
    model::engine::{Engine, KindModel},
    observer::Observer,
    summary::{AccumulationPoint, NewSpecies, Summary},
};
use graphex_mcmc::{Error, Posterior, Predictor, Spectrum};

/// The futures that are simulated, which put an interval's ends within about 0.1 standard deviations.
const FUTURES: usize = 1000;
/// The points of the accumulation curve on each side of the sample.
const POINTS: u32 = 24;

/// Adds the new species among each number of `further` items, and the accumulation curve.
pub(crate) fn extrapolate(
    summary: &mut Summary,
    engine: &Engine,
    posterior: &Posterior,
    spectrum: &Spectrum,
    further: &[u64],
    predictor: Predictor,
    observer: &dyn Observer,
) -> Result<(), Error> {
    let KindModel::OneSided(model) = &engine.model else { return Ok(()) };
    let (items, seen) = (spectrum.items(), spectrum.species() as f64);
    let default = [items.div_ceil(2), items, 2 * items, 10 * items];
    let asked = if further.is_empty() { &default[..] } else { further };
    let mut all: Vec<_> =
        steps(asked.iter().copied().max().unwrap_or(items)).chain(asked.iter().copied()).collect();
    all.sort_unstable();
    all.dedup();
    let go_on = || !observer.is_cancelled();
    let predicted =
        predictor.graphs(FUTURES).new_species_while(model, posterior, spectrum, &all, &go_on)?;
    summary.new_species = predicted
        .iter()
        .filter(|new| asked.contains(&new.further))
        .map(|&new| NewSpecies::from(new))
        .collect();

    let mut within: Vec<_> = steps(items).collect();
    within.dedup();
    let rarefied =
        within.into_iter().filter_map(|items| Some((items, [spectrum.rarefied(items)?; 3])));
    let beyond = predicted
        .iter()
        .map(|new| (items + new.further, [new.lower, new.median, new.upper].map(|new| seen + new)));
    let point = |(items, [lower, median, upper]): (u64, [f64; 3])| AccumulationPoint {
        items,
        lower,
        median,
        upper,
    };
    summary.accumulation = rarefied.chain(beyond).map(point).collect();
    Ok(())
}

/// Counts up to `last`, closer together at the start, where the curve bends most.
fn steps(last: u64) -> impl Iterator<Item = u64> {
    (1..=POINTS)
        .map(move |k| (last as f64 * (f64::from(k) / f64::from(POINTS)).powi(2)).ceil() as u64)
}
