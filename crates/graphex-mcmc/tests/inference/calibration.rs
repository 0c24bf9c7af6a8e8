//! Simulation-based calibration: if parameters come from the prior and data from them, the truth's
//! rank among the posterior draws is uniform. `CALIBRATION_RUNS` sets the number of data sets.

use crate::incidence::{frequencies, of_units, stable_beta_family};
use crm_mgg::{
    BetaPrimeFamily, Complex64, DegreeClass, Domain, Error, FlexibleFamily, GeneralizedBfryFamily,
    GeneralizedGammaFamily, Ladder, Mgg, MggFamily, family, prelude::*,
};
use crm_numerics::{
    special::ln_gamma,
    testing::{assert_mean, mean_and_error},
};
use graphex::{Multigraph, Node, Side, Simulator};
use graphex_mcmc::{
    Degrees, Draw, Loops, Model, NewSpecies, Posterior, Predictor, Presence, Prior, Sampler,
    Spectrum,
};
use rand::{Rng, RngExt, seq::SliceRandom};
use rand_distr::{Gamma, LogNormal, Open01, Poisson, StandardNormal};
use std::cmp::Ordering::{Equal, Less};

const DRAWS: usize = 19;
/// The standard errors that no score of a calibrated sampler passes, but for a chance of 1 in 1,000.
const LIMIT: f64 = 4.5;

fn with_priors<F>(model: Model<F>, priors: &[(&str, &str)]) -> Model<F> {
    priors
        .iter()
        .fold(model, |model, (name, prior)| model.prior(name, prior.parse().unwrap()).unwrap())
}

fn from_prior(family: &impl Family, model: &Model<impl Family>, rng: &mut StdRng) -> Vec<f64> {
    let draw = |((_, prior), parameter): (_, &crm_mgg::Parameter)| {
        let positive = |x: f64| if parameter.domain == Domain::BelowOne { 1.0 - x } else { x };
        match prior {
            Prior::Fixed(value) => value,
            Prior::LogNormal { mu, sigma } => {
                positive(rng.sample(LogNormal::new(mu, sigma).unwrap()))
            }
            Prior::Gamma { shape, rate } => {
                positive(rng.sample(Gamma::new(shape, rate.recip()).unwrap()))
            }
            Prior::Uniform { low, high } => rng.random_range(low..high),
            _ => panic!("calibration needs a proper prior"),
        }
    };
    model.priors().zip(family.parameters()).map(draw).collect()
}

/// A draw from the flexible family's documented prior, where θ₁ also has the prior N(`level`, 0.4²).
fn flexible_from_prior(ladder: &Ladder, level: f64, rng: &mut StdRng) -> Vec<f64> {
    let (sigma, rungs) = (rng.random::<f64>(), ladder.rungs());
    let [a, b, c] = [(); 3].map(|()| rng.sample::<f64, _>(StandardNormal));
    let variance = (0.4_f64.powi(-2) + 0.01).recip();
    let mut theta = vec![variance * (level / 0.16 + 0.05) + variance.sqrt() * a];
    let mut slope = -1.0 + 2.0 * b;
    for k in 1..rungs.len() {
        theta.push(theta[k - 1] + slope * (rungs[k] / rungs[k - 1]).ln());
        let gap = rungs.get(k + 1).map_or(0.0, |next| 0.5 * (next / rungs[k - 1]).ln());
        let level: f64 = rng.sample(Open01);
        slope += 2.0 * gap.sqrt() * (level / (1.0 - level)).ln();
    }
    let ln_g = theta[0] + 0.4 * c + sigma * rungs[0].ln() + ln_gamma(1.0 - sigma);
    [vec![sigma, ln_g + (sigma - 1.0) * rungs[0].recip().ln_1p()], theta].concat()
}

fn estimated<F>(model: &Model<F>, values: Vec<f64>) -> Vec<f64> {
    let pairs = values.into_iter().zip(model.priors());
    pairs.filter(|(_, (_, prior))| !matches!(prior, Prior::Fixed(_))).map(|pair| pair.0).collect()
}

