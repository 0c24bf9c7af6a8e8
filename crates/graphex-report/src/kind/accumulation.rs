//! What the samples of species share, whether they count items or units: their words, and the forecast
//! of new species with its accumulation curve.

use super::interface::Section;
use crate::{
    number::counted,
    plot::accumulation,
    summary::{AccumulationPoint, NewSpecies, Summary},
    text_table::{TextRow, TextTable},
    words::Words,
};
use serde::Deserialize;
use serde_json::Value;

pub(super) const WORDS: Words = Words {
    noun: "sample",
    replicate: "predictive sample",
    things: "species",
    count: "frequency",
    counts: "frequencies",
    checked: "species and frequencies",
    figure: "spectrum",
    heading: "Frequency spectrum",
    legend: "",
    counts_legend: "Numbers of species by frequency are expected ones.",
    intensity_note: None,
};

/// The futures that are simulated, which put an interval's ends within about 0.1 standard deviations.
pub(super) const FUTURES: usize = 1000;
/// The points of the accumulation curve on each side of the sample.
const POINTS: u32 = 24;

/// The further sizes at which a forecast is made. A size is a number of items or of units.
pub(crate) struct Plan {
    sample: u64,
    /// Those that are reported, in increasing order.
    pub asked: Vec<u64>,
    /// The same, with the points of the curve.
    pub sizes: Vec<u64>,
}

impl Plan {
    /// For a sample of this size. `further` is empty unless the user gave it.
    pub(crate) fn new(sample: u64, further: &[u64]) -> Self {
        let default = [sample.div_ceil(2), sample, 2 * sample, 10 * sample];
        let asked = increasing(if further.is_empty() { &default[..] } else { further }.into());
        let curve = steps(asked.last().copied().unwrap_or(sample));
        let sizes = increasing(curve.chain(asked.iter().copied()).collect());
        Self { sample, asked, sizes }
    }

    /// Puts the prediction at each of the [`sizes`](Self::sizes) in the summary. `rarefied` gives the
    /// mean number of species in a part of the sample, and `seen` is that in all of it.
    pub(super) fn report(
        &self,
        predicted: &[graphex_mcmc::NewSpecies],
        rarefied: impl Fn(u64) -> Option<f64>,
        seen: u64,
        summary: &mut Summary,
    ) {
        let reported = predicted.iter().filter(|new| self.asked.contains(&new.further));
        summary.new_species = reported.map(|&new| NewSpecies::from(new)).collect();
        summary.accumulation = self.curve(predicted.iter().map(|&new| new.into()), rarefied, seen);
    }

    /// The accumulation curve, with the arguments of [`report`](Self::report).
    pub(crate) fn curve(
        &self,
        predicted: impl Iterator<Item = NewSpecies>,
        rarefied: impl Fn(u64) -> Option<f64>,
        seen: u64,
    ) -> Vec<AccumulationPoint> {
        let point = |items, [lower, median, upper]: [f64; 3]| AccumulationPoint {
            items,
            lower,
            median,
            upper,
        };
        let within = increasing(steps(self.sample).collect());
        let within = within.into_iter().filter_map(|size| Some(point(size, [rarefied(size)?; 3])));
        let beyond = predicted.map(|new| {
            let totals = [new.lower, new.median, new.upper].map(|new| seen as f64 + new);
            point(self.sample + new.further, totals)
        });
        within.chain(beyond).collect()
    }
}

fn increasing(mut sizes: Vec<u64>) -> Vec<u64> {
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// Sizes up to `last`, closer together at the start, where the curve bends most.
fn steps(last: u64) -> impl Iterator<Item = u64> {
    (1..=POINTS)
        .map(move |k| (last as f64 * (f64::from(k) / f64::from(POINTS)).powi(2)).ceil() as u64)
}

pub(super) fn carry_over(earlier: &Value, summary: &mut Summary) {
    summary.new_species = Vec::deserialize(&earlier["new_species"]).unwrap_or_default();
    summary.accumulation = Vec::deserialize(&earlier["accumulation"]).unwrap_or_default();
}

/// The table of new species and the curve, for a sample of so many of `thing`. `parts` are rows to put
/// under each size's own: a title, and a prediction for every size.
pub(super) fn section(
    summary: &Summary,
    sample: u64,
    thing: &'static str,
    parts: &[(&str, Vec<NewSpecies>)],
) -> Option<Section> {
    let rows = summary.new_species.iter().enumerate().flat_map(|(k, new)| {
        let title = format!("in {}", counted(new.further as usize, &format!("further {thing}")));
        let parts = parts.iter().filter_map(move |(title, part)| {
            Some(TextRow::new(format!("  {title}"), part.get(k)?.cells()))
        });
        [TextRow::new(title, new.cells())].into_iter().chain(parts)
    });
    let header = ["new species", "mean", "2.5%", "median", "97.5%"];
    let (curve, things) = (summary.accumulation.clone(), format!("{thing}s"));
    Some(Section {
        heading: "New species",
        table: TextTable::new(&header, rows).unless_empty()?,
        caption: format!(
            "The accumulation curve. Up to the point, which is the sample, it is the mean over random \
             orders of the {things}, and needs no model. Past it are the model's median and pointwise 95% \
             band, which take the model as true: the further they reach, the more they rest on it."
        )
        .into(),
        figures: Box::new(move |style| vec![accumulation::curve(&curve, sample, &things, style)]),
    })
}
