//! Presence and absence: in how many of some units, such as plots or genomes, each species was found.
//! A fit needs only the frequency spectrum and the number of units, and it predicts the new species
//! among further units.

use super::{
    accumulation::{self, FUTURES, Plan},
    interface::{DataKind, Fitted, ForecastInfo, GoOn, KindInfo, Section},
    statistic::{Measure, Statistic},
};
use crate::{
    at_draw::PosteriorCrm,
    checksum,
    data::{Data, KeptData, Observations, SpeciesSample},
    error::{Error, Result},
    model::{AnyFamily, ModelSpec, Structure},
    number::{counted, grouped, significant},
    options::{LoopsName, SamplerName},
    reading::{Contents, Input},
    summary::{
        Finding, IncidenceLayout, IncidenceShape, Kind, NewSpecies, Settings, Shape, Summary, Tone,
    },
    words::Words,
};
use crm_core::Ladder;
use graphex_io::{Argument, Labels, SpeciesReader};
use graphex_mcmc::{
    self as mcmc, Degrees, Draw, Incidence, IntensityBand, Model, NewFeatures, Posterior,
    Prediction, Predictor, Presence, Sampler, Spectrum,
};
use serde_json::{Value, json};

pub(super) static INFO: KindInfo = KindInfo {
    name: "presence and absence",
    command: "species",
    words: Words {
        legend: "A species' frequency is the number of units that have it. New per unit is the expected \
                 number of species in the next unit that no other has had.",
        intensity_note: Some(
            "The point of a species that is in most units lies to the left of its weight.",
        ),
        ..accumulation::WORDS
    },
    structure: Structure { sides: &[None], model: |families| model(families).without_family() },
    options: &[],
    bounds_the_rate: true,
    statistics: &[
        Statistic::new("species", "species", Measure::Nodes),
        Statistic::new("presences", "presences", Measure::Edges),
        Statistic::new("singletons", "share in one unit", Measure::ShareOfOnes),
        Statistic::new("max_frequency", "largest frequency", Measure::Largest),
        Statistic::KS,
    ],
    forecast: Some(ForecastInfo {
        name: "prediction of new species",
        max_further: NewFeatures::MAX_FURTHER,
    }),
    format_version: 3,
    stored_file: None,
    tables: &[],
};

/// The keys of the new species that are in exactly one of the further units, and in exactly two.
const RARE: [&str; 2] = ["new_uniques", "new_duplicates"];
const DISPERSION: &str = "unit_dispersion";

fn model(families: &[AnyFamily]) -> Model<AnyFamily> {
    Model::incidence(families[0].clone(), Presence::Poisson)
}

#[derive(Debug)]
struct Units {
    incidence: Incidence,
    layout: IncidenceLayout,
    /// The number of species in each unit; empty if that is not known.
    totals: Vec<u64>,
    /// Likewise, the number of those that no other unit has.
    uniques: Vec<u64>,
}

impl Data {
    /// Presence and absence in memory.
    pub fn incidence(name: &str, incidence: Incidence) -> Self {
        let size =
            format!("{} species in {} units", incidence.spectrum().species(), incidence.units());
        let sha256 = checksum::of_spectrum(incidence.spectrum());
        let units = Units {
            incidence,
            layout: IncidenceLayout::Counts,
            totals: Vec::new(),
            uniques: Vec::new(),
        };
        Self::in_memory(name, units, Labels::default(), sha256, &size)
    }
}

impl Summary {
    /// For presence and absence, those of the [new species](Self::new_species) that will be in exactly
    /// one of the further units. Other data have none.
    pub fn new_uniques(&self) -> Vec<NewSpecies> {
        self.extra_forecast(RARE[0])
    }

    /// As [`new_uniques`](Self::new_uniques), for those in exactly two.
    pub fn new_duplicates(&self) -> Vec<NewSpecies> {
        self.extra_forecast(RARE[1])
    }
}

