//! Predicts the second half of a log of messages from its first half, and prints the table of
//! `docs/guides/multigraphs.md`. Its argument is a KONECT file whose rows are in order of time.

use graphex_io::Reader;
use graphex_report::{Data, NewSpecies, Options, Reading};
use rand::{SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::{env, error::Error, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The nodes and the distinct pairs of these rows.
fn sizes(rows: &[&str]) -> Result<[usize; 2]> {
    let graph = Reader::new().read(rows.join("\n").as_bytes())?.graph;
    Ok([graph.node_count(), graph.edge_count()])
}

fn cell(new: &NewSpecies) -> String {
    format!("{:.0} ({:.0} to {:.0})", new.median, new.lower, new.upper)
}

fn predict(halves: &str, rows: &[&str]) -> Result<()> {
    let (first, second) = rows.split_at(rows.len() / 2);
    let (before, after) = (sizes(first)?, sizes(rows)?);
    println!(
        "| {halves} | What happened | {} | {} | |",
        after[0] - before[0],
        after[1] - before[1]
    );
    let data = Data::read(
        "the first half",
        &mut first.join("\n").as_bytes(),
        &Reading::Multigraph(Reader::new()),
    )?;
    let mut options = Options::new(1);
    options.further = vec![second.len() as u64];
    for model in ["mgg", "ggp", "flexible"] {
        let fit = graphex_report::fit(&data, &model.parse()?, &options, &())?;
        let summary = fit.summary();
        let check = summary.predictive.as_ref().and_then(|predictive| predictive.check.as_ref());
        let pairs = check.ok_or("there is no predictive check")?.statistics["pairs"];
        let [nodes, new_pairs] =
            [summary.new_nodes(), summary.new_pairs()].map(|new| cell(&new[0]));
        let doubt = if summary.converged { "" } else { " (not converged)" };
        println!(
            "| | `{model}`{doubt} | {nodes} | {new_pairs} | {:.0} for {:.0} |",
            pairs.median, pairs.observed
        );
    }
    Ok(())
}

fn main() -> Result<()> {
    let text = fs::read_to_string(env::args().nth(1).ok_or("give the file of messages")?)?;
    let mut rows: Vec<_> = text.lines().filter(|line| !line.starts_with('%')).collect();
    println!(
        "| Halves | Model | New people | New pairs | Pairs expected in the first half |\n|---|---|---|---|---|"
    );
    predict("In order of time", &rows)?;
    rows.shuffle(&mut StdRng::seed_from_u64(1));
    predict("At random", &rows)
}
