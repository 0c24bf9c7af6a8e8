//! Simulation-based calibration: if parameters come from the prior and a graph from them, the truth's
//! rank among the posterior draws is uniform. `CALIBRATION_RUNS` sets the number of graphs.

use crm_mgg::{
    Complex64, DegreeClass, Domain, Error, GeneralizedGammaFamily, Mgg, MggFamily, family,
    internal::testing::mean_and_error, prelude::*,
};
use graphex::Node;
use graphex_mcmc::{Loops, Model, Prior, Sampler};
use rand::{Rng, RngExt, seq::SliceRandom};
use rand_distr::{Gamma, LogNormal};

const DRAWS: usize = 19;
/// The standard errors that no score of a calibrated sampler passes, but for a chance of 1 in 1,000.
const LIMIT: f64 = 4.5;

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

/// The truth's ranks, spread over (0, 1): each estimated parameter, w_*, a random node's weight and
/// the largest hub's.
fn ranks(
    truth: &impl Family,
    model: &Model<impl Family>,
    loops: Loops,
    rng: &mut StdRng,
) -> Vec<f64> {
    let (values, simulation) = loop {
        let values = from_prior(truth, model, rng);
        let simulation = graphex::simulate(&truth.build(&values).unwrap(), rng).unwrap();
        if simulation.graph.edge_count() > 0 {
            break (values, simulation);
        }
    };
    let degrees = simulation.graph.degrees();
    let (mut nodes, unseen): (Vec<_>, Vec<_>) = (0..degrees.len() as u32)
        .map(Node::new)
        .partition(|node| loops == Loops::Model || degrees[node.index()] > 0);
    nodes.shuffle(rng);
    let traced = [nodes[0], *nodes.iter().max_by_key(|node| degrees[node.index()]).unwrap()];
    let ln_weight = |node: &Node| simulation.ln_weights[node.index()];
    let w_star = simulation.w_star + unseen.iter().map(|node| ln_weight(node).exp()).sum::<f64>();
    let estimated = values
        .into_iter()
        .zip(model.priors())
        .filter(|(_, (_, prior))| !matches!(prior, Prior::Fixed(_)));
    let truths =
        estimated.map(|(value, _)| value).chain([w_star]).chain(traced.iter().map(ln_weight));

    let sampler =
        Sampler::new(rng.random()).chains(1).warmup(24).draws(DRAWS).thin(6).trace(traced);
    let posterior = sampler.run(model, &simulation.graph).unwrap();
    let rows: Vec<_> = posterior
        .draws()
        .map(|draw| [&draw.values[..], &[draw.w_star], &draw.ln_weights].concat())
        .collect();
    let rank = |(k, truth): (usize, f64)| {
        (rows.iter().filter(|row| row[k] < truth).count() as f64 + rng.random::<f64>())
            / (DRAWS + 1) as f64
    };
    truths.enumerate().map(rank).collect()
}

/// The largest departure from uniformity in standard errors, over every quantity and over the first
/// four Legendre polynomials of its rank, which see bias, spread, skew and tails.
fn largest_score<F: Family>(
    name: &str,
    truth: &impl Family,
    fitted: F,
    priors: &[(&str, &str)],
    loops: Loops,
) -> f64 {
    let model = priors.iter().fold(Model::new(fitted).loops(loops), |model, (name, prior)| {
        model.prior(name, prior.parse().unwrap()).unwrap()
    });
    let runs = std::env::var("CALIBRATION_RUNS").map_or(200, |runs| runs.parse().unwrap());
    let mut rng = StdRng::seed_from_u64(1);
    let table: Vec<_> = (0..runs).map(|_| ranks(truth, &model, loops, &mut rng)).collect();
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
        (1..).zip(polynomials).map(of_degree).fold(0.0, f64::max)
    };
    let scores: Vec<_> = (0..table[0].len()).map(score).collect();
    println!(
        "{name}, {loops:?}, {runs} runs: {:?}, w_star, node, hub: {scores:.1?}",
        model.estimated()
    );
    scores.into_iter().fold(0.0, f64::max)
}

const MGG: [(&str, &str); 3] =
    [("beta", "lognormal(0,0.6)"), ("c", "gamma(6,6)"), ("eta", "lognormal(3.5,0.3)")];
const GGP: [(&str, &str); 3] =
    [("sigma", "lognormal(-0.2,0.4)"), ("tau", "gamma(8,4)"), ("eta", "lognormal(3.3,0.3)")];

#[test]
fn the_mgg_is_calibrated() {
    for loops in [Loops::Ignore, Loops::Model] {
        assert!(largest_score("mgg", &MggFamily, MggFamily, &MGG, loops) < LIMIT);
    }
}

#[test]
fn the_generalized_gamma_is_calibrated() {
    for loops in [Loops::Ignore, Loops::Model] {
        assert!(
            largest_score("ggp", &GeneralizedGammaFamily, GeneralizedGammaFamily, &GGP, loops)
                < LIMIT
        );
    }
}

#[test]
fn the_mgg_with_free_ends_is_calibrated() {
    let priors = [&MGG[..], &[("alpha", "uniform(0.5,1)"), ("tau", "uniform(0,0.4)")]].concat();
    assert!(largest_score("mgg", &MggFamily, MggFamily, &priors, Loops::Model) < LIMIT);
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
        assert!(largest_score(name, &MggFamily, wrong, &MGG, Loops::Model) > LIMIT);
    }
}
