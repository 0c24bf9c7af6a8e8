//! What a finished fit can still be asked, against the closed forms of gamma processes.

use crate::{as_fit, data, given, own, short};
use crm_core::{GeneralizedGamma, prelude::*};
use crm_numerics::testing::{assert_mean, rng};
use graphex::{Side, Simulator, theory};
use graphex_mcmc::{Draw, Incidence, Spectrum};
use graphex_report::{Data, Fit, NamedModel, Options, ReportOptions, Simulated, fit, open};

const UNITS: u64 = 50;

/// 153 items of 56 species.
fn spectrum() -> Spectrum {
    Spectrum::new([(1, 30), (2, 12), (3, 7), (5, 4), (9, 2), (40, 1)]).unwrap()
}

/// A fit of the GGP under these priors.
fn ggp(data: Data, priors: &[(&str, &str)]) -> Fit {
    let mut options = short(None);
    options.priors = priors.iter().map(|&(name, spec)| (name.into(), spec.into())).collect();
    fit(data, &"ggp".parse().unwrap(), &options, &()).unwrap()
}

fn last(fit: &Fit) -> &Draw {
    fit.posterior().draws().last().unwrap()
}

fn weights(fit: &Fit, side: Option<Side>, frequency: u32) -> impl Iterator<Item = f64> {
    let (posterior, mut drawn) = (fit.posterior_crm(last(fit), side).unwrap(), vec![0.0; 20_000]);
    posterior.draw_ln_weights(frequency, &mut rng(), &mut drawn).unwrap();
    drawn.into_iter().map(f64::exp)
}

#[test]
fn a_dirichlet_process_draws_its_new_species_and_its_weights() {
    let fit = ggp(Data::species("s", spectrum()), &[("sigma", "0"), ("eta", "30")]);
    let futures = fit.new_species(&[500, 20], 4000, 1, &()).unwrap();
    assert!(futures.iter().all(|future| future[1] <= future[0]));
    for (k, further) in [500, 20].into_iter().enumerate() {
        let mean = (0..further).map(|i| 30.0 / (183.0 + f64::from(i))).sum();
        assert_mean(further, futures.iter().map(|future| future[k] as f64), mean);
    }
    let posterior = fit.posterior_crm(last(&fit), None).unwrap();
    let rate = 1.0 + posterior.tilt();
    assert!((posterior.unseen().unwrap().mean() * rate / 30.0 - 1.0).abs() < 1e-12);
    assert_mean("a weight seen 5 times", weights(&fit, None, 5), 5.0 / rate);
}

#[test]
fn a_gamma_process_of_units_has_a_conjugate_rate() {
    let data = Data::incidence("s", Incidence::new(spectrum(), UNITS).unwrap());
    let fit = ggp(data, &[("sigma", "0"), ("tau", "1"), ("eta", "gamma(2,1)")]);
    let (eta, rate) = (&fit.summary().parameters["eta"], 1.0 + UNITS as f64);
    assert!((eta.mean - 58.0 / (1.0 + rate.ln())).abs() < 4.5 * eta.mcse_mean.unwrap());

    // The rest is given the draws of η, which the futures use equally often.
    let futures = fit.new_species(&[100], 6000, 1, &()).unwrap();
    let mean = eta.mean * ((rate + 100.0) / rate).ln();
    assert_mean("new species", futures.iter().map(|future| future[0] as f64), mean);
    let uniques = fit.summary().new_uniques()[1];
    let mean = eta.mean * 50.0 * ((rate + 50.0) / (rate + 49.0)).ln();
    let variance = mean + (mean * eta.sd / eta.mean).powi(2);
    assert!(
        uniques.further == UNITS && (uniques.mean - mean).abs() < 4.5 * (variance / 1000.0).sqrt()
    );
    let mean = (1.0 / (rate - 1.0) - 1.0 / rate) / (rate / (rate - 1.0)).ln();
    assert_mean("a weight in one unit", weights(&fit, None, 1), mean);
}

#[test]
fn a_network_is_simulated_at_another_size_from_a_folder_too() {
    let root = tempfile::tempdir().unwrap();
    let fresh = fit(data(), &own(), &short(Some(root.path().into())), &()).unwrap();
    let loaded = as_fit(open(&[root.path()], &given(), &()));
    let edges = |fit: &Fit, seed| match fit.simulate(2.0, &Simulator::new(), seed).unwrap() {
        Simulated::Graph(drawn) => drawn.graph.edges().len() as f64,
        other => panic!("{other:?}"),
    };
    let expected = |draw: &Draw| {
        let crm = GeneralizedGamma::new(0.5, draw.values[0], 2.0 * draw.values[1]).unwrap();
        assert!(
            (loaded.crm(draw, None).unwrap().psi(1.0) * 2.0 / crm.psi(1.0) - 1.0).abs() < 1e-12
        );
        theory::mean_edges(&crm).unwrap()
    };
    let mean = fresh.posterior().draws().map(expected).sum::<f64>() / 60.0;
    assert_mean("edges", (0..400).map(|seed| edges(&fresh, seed)), mean);
    assert_eq!(edges(&loaded, 1), edges(&fresh, 1));

    let without = as_fit(open(&[root.path()], &ReportOptions::default(), &()));
    for (error, cause) in [
        (without.crm(last(&fresh), None).unwrap_err(), "is not built in"),
        (fresh.crm(last(&fresh), Some(Side::First)).unwrap_err(), "only a two-mode network"),
        (fresh.posterior_crm(last(&fresh), None).unwrap_err(), "not independent"),
        (fresh.new_species(&[1], 1, 1, &()).unwrap_err(), "no new species"),
        (fresh.simulate(f64::NAN, &Simulator::new(), 1).unwrap_err(), "size"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn each_side_of_a_two_mode_network_has_its_own_family() {
    let crm = GeneralizedGamma::new(0.3, 1.0, 20.0).unwrap();
    let network = Simulator::new().two_mode(&crm, &crm, 1.0, &mut rng()).unwrap().network;
    let labels: Vec<_> = (0..network.sides().len()).map(|node| node.to_string()).collect();
    let (data, root) =
        (Data::two_mode("g", network, labels).unwrap(), tempfile::tempdir().unwrap());
    let model = NamedModel::two_mode("mgg".parse().unwrap(), "ggp".parse().unwrap()).unwrap();
    assert!(Options::new(1).check(&model, graphex_report::Kind::Network).is_err());
    let fresh = fit(data, &model, &short(Some(root.path().into())), &()).unwrap();
    let fit = as_fit(open(&[root.path()], &ReportOptions::default(), &()));
    assert_eq!(fit.summary().to_json(), fresh.summary().to_json());
    assert_eq!(fit.values(last(&fit), Some(Side::First)).unwrap().len(), 5);

    let second = Some(Side::Second);
    let &[sigma, tau, _] = &fit.values(last(&fit), second).unwrap()[..] else {
        panic!("not a GGP")
    };
    let tilt = fit.posterior_crm(last(&fit), second).unwrap().tilt();
    assert_mean("a weight of degree 3", weights(&fit, second, 3), (3.0 - sigma) / (tau + tilt));
    assert!(matches!(fit.simulate(1.0, &Simulator::new(), 1), Ok(Simulated::TwoMode(_))));
}
