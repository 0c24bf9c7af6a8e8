//! Defines a CRM that the library lacks, simulates a graph from it, and recovers its parameters.
//!
//! `cargo run --release -p graphex-mcmc --example custom_crm`

use crm_mgg::{Domain, Parameter, conformance, family, from_ln_intensity, prelude::*};
use graphex_mcmc::{Model, Sampler};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // ρ(w) = η w^{−1−σ} exp(−(w/scale)²): a power law with a Gaussian cut-off.
    let parameters = [
        Parameter::new("sigma", Domain::Unit),
        Parameter::new("scale", Domain::Positive),
        Parameter::new("eta", Domain::Rate),
    ];
    let gaussian_cut = family(parameters, |[sigma, scale, eta]| {
        from_ln_intensity(move |ln_w| -(1.0 + sigma) * ln_w - (ln_w.exp() / scale).powi(2))?
            .rate(eta)
    });

    let (truth, mut rng) = ([0.6, 0.2, 25.0], StdRng::seed_from_u64(1));
    let crm = gaussian_cut.build(&truth)?;
    conformance::check(&crm, &mut rng)?;
    let graph = graphex::simulate(&crm, &mut rng)?.graph;
    println!("{} nodes and {} edges", graph.node_count(), graph.edge_count());

    let posterior =
        Sampler::new(1).chains(2).warmup(80).draws(400).run(&Model::new(gaussian_cut), &graph)?;
    posterior.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    for ((name, summary), truth) in posterior.summaries().into_iter().zip(truth) {
        println!("{name}: true {truth}, 95% interval {:.3} to {:.3}", summary.lower, summary.upper);
        assert!((summary.mean - truth).abs() < 4.0 * summary.sd);
    }
    Ok(())
}
