//! Species counts: how often each species was seen. A fit needs only their frequency spectrum, and it
//! predicts the new species among further items.

use super::{
    interface::{DataKind, Fitted, ForecastInfo, GoOn, KindInfo, Section},
    statistic::{Measure, Statistic},
};
use crate::{
    checksum,
    data::{Data, KeptData, Observations},
    error::Result,
    model::{AnyFamily, ModelSpec, Structure},
    number::{counted, grouped, significant},
    options::{LoopsName, MAX_FURTHER, SamplerName},
    plot::accumulation,
    reading::{Contents, Input},
    summary::{
        AccumulationPoint, Finding, Kind, NewSpecies, Settings, Shape, SpeciesShape, Summary, Tone,
    },
    text_table::{TextRow, TextTable},
    words::Words,
};
use crm_core::Ladder;
use graphex_io::{Argument, Labels, SpeciesReader};
use graphex_mcmc::{
    self as mcmc, Degrees, IntensityBand, Model, Posterior, Prediction, Predictor, Sampler,
    Spectrum,
};
use serde::Deserialize;
use serde_json::Value;

pub(super) static INFO: KindInfo = KindInfo {
    name: "species counts",
    command: "species",
    words: Words {
        noun: "sample",
        replicate: "predictive sample",
        things: "species",
        count: "frequency",
        counts: "frequencies",
        checked: "species and frequencies",
        figure: "spectrum",
        heading: "Frequency spectrum",
        legend: "The coverage is the share of the population that belongs to the species seen. The rest is \
                 the chance that the next item is of a new species.",
        counts_legend: "Numbers of species by frequency are expected ones.",
        intensity_note: None,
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

/// The futures that are simulated, which put an interval's ends within about 0.1 standard deviations.
const FUTURES: usize = 1000;
/// The points of the accumulation curve on each side of the sample.
const POINTS: u32 = 24;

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
        let items = spectrum.items();
        let default = [items.div_ceil(2), items, 2 * items, 10 * items];
        let asked = if further.is_empty() { &default[..] } else { further };
        let furthest = asked.iter().copied().max().unwrap_or(items);
        let mut sizes: Vec<_> = steps(furthest).chain(asked.iter().copied()).collect();
        sizes.sort_unstable();
        sizes.dedup();
        let (model, predictor) = (fit.spec.model(model)?, predictor.graphs(FUTURES));
        let predicted =
            predictor.new_species_while(&model, fit.posterior, spectrum, &sizes, go_on)?;
        let reported = predicted.iter().filter(|new| asked.contains(&new.further));
        summary.new_species = reported.map(|&new| NewSpecies::from(new)).collect();
        summary.accumulation = accumulation_curve(spectrum, &predicted);
        Ok(())
    }

    fn carry_over(&self, earlier: &Value, summary: &mut Summary) {
        summary.new_species = Vec::deserialize(&earlier["new_species"]).unwrap_or_default();
        summary.accumulation = Vec::deserialize(&earlier["accumulation"]).unwrap_or_default();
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
        let row = |new: &NewSpecies| {
            TextRow::new(
                format!("in {}", counted(new.further as usize, "further item")),
                new.cells(),
            )
        };
        let header = ["new species", "mean", "2.5%", "median", "97.5%"];
        let (curve, items) = (summary.accumulation.clone(), self.items);
        Some(Section {
            heading: "New species",
            table: TextTable::new(&header, summary.new_species.iter().map(row)).unless_empty()?,
            figures: Box::new(move |style| vec![accumulation::curve(&curve, items, style)]),
            caption: "The accumulation curve. Up to the point, which is the sample, it is the mean over random \
                orders of the items, and needs no model. Past it are the model's median and pointwise 95% \
                band, which take the model as true: the further they reach, the more they rest on it.",
        })
    }
}

/// The sample's rarefaction curve, and then the `predicted` one.
fn accumulation_curve(
    spectrum: &Spectrum,
    predicted: &[mcmc::NewSpecies],
) -> Vec<AccumulationPoint> {
    let (sample, seen) = (spectrum.items(), spectrum.species() as f64);
    let point =
        |items, [lower, median, upper]: [f64; 3]| AccumulationPoint { items, lower, median, upper };
    let mut within: Vec<_> = steps(sample).collect();
    within.dedup();
    let rarefied =
        within.into_iter().filter_map(|items| Some(point(items, [spectrum.rarefied(items)?; 3])));
    let beyond = predicted.iter().map(|new| {
        point(sample + new.further, [new.lower, new.median, new.upper].map(|new| seen + new))
    });
    rarefied.chain(beyond).collect()
}

/// Counts up to `last`, closer together at the start, where the curve bends most.
fn steps(last: u64) -> impl Iterator<Item = u64> {
    (1..=POINTS)
        .map(move |k| (last as f64 * (f64::from(k) / f64::from(POINTS)).powi(2)).ceil() as u64)
}
