//! Defines a CRM that the library lacks, simulates a graph from it, recovers its parameters,
//! and writes a report.
//!
//! `cargo run --release -p graphex-report --example custom_crm -- DIR`

use crm_mgg::{Domain, Parameter, conformance, family, from_ln_intensity, prelude::*};
use graphex_report::{Data, NamedModel, Options};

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

    // With no folder named, as in a test run, the result goes to one that is removed at the end.
    let scratch = tempfile::tempdir()?;
    let named = std::env::args().nth(1).filter(|argument| !argument.starts_with('-'));
    let folder = named.map_or(scratch.path().into(), std::path::PathBuf::from);
    let mut options = Options::new(1);
    (options.chains, options.warmup, options.draws) = (2, 80, 400);
    options.predictive.graphs = Some(40);
    options.output = Some(folder.clone());
    let model = NamedModel::new("gaussian_cut", gaussian_cut)?.titled("Gaussian cut-off");
    let fit = graphex_report::fit(Data::new("a simulated graph", graph)?, &model, &options, &())?;

    println!("{}", fit.summary());
    fit.summary().warnings.iter().for_each(|warning| eprintln!("{warning}"));
    for (estimate, truth) in fit.summary().parameters.values().zip(truth) {
        assert!((estimate.mean - truth).abs() < 4.0 * estimate.sd);
    }
    assert!(fit.summary().predictive.as_ref().is_some_and(|predictive| predictive.check.is_some()));
    println!("The report is {}", folder.join("report.html").canonicalize()?.display());
    Ok(())
}
