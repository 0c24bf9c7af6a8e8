//! Presence and absence against reference values, and the stable beta process's closed forms.

use crate::species::{assert_agrees, data, fixed, rows};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use crm_mgg::{
    Domain, FlexibleFamily, GeneralizedGamma, GeneralizedGammaFamily, Ladder, Mgg, MggFamily,
    MixedStableBeta, Parameter, StableBeta, family, from_ln_intensity, prelude::*,
};
use crm_numerics::{
    special::{ln_gamma, ln_gamma_ratio},
    testing::{assert_mean, assert_uniform, rng},
};
use graphex_mcmc::{
    Error, Incidence, Model, NewFeatures, Posterior, Predictor,
    Presence::{self, IndianBuffet, Poisson},
    Sampler, Spectrum,
};
use statrs::distribution::{Beta, ContinuousCDF};

fn incidence(counts: impl IntoIterator<Item = u64>, units: u64) -> Incidence {
    Incidence::new(Spectrum::from_counts(counts).unwrap(), units).unwrap()
}

/// ln I(m, n) by adaptive quadrature, and as the likelihood of a single feature takes it.
fn ln_moments(crm: &impl Laplace, presence: Presence, m: u64, n: u64) -> [f64; 2] {
    let ln_likelihood = incidence([m], n).ln_likelihood(crm, presence).unwrap();
    [
        presence.ln_moment(crm, m, n).unwrap(),
        ln_likelihood + presence.mean_features(crm, n).unwrap(),
    ]
}

#[test]
fn moments_match_the_reference_for_closed_forms_and_for_functions() {
    fn both_ways(crm: impl Crm + Copy + 'static, m: u64, n: u64) -> Vec<f64> {
        let function = from_ln_intensity(move |ln_w| crm.ln_rho_at_ln(ln_w)).unwrap();
        [ln_moments(&crm, Poisson, m, n), ln_moments(&function, Poisson, m, n)].concat()
    }
    let mut errors = Vec::new();
    for row in rows(include_str!("../data/incidence-moments.csv")) {
        let values: Vec<f64> = row[1].split(' ').map(|value| value.parse().unwrap()).collect();
        let (n, m) = (row[2].parse().unwrap(), row[3].parse().unwrap());
        let found = match row[0] {
            "ggp" => {
                both_ways(GeneralizedGamma::new(values[0], values[1], values[2]).unwrap(), m, n)
            }
            _ => both_ways(Mgg::rapid(values[0], values[1], values[2]).unwrap(), m, n),
        };
        let error = crate::worst(found.iter().map(|x| x - row[4].parse::<f64>().unwrap()));
        assert!(error < 1e-9, "{row:?}: {found:?}");
        errors.push(error);
    }
    assert_eq!(errors.len(), 75);
    println!("ln I is at most {:.1e} from the reference", crate::worst(errors));
}

const BUFFET: [f64; 3] = [0.4, 1.5, 7.0];

/// ln I(m, n) of a stable beta process: a constant times a beta function.
fn ln_buffet_moment([sigma, c, eta]: [f64; 3], m: u64, n: u64) -> f64 {
    let (present, absent) = (m as f64 - sigma, (n - m) as f64 + c + sigma);
    let (small, large) = (present.min(absent), present.max(absent));
    eta.ln() + ln_gamma(1.0 + c) - ln_gamma(1.0 - sigma) - ln_gamma(c + sigma) + ln_gamma(small)
        - ln_gamma_ratio(large, small)
}

#[test]
fn the_stable_beta_process_has_its_closed_forms() {
    for values @ [sigma, c, eta] in [BUFFET, [0.0, 1.0, 3.0], [0.9, -0.85, 0.1], [0.2, 300.0, 2.0]]
    {
        let crm = StableBeta::new(sigma, c, eta).unwrap();
        for n in [1, 2, 3, 40, 3000, Incidence::MAX_UNITS] {
            let features: f64 = (1..=n).map(|k| ln_buffet_moment(values, 1, k).exp()).sum();
            let found = IndianBuffet.mean_features(&crm, n).unwrap();
            assert_relative_eq!(found, features, max_relative = 1e-9);
            for m in [1, 2, n / 3, n - 1, n].into_iter().filter(|m| (1..=n).contains(m)) {
                for found in ln_moments(&crm, IndianBuffet, m, n) {
                    let exact = ln_buffet_moment(values, m, n);
                    assert_relative_eq!(found, exact, epsilon = 1e-9, max_relative = 1e-14);
                }
            }
        }
    }
}

