//! The samples that are forecast, and how each is split into a part and the rest.

use benches::Outcome;
use graphex_forecast::{Sample, Spectrum};
use graphex_io::{Reader, SpeciesReader};
use rand::{RngExt, seq::SliceRandom};
use rand_distr::{Binomial, Exp1, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;
use std::{collections::BTreeMap, fs::File, io::Read, path::PathBuf};

/// The species and the items of a whole simulated sample. The trials take these in turn.
const SIZES: [(usize, u64); 4] = [(200, 4000), (200, 1000), (1000, 5000), (2000, 40_000)];

/// The abundance of the species of a rank, from 1, among so many.
type Abundance = fn(f64, f64, &mut Generator) -> f64;

pub(crate) enum Community {
    /// Each species' number of items.
    Counts(Vec<u64>),
    /// Each unit's number of items of each species, of which only the presence is used.
    Units(Vec<Vec<u64>>),
    /// A new community for each trial, with this many times the species of [`SIZES`].
    Simulated(Abundance, usize),
}
use Community::{Counts, Simulated, Units};

/// One table's communities, with their names.
pub(crate) struct Group {
    pub key: &'static str,
    pub title: &'static str,
    pub communities: Vec<(&'static str, Community)>,
}

/// A part of a sample, and what the rest holds.
pub(crate) struct Split {
    pub part: Sample,
    pub further: u64,
    pub new: usize,
    /// The community's number of species, if it is known.
    pub species: Option<usize>,
}

impl Community {
    /// The number of trials at each share.
    pub(crate) fn rounds(&self) -> usize {
        if matches!(self, Simulated(..)) { 32 } else { 16 }
    }

    pub(crate) fn split(&self, share: f64, round: usize, rng: &mut Generator) -> Outcome<Split> {
        match self {
            Counts(counts) => split_items(counts, share, rng),
            Units(units) => split_units(units, share, rng),
            Simulated(abundance, times) => {
                let (species, items) = SIZES[round % SIZES.len()];
                let species = species * times;
                let weights = (1..=species).map(|rank| abundance(rank as f64, species as f64, rng));
                let counts = multinomial(items, &weights.collect::<Vec<_>>(), rng)?;
                Ok(Split { species: Some(species), ..split_items(&counts, share, rng)? })
            }
        }
    }
}

fn multinomial(mut items: u64, weights: &[f64], rng: &mut Generator) -> Outcome<Vec<u64>> {
    let mut totals = weights.to_vec();
    (1..totals.len()).for_each(|k| totals[k] += totals[k - 1]);
    let count = |(w, total): (&f64, f64)| {
        let count = rng.sample(Binomial::new(items, w / total)?);
        items -= count;
        Ok(count)
    };
    weights.iter().zip(totals).rev().map(count).collect()
}

/// Each item goes to the part with probability `share`.
fn split_items(counts: &[u64], share: f64, rng: &mut Generator) -> Outcome<Split> {
    let (mut spectrum, mut further, mut new) = (BTreeMap::new(), 0, 0);
    for &count in counts {
        let kept = rng.sample(Binomial::new(count, share)?);
        *spectrum.entry(kept).or_insert(0) += 1;
        further += count - kept;
        new += usize::from(kept == 0 && count > 0);
    }
    Ok(Split { part: Sample::items(Spectrum::new(spectrum)?)?, further, new, species: None })
}

/// Whole units go to the part, so whatever their species have in common is kept.
fn split_units(units: &[Vec<u64>], share: f64, rng: &mut Generator) -> Outcome<Split> {
    let mut order: Vec<_> = units.iter().collect();
    order.shuffle(rng);
    let (part, rest) = order.split_at((share * units.len() as f64).round() as usize);
    let frequency =
        |units: &[&Vec<u64>], k: usize| units.iter().filter(|u| u[k] > 0).count() as u64;
    let species = 0..units[0].len();
    let new =
        species.clone().filter(|&k| frequency(part, k) == 0 && frequency(rest, k) > 0).count();
    let frequencies: Vec<_> = species.map(|k| frequency(part, k)).collect();
    let uniques = |unit: &&Vec<u64>| {
        unit.iter().zip(&frequencies).filter(|&(&n, &m)| n > 0 && m == 1).count() as u64
    };
    let uniques: Vec<_> = part.iter().map(uniques).collect();
    let part = Sample::units_with_uniques(Spectrum::from_counts(frequencies)?, &uniques)?;
    Ok(Split { part, further: rest.len() as u64, new, species: None })
}

fn path(file: &str) -> Outcome<PathBuf> {
    let folder = std::env::var_os("GRAPHEX_DATA")
        .ok_or_else(|| format!("set GRAPHEX_DATA to the folder that holds {file}"))?;
    Ok(PathBuf::from(folder).join(file))
}

pub(crate) fn spectrum(file: &str) -> Outcome<Spectrum> {
    Ok(Spectrum::new(SpeciesReader::new().spectrum(true).read_path(path(file)?)?.spectrum)?)
}

fn counts(name: &str) -> Outcome<Community> {
    let spectrum = spectrum(&format!("species/{name}.spectrum"))?;
    Ok(Counts(spectrum.pairs().flat_map(|(m, species)| vec![m; species as usize]).collect()))
}

/// The ends of a network's edges as items, and its nodes as species.
fn degrees(file: &str) -> Outcome<Community> {
    let graph = Reader::new().read_path(path(file)?)?.graph;
    Ok(Counts(graph.degrees().into_iter().map(u64::from).collect()))
}

/// The cells of a plain table, without so many of its first rows.
fn cells(file: &str, skipped: usize) -> Outcome<Vec<Vec<String>>> {
    let (mut input, mut text) = (File::open(path(file)?)?, String::new());
    if file.ends_with(".gz") {
        flate2::read::GzDecoder::new(input).read_to_string(&mut text)?;
    } else {
        input.read_to_string(&mut text)?;
    }
    let row = |line: &str| line.split([',', '\t']).map(String::from).collect();
    Ok(text.lines().skip(skipped).filter(|line| !line.starts_with("__")).map(row).collect())
}

/// A table of counts, without so many of its first rows and columns.
fn matrix(file: &str, [rows, columns]: [usize; 2]) -> Outcome<Vec<Vec<u64>>> {
    let count = |cell: &String| Ok(cell.parse::<f64>()? as u64);
    cells(file, rows)?.iter().map(|row| row[columns..].iter().map(count).collect()).collect()
}

fn transposed(rows: &[Vec<u64>]) -> Vec<Vec<u64>> {
    (0..rows[0].len()).map(|k| rows.iter().map(|row| row[k]).collect()).collect()
}

fn pooled(units: &[Vec<u64>]) -> Community {
    Counts(transposed(units).iter().map(|species| species.iter().sum()).collect())
}

fn portal() -> Outcome<Community> {
    let mut counts = BTreeMap::new();
    for row in cells("tables/surveys.csv", 1)?.into_iter().filter(|row| !row[5].is_empty()) {
        *counts.entry(row[5].clone()).or_insert(0) += 1;
    }
    Ok(Counts(counts.into_values().collect()))
}

fn lognormal(sd: f64, rng: &mut Generator) -> f64 {
    (sd * rng.sample::<f64, _>(StandardNormal)).exp()
}

fn gamma(shape: f64, rng: &mut Generator) -> f64 {
    Gamma::new(shape, 1.0).map_or(f64::NAN, |law| rng.sample(law))
}

/// The models and their priors were chosen on the first of each pair of groups, and not on the second.
pub(crate) fn groups() -> Outcome<Vec<Group>> {
    let mites = matrix("tables/mite.txt", [1, 1])?;
    let fish = matrix("tables/barentsfish.csv", [1, 5])?;
    let real = vec![
        ("BCI trees", counts("BCI")?),
        ("Moths", counts("Lepidoptera")?),
        ("Microbes on apples", counts("apples")?),
        ("Marine microbes", counts("microbial")?),
        ("Naegleria genes", counts("naegleria-aerobic")?),
        ("Words of Moby Dick", counts("mobydick")?),
        ("Twitter accounts", counts("Twitter")?),
    ];
    let other_real = vec![
        ("Mites", pooled(&mites)),
        ("Barents Sea fish", pooled(&fish)),
        ("Portal animals", portal()?),
        ("Yeast genes", pooled(&transposed(&matrix("tables/htseq-yeast.tsv", [0, 1])?))),
        ("Nodes of Wiki-Vote", degrees("Wiki-Vote.txt")?),
        ("Nodes of a retweet network", degrees("rt_barackobama.edges")?),
    ];
    let simulated = vec![
        ("Equal", Simulated(|_, _, _| 1.0, 1)),
        ("Uniform", Simulated(|_, _, rng| 1.0 - rng.random::<f64>(), 1)),
        ("Exponential", Simulated(|_, _, rng| rng.sample(Exp1), 1)),
        ("Gamma, shape 0.25", Simulated(|_, _, rng| gamma(0.25, rng), 1)),
        ("Lognormal, σ = 1", Simulated(|_, _, rng| lognormal(1.0, rng), 1)),
        ("Lognormal, σ = 2", Simulated(|_, _, rng| lognormal(2.0, rng), 1)),
        (
            "Two classes, one in five 10 times as common",
            Simulated(|rank, all, _| if 5.0 * rank <= all { 10.0 } else { 1.0 }, 1),
        ),
        ("Three classes, as 1 to 5 to 25", Simulated(|rank, _, _| 5_f64.powf(rank % 3.0), 1)),
        (
            "Geometric series, over a range of 1,000",
            Simulated(|rank, all, _| 1e-3_f64.powf(rank / all), 1),
        ),
        ("Zipf, exponent 0.7", Simulated(|rank, _, _| rank.powf(-0.7), 1)),
        ("Zipf, exponent 1", Simulated(|rank, _, _| rank.recip(), 1)),
        (
            "Zipf, exponent 5/3, 200 times the species",
            Simulated(|rank, _, _| rank.powf(-5.0 / 3.0), 200),
        ),
    ];
    let other_simulated = vec![
        ("Gamma, shape 4", Simulated(|_, _, rng| gamma(4.0, rng), 1)),
        ("Four classes, as 1 to 3 to 9 to 27", Simulated(|rank, _, _| 3_f64.powf(rank % 4.0), 1)),
        (
            "Two lognormal humps, a factor of 20 apart",
            Simulated(
                |rank, _, rng| lognormal(0.7, rng) * if rank % 4.0 == 0.0 { 20.0 } else { 1.0 },
                1,
            ),
        ),
        ("Weibull, shape 0.5", Simulated(|_, _, rng| rng.sample::<f64, _>(Exp1).powi(2), 1)),
        ("Inverse gamma, shape 2", Simulated(|_, _, rng| gamma(2.0, rng).recip(), 1)),
        ("Zipf–Mandelbrot, (rank + 10)^−1.3", Simulated(|rank, _, _| (rank + 10.0).powf(-1.3), 1)),
        ("Lognormal, σ = 3", Simulated(|_, _, rng| lognormal(3.0, rng), 1)),
    ];
    let units = vec![
        ("Plants in 102 plots", Units(transposed(&matrix("incidence/plants.csv", [1, 1])?))),
        ("Variants in 301 tumours", Units(matrix("incidence/tcga-kirc.csv.gz", [1, 1])?)),
        ("BCI trees in 50 plots", Units(matrix("tables/BCI.csv", [1, 1])?)),
        (
            "Microbes in 34 samples of the body",
            Units(transposed(&matrix("tables/feature-table.tsv", [2, 1])?)),
        ),
    ];
    let other_units =
        vec![("Mites in 70 cores", Units(mites)), ("Fish at 89 stations", Units(fish))];
    let groups = [
        ("real", "Real counts", real),
        ("other-real", "Real counts, held out", other_real),
        ("simulated", "Simulated counts", simulated),
        ("other-simulated", "Simulated counts, held out", other_simulated),
        ("units", "Presence and absence", units),
        ("other-units", "Presence and absence, held out", other_units),
    ];
    Ok(groups.map(|(key, title, communities)| Group { key, title, communities }).into())
}