fn short_chain(thin: usize, rng: &mut StdRng) -> Sampler<'static> {
    Sampler::new(rng.random()).chains(1).warmup(24).draws(DRAWS).thin(thin)
}

/// A truth's rank among the draws, spread over (0, 1) and over any ties.
fn rank(truth: f64, draws: impl Iterator<Item = f64>, rng: &mut StdRng) -> f64 {
    let orders: Vec<_> = draws.map(|draw| draw.partial_cmp(&truth).expect("NaN")).collect();
    let [below, ties] =
        [Less, Equal].map(|wanted| orders.iter().filter(|&&order| order == wanted).count() as f64);
    (below + (ties + 1.0) * rng.random::<f64>()) / (DRAWS + 1) as f64
}

/// Each truth's rank among the draws' rows.
fn ranks(
    truths: Vec<f64>,
    posterior: &Posterior,
    row: impl Fn(&Draw) -> Vec<f64>,
    rng: &mut StdRng,
) -> Vec<f64> {
    let rows: Vec<_> = posterior.draws().map(row).collect();
    assert_eq!(rows[0].len(), truths.len());
    let rank = |(k, truth): (usize, f64)| rank(truth, rows.iter().map(|row| row[k]), rng);
    truths.into_iter().enumerate().map(rank).collect()
}

/// The ranks of each estimated parameter, w_*, a random node's weight and the largest hub's.
/// Choosing graphs by their number of edges leaves the posterior as it is.
fn graph_ranks(
    truth: &impl Family,
    from_prior: impl Fn(&mut StdRng) -> Vec<f64>,
    (model, loops): (&Model<impl Family>, Loops),
    (most_edges, thin): (usize, usize),
    rng: &mut StdRng,
) -> Vec<f64> {
    let simulator = Simulator::new().max_edges(100 * most_edges as u64);
    let (values, simulation) = loop {
        let values = from_prior(rng);
        let drawn = truth.build(&values).ok().and_then(|crm| simulator.graph(&crm, rng).ok());
        if let Some(drawn) =
            drawn.filter(|drawn| (1..most_edges).contains(&drawn.graph.edge_count()))
        {
            break (values, drawn);
        }
    };
    let degrees = simulation.graph.degrees();
    let (mut nodes, unseen): (Vec<_>, Vec<_>) = (0..degrees.len() as u32)
        .map(Node::new)
        .partition(|node| loops == Loops::Model || degrees[node.index()] > 0);
    nodes.shuffle(rng);
    let traced = [nodes[0], *nodes.iter().max_by_key(|node| degrees[node.index()]).unwrap()];
    let ln_weight = |node: Node| simulation.ln_weights[node.index()];
    let w_star = simulation.w_star + unseen.iter().map(|&node| ln_weight(node).exp()).sum::<f64>();
    let truths = [&estimated(model, values)[..], &[w_star], &traced.map(ln_weight)].concat();
    let posterior = short_chain(thin, rng).trace(traced).run(model, &simulation.graph).unwrap();
    ranks(
        truths,
        &posterior,
        |draw| [&draw.values[..], &[draw.w_star], &draw.ln_weights].concat(),
        rng,
    )
}

fn graph_score<F: Family>(
    name: &str,
    truth: &impl Family,
    fitted: F,
    priors: &[(&str, &str)],
    loops: Loops,
) -> f64 {
    let model = with_priors(Model::new(fitted).loops(loops), priors);
    largest_score(
        &format!("{name}, {loops:?}: {:?}, w_star, node, hub", model.estimated()),
        |rng| {
            graph_ranks(
                truth,
                |rng| from_prior(truth, &model, rng),
                (&model, loops),
                (1_000_000, 6),
                rng,
            )
        },
    )
}

/// The largest departure from uniformity in standard errors, over every quantity and over the first
/// four Legendre polynomials of its rank, which see bias, spread, skew and tails.
fn largest_score(name: &str, trial: impl FnMut(&mut StdRng) -> Vec<f64>) -> f64 {
    largest_score_in(200, name, trial)
}

