//! Recovery of known parameters and weights, and prediction at η and 2η.

use crate::{Outcome, mean, plot::degree_bands, repeat, table};
use crm_mgg::{Mgg, MggFamily};
use crm_numerics::testing::mean_and_error;
use graphex::{Node, Simulation, simulate};
use graphex_mcmc::{Loops, Model, NodeWeight, Posterior, Predictor, Sampler};
use rand::{Rng, seq::SliceRandom};

const TRUTH: [f64; 3] = [1.0, 2.0, 130.0];
const GRAPHS: u64 = 40;

/// The shares of the 95% intervals that hold the truth: of β, c, η and w_*, then of all weights, the
/// 50 of highest degree and the 50 of lowest.
fn coverage(
    simulation: &Simulation,
    posterior: &Posterior,
    rng: &mut impl Rng,
) -> Outcome<Vec<f64>> {
    let (degrees, mut weights) =
        (simulation.graph.degrees(), posterior.weights().ok_or("no weights")?);
    // Ties in degree are broken at random, since a simulated node's number says something of its weight.
    weights.shuffle(rng);
    weights.sort_by_key(|weight| degrees[weight.node.index()]);
    let truth = |node: Node| simulation.ln_weights[node.index()] as f32;
    let covered = |weights: &[NodeWeight]| {
        mean(weights.iter().map(|weight| {
            f64::from((weight.ln_lower..=weight.ln_upper).contains(&truth(weight.node)))
        }))
    };
    let truths = TRUTH.into_iter().chain([simulation.w_star]);
    let parameters =
        posterior.summaries().into_iter().zip(truths).map(|((_, summary), truth)| {
            f64::from((summary.lower..=summary.upper).contains(&truth))
        });
    Ok(parameters
        .chain([&weights[..], &weights[weights.len() - 50..], &weights[..50]].map(covered))
        .collect())
}

pub(crate) fn run() -> Outcome {
    let ([beta, c, eta], model) = (TRUTH, Model::new(MggFamily).loops(Loops::Model));
    let fits = repeat(GRAPHS, |rng| {
        let simulation = simulate(&Mgg::rapid(beta, c, eta)?, rng)?;
        let posterior = Sampler::new(rng.next_u64()).threads(1).run(&model, &simulation.graph)?;
        Ok((coverage(&simulation, &posterior, rng)?, simulation, posterior, rng.clone()))
    })?;
    let cells = (0..7)
        .map(|k| mean_and_error(fits.iter().map(|fit| fit.0[k])))
        .map(|(mean, error)| format!("{mean:.3} ± {error:.3}"));
    table(
        "coverage",
        "β | c | η | w_* | All weights | 50 highest degrees | 50 lowest degrees",
        &[cells.collect::<Vec<_>>().join(" | ")],
    )?;

    let (_, simulation, posterior, rng) = &fits[0];
    let mut rows = Vec::new();
    for ((name, summary), truth) in
        posterior.summaries().into_iter().zip([beta, c, eta, simulation.w_star])
    {
        let [rhat, classic, ess] = [summary.rhat, summary.gelman_rubin, summary.ess_bulk]
            .map(|value| value.unwrap_or(f64::NAN));
        rows.push(format!(
            "`{name}` | {truth:.2} | {:.2} | {:.2} to {:.2} | {rhat:.3} | {classic:.3} | {ess:.0}",
            summary.median, summary.lower, summary.upper
        ));
    }
    rows.push(format!(
        "multivariate | | | | | {:.3} |",
        posterior.multivariate_gelman_rubin().unwrap_or(f64::NAN)
    ));
    let size =
        format!("{} nodes, {} edges", simulation.graph.node_count(), simulation.graph.edge_count());
    table(
        "recovery",
        &format!("{size} | Truth | Median | 95% interval | R-hat | Gelman–Rubin | Bulk ESS"),
        &rows,
    )?;

    let (mut rng, mut rows) = (rng.clone(), Vec::new());
    for (name, factor, file) in [("η", 1.0, "prediction"), ("2η", 2.0, "prediction-doubled")] {
        let fresh = simulate(&Mgg::rapid(beta, c, factor * eta)?, &mut rng)?.graph;
        let check = Predictor::new(1)
            .rate(factor)
            .run(&model, posterior)?
            .check(&fresh)
            .ok_or("no predictive graphs")?;
        degree_bands(file, &[("predicted", &check)])?;
        rows.push(format!("{name} | {}", crate::held_out::cells(&check)));
    }
    table("prediction", &format!("Rate | {}", crate::held_out::CHECK_HEADER), &rows)
}
