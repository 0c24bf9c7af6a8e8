//! Default fits of real networks, found through `GRAPHEX_DATA`.

use crm_mgg::MggFamily;
use graphex_mcmc::{Model, Posterior, Sampler, Warning, diagnostics::mcse_quantile};

fn read(file: &str) -> graphex::Graph {
    let folder =
        std::env::var_os("GRAPHEX_DATA").expect("GRAPHEX_DATA names the folder of networks");
    graphex_io::Reader::new().read_path(std::path::Path::new(&folder).join(file)).unwrap().graph
}

fn fit(file: &str, sampler: &Sampler) -> Posterior {
    sampler.run(&Model::new(MggFamily), &read(file)).unwrap()
}

/// Checks convergence and the reference quantiles, and returns the warnings.
fn agrees_with_the_reference(file: &str, least_ess: f64) -> Vec<Warning> {
    let posterior = fit(file, &Sampler::new(1));
    let rows: Vec<_> = include_str!("../data/posteriors.csv")
        .lines()
        .filter(|line| line.starts_with(file))
        .collect();
    assert_eq!(rows.len(), 4);
    for row in rows {
        let fields: Vec<_> = row.split(',').collect();
        let (name, numbers) = (
            fields[1],
            fields[2..].iter().map(|field| field.parse().unwrap()).collect::<Vec<f64>>(),
        );
        let summary = posterior.summary(name).unwrap();
        let (rhat, ess) = (summary.rhat.unwrap(), summary.ess_bulk.unwrap());
        let logs: Vec<Vec<_>> = posterior
            .values(name)
            .unwrap()
            .iter()
            .map(|chain| chain.iter().map(|x| x.ln()).collect())
            .collect();
        // The reference's own error is ours scaled by the two effective sizes.
        let score = |k: usize| {
            let error = mcse_quantile(&logs, [0.025, 0.5, 0.975][k]).unwrap()
                * (1.0 + ess / numbers[3]).sqrt();
            ([summary.lower, summary.median, summary.upper][k] / numbers[k]).ln().abs() / error
        };
        let worst = crate::worst((0..3).map(score));
        println!(
            "{file} {name}: R-hat {rhat:.3}, bulk ESS {ess:.0}, at most {worst:.1} standard errors off"
        );
        assert!(rhat <= 1.01 && ess >= least_ess && worst < 4.5);
    }
    posterior.warnings()
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn networks_that_bound_the_parameters_agree_and_do_not_warn() {
    for (file, least_ess) in
        [("Douban.txt", 1000.0), ("as20000102.txt", 400.0), ("Wiki-Vote.txt", 400.0)]
    {
        assert_eq!(agrees_with_the_reference(file, least_ess), []);
    }
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn networks_that_do_not_bound_a_parameter_agree_and_warn() {
    for (file, name) in [("rt_barackobama.edges", "beta"), ("out.opsahl-ucsocial", "c")] {
        assert!(agrees_with_the_reference(file, 400.0).contains(&Warning::PriorBounded { name }));
    }
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn a_grid_and_a_dense_network_converge_and_warn() {
    for file in ["power.gml", "marvel-unimodal-edges.csv"] {
        assert_eq!(
            fit(file, &Sampler::new(1)).warnings(),
            ["beta", "c"].map(|name| Warning::PriorBounded { name })
        );
    }
}

/// The best starting points all climb to a mode at which the second part has the hubs, with a decay
/// near 3. At the highest mode, some 350 above it, that part has the nodes of degree two.
#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn chains_find_the_highest_mode_of_a_superposition() {
    use crm_mgg::{Domain, GeneralizedGamma, Mgg, Parameter, family, prelude::*};
    let parameters =
        ["beta", "c", "eta", "decay", "rate"].map(|name| Parameter::new(name, Domain::Positive));
    let sum = family(parameters, |[beta, c, eta, decay, rate]| {
        Ok(Mgg::rapid(beta, c, eta)?.superpose(GeneralizedGamma::new(-1.0, decay, rate)?))
    });
    let sampler = Sampler::new(1).chains(2).warmup(16).draws(1);
    let posterior = sampler.run(&Model::new(sum), &read("as20000102.txt")).unwrap();
    assert_eq!(posterior.probability("decay", |decay| decay > 100.0), Some(1.0));
}
