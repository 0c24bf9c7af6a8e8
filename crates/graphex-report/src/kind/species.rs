//! Species counts: how often each species was seen. A fit needs only their frequency spectrum, and it
//! predicts the new species among further items.

use super::{
    accumulation::{self, FUTURES, Plan},
    interface::{DataKind, Fitted, ForecastInfo, GoOn, KindInfo, Section},
    statistic::{Measure, Statistic},
};
use crate::{
    at_draw::PosteriorCrm,
    checksum,
    data::{Data, KeptData, Observations, SpeciesSample},
    error::Result,
    model::{AnyFamily, ModelSpec, Structure},
    number::{counted, grouped, significant},
    options::{LoopsName, MAX_FURTHER, SamplerName},
    reading::{Contents, Input},
    summary::{Finding, Kind, Settings, Shape, SpeciesShape, Summary, Tone},
    words::Words,
};
use crm_core::Ladder;
use graphex_io::{Argument, Labels, SpeciesReader};
use graphex_mcmc::{
    self as mcmc, Degrees, Draw, IntensityBand, Model, Posterior, Prediction, Predictor, Sampler,
    Spectrum,
};
use serde_json::Value;

pub(super) static INFO: KindInfo = KindInfo {
    name: "species counts",
    command: "species",
    words: Words {
        legend: "The coverage is the share of the population that belongs to the species seen. The rest is \
                 the chance that the next item is of a new species.",
        ..accumulation::WORDS
    },
    structure: Structure { sides: &[None], model: |families| model(families).without_family() },
    options: &[],
    bounds_the_rate: false,
    // The number of items is not among them: it is the size of the sample, and no outcome.
    statistics: &[
        Statistic::new("species", "species", Measure::Nodes),
        Statistic::new("singletons", "share seen once", Measure::ShareOfOnes),
        Statistic::new("max_frequency", "largest frequency", Measure::Largest),
        Statistic::KS,
    ],
    forecast: Some(ForecastInfo { name: "prediction of new species", max_further: MAX_FURTHER }),
    format_version: 2,
    stored_file: None,
    tables: &[],
};

fn model(families: &[AnyFamily]) -> Model<AnyFamily> {
    Model::species(families[0].clone())
}

#[derive(Debug)]
struct SpeciesCounts {
    spectrum: Spectrum,
    read_as_spectrum: bool,
}

impl Data {
    /// Species counts in memory.
    pub fn species(name: &str, spectrum: Spectrum) -> Self {
        let size = format!("{} items of {} species", spectrum.items(), spectrum.species());
        let sha256 = checksum::of_spectrum(&spectrum);
        let counts = SpeciesCounts { spectrum, read_as_spectrum: false };
        Self::in_memory(name, counts, Labels::default(), sha256, &size)
    }
}

pub(super) fn read(
    input: &mut Input<'_>,
    reader: &SpeciesReader,
    read_as_spectrum: bool,
) -> Result<Contents> {
    let species = input.species(&reader.clone().spectrum(read_as_spectrum))?;
    let spectrum = Spectrum::new(species.spectrum.iter().copied())?;
    let counts = SpeciesCounts { spectrum, read_as_spectrum };
    Ok(Contents::new(counts, Labels::default(), &species, &species.warnings))
}

impl Observations for SpeciesCounts {
    fn kind(&self) -> Kind {
        Kind::Species
    }

    fn sample_of_species(&self) -> Option<SpeciesSample<'_>> {
        Some(SpeciesSample { spectrum: &self.spectrum, units: None, uniques: &[] })
    }

    fn degrees(&self) -> Vec<Degrees> {
        vec![(&self.spectrum).into()]
    }

    fn ladder(&self, degrees: &[Degrees], side: usize) -> Result<Ladder, crm_core::Error> {
        Ladder::for_species(degrees[side].max_degree() as u64)
    }

    fn keep(&self, _: &Labels, _: LoopsName) -> KeptData {
        KeptData { spectrum: Some(self.spectrum.clone()), ..KeptData::default() }
    }

    fn shape(&self, _: &KeptData, _: String) -> Shape {
        Shape::Species(SpeciesShape {
            spectrum_sha256: checksum::of_spectrum(&self.spectrum),
            read_as_spectrum: self.read_as_spectrum,
            items: self.spectrum.items(),
            species: self.spectrum.species(),
        })
    }

    fn sample(
        &self,
        spec: &ModelSpec,
        _: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, mcmc::Error> {
        sampler.run_species(&spec.model(model)?, &self.spectrum)
    }
}