/// For a few units, I(m, n) is an m-th difference of ψ that does not cancel much.
#[test]
fn intensities_that_the_grid_cannot_resolve_have_the_right_moments() {
    fn check(crm: impl Laplace) {
        for (m, signs) in [(1, &[1, -1][..]), (2, &[1, -2, 1]), (4, &[1, -4, 6, -4, 1])] {
            let terms = (4 - m..).zip(signs).map(|(t, &k)| f64::from(k) * crm.psi(t as f64));
            let exact = (-terms.sum::<f64>()).ln();
            assert_abs_diff_eq!(ln_moments(&crm, Poisson, m, 4)[1], exact, epsilon = 1e-8);
        }
    }
    let broad = GeneralizedGamma::new(0.3, 1.0, 2.0).unwrap();
    for centre in [0.3, 0.31, 0.32, 90.0] {
        // Five atoms on average, whose weights are within 0.1% of each other.
        let spike = GeneralizedGamma::new(-1e6, 1.0, 5e6).unwrap().scale(1e-6 * centre).unwrap();
        check(broad.superpose(spike));
    }
    check(StableBeta::beta(1.0, 3.0).unwrap());
    check(GeneralizedGamma::stable(0.2).unwrap());
}

pub(crate) fn stable_beta_family() -> impl Family<Crm = StableBeta> + Copy {
    let parameters = [("sigma", Domain::Unit), ("c", Domain::Positive), ("eta", Domain::Rate)];
    let parameters = parameters.map(|(name, domain)| Parameter::new(name, domain));
    family(parameters, |[sigma, c, eta]| StableBeta::new(sigma, c, eta))
}

/// A model with these values for its three parameters, and a draw of it.
fn known<F: Family>(model: Model<F>, values: [f64; 3], data: &Incidence) -> (Model<F>, Posterior) {
    let values: Vec<_> = model.estimated().into_iter().zip(values).collect();
    let model = fixed(model, &values);
    let posterior = Sampler::new(1).chains(1).warmup(0).draws(1).run_incidence(&model, data);
    (model, posterior.unwrap())
}

#[test]
fn the_posterior_of_the_stable_beta_process_is_conjugate() {
    let [sigma, c, _] = BUFFET;
    for n in [30, 20_000] {
        let (counts, model) =
            ([1, 2, n / 2, n], Model::incidence(stable_beta_family(), IndianBuffet));
        let (model, posterior) = known(model, BUFFET, &incidence(counts, n));
        let draw = posterior.draws().next().unwrap();
        let (given, mut ln_weights) = (model.posterior_features(draw).unwrap(), [0.0; 3000]);
        for m in counts {
            given.draw_ln_weights(m, &mut rng(), &mut ln_weights).unwrap();
            let law = Beta::new(m as f64 - sigma, (n - m) as f64 + c + sigma).unwrap();
            assert_uniform((m, n), ln_weights.iter().map(|ln_w| law.cdf(ln_w.exp())));
        }
        let new = ln_buffet_moment(BUFFET, 1, n + 1).exp();
        for found in [given.unseen().mean(), draw.w_star, draw.derived[0]] {
            assert_relative_eq!(found, new, max_relative = 1e-8);
        }
        let seen = counts.map(|m| (m as f64 - sigma) / (n as f64 + c));
        assert_relative_eq!(draw.w_sum, seen.iter().sum(), max_relative = 1e-8);
    }
}

#[test]
fn in_the_poisson_form_the_unseen_crm_is_tilted_by_the_units() {
    let (crm, model) = (Mgg::rapid(1.0, 2.0, 30.0).unwrap(), Model::incidence(MggFamily, Poisson));
    let (model, posterior) = known(model, [1.0, 2.0, 30.0], &incidence([1, 3], 50));
    let given = model.posterior_features(posterior.draws().next().unwrap()).unwrap();
    for found in [given.unseen().psi(70.0), given.mean_new(70).unwrap()] {
        assert_relative_eq!(found, crm.psi(120.0) - crm.psi(50.0), max_relative = 1e-9);
    }
    for further in [7, NewFeatures::MAX_FURTHER] {
        // C(M, 1) I(1, n + M), where I(1, t) is the integral of κ(1, ·) over the last unit of time.
        let kappa = |before: f64| crm.ln_kappa(1, 50.0 + further as f64 - before).exp();
        let simpson = (kappa(0.0) + 4.0 * kappa(0.5) + kappa(1.0)) / 6.0;
        let once = given.mean_new_with_frequency(further, 1).unwrap();
        assert_relative_eq!(once, further as f64 * simpson, max_relative = 1e-9);
    }
    let mut ln_weights = [0.0; 5000];
    given.draw_ln_weights(3, &mut rng(), &mut ln_weights).unwrap();
    let [next, now] = [(4, 51), (3, 50)].map(|(m, n)| Poisson.ln_moment(&crm, m, n).unwrap());
    assert_mean("p", ln_weights.iter().map(|x| -(-x.exp()).exp_m1()), (next - now).exp());
    let band = model.intensity(&posterior, &[5.0]).unwrap()[0];
    assert_relative_eq!(band.weight, 0.1, max_relative = 1e-12);
    assert_relative_eq!(band.median, 0.1 * crm.ln_rho(0.1).exp(), max_relative = 1e-12);
}

