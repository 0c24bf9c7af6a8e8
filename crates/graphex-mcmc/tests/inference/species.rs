//! Partitions and two-mode networks against closed forms and reference values.

use approx::assert_relative_eq;
use crm_mgg::{
    GeneralizedGamma, GeneralizedGammaFamily, Mgg, MggFamily, from_ln_intensity, prelude::*,
};
use crm_numerics::{
    special::{ln_gamma, ln_gamma_ratio},
    testing::{assert_mean, rng},
};
use graphex::TwoMode;
use graphex_mcmc::{
    Error, Model, Posterior, Predictor, Prior, Sampler, Spectrum, diagnostics::mcse_quantile,
    mean_clusters,
};
use std::path::PathBuf;

pub(crate) fn data(file: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("GRAPHEX_DATA").expect("GRAPHEX_DATA names the folder of data"))
        .join(file)
}

fn read_spectrum(file: &str) -> Spectrum {
    let text = std::fs::read_to_string(data("species").join(file)).unwrap();
    let numbers: Vec<u64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    Spectrum::new(numbers.chunks(2).map(|pair| (pair[0], pair[1]))).unwrap()
}

pub(crate) fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

/// Every spectrum of `items` items with no frequency above `largest`, as each species' count.
fn all_counts(items: u64, largest: u64) -> Vec<Vec<u64>> {
    if items == 0 {
        return vec![Vec::new()];
    }
    let with_first =
        |m: u64| all_counts(items - m, m).into_iter().map(move |rest| [vec![m], rest].concat());
    (1..=items.min(largest)).flat_map(with_first).collect()
}

/// The chance of each spectrum of six items: its EPPF times its number of partitions.
fn chances_of_six(crm: &impl Laplace) -> Vec<(Spectrum, f64)> {
    let ln_factorial = |n: u64| ln_gamma(n as f64 + 1.0);
    let chance = |counts: Vec<u64>| {
        let spectrum = Spectrum::from_counts(counts).unwrap();
        let orders: f64 =
            spectrum.pairs().map(|(m, n)| n as f64 * ln_factorial(m) + ln_factorial(n)).sum();
        let chance = (ln_factorial(6) - orders + spectrum.ln_eppf(crm).unwrap()).exp();
        (spectrum, chance)
    };
    all_counts(6, 6).into_iter().map(chance).collect()
}

#[test]
fn the_partitions_of_six_items_have_total_chance_one() {
    let total = |chances: Vec<(Spectrum, f64)>| chances.iter().map(|pair| pair.1).sum::<f64>();
    for crm in [
        Mgg::rapid(1.0, 1.0, 2.0),
        Mgg::rapid(1e-6, 1e4, 0.05),
        Mgg::new(0.7, 0.2, 3.0, 1e-9, 400.0),
    ] {
        assert_relative_eq!(total(chances_of_six(&crm.unwrap())), 1.0, epsilon = 1e-9);
    }
    let custom = from_ln_intensity(|x| -1.3 * x - (0.5 * x).exp()).unwrap();
    assert_relative_eq!(total(chances_of_six(&custom)), 1.0, epsilon = 1e-7);
    // With 1.5 atoms on average, the rest is the chance of none.
    let finite = GeneralizedGamma::new(-2.0, 1.0, 3.0).unwrap();
    assert_relative_eq!(total(chances_of_six(&finite)), 1.0 - (-1.5_f64).exp(), epsilon = 1e-9);
}

