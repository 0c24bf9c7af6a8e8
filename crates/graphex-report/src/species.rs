//! What a fit of species counts predicts of further items.

use crate::{
    model::engine::{Engine, KindModel},
    observer::Observer,
    summary::{AccumulationPoint, NewSpecies, Summary},
};
use crm_core::{Family, Parameter};
use graphex_mcmc::{Error, Model, Posterior, Predictor, Spectrum};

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
    let watched = Model::species(Watched { family: model.family(), observer });
    let watched = model.priors().try_fold(watched, |own, (name, prior)| own.prior(name, prior))?;
    let predicted = predictor.graphs(FUTURES).new_species(&watched, posterior, spectrum, &all)?;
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

/// A family that has no members once the call is cancelled. Each future builds one, so that ends the
/// prediction. It is never fitted, and so needs no prior or gradient.
struct Watched<'a, F> {
    family: &'a F,
    observer: &'a dyn Observer,
}

impl<F: Family> Family for Watched<'_, F> {
    type Crm = F::Crm;

    fn parameters(&self) -> &[Parameter] {
        self.family.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<F::Crm, crm_core::Error> {
        if self.observer.is_cancelled() {
            return Err(crm_core::Error::NotConverged { what: "a cancelled prediction" });
        }
        self.family.build(values)
    }

    fn reported_degrees(&self) -> Vec<u32> {
        self.family.reported_degrees()
    }

    fn exposure(&self) -> Option<f64> {
        self.family.exposure()
    }
}
