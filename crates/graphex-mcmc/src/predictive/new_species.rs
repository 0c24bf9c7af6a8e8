use super::{check::interval, predictor::Predictor};
use crate::{
    Error, Model, Posterior, Spectrum, diagnostics::mean, error::within, species::draw_new_species,
};
use crm_core::{Family, internal::at_most};

/// How many species not yet seen there will be among further items.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NewSpecies {
    /// The number of further items.
    pub further: u64,
    /// The predictive mean.
    pub mean: f64,
    /// The 2.5% quantile.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% quantile.
    pub upper: f64,
}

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
        for &items in further {
            at_most("the number of further items", items as f64, 1e13)?;
        }
        let futures = self.each_draw(posterior, go_on, |draw, rng| {
            Ok(draw_new_species(&model.posterior_crm(draw)?, spectrum, further, rng)?)
        })?;
        within("the number of predictive draws", futures.len(), 2, 1_000_000)?;
        let summarise = |(k, &further): (usize, &u64)| {
            let counts: Vec<_> = futures.iter().map(|future| future[k]).collect();
            let [lower, median, upper] = interval(counts.iter().copied());
            NewSpecies {
                further,
                mean: mean(&counts),
                lower: lower.floor(),
                median,
                upper: upper.ceil(),
            }
        };
        Ok(further.iter().enumerate().map(summarise).collect())
    }
}
