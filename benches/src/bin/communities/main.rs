//! The tables of `docs/methods/communities.md`: known groups, and missing links, with the command's defaults.
//!
//! ```text
//! GRAPHEX_DATA=FOLDER cargo run --release --bin communities -- [groups | links] [SEEDS]
//! ```
//! `FOLDER/groups` holds each network's `.edges`, and its `.groups` with a row "node group" for each
//! membership. `similarity` has the scores of one grouping against another.

mod similarity;

use graphex::Node;
use graphex_communities::Holdout;
use graphex_report::{CommunityFit, CommunityOptions, Data, Reading, communities};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const PARTITIONED: [&str; 7] =
    ["polblogs", "football", "email-eu", "school", "eurosis", "cora", "lastfm-asia"];
const OVERLAPPING: [&str; 4] = ["fb_348", "fb_414", "fb_686", "fb_1684"];
const LINKED: [&str; 6] = ["protein230", "polblogs", "email-eu", "cora", "eurosis", "football"];

fn main() -> Outcome {
    let mut arguments = std::env::args().skip(1);
    let (table, seeds) = (arguments.next(), arguments.next().map_or(Ok(5), |seeds| seeds.parse())?);
    match table.as_deref() {
        Some("groups") => groups(seeds),
        Some("links") => links(seeds),
        None => groups(seeds).and_then(|()| links(seeds)),
        Some(other) => Err(format!("no table `{other}`: they are groups and links").into()),
    }
}

fn path(network: &str, extension: &str) -> Outcome<PathBuf> {
    let folder = std::env::var_os("GRAPHEX_DATA").ok_or("set GRAPHEX_DATA to the data's folder")?;
    Ok(PathBuf::from(folder).join(format!("groups/{network}.{extension}")))
}

fn read(network: &str) -> Outcome<Data> {
    Ok(Data::read_path(path(network, "edges")?, &Reading::Network(graphex_io::Reader::new()))?)
}

fn fit(data: &Data, k: Option<usize>, seed: u64) -> Outcome<CommunityFit> {
    let mut options = CommunityOptions::new(seed);
    (options.k, options.run.report) = (k, false);
    Ok(communities(data, &CommunityOptions::DEFAULT_MODEL.parse()?, &options, &())?)
}

/// Each known group's nodes.
fn known_groups(network: &str, data: &Data) -> Outcome<Vec<BTreeSet<Node>>> {
    let labels = data.labels().iter().map(|label| label.to_string());
    let nodes: BTreeMap<_, _> = labels.zip((0..).map(Node::new)).collect();
    let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
    for line in std::fs::read_to_string(path(network, "groups")?)?.lines() {
        let (label, group) = line.split_once(' ').ok_or("a row of groups needs two numbers")?;
        groups.entry(group.to_owned()).or_default().extend(nodes.get(label));
    }
    Ok(groups.into_values().collect())
}

/// The mean, and the range.
fn spread(values: &[f64]) -> String {
    let [least, most] =
        [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    format!("{:.3} ({least:.3} to {most:.3})", mean(values))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn groups(seeds: u64) -> Outcome {
    for (networks, overlap) in [(&PARTITIONED[..], false), (&OVERLAPPING, true)] {
        println!("{}", if overlap { "Overlapping NMI" } else { "Adjusted mutual information" });
        let mut means = vec![0.0; seeds as usize];
        for &network in networks {
            let data = read(network)?;
            let (known, mut scores, mut right) = (known_groups(network, &data)?, vec![], vec![]);
            for (seed, mean) in (1..).zip(&mut means) {
                let fit = fit(&data, Some(known.len()), seed)?;
                let mut found = vec![BTreeSet::new(); fit.summary().communities.len()];
                for node in (0..data.labels().len() as u32).map(Node::new) {
                    let members = fit.memberships().of(node).filter(|part| part.is_member);
                    for part in members.take(if overlap { usize::MAX } else { 1 }) {
                        found[part.community].insert(node);
                    }
                }
                let score = match overlap {
                    true => similarity::overlapping_nmi(&known, &found, data.labels().len()),
                    false => similarity::adjusted_mutual_information(&known, &found),
                };
                *mean += score / networks.len() as f64;
                scores.push(score);
                right.extend((known.len() == 2).then(|| similarity::share_right(&known, &found)));
            }
            let right = (!right.is_empty()).then(|| format!(" right: {}", spread(&right)));
            println!(
                "| {network} | {} | {} |{}",
                known.len(),
                spread(&scores),
                right.unwrap_or_default()
            );
        }
        println!("| Mean | | {} |\n", spread(&means));
    }
    Ok(())
}

fn links(seeds: u64) -> Outcome {
    println!("AUC and average precision of the model, the degree product and resource allocation");
    for network in LINKED {
        let data = read(network)?;
        let (graph, mut columns) = (data.graph().ok_or("no graph")?, [const { Vec::new() }; 7]);
        // A small network's splits differ most, and cost least.
        for seed in 1..=seeds * if graph.edge_count() < 1000 { 4 } else { 1 } {
            let holdout = Holdout::new(graph, 0.1, &mut Xoshiro256PlusPlus::seed_from_u64(seed))?;
            let fit = fit(&Data::new(network, holdout.train().clone())?, None, seed)?;
            let scores = holdout.score(fit.chains(), None, &|| true)?;
            let all = [scores.model, scores.degree_product, scores.resource_allocation];
            let values = all.into_iter().flat_map(|score| [score.auc, score.average_precision]);
            let values = values.chain([fit.summary().communities.len() as f64]);
            columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
        }
        let [auc, precision] = [0, 1].map(|k| spread(&columns[k]));
        let [_, _, a, b, c, d, found] = columns.map(|column| mean(&column));
        println!(
            "| {network} | {found:.0} | {auc}, {precision} | {a:.3}, {b:.3} | {c:.3}, {d:.3} |"
        );
    }
    Ok(())
}