#[test]
fn the_dirichlet_and_stable_processes_have_their_closed_forms() {
    let spectra = [
        vec![(1, 1)],
        vec![(40, 1)],
        vec![(1, 3), (2, 1), (7, 2)],
        vec![(1, 90_000), (5, 7000), (30_000, 2)],
    ];
    for spectrum in spectra.map(|pairs| Spectrum::new(pairs).unwrap()) {
        let (n, k, first) =
            (spectrum.items() as f64, spectrum.species() as f64, spectrum.max_frequency());
        let rising = |sigma: f64| {
            spectrum
                .pairs()
                .map(|(m, count)| count as f64 * ln_gamma_ratio(1.0 - sigma, m as f64 - 1.0))
                .sum::<f64>()
        };
        for (theta, tau) in [(0.001, 1.0), (2.5, 1e-30), (3e4, 1e12_f64)] {
            let crm = GeneralizedGamma::gamma(tau, theta).unwrap();
            let ewens = k * f64::ln(theta) + rising(0.0) - ln_gamma_ratio(theta, n);
            assert_relative_eq!(
                spectrum.ln_eppf(&crm).unwrap(),
                ewens,
                epsilon = 1e-8,
                max_relative = 1e-12
            );
            assert_relative_eq!(
                spectrum.next_item(&crm, 0).unwrap(),
                theta / (theta + n),
                max_relative = 1e-6
            );
            assert_relative_eq!(
                spectrum.next_item(&crm, first).unwrap(),
                first as f64 / (theta + n),
                max_relative = 1e-6
            );
        }
        let pitman = (k - 1.0) * 0.4_f64.ln() + ln_gamma(k) + rising(0.4) - ln_gamma(n);
        let found = spectrum.ln_eppf(&GeneralizedGamma::stable(0.4).unwrap()).unwrap();
        assert_relative_eq!(found, pitman, epsilon = 1e-8, max_relative = 1e-12);
    }
}

#[test]
fn the_mean_number_of_clusters_matches_the_eppf_and_closed_forms() {
    fn against_the_eppf(crm: impl Crm) {
        let chances = chances_of_six(&crm);
        let sum = |f: fn(&Spectrum) -> f64| chances.iter().map(|(own, p)| p * f(own)).sum::<f64>();
        let mean = sum(|own| own.species() as f64) / sum(|_| 1.0);
        assert_relative_eq!(mean_clusters(&crm, 6).unwrap(), mean, max_relative = 1e-6);
    }
    against_the_eppf(Mgg::rapid(1.0, 1.0, 2.0).unwrap());
    against_the_eppf(GeneralizedGamma::new(-2.0, 1.0, 3.0).unwrap());
    for items in [2, 700, 5_000_000] {
        for theta in [0.001, 3.0, 1e5] {
            let found =
                mean_clusters(&GeneralizedGamma::gamma(1.0, theta).unwrap(), items).unwrap();
            let sum: f64 = (0..items).map(|k| theta / (theta + k as f64)).sum();
            assert_relative_eq!(found, sum, max_relative = 1e-6);
        }
        let found = mean_clusters(&GeneralizedGamma::stable(0.6).unwrap(), items).unwrap();
        let pitman = (ln_gamma_ratio(items as f64, 0.6) - ln_gamma(1.6)).exp();
        assert_relative_eq!(found, pitman, max_relative = 1e-6);
    }
}

pub(crate) fn fixed<F>(model: Model<F>, values: &[(&str, f64)]) -> Model<F> {
    values
        .iter()
        .fold(model, |model, &(name, value)| model.prior(name, Prior::Fixed(value)).unwrap())
}

/// Item n + 1 is new with chance θ/(θ + n), whatever came before.
#[test]
fn the_dirichlet_process_predicts_its_closed_form() {
    const FUTURES: usize = 4000;
    let spectrum = Spectrum::new([(1, 300), (2, 150), (9, 30), (200, 1)]).unwrap();
    for (theta, further) in [(3.0, [1, 500, 100_000]), (800.0, [40, 2000, 3_000_000])] {
        let model =
            fixed(Model::species(GeneralizedGammaFamily), &[("sigma", 0.0), ("eta", theta)]);
        let posterior =
            Sampler::new(1).draws(FUTURES / 4).thin(3).run_species(&model, &spectrum).unwrap();
        let chances =
            |more: u64| (0..more).map(|k| theta / (theta + (spectrum.items() + k) as f64));
        let summary = posterior.summary("chance_new").unwrap();
        assert!((summary.mean - chances(1).sum::<f64>()).abs() < 4.5 * summary.mcse_mean.unwrap());
        for new in Predictor::new(1)
            .graphs(FUTURES)
            .new_species(&model, &posterior, &spectrum, &further)
            .unwrap()
        {
            let mean: f64 = chances(new.further).sum();
            let sd = chances(new.further).map(|p| p * (1.0 - p)).sum::<f64>().sqrt();
            let error = 4.5 * sd / (FUTURES as f64).sqrt();
            assert!((new.mean - mean).abs() < error, "{new:?}: {mean}");
            // A 2.5% quantile has 2.7 times the error of the mean, and is rounded outwards.
            for (end, side) in [(new.lower, -1.96), (new.upper, 1.96)] {
                assert!(
                    (end - mean - side * sd).abs() < 2.7 * error + 1.5,
                    "{new:?}: {mean} ± {sd}"
                );
            }
        }
    }
}