/// The same, with another default for the number of data sets.
fn largest_score_in(runs: u32, name: &str, mut trial: impl FnMut(&mut StdRng) -> Vec<f64>) -> f64 {
    let runs = std::env::var("CALIBRATION_RUNS").map_or(runs, |runs| runs.parse().unwrap());
    let mut rng = StdRng::seed_from_u64(1);
    let table: Vec<_> = (0..runs).map(|_| trial(&mut rng)).collect();
    let polynomials: [fn(f64) -> f64; 4] = [
        |x| x,
        |x| 1.5 * x * x - 0.5,
        |x| x * (2.5 * x * x - 1.5),
        |x| (x * x * (35.0 * x * x - 30.0) + 3.0) / 8.0,
    ];
    let score = |k: usize| {
        let of_degree = |(degree, polynomial): (u32, fn(f64) -> f64)| {
            let (mean, _) =
                mean_and_error(table.iter().map(|ranks| polynomial(2.0 * ranks[k] - 1.0)));
            mean.abs() * f64::from((2 * degree + 1) * runs).sqrt()
        };
        crate::worst((1..).zip(polynomials).map(of_degree))
    };
    let scores: Vec<_> = (0..table[0].len()).map(score).collect();
    println!("{name}, {runs} runs: {scores:.1?}");
    crate::worst(scores)
}

const MGG: [(&str, &str); 3] =
    [("beta", "lognormal(0,0.6)"), ("c", "gamma(6,6)"), ("eta", "lognormal(3.5,0.3)")];
const GGP: [(&str, &str); 3] =
    [("sigma", "lognormal(-0.2,0.4)"), ("tau", "gamma(8,4)"), ("eta", "lognormal(3.3,0.3)")];

#[test]
fn the_mgg_is_calibrated() {
    for loops in [Loops::Ignore, Loops::Model] {
        assert!(graph_score("mgg", &MggFamily, MggFamily, &MGG, loops) < LIMIT);
    }
}

#[test]
fn the_generalized_gamma_is_calibrated() {
    for loops in [Loops::Ignore, Loops::Model] {
        assert!(
            graph_score("ggp", &GeneralizedGammaFamily, GeneralizedGammaFamily, &GGP, loops)
                < LIMIT
        );
    }
}

#[test]
fn the_mgg_with_free_ends_is_calibrated() {
    let priors = [&MGG[..], &[("alpha", "uniform(0.5,1)"), ("tau", "uniform(0,0.4)")]].concat();
    assert!(graph_score("mgg", &MggFamily, MggFamily, &priors, Loops::Model) < LIMIT);
}

fn double_power_law_score<F: Family + Copy>(name: &str, family: F) -> f64 {
    let priors = [
        ("sigma", "uniform(0,0.6)"),
        ("tau", "lognormal(1.2,0.2)"),
        ("c", "lognormal(0.2,0.25)"),
        ("eta", "lognormal(2.7,0.3)"),
    ];
    let model = with_priors(Model::new(family).loops(Loops::Model), &priors);
    largest_score_in(30, name, |rng| {
        let from_prior = |rng: &mut StdRng| from_prior(&family, &model, rng);
        graph_ranks(&family, from_prior, (&model, Loops::Model), (1_000_000, 3), rng)
    })
}

#[test]
fn the_double_power_laws_are_calibrated() {
    assert!(double_power_law_score("bfry", GeneralizedBfryFamily) < LIMIT);
    assert!(double_power_law_score("betaprime", BetaPrimeFamily) < LIMIT);
}

#[test]
fn the_flexible_family_is_calibrated() {
    let ladder = Ladder::new(50.0, [1.0, 2.0, 3.6, 6.0, 9.5, 14.0]).unwrap();
    let family = FlexibleFamily::new(ladder.clone());
    let model = Model::new(family.clone()).loops(Loops::Model);
    let model = with_priors(model, &[("theta_1", "normal(5,0.4)")]);
    let from_prior = |rng: &mut StdRng| flexible_from_prior(&ladder, 5.0, rng);
    let trial =
        |rng: &mut StdRng| graph_ranks(&family, from_prior, (&model, Loops::Model), (1500, 3), rng);
    assert!(largest_score("flexible: coefficients, w_star, node, hub", trial) < LIMIT);
}

