//! Geweke's joint-distribution test, in its paired form.
//!
//! A state drawn from the prior together with its graph is an exact posterior draw. So any number of
//! correct iterations leaves the mean of every function of the state and the graph unchanged. The
//! alternating form is not possible here, as the unseen atoms cannot be redrawn given their sum.

use super::*;
use crate::{Loops, Prior};
use crm_core::{GeneralizedGamma, GeneralizedGammaFamily, prelude::*};
use crm_mgg::MggFamily;
use crm_numerics::testing::mean_and_error;
use rand::{RngExt, SeedableRng};

/// The largest drift, in standard errors, of a set of test functions.
fn largest_drift<F: Family<Crm: GammaMixture>>(
    truth: &Model<impl Family>,
    fitted: &Model<F>,
) -> f64 {
    let (mut rng, workers) = (Generator::seed_from_u64(1), Workers::new(1).unwrap());
    let coordinates = Coordinates::new(&truth.family, &truth.priors).unwrap();
    let settings = Hmc::default().random_walk(0.1, 0.1).counts_every(3);
    let mut drifts = Vec::new();
    while drifts.len() < 3000 {
        let mut point = Point::zero(coordinates.axes.len());
        for (x, axis) in point.iter_mut().zip(&coordinates.axes) {
            let (mu, sigma) = axis.search_region();
            *x = mu + sigma * rng.sample::<f64, _>(rand_distr::StandardNormal);
        }
        let simulation = graphex::Simulator::new()
            .multigraph(&coordinates.build(&point).unwrap(), &mut rng)
            .unwrap();
        let true_degrees = simulation.graph.degrees();
        let Ok(graph) = RankedGraph::untraced(&simulation.graph.into(), Loops::Model) else {
            continue;
        };
        let mut counts = LatentDegrees::new(&graph, &workers);
        counts.degrees = graph.nodes.iter().map(|node| true_degrees[node.index()]).collect();
        let ln: Vec<_> =
            graph.nodes.iter().map(|node| simulation.ln_weights[node.index()]).collect();
        let mut linear = ln.clone();
        let weights =
            Weights { sum: exponentiate(&ln, &mut linear), ln, linear, w_star: simulation.w_star };
        let start = (point, weights, counts, Generator::from_rng(&mut rng));
        let mut chain =
            Hamiltonian::starting_at(fitted, &graph, &workers, settings, 60, start).unwrap();
        // Step sizes may depend on the graph, but not on the state.
        chain.integrators.iter_mut().for_each(|integrator| integrator.step_size = 0.15);
        let functions = |chain: &Hamiltonian<F>| {
            let ([a, b, c], Weights { sum, w_star, linear, .. }) =
                ([0, 1, 2].map(|k| chain.parameters.point[k]), &chain.weights);
            let (nodes, ends) = (
                (linear.len() as f64).ln(),
                f64::from(chain.counts.degrees.iter().sum::<u32>()).ln(),
            );
            let logits = chain.logits.iter().map(|logit| logit.tanh()).sum();
            [
                a,
                b,
                c,
                a * a,
                b * b,
                c * c,
                b * c,
                c * nodes,
                w_star.ln_1p(),
                sum.ln_1p(),
                linear[0].sqrt(),
                linear[linear.len() - 1].sqrt(),
                ends,
                logits,
            ]
        };
        let before = functions(&chain);
        chain.draw(|_, _| Ok(())).unwrap();
        drifts.push(
            std::iter::zip(functions(&chain), before)
                .map(|(after, before)| after - before)
                .collect::<Vec<_>>(),
        );
    }
    let scores = (0..drifts[0].len()).map(|k| mean_and_error(drifts.iter().map(|drift| drift[k])));
    // A function that never moves, as the logits of a single gamma form, has no score. With `abs`
    // last, a NaN is the largest.
    let scores =
        scores.filter(|(_, error)| *error != 0.0).map(|(mean, error)| (mean / error).abs());
    scores.max_by(f64::total_cmp).unwrap()
}

fn model<F: Family>(family: F, medians: [(&str, f64); 3]) -> Model<F> {
    let with_prior = |model: Model<F>, (name, median): (_, f64)| {
        model.prior(name, Prior::LogNormal { mu: median.ln(), sigma: 0.3 }).unwrap()
    };
    medians.into_iter().fold(Model::new(family).loops(Loops::Model), with_prior)
}

const GGP: [(&str, f64); 3] = [("sigma", 0.7), ("tau", 2.0), ("eta", 6.0)];

#[test]
fn iterations_keep_the_joint_distribution() {
    let mgg = model(MggFamily, [("beta", 1.0), ("c", 1.0), ("eta", 8.0)]);
    let narrow = mgg
        .clone()
        .prior("alpha", Prior::Fixed(0.7))
        .unwrap()
        .prior("tau", Prior::Fixed(0.2))
        .unwrap();
    let ggp = model(GeneralizedGammaFamily, GGP);
    let drifts =
        [largest_drift(&mgg, &mgg), largest_drift(&narrow, &narrow), largest_drift(&ggp, &ggp)];
    println!("drifts {drifts:.2?}");
    assert!(drifts.iter().all(|&drift| drift < 4.5));
}

#[test]
fn a_wrong_term_is_caught() {
    let parameters = GeneralizedGammaFamily.parameters().try_into().unwrap();
    let wrong = crm_core::family::<_, _, 3>(parameters, |[sigma, tau, eta]| {
        GeneralizedGamma::new(sigma, 1.3 * tau, eta)
    });
    let drift = largest_drift(&model(GeneralizedGammaFamily, GGP), &model(wrong, GGP));
    println!("drift {drift:.2}");
    assert!(drift > 4.5);
}