#[test]
fn the_posterior_crm_gives_the_predictive_rule() {
    let spectrum = Spectrum::new([(1, 150), (2, 3), (12, 1)]).unwrap();
    let model = fixed(Model::species(MggFamily), &[("beta", 0.5), ("eta", 6.0)]);
    let posterior = Sampler::new(1).thin(4).run_species(&model, &spectrum).unwrap();
    let (crm, mut rng) = (Mgg::rapid(0.5, 1.0, 6.0).unwrap(), rng());
    let mut shares = |draw| {
        let given = model.posterior_crm(draw).unwrap();
        let frequencies = spectrum.pairs().flat_map(|(m, count)| (0..count).map(move |_| m as u32));
        let seen: Vec<_> =
            frequencies.map(|m| given.draw_ln_weight(m, &mut rng).unwrap().exp()).collect();
        let unseen = given.unseen().unwrap().draw_ln_mass(1.0, 0.0, &mut rng).unwrap().exp();
        [unseen, seen[153]].map(|weight| weight / (unseen + seen.iter().sum::<f64>()))
    };
    let shares: Vec<_> = posterior.draws().map(&mut shares).collect();
    let rule = |m| spectrum.next_item(&crm, m).unwrap();
    assert_mean("new", shares.iter().map(|pair| pair[0]), rule(0));
    assert_mean("chance_new", posterior.values("chance_new").unwrap().concat(), rule(0));
    assert_mean("commonest", shares.iter().map(|pair| pair[1]), rule(12));
    assert_relative_eq!(rule(0) + 150.0 * rule(1) + 3.0 * rule(2) + rule(12), 1.0, epsilon = 1e-8);
}

#[test]
fn replicates_have_the_mean_species_and_items_of_their_crm() {
    let spectrum = Spectrum::new([(1, 40), (30, 10), (5000, 3)]).unwrap();
    let model = fixed(Model::species(GeneralizedGammaFamily), &[("sigma", 0.3), ("eta", 4.0)]);
    let posterior = Sampler::new(1).chains(1).draws(1).run_species(&model, &spectrum).unwrap();
    let (draw, u) =
        (posterior.draws().next().unwrap(), posterior.values("ln_u").unwrap()[0][0].exp());
    let crm = model.crm(draw).unwrap();
    let replicates = Predictor::new(1).graphs(2000).run(&model, &posterior).unwrap().graphs;
    assert_mean("species", replicates.iter().map(|own| own.nodes() as f64), crm.psi(u));
    assert_mean("items", replicates.iter().map(|own| own.edges() as f64), u * crm.mean());
}