/// N counts of one future at each draw: either of the two that a prediction spans.
fn futures<const N: usize>(
    (model, posterior): (&Model<impl Family>, &Posterior),
    predict: impl Fn(Predictor, &Posterior) -> [NewSpecies; N],
    rng: &mut StdRng,
) -> Vec<[f64; N]> {
    let at_draw = |draw: &Draw| {
        let mut chain = posterior.chains()[0].clone();
        chain.draws = vec![draw.clone()];
        let single = Posterior::from_chains(model, posterior.traced().into(), vec![chain]).unwrap();
        let two = predict(Predictor::new(rng.random()).graphs(2).threads(1), &single);
        two.map(|count| if rng.random() { count.lower } else { count.upper })
    };
    posterior.draws().map(at_draw).collect()
}

/// A CRM of twice the weights has four times the interactions. A random quarter of them are the
/// data, and the others are their future.
fn multigraph_score<F: Family + Copy>(family: F, priors: &[(&str, &str)], loops: Loops) -> f64 {
    let model = with_priors(Model::multigraph(family).loops(loops), priors);
    let trial = |rng: &mut StdRng| loop {
        let values = from_prior(&family, &model, rng);
        let doubled = family.build(&values).unwrap().scale(2.0).unwrap();
        let Ok(truth) = Simulator::new().max_edges(40_000).multigraph(&doubled, rng) else {
            continue;
        };
        let edges = truth.graph.edges().iter().filter(|[a, b]| a != b || loops == Loops::Model);
        let (past, future): (Vec<_>, Vec<_>) = edges.partition(|_| rng.random_bool(0.25));
        // Within these sizes, the future is all but surely long enough and under the limit.
        if !(25..4000).contains(&past.len()) {
            continue;
        }
        let of_edges = |edges| Multigraph::from_edges(truth.graph.node_count(), edges).unwrap();
        let (graph, further) = (of_edges(past.clone()), past.len() / 2);
        let later = of_edges([&past, &future[..further]].concat());
        let [before, after] = [&graph, &later].map(|graph| {
            let [all, merged] = Degrees::of_multigraph(graph, loops);
            [all.nodes() as f64, merged.edges() as f64]
        });
        let degrees = graph.degrees();
        let (mut nodes, unseen): (Vec<_>, Vec<_>) =
            (0..degrees.len()).partition(|&node| degrees[node] > 0);
        nodes.shuffle(rng);
        let traced = [nodes[0], *nodes.iter().max_by_key(|&&node| degrees[node]).unwrap()];
        let ln_weight = |node: usize| truth.ln_weights[node] - 2_f64.ln();
        let w_star = 0.5 * truth.w_star + unseen.iter().map(|&k| ln_weight(k).exp()).sum::<f64>();
        let sampler = short_chain(3, rng).trace(traced.map(|node| Node::new(node as u32)));
        let posterior = sampler.run_multigraph(&model, &graph).unwrap();
        let truths = [&estimated(&model, values)[..], &[w_star], &traced.map(ln_weight)].concat();
        let row = |draw: &Draw| [&draw.values[..], &[draw.w_star], &draw.ln_weights].concat();
        let mut ranks = ranks(truths, &posterior, row, rng);
        let predict = |two: Predictor, single: &Posterior| {
            let new = two.new_nodes_and_pairs(&model, single, &graph, &[further as u64], &|| true);
            new.map(|new| [new[0].nodes, new[0].pairs]).unwrap()
        };
        let futures = futures((&model, &posterior), predict, rng);
        ranks.extend([0, 1].map(|k| rank(after[k] - before[k], futures.iter().map(|f| f[k]), rng)));
        break ranks;
    };
    let names = model.estimated();
    largest_score(
        &format!("multigraph, {loops:?}: {names:?}, w_star, node, hub, nodes, pairs"),
        trial,
    )
}

