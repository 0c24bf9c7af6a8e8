//! The species that further items will add.

use super::{posterior_crm::PosteriorCrm, spectrum::Spectrum};
use crate::{Error, Model, NewSpecies, Posterior, Predictor};
use crm_core::{Crm, Family, Laplace, Sampling, validate::at_most, variate::Poisson};
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::StandardNormal;

/// How many new species are drawn one by one. By then the large ones have all appeared, and the
/// count of the rest is close to normal.
const ONE_BY_ONE: usize = 1000;

impl Predictor {
    /// Predicts the new species among each number of `further` items, from a fit of `spectrum`. It
    /// simulates as many futures as [`graphs`](Self::graphs) says.
    ///
    /// The first thousand new species of each future are drawn exactly, and the count of the rest
    /// from its normal limit, so the cost does not grow with the items.
    ///
    /// # Errors
    /// The model is not of species; the posterior has no draws, or is not of this model; there are
    /// under 2 futures, or over 10¹³ further items; or the CRM fails.
    pub fn new_species<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        spectrum: &Spectrum,
        further: &[u64],
    ) -> Result<Vec<NewSpecies>, Error> {
        self.new_species_while(model, posterior, spectrum, further, &|| true)
    }

    /// As [`new_species`](Self::new_species), asking `go_on` before each future.
    ///
    /// # Errors
    /// The same, or [`Error::Cancelled`] once the answer is `false`.
    pub fn new_species_while<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        spectrum: &Spectrum,
        further: &[u64],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<NewSpecies>, Error> {
        let futures = self.draw_new_species(model, posterior, spectrum, further, go_on)?;
        let summarise = |(k, &further): (usize, &u64)| {
            NewSpecies::of_futures(further, futures.iter().map(|future| future[k]))
        };
        further.iter().enumerate().map(summarise).collect()
    }

    /// The futures that [`new_species`](Self::new_species) summarises. Each has the number of new
    /// species among each number of `further` items, so it is one path of the accumulation curve.
    ///
    /// # Errors
    /// As [`new_species_while`](Self::new_species_while), though one future will do.
    pub fn draw_new_species<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        spectrum: &Spectrum,
        further: &[u64],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Vec<f64>>, Error> {
        for &items in further {
            at_most("the number of further items", items as f64, 1e13)?;
        }
        self.each_draw(posterior, go_on, |draw, rng| {
            draw_future(&model.posterior_crm(draw)?, spectrum, further, rng)
        })
    }
}

/// Draws how many new species there are among each number of `further` items.
///
/// Every atom is hit at the rate of its weight, and the hits in time order are the items. A new
/// species is a first hit of the tilted CRM, and the hits between two of them are repeats.
fn draw_future<C: Sampling, R: Rng + ?Sized>(
    posterior: &PosteriorCrm<C>,
    spectrum: &Spectrum,
    further: &[u64],
    rng: &mut R,
) -> Result<Vec<f64>, Error> {
    // In this unit of weight the sample so far took a time of 1.
    let unseen = (&posterior.crm).scale(posterior.tilt)?.tilt(1.0)?;
    let mut seen = posterior.draw_seen_mass(&spectrum.classes, rng)?;
    let last = further.iter().copied().max().unwrap_or(0) as f64;
    let (mut time, mut items, mut firsts, mut atoms) = (0.0, 0.0, Vec::new(), Vec::new());
    while items < last && firsts.len() < ONE_BY_ONE {
        let for_species = 100.0 / unseen.try_ln_kappa(1, time)?.exp();
        let to = time + for_species.min((last - items + 10.0) / seen);
        atoms.clear();
        unseen.draw_first_hits(1.0, time, to, rng, &mut atoms)?;
        atoms.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
        for atom in atoms.iter().map(Some).chain([None]) {
            let next = atom.map_or(to, |atom| atom.time);
            items += Poisson::new((seen * (next - time)).min(1e15))?.sample(rng) as f64;
            time = next;
            if let Some(atom) = atom {
                (items, seen) = (items + 1.0, seen + atom.weight());
                firsts.push(items);
            }
        }
    }
    let (rest, score) = (unseen.tilt(time)?, rng.sample::<f64, _>(StandardNormal));
    let count = |&wanted: &u64| {
        let exact = firsts.partition_point(|&item| item <= wanted as f64) as f64;
        let more = wanted as f64 - items;
        if more <= 0.0 {
            return Ok(exact);
        }
        // The species K and the items N by a fixed time are nearly a normal pair. Stopping at N
        // items moves K along its slope, which leaves the variance of K − slope · N.
        let (mass, spread) = (rest.try_ln_kappa(1, 0.0)?.exp(), rest.try_ln_kappa(2, 0.0)?.exp());
        let span = more / (seen + mass);
        let (mean, slope) =
            (rest.try_psi(span)?, rest.try_ln_kappa(1, span)?.exp() / (seen + mass));
        let variance =
            mean - 2.0 * slope * span * mass + slope * slope * (more + span * span * spread);
        crm_core::Error::require("the variance of the new species", variance, true, "finite")?;
        Ok(exact + (mean + score * variance.max(0.0).sqrt()).round().clamp(0.0, more))
    };
    further.iter().map(count).collect()
}