#[test]
fn rarefaction_matches_counting_and_bad_input_is_named() {
    // Of the six pairs from a, a, b, c, one has a single species.
    let spectrum = Spectrum::from_counts([2, 0, 1, 1]).unwrap();
    for (items, species) in [(0, 0.0), (1, 1.0), (2, 11.0 / 6.0), (4, 3.0)] {
        assert_relative_eq!(spectrum.rarefied(items).unwrap(), species, epsilon = 1e-12);
    }
    assert_eq!(spectrum.rarefied(0).map(f64::to_bits), Some(0));
    assert_eq!(spectrum.rarefied(5), None);
    for (pairs, named) in
        [((0, 5), "items"), ((u64::MAX, u64::MAX), "items"), ((5_000_000_000, 1), "frequency")]
    {
        assert!(Spectrum::new([pairs]).unwrap_err().to_string().contains(named));
    }
    assert!(spectrum.next_item(&Mgg::rapid(1.0, 1.0, 1.0).unwrap(), 3).is_err());
    assert!(matches!(
        Model::species(MggFamily).estimate("c"),
        Err(Error::Parameter { name: "c", .. })
    ));
    let sides = Model::two_mode(GeneralizedGammaFamily, GeneralizedGammaFamily);
    assert!(matches!(sides.clone().estimate("tau"), Err(Error::Parameter { name: "tau_1", .. })));
    assert_eq!(fixed(sides, &[("sigma", 0.0), ("eta_2", 5.0)]).estimated(), ["eta_1"]);
    assert!(matches!(
        Sampler::new(1).run_species(&Model::new(MggFamily), &spectrum),
        Err(Error::Kind { .. })
    ));
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn likelihoods_of_real_counts_match_the_reference() {
    let mut errors = Vec::new();
    for row in rows(include_str!("../data/partition-likelihoods.csv")) {
        let (spectrum, number) = (read_spectrum(row[0]), |k: usize| row[k].parse::<f64>().unwrap());
        let found = match row[1] {
            "ggp" => {
                spectrum.ln_eppf(&GeneralizedGamma::new(number(2), number(3), number(6)).unwrap())
            }
            _ => spectrum.ln_eppf(&Mgg::rapid(number(4), number(5), number(6)).unwrap()),
        };
        errors.push(found.unwrap() - number(7));
    }
    let worst = crate::worst(errors);
    println!("ln EPPF is at most {worst:.1e} from the reference");
    assert!(worst < 1e-5);
}

/// `reference` is three quantiles and the effective size behind them, rounded to four places.
pub(crate) fn assert_agrees(file: &str, posterior: &Posterior, name: &str, reference: &[&str]) {
    let (draws, summary) = (posterior.values(name).unwrap(), posterior.summary(name).unwrap());
    let number = |k: usize| reference[k].parse::<f64>().unwrap();
    let score = |k: usize| {
        let own = mcse_quantile(&draws, [0.025, 0.5, 0.975][k]).unwrap();
        let error = (own * (1.0 + summary.ess_bulk.unwrap() / number(3)).sqrt()).hypot(3e-5);
        ([summary.lower, summary.median, summary.upper][k] - number(k)).abs() / error
    };
    let worst = crate::worst((0..3).map(score));
    println!("{file} {name}: at most {worst:.1} standard errors off");
    assert!(worst < 4.5 && posterior.warnings().is_empty(), "{:?}", posterior.warnings());
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn posteriors_of_real_counts_and_networks_match_the_reference() {
    for row in rows(include_str!("../data/species-sigma.csv")) {
        let posterior = Sampler::new(1)
            .run_species(&Model::species(GeneralizedGammaFamily), &read_spectrum(row[0]));
        assert_agrees(row[0], &posterior.unwrap(), "sigma", &row[1..]);
    }
    for sides in rows(include_str!("../data/two-mode-sigma.csv")).collect::<Vec<_>>().chunks(2) {
        let file = sides[0][0];
        let path = if file.starts_with("out.") { data(file) } else { data("two-mode").join(file) };
        let read = graphex_io::Reader::new().bipartite(true).read_path(path).unwrap();
        let network = TwoMode::new(read.graph, |node| read.labels.side(node).unwrap()).unwrap();
        let model = Model::two_mode(GeneralizedGammaFamily, GeneralizedGammaFamily);
        let posterior = Sampler::new(1).run_two_mode(&model, &network).unwrap();
        sides.iter().for_each(|row| {
            assert_agrees(file, &posterior, &format!("sigma_{}", row[1]), &row[2..])
        });
    }
}