#[test]
fn multigraphs_and_their_futures_are_calibrated() {
    for loops in [Loops::Ignore, Loops::Model] {
        assert!(multigraph_score(MggFamily, &MGG, loops) < LIMIT);
        assert!(multigraph_score(GeneralizedGammaFamily, &GGP, loops) < LIMIT);
    }
}

/// Fits the first units, and predicts the new features of the rest.
fn incidence_score<F: Family>(
    model: &Model<F>,
    presence: Presence,
    from_prior: impl Fn(&mut StdRng) -> Vec<f64>,
) -> f64 {
    const UNITS: usize = 12;
    const FURTHER: usize = 30;
    let trial = |rng: &mut StdRng| loop {
        let values = from_prior(rng);
        // Past this ψ, under 2,000 features are all but impossible.
        let is_small = |crm: &F::Crm| crm.psi(UNITS as f64) < 3000.0;
        let Some(crm) = model.family().build(&values).ok().filter(is_small) else { continue };
        let units = match presence {
            Presence::Poisson => crm_mgg::features(&crm, UNITS + FURTHER, rng).unwrap(),
            _ => crm_mgg::bernoulli_features(&crm, UNITS + FURTHER, rng).unwrap(),
        };
        // Features are numbered in order of appearance.
        let seen = frequencies(&units[..UNITS]).len();
        if !(1..2000).contains(&seen) {
            continue;
        }
        let new = frequencies(&units).split_off(seen);
        let truths = [new.len(), new.iter().filter(|&&count| count == 1).count()];
        let posterior =
            short_chain(1, rng).run_incidence(model, &of_units(&units[..UNITS])).unwrap();
        let mut ranks =
            ranks(estimated(model, values), &posterior, |draw| draw.values.clone(), rng);
        let predict = |two: Predictor, single: &Posterior| {
            let new = two.new_features(model, single, &[FURTHER as u64], 1, &|| true).unwrap();
            [new[0].all, new[0].rare]
        };
        let futures = futures((model, &posterior), predict, rng);
        ranks.extend([0, 1].map(|k| rank(truths[k] as f64, futures.iter().map(|f| f[k]), rng)));
        break ranks;
    };
    largest_score_in(
        40,
        &format!("incidence, {presence:?}: {:?}, new, rare", model.estimated()),
        trial,
    )
}

fn parametric_score<F: Family + Copy>(
    family: F,
    priors: &[(&str, &str)],
    presence: Presence,
) -> f64 {
    let model = with_priors(Model::incidence(family, presence), priors);
    incidence_score(&model, presence, |rng| from_prior(&family, &model, rng))
}

#[test]
fn flexible_presence_and_absence_are_calibrated() {
    let ladder = Ladder::new(12.0, [1.0, 3.0, 9.0]).unwrap();
    let model = Model::incidence(FlexibleFamily::new(ladder.clone()), Presence::Poisson);
    let model = with_priors(model, &[("theta_1", "normal(4,0.4)")]);
    let from_prior = |rng: &mut StdRng| flexible_from_prior(&ladder, 4.0, rng);
    assert!(incidence_score(&model, Presence::Poisson, from_prior) < LIMIT);
}

#[test]
fn presence_and_absence_are_calibrated() {
    assert!(parametric_score(GeneralizedGammaFamily, &GGP, Presence::Poisson) < LIMIT);
    assert!(parametric_score(MggFamily, &MGG, Presence::Poisson) < LIMIT);
}

#[test]
fn the_indian_buffet_form_is_calibrated() {
    let priors = [("sigma", "uniform(0,0.8)"), ("c", "gamma(4,2)"), ("eta", "lognormal(2.3,0.3)")];
    assert!(parametric_score(stable_beta_family(), &priors, Presence::IndianBuffet) < LIMIT);
}

