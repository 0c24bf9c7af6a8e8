//! A fit from a log intensity alone, against the same family in closed form.

use crate::{
    Outcome,
    pass::{generator, median, timed, worst},
};
use crm_mgg::{
    BetaPrimeFamily, Complex64, DegreeClass, Domain, Error, GeneralizedBfryFamily,
    GeneralizedGamma, GeneralizedGammaFamily, MggFamily, Parameter, Tabulated, family,
    from_ln_intensity, prelude::*,
};
use graphex::Graph;
use graphex_mcmc::{Model, Posterior, Sampler};
use std::hint::black_box;

/// A family's members as their log intensities alone, with the same parameters and priors.
struct Bare<F, M>(F, M);

impl<F: Family, C: Crm + Sync, M: Fn(F::Crm) -> Result<C, Error> + Sync> Family for Bare<F, M> {
    type Crm = C;

    fn parameters(&self) -> &[Parameter] {
        self.0.parameters()
    }

    fn build(&self, values: &[f64]) -> Result<C, Error> {
        (self.1)(self.0.build(values)?)
    }
}

/// A type of one's own, with empty implementations of the other traits.
struct Own<C>(C);

impl<C: Intensity> Intensity for Own<C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.0.ln_rho_at_ln(ln_w)
    }
}

impl<C: Intensity> Laplace for Own<C> {}
impl<C: Intensity> Sampling for Own<C> {}

/// Fits on one thread with one sweep to a draw, so that the families do the same work. The time is
/// the median of three.
fn fit<F: Family>(family: F, graph: &Graph) -> Outcome<(Posterior, f64)> {
    let (sampler, model) = (Sampler::new(1).chains(2).threads(1).thin(1), Model::new(family));
    let runs = [(); 3].map(|()| timed(|| sampler.run(&model, graph)));
    let seconds = median(runs.iter().map(|run| run.1));
    let [(posterior, _), ..] = runs;
    Ok((posterior?, seconds))
}

/// Prints a fit's time over the reference's, and the largest gap between their posterior means.
fn compare<F: Family>(
    name: &str,
    family: F,
    graph: &Graph,
    reference: &(Posterior, f64),
) -> Outcome {
    let (posterior, seconds) = fit(family, graph)?;
    let pairs = posterior.summaries().into_iter().zip(reference.0.summaries());
    let gaps = pairs.map(|((_, found), (_, exact))| {
        let errors =
            [found, exact].map(|summary| summary.sd / summary.ess_bulk.unwrap_or(f64::NAN).sqrt());
        (found.mean - exact.mean).abs() / errors[0].hypot(errors[1])
    });
    let gap = worst(gaps, f64::max);
    println!(
        "  {name}: {:.1} times as long; means within {gap:.1} standard errors",
        seconds / reference.1
    );
    Ok(())
}

/// The first simulated graph that is within 5% of this many edges.
fn graph_of(crm: impl Crm, edges: f64) -> Outcome<Graph> {
    let rate = (edges / graphex::theory::mean_edges(&crm)?).sqrt();
    let (crm, mut rng) = (crm.rate(rate)?, generator());
    loop {
        let graph = graphex::simulate(&crm, &mut rng)?.graph;
        if (graph.edge_count() as f64 / edges - 1.0).abs() < 0.05 {
            return Ok(graph);
        }
    }
}

