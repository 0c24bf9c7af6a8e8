//! Edges, degrees and the share of degree one as the graphs grow.

use crate::{
    Outcome, mean,
    plot::{Series, plot},
    repeat, table,
};
use crm_mgg::{GeneralizedGamma, Mgg};
use graphex::{baseline::barabasi_albert, simulate, theory::mean_nodes};
use graphex_mcmc::Degrees;
use plotters::chart::SeriesLabelPosition::{LowerLeft, UpperLeft, UpperRight};

const RATES: [f64; 7] = [50.0, 100.0, 250.0, 600.0, 1500.0, 3000.0, 6000.0];
const MODELS: [&str; 3] = ["mGG", "GG", "Barabási–Albert"];

fn graphs(model: &str, eta: f64) -> Outcome<Vec<Degrees>> {
    let mgg = Mgg::rapid(1.0, 1.0, eta)?;
    let nodes = mean_nodes(&mgg)? as usize;
    repeat(20, |rng| {
        Ok(Degrees::from(&match model {
            "mGG" => simulate(&mgg, rng)?.graph,
            "GG" => simulate(&GeneralizedGamma::new(0.5, 1.0, eta)?, rng)?.graph,
            _ => barabasi_albert(nodes, 2, rng)?,
        }))
    })
}

pub(crate) fn run() -> Outcome {
    let (mut rows, [mut edges, mut leaves, mut degrees]) = (Vec::new(), [const { Vec::new() }; 3]);
    for name in MODELS {
        let runs = RATES.iter().map(|&eta| graphs(name, eta)).collect::<Outcome<Vec<_>>>()?;
        let against_nodes = |statistic: fn(&Degrees) -> f64| -> Vec<_> {
            runs.iter()
                .map(|graphs| {
                    (
                        mean(graphs.iter().map(|graph| graph.nodes() as f64)),
                        mean(graphs.iter().map(statistic)),
                    )
                })
                .collect()
        };
        let (sizes, ones) =
            (against_nodes(|graph| graph.edges() as f64), against_nodes(|graph| graph.share(1, 1)));
        let last = RATES.len() - 1;
        let density = |k: i32| {
            (
                2_f64.powf(f64::from(k) + 0.5) - 0.4,
                mean(runs[last].iter().map(|graph| graph.share(1 << k, (2 << k) - 1)))
                    / 2_f64.powi(k),
            )
        };
        let points: Vec<_> = (0..17).map(density).collect();
        let slope = |a: (f64, f64), b: (f64, f64)| (b.1 / a.1).ln() / (b.0 / a.0).ln();
        rows.push(format!(
            "{name} | {:.0} | {:.0} | {:.2} | {:.2} | {:.3} to {:.3}",
            sizes[last].0,
            sizes[last].1,
            slope(sizes[last - 2], sizes[last]),
            -slope(points[3], points[6]),
            ones[0].1,
            ones[last].1
        ));
        for (all, points) in [(&mut edges, sizes), (&mut leaves, ones), (&mut degrees, points)] {
            all.push(Series { name, points, ..Series::default() });
        }
    }
    plot("edges", ["nodes", "edges"], UpperLeft, &edges)?;
    plot("degrees", ["degree", "share of nodes"], UpperRight, &degrees)?;
    plot("degree-one", ["nodes", "share of degree one"], LowerLeft, &leaves)?;
    table(
        "growth",
        "Model | Nodes at η = 6,000 | Edges | Slope of ln edges on ln nodes, η ≥ 1,500 | Exponent of degrees 8 to 127 | Share of degree one, η = 50 to 6,000",
        &rows,
    )
}
