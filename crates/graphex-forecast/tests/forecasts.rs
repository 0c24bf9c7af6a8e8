//! Forecasts of communities whose truth is known, and of samples at the limits.

use approx::assert_relative_eq;
use graphex_forecast::{Error, Forecast, Forecaster, Model, Richness, Sample, Spectrum, Warning};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rand_distr::{Exp1, Poisson};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

fn items(pairs: &[(u64, u64)]) -> Sample {
    Sample::items(Spectrum::new(pairs.iter().copied()).unwrap()).unwrap()
}

fn quick(sample: &Sample) -> Forecast {
    Forecaster::new(1).draws(150).backtest(false).threads(1).run(sample).unwrap()
}

/// The spectrum that is expected of species with these mean frequencies, given as (mean, species).
fn expected_spectrum(community: &[(f64, f64)]) -> Sample {
    let mut pairs = Vec::new();
    let mut terms: Vec<_> = community.iter().map(|&(w, species)| species * (-w).exp()).collect();
    for m in 1..300 {
        terms.iter_mut().zip(community).for_each(|(term, (w, _))| *term *= w / f64::from(m));
        pairs.push((m as u64, terms.iter().sum::<f64>().round() as u64));
    }
    items(&pairs)
}

const SMALL: [(u64, u64); 7] = [(1, 60), (2, 25), (3, 12), (4, 9), (6, 5), (15, 2), (170, 1)];

#[test]
fn equal_abundances_have_their_closed_forms() {
    // 5,000 species, each expected twice among the 10,000 items.
    let forecast = quick(&expected_spectrum(&[(2.0, 5000.0)]));
    let unseen = 5000.0 * (-2.0_f64).exp();
    for times in [0.1, 1.0, 10.0_f64] {
        let new = forecast.new_species((times * 1e4) as u64).unwrap();
        let exact = -unseen * (-2.0 * times).exp_m1();
        assert!(new.combined.holds(exact), "{new:?}");
        assert_relative_eq!(new.combined.median, exact, max_relative = 0.08);
        assert_relative_eq!(new.chao, exact, max_relative = 0.005);
    }
    for frequency in 0..4 {
        let species =
            if frequency == 0 { unseen } else { unseen * [2.0, 2.0, 4.0 / 3.0][frequency - 1] };
        let chance = forecast.chance_seen(frequency as u64);
        assert_relative_eq!(chance.median, species / 5000.0, max_relative = 0.03);
    }
    assert!(forecast.chance_seen(0).holds(unseen / 5000.0));
    // The coverage of n items is 1 − e^{−n/5000}.
    let needed = forecast.further_for_coverage(0.95).unwrap();
    assert!(needed.holds(5000.0 * 20_f64.ln() - 1e4) && needed.upper < 1.4 * needed.lower);
    assert_eq!(forecast.further_for_coverage(0.5).unwrap().upper, 0.0);
    let Richness::Bounded { lower, median, upper } = forecast.richness() else { panic!() };
    assert!(lower < 5000.0 && 5000.0 < upper && upper - lower < unseen, "{lower} {upper}");
    assert_relative_eq!(median, 5000.0, max_relative = 0.02);
    assert_eq!(forecast.warnings(), []);
}

#[test]
fn a_stable_process_is_unbounded_and_grows_as_a_power() {
    // With σ = ½ and 20,000 species expected, there are 20,000 √t among t times the items.
    let mut species = 10_000.0_f64;
    let pairs = (1..2000).map(|m| {
        let pair = (m, species.round() as u64);
        species *= (m as f64 - 0.5) / (m as f64 + 1.0);
        pair
    });
    let sample = items(&pairs.collect::<Vec<_>>());
    let forecast = quick(&sample);
    let new = forecast.new_species(8 * sample.size()).unwrap().combined;
    assert!(new.holds(40_000.0) && new.upper < 1.3 * new.lower, "{new:?}");
    let Richness::Unbounded { lower } = forecast.richness() else { panic!() };
    assert!(lower > sample.chao_richness());
}

#[test]
fn two_groups_are_told_from_a_smooth_spread() {
    let sample = expected_spectrum(&[(1.0, 8000.0), (10.0, 2000.0)]);
    let forecast = quick(&sample);
    let exact = 8000.0 * (-1.0_f64).exp() * (1.0 - (-5.0_f64).exp());
    let new = forecast.new_species(5 * sample.size()).unwrap().combined;
    assert_relative_eq!(new.median, exact, max_relative = 0.08);
    assert!(forecast.models().iter().any(|fit| fit.model == Model::TwoGroups && fit.weight > 0.8));
}

