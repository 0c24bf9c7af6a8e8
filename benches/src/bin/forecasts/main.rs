//! Measures the accuracy of `graphex forecast`, and rewrites the tables of `docs/methods/forecast.md`.
//!
//! ```text
//! GRAPHEX_DATA=FOLDER cargo run --release -p benches --bin forecasts
//! ```
//! `communities` has the data, real and simulated. Each trial forecasts the species in the rest of a
//! sample from a random half or tenth of it, and `scores` sums the trials up.

mod communities;
mod scores;

use benches::{Outcome, page};
use communities::{Community, Group};
use graphex_forecast::{Forecaster, Sample};
use graphex_report::internal::grouped;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use scores::Trial;

const PAGE: &str = "methods/forecast.md";
const SHARES: [f64; 2] = [0.5, 0.1];

/// The backtest changes no forecast, so it is left out.
fn forecaster(seed: u64) -> Forecaster {
    Forecaster::new(seed).backtest(false).threads(1)
}

fn trials(community: &Community, share: f64, first_seed: u64) -> Outcome<Vec<Trial>> {
    let trial = |round: usize| {
        let seed = first_seed + round as u64;
        let split = community.split(share, round, &mut Xoshiro256PlusPlus::seed_from_u64(!seed))?;
        Trial::new(&forecaster(seed).run(&split.part)?, &split)
    };
    (0..community.rounds()).into_par_iter().map(trial).collect()
}

fn main() -> Outcome {
    gnomad()?;
    let (mut totals, mut simulated, mut every, mut seed) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for Group { key, title, communities } in communities::groups()? {
        let (mut rows, mut all) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (name, community) in &communities {
            seed += 1000;
            let own =
                [trials(community, SHARES[0], seed)?, trials(community, SHARES[1], seed + 500)?];
            rows.push(scores::row(name, &own));
            simulated.extend(scores::richness_row(name, &own.concat()));
            all.iter_mut().zip(own).for_each(|(all, own)| all.extend(own));
        }
        page::table(PAGE, key, &scores::header(title), &rows)?;
        totals.push(scores::row(&format!("{title} ({} forecasts)", 2 * all[0].len()), &all));
        every.extend(all.concat());
    }
    page::table(PAGE, "warnings", scores::WARNINGS_HEADER, &scores::warning_rows(&every))?;
    page::table(PAGE, "totals", &scores::header("Data"), &totals)?;
    page::table(PAGE, "richness", scores::RICHNESS_HEADER, &simulated)
}

/// The truths are the new variants among further people who were drawn from the same allele frequencies.
fn gnomad() -> Outcome {
    let mut rows = Vec::new();
    for (group, truths) in
        [("afr", [100_199, 479_240, 1_242_383]), ("fin", [39_212, 166_698, 390_672])]
    {
        let spectrum = communities::spectrum(&format!("incidence/gnomad-{group}-100.spectrum"))?;
        let forecast = forecaster(1).run(&Sample::units(spectrum, 100)?)?;
        for (further, truth) in [100, 900, 4900].into_iter().zip(truths) {
            let new = forecast.new_species(further)?;
            let [lower, median, upper, chao] =
                [new.combined.lower, new.combined.median, new.combined.upper, new.chao]
                    .map(|x| x / truth as f64);
            rows.push(format!(
                "gnomAD {group} | 100 to {} | {} | {median:.2} | {lower:.2} to {upper:.2} | {chao:.2}",
                grouped(100 + further),
                grouped(truth)
            ));
        }
    }
    let header =
        "Data | People | True new variants | Forecast over truth | 95% interval | Chao over truth";
    page::table(PAGE, "gnomad", header, &rows)
}