/// The mean number of features that none of `earlier` units has, and m of the next n do.
fn mean_buffet_count(m: u64, [earlier, n]: [u64; 2]) -> f64 {
    let choices: f64 = (0..m).map(|k| (n as f64 - k as f64) / (k + 1) as f64).product();
    if m > n { 0.0 } else { choices * ln_buffet_moment(BUFFET, m, earlier + n).exp() }
}

#[test]
fn new_features_are_poisson_with_their_exact_means() {
    const FUTURES: usize = 1000;
    let model = Model::incidence(stable_beta_family(), IndianBuffet);
    let (model, posterior) = known(model, BUFFET, &incidence([1, 4], 12));
    let (predictor, further) = (Predictor::new(1).graphs(FUTURES), [500, 0, 1]);
    let found = predictor.new_features(&model, &posterior, &further, 2, &|| true).unwrap();
    for (new, further) in found.into_iter().zip(further) {
        let all = (1..=further).map(|k| ln_buffet_moment(BUFFET, 1, 12 + k).exp()).sum();
        let [once, twice] = [1, 2].map(|m| mean_buffet_count(m, [12, further]));
        let found = [new.all, new.rare, new.by_frequency[0], new.by_frequency[1]];
        for (found, mean) in found.into_iter().zip([all, once + twice, once, twice]) {
            let error = 4.5 * (mean / FUTURES as f64).sqrt();
            assert!((found.mean - mean).abs() <= error, "{found:?}: {mean}");
            // A 97.5% quantile has 2.7 times the error of the mean, and is rounded up.
            assert!(
                (found.upper - mean - 1.96 * mean.sqrt()).abs() < 2.7 * error + 1.5,
                "{found:?}"
            );
        }
    }
}

#[test]
fn replicates_have_the_exact_mean_spectrum() {
    fn check<F: Family>(model: Model<F>, values: [f64; 3], mean: impl Fn(u64) -> f64) {
        let (model, posterior) = known(model, values, &incidence([1], 6));
        let predictor = Predictor::new(1).graphs(2000).rate(2.0);
        let replicates = predictor.run_incidence(&model, &posterior, &|| true).unwrap().graphs;
        for m in 1..=6 {
            let counts = replicates.iter().map(|own| own.share(m, m) * own.nodes() as f64);
            assert_mean(m, counts, 2.0 * mean(m as u64));
        }
        let limited = predictor.max_edges(5).run_incidence(&model, &posterior, &|| true);
        assert_eq!(limited.unwrap().over_limit, 2000);
    }
    let buffet = Model::incidence(stable_beta_family(), IndianBuffet);
    check(buffet, BUFFET, |m| mean_buffet_count(m, [0, 6]));
    let (crm, choices) =
        (Mgg::rapid(1.0, 2.0, 9.0).unwrap(), [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0]);
    let mean = |m| choices[m as usize] * Poisson.ln_moment(&crm, m, 6).unwrap().exp();
    check(Model::incidence(MggFamily, Poisson), [1.0, 2.0, 9.0], mean);
}

#[test]
fn the_mixed_stable_beta_process_is_fitted() {
    let crm = MixedStableBeta::rapid(2.0, 30.0).unwrap();
    let units = crm_mgg::bernoulli_features(&crm, 40, &mut rng()).unwrap();
    let parameters = [Parameter::new("xi", Domain::Positive), Parameter::new("eta", Domain::Rate)];
    let mixed = family(parameters, |[xi, eta]| MixedStableBeta::rapid(xi, eta));
    let sampler = Sampler::new(1).chains(1).warmup(30).draws(60);
    let posterior =
        sampler.run_incidence(&Model::incidence(mixed, IndianBuffet), &of_units(&units));
    for (name, truth) in [("xi", 2.0), ("eta", 30.0)] {
        let summary = posterior.as_ref().unwrap().summary(name).unwrap();
        assert!((summary.mean - truth).abs() < 4.5 * summary.sd, "{name}: {summary:?}");
        assert!(summary.sd < 0.5 * truth, "{name}: {summary:?}");
    }
}

/// How many units have each feature.
pub(crate) fn frequencies(units: &[Vec<u32>]) -> Vec<u64> {
    let mut counts = vec![0; units.iter().flatten().max().map_or(0, |&last| last as usize + 1)];
    units.iter().flatten().for_each(|&feature| counts[feature as usize] += 1);
    counts
}

pub(crate) fn of_units(units: &[Vec<u32>]) -> Incidence {
    incidence(frequencies(units), units.len() as u64)
}