#[test]
fn the_chances_of_all_frequencies_sum_to_one() {
    let spectrum = Spectrum::new(SMALL).unwrap();
    for sample in [items(&SMALL), Sample::units(spectrum, 200).unwrap()] {
        let forecast = quick(&sample);
        let frequencies = SMALL.map(|(frequency, _)| frequency).into_iter().chain([0]);
        let sum: f64 = frequencies.map(|frequency| forecast.chance_seen(frequency).mean).sum();
        assert_relative_eq!(sum, 1.0, max_relative = 0.01);
        assert_eq!([5, 1000, u64::MAX].map(|m| forecast.chance_seen(m).upper), [0.0; 3]);
    }
}

/// Each interval holds with probability 0.95 or more, so 5 misses in 24 have a chance under 0.006.
#[test]
fn intervals_hold_the_truth_for_items_and_for_unequal_units() {
    let (rng, mut misses) = (&mut StdRng::seed_from_u64(1), [0; 3]);
    for round in 0..24 {
        let weights: Vec<f64> = (0..600).map(|_| 0.05 * rng.sample::<f64, _>(Exp1)).collect();
        let of_units = round % 2 == 1;
        let (mut counts, mut found_in, mut later) = (vec![0; 600], vec![0; 600], vec![0; 600]);
        for unit in 0..100 {
            let effort = 0.01 + rng.sample::<f64, _>(Exp1);
            for (k, w) in weights.iter().enumerate() {
                let count = rng.sample(Poisson::new(w * effort).unwrap()) as u64;
                let count = if of_units { count.min(1) } else { count };
                (if unit < 20 { &mut counts } else { &mut later })[k] += count;
                if unit < 20 && count > 0 {
                    found_in[k] = unit;
                }
            }
        }
        let spectrum = Spectrum::from_counts(counts.iter().copied()).unwrap();
        let uniques =
            |unit| (0..600).filter(|&k| counts[k] == 1 && found_in[k] == unit).count() as u64;
        let (sample, further) = match of_units {
            true => {
                (Sample::units_with_uniques(spectrum, &Vec::from_iter((0..20).map(uniques))), 80)
            }
            false => (Sample::items(spectrum), later.iter().sum()),
        };
        let (forecast, unseen) = (quick(&sample.unwrap()), (0..600).filter(|&k| counts[k] == 0));
        let new = unseen.clone().filter(|&k| later[k] > 0).count() as f64;
        let share = unseen.map(|k| weights[k]).sum::<f64>() / weights.iter().sum::<f64>();
        misses[0] += u32::from(!forecast.new_species(further).unwrap().combined.holds(new));
        misses[1] += u32::from(!forecast.chance_seen(0).holds(share));
        misses[2] += u32::from(match forecast.richness() {
            Richness::Bounded { lower, upper, .. } => !(lower..=upper).contains(&600.0),
            Richness::Unbounded { lower } => lower > 600.0,
        });
    }
    assert!(misses.iter().all(|&misses| misses < 5), "{misses:?}");
}

#[test]
fn unequal_units_widen_the_interval() {
    let spectrum = Spectrum::new([(1, 600), (2, 150), (3, 60), (4, 30)]).unwrap();
    let width = |uniques: &[u64]| {
        let sample = Sample::units_with_uniques(spectrum.clone(), uniques).unwrap();
        let new = quick(&sample).new_species(10).unwrap().combined;
        new.upper - new.lower
    };
    assert!(width(&[10, 110].repeat(5)) > 2.0 * width(&[60; 10]));
}

