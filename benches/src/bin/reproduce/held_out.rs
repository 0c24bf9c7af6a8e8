//! Fit a p-sample of a real network, and predict the rest, as `graphex compare` does.

use crate::{Outcome, plot::degree_bands, table};
use crm_mgg::{GeneralizedGammaFamily, MggFamily, prelude::*};
use graphex::Split;
use graphex_mcmc::{Band, Check, Model, Predictor, Sampler, Warning};
use std::path::PathBuf;

pub(crate) const CHECK_HEADER: &str =
    "Nodes | Edges | Share of degree one | Largest degree | KS distance";

/// Each statistic as "observed (predicted interval)", in bold where the model misses it.
pub(crate) fn cells(check: &Check) -> String {
    let cell = |(name, band, digits): (&str, Band, usize)| {
        let bold = if check.misfits().contains(&name) { "**" } else { "" };
        format!(
            "{bold}{:.digits$}{bold} ({:.digits$}–{:.digits$})",
            band.observed, band.lower, band.upper
        )
    };
    [
        ("nodes", check.nodes, 0),
        ("edges", check.edges, 0),
        ("degree_one", check.degree_one, 3),
        ("max_degree", check.max_degree, 0),
        ("ks", check.ks, 3),
    ]
    .map(cell)
    .join(" | ")
}

/// The check, and a note of what qualifies it.
fn predict(family: impl Family, split: &Split, p: f64) -> Outcome<(Option<Check>, String)> {
    let model = Model::new(family);
    let posterior = Sampler::new(1).run(&model, &split.train.graph)?;
    let prediction = Predictor::new(1).held_out(p).run(&model, &posterior)?;
    let (unsettled, bounded): (Vec<_>, Vec<_>) =
        posterior.warnings().into_iter().partition(Warning::is_about_convergence);
    let notes = [
        (!unsettled.is_empty()).then(|| "convergence warning".into()),
        (!bounded.is_empty()).then(|| "prior-bounded".into()),
        (prediction.over_limit > 0)
            .then(|| format!("{} over the size limit", prediction.over_limit)),
    ];
    Ok((
        prediction.check(&split.test.graph),
        notes.into_iter().flatten().collect::<Vec<String>>().join(", "),
    ))
}

pub(crate) fn run(networks: &[PathBuf]) -> Outcome {
    let mut rows = Vec::new();
    for path in networks {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_douban = name.to_lowercase().contains("douban");
        let p = if is_douban { 0.17 } else { 0.5 };
        let split = graphex_io::Reader::new()
            .read_path(path)?
            .graph
            .split(p, &mut StdRng::seed_from_u64(1))?;
        let results = [
            ("mGG", predict(MggFamily, &split, p)?),
            ("GG", predict(GeneralizedGammaFamily, &split, p)?),
        ];
        let train = split.train.graph.stats();
        let mut label = format!("`{name}`, p = {p}: {} nodes, {} edges", train.nodes, train.edges);
        for (model, (check, notes)) in &results {
            let cells = check.as_ref().map_or("| | | |".into(), cells);
            rows.push(format!("{} | {model} | {cells} | {notes}", std::mem::take(&mut label)));
        }
        if is_douban {
            degree_bands(
                "douban",
                &results
                    .iter()
                    .filter_map(|(model, (check, _))| Some((*model, check.as_ref()?)))
                    .collect::<Vec<_>>(),
            )?;
        }
    }
    table("held-out", &format!("Network and its sample | Model | {CHECK_HEADER} | Notes"), &rows)
}