/// Also checks the predicted new species against the items that follow the sample.
fn species_score<F: Family + Copy>(name: &str, family: F, priors: &[(&str, &str)]) -> f64 {
    const SAMPLE: usize = 200;
    const REST: usize = 30_000;
    let (model, mut surprises) = (with_priors(Model::species(family), priors), Vec::new());
    let score =
        largest_score(&format!("species, {name}: {:?}, chance_new", model.estimated()), |rng| {
            let values = from_prior(&family, &model, rng);
            let items =
                crm_mgg::partition(&family.build(&values).unwrap(), SAMPLE + REST, rng).unwrap();
            let species = |first: usize| items[..first].iter().max().unwrap() + 1;
            let counts = (0..species(SAMPLE))
                .map(|k| items[..SAMPLE].iter().filter(|&&item| item == k).count());
            let spectrum = Spectrum::from_counts(counts.map(|count| count as u64)).unwrap();
            let posterior = short_chain(2, rng).run_species(&model, &spectrum).unwrap();
            let futures = Predictor::new(rng.random()).graphs(DRAWS).threads(1);
            let new =
                futures.new_species(&model, &posterior, &spectrum, &[300, REST as u64]).unwrap();
            surprises.push([0, 1].map(|k| {
                f64::from(species(SAMPLE + new[k].further as usize) - species(SAMPLE)) - new[k].mean
            }));
            // The rest give the unseen species' share to a tenth of its posterior spread.
            let seen = species(SAMPLE);
            let unseen =
                items[SAMPLE..].iter().filter(|&&item| item >= seen).count() as f64 / REST as f64;
            let truths = [estimated(&model, values), vec![unseen]].concat();
            ranks(truths, &posterior, |draw| [&draw.values[..], &[draw.w_star]].concat(), rng)
        });
    (0..2).for_each(|k| assert_mean((name, k), surprises.iter().map(|pair| pair[k]), 0.0));
    score
}

#[test]
fn species_are_calibrated() {
    assert!(species_score("ggp", GeneralizedGammaFamily, &[GGP[0], GGP[2]]) < LIMIT);
    assert!(species_score("mgg", MggFamily, &[MGG[0], MGG[2]]) < LIMIT);
}

/// With an exposure, the sample is that of watching the CRM for so long.
#[test]
fn flexible_species_are_calibrated() {
    let ladder = Ladder::new(3.0, [1.0, 2.0, 4.0, 7.0]).unwrap();
    let model = Model::species(FlexibleFamily::new(ladder.clone()));
    let model = with_priors(model, &[("theta_1", "normal(4,0.4)")]);
    let trial = |rng: &mut StdRng| loop {
        let (values, mut atoms) = (flexible_from_prior(&ladder, 4.0, rng), Vec::new());
        // Past this ψ, under 2,000 species are all but impossible.
        let Some(crm) = model.family().build(&values).ok().filter(|crm| crm.psi(3.0) < 3000.0)
        else {
            continue;
        };
        crm.draw_first_hits(1.0, 0.0, 3.0, rng, &mut atoms).unwrap();
        if !(1..2000).contains(&atoms.len()) {
            continue;
        }
        let seen: f64 = atoms.iter().map(|atom| atom.weight()).sum();
        let unseen = crm.draw_ln_mass(1.0, 3.0, rng).unwrap().exp();
        let hits = |atom: &crm_mgg::Atom| {
            1 + Poisson::new(atom.weight() * (3.0 - atom.time)).map_or(0.0, |law| rng.sample(law))
                as u64
        };
        let spectrum = Spectrum::from_counts(atoms.iter().map(hits)).unwrap();
        let posterior = short_chain(2, rng).run_species(&model, &spectrum).unwrap();
        let truths = [values, vec![unseen / (seen + unseen)]].concat();
        break ranks(truths, &posterior, |draw| [&draw.values[..], &[draw.w_star]].concat(), rng);
    };
    assert!(largest_score("species, flexible: coefficients, chance_new", trial) < LIMIT);
}