pub(crate) fn fits() -> Outcome {
    let parameters = [
        Parameter::new("sigma", Domain::BelowOne),
        Parameter::new("tau", Domain::Positive),
        Parameter::new("eta", Domain::Rate),
    ];
    let closure = family(parameters, |[sigma, tau, eta]| {
        let level = GeneralizedGamma::new(sigma, tau, eta)?.ln_rho_at_ln(0.0) + tau;
        from_ln_intensity(move |ln_w| level - (1.0 + sigma) * ln_w - tau * ln_w.exp())
    });
    for edges in [2e3, 2e4, 2e5] {
        let graph = graph_of(GeneralizedGamma::new(0.4, 2.0, 1.0)?, edges)?;
        let reference = fit(GeneralizedGammaFamily, &graph)?;
        println!(
            "generalized gamma, {} edges: {:.2} s in closed form",
            graph.edge_count(),
            reference.1
        );
        compare("from_ln_intensity", closure, &graph, &reference)?;
        compare(
            "a type, tabulated",
            Bare(GeneralizedGammaFamily, |crm| Tabulated::new(Own(crm))),
            &graph,
            &reference,
        )?;
        compare(
            "a type, not tabulated",
            Bare(GeneralizedGammaFamily, |crm| Ok(Own(crm))),
            &graph,
            &reference,
        )?;

        let graph = graph_of(crm_mgg::Mgg::rapid(1.0, 1.0, 1.0)?, edges)?;
        let reference = fit(MggFamily, &graph)?;
        println!("mGG, {} edges: {:.2} s in closed form", graph.edge_count(), reference.1);
        let bare = |crm: crm_mgg::Mgg| from_ln_intensity(move |ln_w| crm.ln_rho_at_ln(ln_w));
        compare("from_ln_intensity", Bare(MggFamily, bare), &graph, &reference)?;
    }
    Ok(())
}

/// The seconds of what a sampler asks of a member: one likelihood, and one draw of the weights.
fn costs<F: Family>(family: &F, values: &[f64], classes: &[DegreeClass]) -> Outcome<[f64; 2]> {
    let ends: f64 =
        classes.iter().map(|class| f64::from(class.degree) * f64::from(class.count)).sum();
    let (u, mut rng) = ((2.0 * ends).sqrt(), generator());
    let mut ln_weights = vec![0.0; classes.iter().map(|class| class.count as usize).sum()];
    let mut times = Vec::new();
    for _ in 0..51 {
        let (crm, likelihood) = timed(|| {
            black_box(family.build(values)?.psi(u));
            let (crm, mut line) = (family.build(values)?, [Complex64::ZERO; 14]);
            for u in [u - 7.0, u, u + 7.0] {
                crm.add_ln_kappas(classes, u.into(), 0.0, &mut line[..1]);
                line[0] -= crm.psi(u);
            }
            (0..).zip(&mut line).for_each(|(k, term)| {
                *term -= crm.psi_complex(Complex64::new(u, 0.8 * f64::from(k)))
            });
            crm.add_ln_kappas(classes, u.into(), 0.8, black_box(&mut line));
            Ok::<_, Error>(crm)
        });
        let crm = crm?;
        let (drawn, weights) = timed(|| crm.draw_ln_weights(classes, u, &mut rng, &mut ln_weights));
        times.push(drawn.map(|()| [likelihood, weights])?);
    }
    Ok([0, 1].map(|k| median(times.iter().map(|time| time[k]))))
}

pub(crate) fn double_power_laws() -> Outcome {
    for (count, largest) in [(1000, 2e4_f64), (200, 5e6)] {
        // Every low degree, then ever sparser ones, with counts that fall as a power.
        let class = |k: u32| {
            let degree = k + largest.powf(f64::from(k) / f64::from(count)) as u32 - 1;
            DegreeClass { degree, count: 1 + 100_000 / k.pow(2) }
        };
        let classes: Vec<_> = (1..=count).map(class).collect();
        let mgg = costs(&MggFamily, &[1.0, 0.0, 1.0, 1.0, 100.0], &classes)?;
        println!(
            "{count} degrees up to {largest}: the mGG's likelihood takes {:.0} µs, its weights {:.0} µs",
            1e6 * mgg[0],
            1e6 * mgg[1]
        );
        for (name, [likelihood, weights]) in [
            ("generalized BFRY", costs(&GeneralizedBfryFamily, &[0.3, 1.6, 100.0, 1.0], &classes)?),
            ("beta prime", costs(&BetaPrimeFamily, &[0.3, 1.6, 0.01, 1.0], &classes)?),
        ] {
            println!(
                "  {name}: {:.1} and {:.1} times as long",
                likelihood / mgg[0],
                weights / mgg[1]
            );
        }
    }
    Ok(())
}