impl DataKind for SpeciesShape {
    fn checksum(&self) -> &str {
        &self.spectrum_sha256
    }

    fn sizes(&self) -> [String; 2] {
        [format!("{} species", grouped(self.species)), counted(self.items as usize, "item")]
    }

    fn arguments(&self, _: &Settings) -> Vec<Argument> {
        self.read_as_spectrum.then_some(Argument::switch("spectrum")).into_iter().collect()
    }

    fn observed(&self, fit: Fitted<'_>) -> Vec<Degrees> {
        fit.data.spectrum.iter().map(Degrees::from).collect()
    }

    fn predict(
        &self,
        fit: Fitted<'_>,
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Prediction>, mcmc::Error> {
        Ok(vec![predictor.run_while(&fit.spec.model(model)?, fit.posterior, go_on)?])
    }

    fn intensity(
        &self,
        fit: Fitted<'_>,
        _: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, mcmc::Error> {
        fit.spec.model(model)?.intensity(fit.posterior, degrees)
    }

    /// The new species among each number of `further` items, and the accumulation curve.
    fn forecast(
        &self,
        fit: Fitted<'_>,
        further: &[u64],
        predictor: Predictor,
        go_on: GoOn<'_>,
        summary: &mut Summary,
    ) -> Result<(), mcmc::Error> {
        let Some(spectrum) = &fit.data.spectrum else { return Ok(()) };
        let plan = Plan::new(spectrum.items(), further);
        let (model, predictor) = (fit.spec.model(model)?, predictor.graphs(FUTURES));
        let predicted =
            predictor.new_species_while(&model, fit.posterior, spectrum, &plan.sizes, go_on)?;
        plan.report(&predicted, |items| spectrum.rarefied(items), spectrum.species(), summary);
        Ok(())
    }

    fn carry_over(&self, earlier: &Value, summary: &mut Summary) {
        accumulation::carry_over(earlier, summary);
    }

    fn posterior_crm(&self, fit: Fitted<'_>, draw: &Draw, side: usize) -> Result<PosteriorCrm> {
        let ln_tilt = fit.spec.parameters.derived_value(draw, "ln_u")?;
        Ok(PosteriorCrm::of_counts(fit.spec.crm(draw, side)?, ln_tilt.exp()))
    }

    fn draw_new_species(
        &self,
        fit: Fitted<'_>,
        further: &[u64],
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        let Some(spectrum) = &fit.data.spectrum else { return Ok(Vec::new()) };
        let model = fit.spec.model(model)?;
        Ok(predictor.draw_new_species(&model, fit.posterior, spectrum, further, go_on)?)
    }

    fn findings(&self, summary: &Summary) -> Vec<Finding> {
        let Some(new) = summary.parameters.get("chance_new") else { return Vec::new() };
        // The predictive probability is the posterior mean of the unseen share, which can be very skewed.
        let [lower, mean, upper] = [new.lower, new.mean, new.upper].map(|x| significant(x, 3));
        let headline = format!("The next item is of a new species with probability {mean}.");
        let detail = format!(
            "That is the mean share of the species not yet seen, whose 95% interval is {lower} to {upper}. \
             The sample's coverage is the rest."
        );
        vec![Finding::new(Tone::Neutral, headline, detail)]
    }

    fn section(&self, summary: &Summary) -> Option<Section> {
        accumulation::section(summary, self.items, "item", &[])
    }
}