/// λ is log-uniform over far more than the range that gives the networks kept, so its prior is 1/λ.
#[test]
fn two_mode_networks_are_calibrated() {
    let (ggp, mgg) = ([GGP[0], GGP[2]], [MGG[0], ("eta", "lognormal(2.5,0.3)")]);
    let first = with_priors(Model::species(GeneralizedGammaFamily), &ggp);
    let second = with_priors(Model::species(MggFamily), &mgg);
    let names = ["sigma_1", "eta_1", "beta_2", "eta_2"];
    let priors: Vec<_> = names.into_iter().zip(ggp.iter().chain(&mgg).map(|pair| pair.1)).collect();
    let model = with_priors(Model::two_mode(GeneralizedGammaFamily, MggFamily), &priors);
    let trial = |rng: &mut StdRng| loop {
        let values = [
            from_prior(&GeneralizedGammaFamily, &first, rng),
            from_prior(&MggFamily, &second, rng),
        ];
        let (a, b) = (
            GeneralizedGammaFamily.build(&values[0]).unwrap(),
            MggFamily.build(&values[1]).unwrap(),
        );
        let lambda = rng.random_range(-6.0..4.0_f64).exp();
        let Ok(drawn) = Simulator::new().max_edges(5000).two_mode(&a, &b, lambda, rng) else {
            continue;
        };
        let (degrees, sides) = (drawn.network.graph().degrees(), drawn.network.sides());
        if !(100..400).contains(&drawn.network.graph().edge_count()) {
            continue;
        }
        let nodes = Side::BOTH
            .map(|side| (0..sides.len()).filter(|&k| sides[k] == side).collect::<Vec<_>>());
        let masses = [0, 1].map(|k| {
            drawn.w_star[k] + nodes[k].iter().map(|&i| drawn.ln_weights[i].exp()).sum::<f64>()
        });
        let units = masses.map(|mass| (0.5 * lambda * masses[0] * masses[1]).sqrt() / mass);
        let traced = [
            nodes[0][rng.random_range(..nodes[0].len())],
            *nodes[1].iter().max_by_key(|&&i| degrees[i]).unwrap(),
        ];
        let sampler = short_chain(4, rng).trace(traced.map(|i| Node::new(i as u32)));
        let posterior = sampler.run_two_mode(&model, &drawn.network).unwrap();
        let truths = [
            &estimated(&model, values.concat())[..],
            &[0, 1].map(|k| drawn.w_star[k] * units[k]),
            &[lambda.ln()],
            &[0, 1].map(|k| drawn.ln_weights[traced[k]] + units[k].ln()),
        ];
        let row = |draw: &Draw| {
            [&draw.values[..], &[0, 2, 4].map(|k| draw.derived[k]), &draw.ln_weights].concat()
        };
        break ranks(truths.concat(), &posterior, row, rng);
    };
    assert_eq!(model.derived(), ["w_star_1", "ln_u_1", "w_star_2", "ln_u_2", "ln_lambda"]);
    assert!(
        largest_score(&format!("two-mode: {names:?}, w_star twice, lambda, node, hub"), trial)
            < LIMIT
    );
}

/// The mGG with one term of the sampler's target multiplied by a factor.
struct Wrong {
    crm: Mgg,
    psi: f64,
    mass: f64,
}

impl Intensity for Wrong {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.crm.ln_rho_at_ln(ln_w)
    }
}

impl Laplace for Wrong {
    fn psi(&self, t: f64) -> f64 {
        self.psi * self.crm.psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.psi * self.crm.psi_complex(t)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.crm.add_ln_kappas(classes, start, step, out);
    }
}

impl Sampling for Wrong {
    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.crm.draw_ln_weights(classes, tilt, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        self.crm.draw_ln_mass(self.mass * rate, tilt, rng)
    }
}

#[test]
fn a_wrong_term_is_caught() {
    for (name, psi, mass) in [("ψ 15% high", 1.15, 1.0), ("w_* 8% high", 1.0, 1.08)] {
        let build = |values: [f64; 5]| Ok(Wrong { crm: MggFamily.build(&values)?, psi, mass });
        let wrong = family(MggFamily.parameters().try_into().unwrap(), build);
        assert!(graph_score(name, &MggFamily, wrong, &MGG, Loops::Model) > LIMIT);
    }
}