pub(super) fn read(
    input: &mut Input<'_>,
    reader: &SpeciesReader,
    layout: IncidenceLayout,
    units: Option<u64>,
) -> Result<Contents> {
    let (is_table, is_spectrum) =
        (layout == IncidenceLayout::Table, layout == IncidenceLayout::Spectrum);
    let species = input.species(
        &reader.clone().spectrum(is_spectrum).incidence(is_table).highest_frequency(units),
    )?;
    if species.is_summed && !is_table {
        let (units, incidence) = (Argument::named("units"), Argument::switch("incidence"));
        return Err(Error::Usage(format!(
            "{units} needs counts of units, and these sums may count individuals; {incidence} counts the units that have each species"
        )));
    }
    let mut totals: Vec<_> = species.units.iter().map(|(_, total)| *total).collect();
    let spectrum = Spectrum::new(species.spectrum.iter().copied())?;
    let units = match units {
        Some(units) => {
            check_units(units, &spectrum, totals.len()).map_err(Error::in_data(input.name))?
        }
        None if is_table => totals.len() as u64,
        None => return Err(Error::option(Argument::named("units"), "counts of units need it")),
    };
    let incidence = Incidence::new(spectrum, units)?;
    let mut uniques = species.uniques.clone();
    if is_table {
        // The table leaves out units that have no species.
        totals.resize(units as usize, 0);
        uniques.resize(units as usize, 0);
    }
    let data = Units { incidence, layout, totals, uniques };
    let as_units = if is_table {
        String::new()
    } else {
        format!(", as presences in {}", counted(units as usize, "unit"))
    };
    Ok(Contents::new(
        data,
        Labels::default(),
        format_args!("{species}{as_units}"),
        &species.warnings,
    ))
}

/// Refuses a number of units that is less than the data show.
fn check_units(units: u64, spectrum: &Spectrum, listed: usize) -> Result<u64, graphex_io::Error> {
    let (option, largest) = (Argument::number("units", units), spectrum.max_frequency());
    let reason = if units < listed as u64 {
        format!("the table has {listed} units, which is more than {option}")
    } else if units < largest {
        format!(
            "a species has the frequency {largest}, which is more than {option}; it must count units, not individuals"
        )
    } else {
        return Ok(units);
    };
    Err(graphex_io::Error::Mismatch(reason))
}

impl Observations for Units {
    fn kind(&self) -> Kind {
        Kind::Incidence
    }

    fn sample_of_species(&self) -> Option<SpeciesSample<'_>> {
        let (spectrum, units) = (self.incidence.spectrum(), Some(self.incidence.units()));
        Some(SpeciesSample { spectrum, units, uniques: &self.uniques })
    }

    fn degrees(&self) -> Vec<Degrees> {
        vec![self.incidence.spectrum().into()]
    }

    fn ladder(&self, _: &[Degrees], _: usize) -> Result<Ladder, crm_core::Error> {
        Ladder::for_units(self.incidence.units(), self.incidence.spectrum().max_frequency())
    }

    fn keep(&self, _: &Labels, _: LoopsName) -> KeptData {
        KeptData { spectrum: Some(self.incidence.spectrum().clone()), ..KeptData::default() }
    }

    fn shape(&self, _: &KeptData, _: String) -> Shape {
        let spectrum = self.incidence.spectrum();
        Shape::Incidence(IncidenceShape {
            spectrum_sha256: checksum::of_spectrum(spectrum),
            layout: self.layout,
            units: self.incidence.units(),
            species: spectrum.species(),
            presences: spectrum.items(),
            sum_of_squared_totals: (self.totals.iter().map(|total| total.saturating_pow(2)))
                .reduce(u64::saturating_add),
        })
    }

    fn sample(
        &self,
        spec: &ModelSpec,
        _: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, mcmc::Error> {
        sampler.run_incidence(&spec.model(model)?, &self.incidence)
    }
}

impl DataKind for IncidenceShape {
    fn checksum(&self) -> &str {
        &self.spectrum_sha256
    }

    fn identity(&self) -> Value {
        json!([self.spectrum_sha256, self.units])
    }

    fn sizes(&self) -> [String; 2] {
        [format!("{} species", grouped(self.species)), counted(self.units as usize, "unit")]
    }

    fn arguments(&self, _: &Settings) -> Vec<Argument> {
        let layout = match self.layout {
            IncidenceLayout::Table => Some(Argument::switch("incidence")),
            IncidenceLayout::Spectrum => Some(Argument::switch("spectrum")),
            IncidenceLayout::Counts => None,
        };
        layout.into_iter().chain([Argument::number("units", self.units)]).collect()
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
        // A replicate lists its species, so the limit on its size follows their number.
        let predictor = predictor.max_edges((30 * self.species).max(1_000_000));
        Ok(vec![predictor.run_incidence(&fit.spec.model(model)?, fit.posterior, go_on)?])
    }