#[test]
fn bad_input_is_named() {
    let spectrum = Spectrum::from_counts([1, 9]).unwrap();
    for (units, named) in [(8, "frequency"), (0, "frequency"), (Incidence::MAX_UNITS + 1, "units")]
    {
        assert!(Incidence::new(spectrum.clone(), units).unwrap_err().to_string().contains(named));
    }
    let (data, sampler) = (incidence([1, 9], 9), Sampler::new(1).chains(1).warmup(8).draws(4));
    let too_heavy = sampler.run_incidence(&Model::incidence(MggFamily, IndianBuffet), &data);
    assert!(too_heavy.unwrap_err().to_string().contains("max_weight"));
    assert!(matches!(
        sampler.run_incidence(&Model::new(MggFamily), &data),
        Err(Error::Kind { .. })
    ));
    let model = Model::incidence(GeneralizedGammaFamily, Poisson);
    let posterior = sampler.run_incidence(&model, &data).unwrap();
    let predict = |further, rare_up_to, go_on: bool| {
        Predictor::new(1).new_features(&model, &posterior, &[further], rare_up_to, &|| go_on)
    };
    assert_eq!(predict(5, 1, false), Err(Error::Cancelled));
    for past_a_limit in [predict(NewFeatures::MAX_FURTHER + 1, 1, true), predict(5, 101, true)] {
        assert!(matches!(past_a_limit, Err(Error::Setting { .. })));
    }
    let given = model.posterior_features(posterior.draws().next().unwrap()).unwrap();
    assert!([0, 10].iter().all(|&m| given.draw_ln_weights(m, &mut rng(), &mut [0.0]).is_err()));
    assert!(Poisson.ln_moment(&Mgg::rapid(1.0, 1.0, 1.0).unwrap(), 3, 2).is_err());
}

#[test]
fn awkward_data_give_finite_answers() {
    let sets = [
        (vec![1], 1),
        (vec![1; 300], 1),
        (vec![1; 300], 500),
        (vec![20; 50], 20),
        (vec![7; 90], 14),
    ];
    for (counts, units) in sets {
        let (model, data) =
            (Model::incidence(GeneralizedGammaFamily, Poisson), incidence(counts, units));
        let sampler = Sampler::new(1).chains(1).warmup(20).draws(20).thin(1);
        let posterior = sampler.run_incidence(&model, &data).unwrap();
        let new =
            Predictor::new(1).graphs(20).new_features(&model, &posterior, &[100], 1, &|| true);
        assert!(new.unwrap()[0].all.upper.is_finite());
    }
}

fn read_incidence(file: &str, units: u64) -> Incidence {
    let text = std::fs::read_to_string(data("incidence").join(file)).unwrap();
    let number = |word: &str| word.trim().parse::<u64>().unwrap();
    if file.ends_with(".csv") {
        let present =
            |row: Vec<&str>| row[1..].iter().filter(|cell| number(cell) > 0).count() as u64;
        return incidence(rows(&text).map(present), units);
    }
    let pairs = text.lines().map(|line| line.split_once(' ').unwrap());
    Incidence::new(Spectrum::new(pairs.map(|(m, f)| (number(m), number(f)))).unwrap(), units)
        .unwrap()
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn posteriors_of_real_data_match_the_reference() {
    /// About the effective size of the reference's 30,000 Metropolis steps.
    const REFERENCE_SIZE: &str = "3600";
    for row in rows(include_str!("../data/incidence-sigma.csv")) {
        let (model, data) = (
            Model::incidence(GeneralizedGammaFamily, Poisson),
            read_incidence(row[0], row[1].parse().unwrap()),
        );
        let posterior = Sampler::new(1).run_incidence(&model, &data).unwrap();
        assert_agrees(row[0], &posterior, "sigma", &[&row[2..], &[REFERENCE_SIZE]].concat());
    }
}

/// A sample of 300,000 variants leaves little room for a poor start or a poor gradient.
#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn the_flexible_family_converges_on_variants() {
    let ladder = Ladder::new(100.0, Ladder::for_species(200).unwrap().rungs()).unwrap();
    let model = Model::incidence(FlexibleFamily::new(ladder), Poisson);
    let data = read_incidence("gnomad-fin-100.spectrum", 100);
    let posterior = Sampler::new(1).chains(2).draws(200).run_incidence(&model, &data).unwrap();
    let singletons = posterior.summary("frequency_1").unwrap();
    let observed = data.spectrum().pairs().next().unwrap().1 as f64;
    assert!((singletons.mean - observed).abs() < 4.5 * observed.sqrt(), "{singletons:?}");
    let new = posterior.summary("new_per_unit").unwrap();
    assert!(new.rhat.unwrap() < 1.05 && new.ess_bulk.unwrap() > 100.0, "{new:?}");
}