#[test]
fn threads_the_backtest_and_storing_change_nothing() {
    let (sample, forecaster, steps) =
        (items(&SMALL), Forecaster::new(7).draws(100), AtomicUsize::new(0));
    let count = || _ = steps.fetch_add(1, SeqCst);
    let one = forecaster.threads(1).run_while(&sample, &|| true, &count).unwrap();
    assert_eq!(steps.into_inner(), forecaster.steps(&sample));
    let text = serde_json::to_string(&one).unwrap();
    assert_eq!(text, serde_json::to_string(&forecaster.threads(3).run(&sample).unwrap()).unwrap());
    let untested = forecaster.backtest(false).run(&sample).unwrap();
    for other in [untested, serde_json::from_str(&text).unwrap()] {
        assert_eq!(other.new_species(500), one.new_species(500));
        assert_eq!((other.chance_seen(1), other.richness()), (one.chance_seen(1), one.richness()));
    }
    assert_eq!(one.backtest().len(), 18);
    for trial in one.backtest() {
        assert_eq!(trial.size + trial.prediction.further, sample.size());
    }
    for (good, bad) in
        [(r#""chains":[[["#, r#""chains":[[[1,"#), (r#""units":null"#, r#""units":3"#)]
    {
        assert!(serde_json::from_str::<Forecast>(&text.replace(good, bad)).is_err());
    }
    assert_eq!(forecaster.run_while(&sample, &|| false, &|| ()).unwrap_err(), Error::Cancelled);
}

#[test]
fn extreme_samples_give_ordered_finite_numbers() {
    let units = |pairs: &[(u64, u64)], units| {
        Sample::units(Spectrum::new(pairs.iter().copied()).unwrap(), units).unwrap()
    };
    let samples = [
        items(&[(1, 2)]),
        items(&[(2, 1)]),
        items(&[(1, 4_000_000_000)]),
        items(&[(4_000_000_000, 20)]),
        items(&[(96, 100_000)]),
        items(&[(1, 1), (4_000_000_000, 1)]),
        units(&[(2, 50)], 2),
        units(&[(1, 3)], 100_000_000_000),
        units(&[(1, 1_000_000), (30, 1_000_000)], 30),
    ];
    for sample in &samples {
        let forecast =
            Forecaster::new(1).draws(100).backtest(sample.size() < 10).run(sample).unwrap();
        let mut before = 0.0;
        for further in [1, 1000, Forecast::MAX_FURTHER] {
            let new = forecast.new_species(further).unwrap().combined;
            assert!(
                0.0 <= new.lower && new.lower <= new.median && new.median <= new.upper,
                "{new:?}"
            );
            assert!(new.mean.is_finite() && new.upper.is_finite() && new.upper >= before);
            assert!(sample.is_of_units() || new.upper <= further as f64, "{sample:?} {new:?}");
            before = new.upper;
        }
        for frequency in [0, 1, sample.spectrum().max_frequency()] {
            let chance = forecast.chance_seen(frequency);
            let is_chance = |x: &f64| (0.0..=1.0).contains(x);
            assert!([chance.mean, chance.lower, chance.upper].iter().all(is_chance), "{sample:?}");
        }
        assert!(forecast.further_for_coverage(0.999).unwrap().lower >= 0.0);
        let (Richness::Bounded { lower, .. } | Richness::Unbounded { lower }) = forecast.richness();
        assert!(lower.is_finite() && lower >= sample.spectrum().species() as f64);
    }
}

#[test]
fn filtered_and_tiny_samples_are_warned_of() {
    let warnings = |pairs: &[(u64, u64)]| quick(&items(pairs)).warnings().to_vec();
    let filtered = warnings(&[(2, 400), (3, 200), (4, 120), (5, 80), (6, 60), (7, 40), (9, 30)]);
    assert!(matches!(filtered[..], [Warning::NoSingletons, Warning::Misfit { .. }, ..]));
    let tiny = warnings(&[(1, 3), (2, 1), (500, 40)]);
    assert!(matches!(tiny[..], [Warning::FewSpecies { species: 4, .. }, ..]));
}

#[test]
fn bad_input_is_named() {
    let spectrum = || Spectrum::new([(1, 2), (5, 1)]).unwrap();
    let forecast = quick(&items(&SMALL));
    let errors = [
        (Sample::items(Spectrum::new([(1, 1)]).unwrap()).err(), "at least 2 items"),
        (Sample::units(spectrum(), 4).err(), "in 5 units, but there are only 4"),
        (
            Sample::units_with_uniques(spectrum(), &[1; 5]).err(),
            "sum to 5, but 2 species are in just one unit",
        ),
        (Forecaster::new(1).draws(5).check().err(), "draws must be from 100 to 20,000, but is 5"),
        (forecast.new_species(0).err(), "from 1 to 1e13, but is 0"),
        (forecast.further_for_coverage(95.0).err(), "below 1, but is 95"),
        (forecast.further_for_coverage(f64::NAN).err(), "but is NaN"),
    ];
    for (error, words) in errors {
        assert!(error.as_ref().unwrap().to_string().contains(words), "{error:?}");
    }
}