    fn intensity(
        &self,
        fit: Fitted<'_>,
        _: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, mcmc::Error> {
        fit.spec.model(model)?.intensity(fit.posterior, degrees)
    }

    /// The new species among each number of `further` units, the rare ones among them, and the
    /// accumulation curve.
    fn forecast(
        &self,
        fit: Fitted<'_>,
        further: &[u64],
        predictor: Predictor,
        go_on: GoOn<'_>,
        summary: &mut Summary,
    ) -> Result<(), mcmc::Error> {
        let Some(spectrum) = &fit.data.spectrum else { return Ok(()) };
        summary
            .extra
            .extend(self.dispersion(spectrum).map(|ratio| (DISPERSION.into(), json!(ratio))));
        let (plan, data) =
            (Plan::new(self.units, further), Incidence::new(spectrum.clone(), self.units)?);
        let (model, predictor) = (fit.spec.model(model)?, predictor.graphs(FUTURES));
        let predict =
            |sizes, rare| predictor.new_features(&model, fit.posterior, sizes, rare, go_on);
        // The rare ones cost an integral each, so they are predicted only at the sizes reported.
        let (curve, asked) = (predict(&plan.sizes, 0)?, predict(&plan.asked, RARE.len() as u32)?);
        let curve: Vec<_> = curve.iter().map(|new| new.all).collect();
        plan.report(&curve, |units| data.rarefied(units), self.species, summary);
        for (k, key) in RARE.into_iter().enumerate() {
            let rare: Vec<_> =
                asked.iter().map(|new| NewSpecies::from(new.by_frequency[k])).collect();
            summary.extra.insert(key.into(), json!(rare));
        }
        Ok(())
    }

    fn carry_over(&self, earlier: &Value, summary: &mut Summary) {
        accumulation::carry_over(earlier, summary);
        summary.keep_extra(earlier, &[DISPERSION, RARE[0], RARE[1]]);
    }

    fn posterior_crm(&self, fit: Fitted<'_>, draw: &Draw, side: usize) -> Result<PosteriorCrm> {
        let features = fit.spec.model(model)?.posterior_features(draw)?;
        Ok(PosteriorCrm::of_units(fit.spec.crm(draw, side)?, self.units, features))
    }

    fn draw_new_species(
        &self,
        fit: Fitted<'_>,
        further: &[u64],
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        Ok(predictor.draw_new_features(&fit.spec.model(model)?, fit.posterior, further, go_on)?)
    }

    fn findings(&self, summary: &Summary) -> Vec<Finding> {
        let Some(new) = summary.parameters.get("new_per_unit") else { return Vec::new() };
        let [lower, mean, upper] = [new.lower, new.mean, new.upper].map(|x| significant(x, 3));
        let headline = format!("The next unit is expected to have {mean} new species.");
        let detail = format!("The 95% interval of that mean is {lower} to {upper}.");
        [Finding::new(Tone::Neutral, headline, detail)]
            .into_iter()
            .chain(self.unlike_units(summary))
            .collect()
    }

    fn section(&self, summary: &Summary) -> Option<Section> {
        let rare = [
            ("in just one of them", summary.new_uniques()),
            ("in just two of them", summary.new_duplicates()),
        ];
        accumulation::section(summary, self.units, "unit", &rare)
    }
}

impl IncidenceShape {
    /// The variance of the units' numbers of species, over its mean if each species' units were a
    /// random choice, as they are in the model. `None` if those numbers are not known, or cannot vary.
    fn dispersion(&self, spectrum: &Spectrum) -> Option<f64> {
        let (units, presences) = (self.units as f64, self.presences as f64);
        let observed = self.sum_of_squared_totals? as f64 - presences * presences / units;
        let of_class = |(m, species): (u64, u64)| (species * m) as f64 * (1.0 - m as f64 / units);
        let expected: f64 = spectrum.pairs().map(of_class).sum();
        (expected > 0.0).then(|| (observed / expected).max(0.0))
    }

    /// What is known of whether the units are alike. The [dispersion](Self::dispersion) is Cochran's Q
    /// over its degrees of freedom, and is tested at 1% by Wilson and Hilferty's normal approximation.
    fn unlike_units(&self, summary: &Summary) -> Option<Finding> {
        if self.sum_of_squared_totals.is_none() {
            return Some(Finding::new(
                Tone::Neutral,
                "The units are taken to be alike.",
                "Counts cannot show whether they are. If some are much richer than others, the intervals \
                 are too narrow.",
            ));
        }
        let ratio = summary.extra.get(DISPERSION)?.as_f64()?;
        let variance = 2.0 / (9.0 * (self.units - 1) as f64);
        (ratio.cbrt() > 1.0 - variance + 2.326 * variance.sqrt()).then(|| {
            Finding::new(
                Tone::Bad,
                "Some units are richer than others, which the model does not allow.",
                format!(
                    "Their numbers of species have {} times the variance that it expects, so its intervals \
                     are too narrow.",
                    significant(ratio, 2)
                ),
            )
        })
    }
}
