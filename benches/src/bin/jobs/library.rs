//! Jobs that call the libraries.

use crate::{
    Outcome, flickr_sized,
    pass::{generator, median, pass, timed, worst},
    simulated,
};
use crm_mgg::{Mgg, MggFamily};
use graphex::{Graph, Node, Simulator};
use graphex_io::{Reader, Writer};
use graphex_mcmc::{Hmc, Model, Observer, Posterior, Sampler};
use rand::seq::SliceRandom;
use std::{ops::ControlFlow, sync::Mutex, time::Instant};

/// The time at the end of each step.
#[derive(Default)]
struct Clock(Mutex<Vec<Instant>>);

impl Observer for Clock {
    fn on_progress(&self, _: usize, _: usize, _: usize) -> ControlFlow<()> {
        self.0.lock().expect("no panic under the lock").push(Instant::now());
        ControlFlow::Continue(())
    }
}

/// The mean milliseconds of a sweep in the second half of warm-up, and of one that makes a draw.
fn sweep_times(
    run: impl Fn(&Sampler) -> Result<Posterior, graphex_mcmc::Error>,
) -> Outcome<[f64; 2]> {
    let clock = Clock::default();
    run(&Sampler::new(1).chains(1).threads(1).thin(1).observer(&clock))?;
    let times = clock.0.into_inner()?;
    Ok([(99, 199), (199, 699)]
        .map(|(a, b)| 1e3 * (times[b] - times[a]).as_secs_f64() / (b - a) as f64))
}

/// A two-mode sweep against a one-mode sweep of as many edges, with light tails and with hubs.
pub(crate) fn sweeps() -> Outcome {
    for (beta, c, eta) in [(1.0, 2.0, 600.0), (0.01, 0.01, 2e4)] {
        // Two sides of mass W/√2 have the W² edges of one side of mass W.
        let (graph, side) = (simulated(beta, c, eta)?, Mgg::rapid(beta, c, eta / 2_f64.sqrt())?);
        let network = Simulator::new().two_mode(&side, &side, 2.0, &mut generator())?.network;
        let model = Model::two_mode(MggFamily, MggFamily);
        let one = sweep_times(|sampler| sampler.run(&Model::new(MggFamily), &graph))?;
        let two = sweep_times(|sampler| sampler.run_two_mode(&model, &network))?;
        let edges = [&graph, network.graph()].map(|graph| graph.edge_count() as f64);
        println!("({beta}, {c}, {eta}): {} edges in one mode, {} in two", edges[0], edges[1]);
        for (k, name) in ["a sweep", "a sweep and its draw"].into_iter().enumerate() {
            let ratio = (two[k] / edges[1]) / (one[k] / edges[0]);
            println!(
                "    {name}: {:.2} ms and {:.2} ms, {ratio:.2} times per edge",
                one[k], two[k]
            );
        }
    }
    Ok(())
}

fn least_ess(posterior: &Posterior) -> f64 {
    let sizes = ["beta", "c", "eta"]
        .map(|name| posterior.summary(name).and_then(|summary| summary.ess_bulk));
    worst(sizes.map(|size| size.unwrap_or(f64::NAN)), f64::min)
}

pub(crate) fn synthetic() -> Outcome {
    let (graph, model) = (simulated(1.0, 2.0, 130.0)?, Model::new(MggFamily));
    let mut rates = Vec::new();
    for seed in 1..=5 {
        let (posterior, seconds) = timed(|| Sampler::new(seed).run(&model, &graph));
        rates.push(least_ess(&posterior?) / seconds);
    }
    let rate = median(rates);
    println!("(1, 2, 130), collapsed: {rate:.0} effective draws per second, median of 5 seeds");
    let sampler = Sampler::new(1).chains(2).warmup(1000).draws(1000).thin(50);
    let (posterior, seconds) = timed(|| sampler.run_hmc(&model, &graph, Hmc::default()));
    let ess = least_ess(&posterior?);
    println!(
        "the paper's sampler: {ess:.1} effective draws in {seconds:.0} s, {:.2} ms an iteration",
        seconds / 100.0
    );
    println!("ratio: {:.0}", rate * seconds / ess);
    Ok(())
}

pub(crate) fn simulate() -> Outcome {
    let graph = simulated(1.0, 8.0, 800.0)?;
    let ratios = (0..5)
        .map(|_| (timed(|| simulated(1.0, 8.0, 800.0).is_ok()).1, pass(&graph)))
        .collect::<Vec<_>>();
    let (seconds, passes) =
        (median(ratios.iter().map(|run| run.0)), median(ratios.iter().map(|run| run.0 / run.1)));
    println!(
        "(1, 8, 800), {} nodes, {} edges: {seconds:.2} s = {passes:.1} passes",
        graph.node_count(),
        graph.edge_count()
    );
    Ok(())
}

pub(crate) fn read() -> Outcome {
    let graph = flickr_sized(1.0)?;
    let mut sorted = Vec::new();
    Writer::new(&graph).write_edge_list(&mut sorted)?;
    let (mut names, mut edges): (Vec<_>, _) =
        ((0..graph.node_count()).collect(), graph.edges().to_vec());
    names.shuffle(&mut generator());
    edges.shuffle(&mut generator());
    let shuffled = |stem: &str| {
        let line =
            |[a, b]: &[Node; 2]| format!("{stem}{} {stem}{}\n", names[a.index()], names[b.index()]);
        edges.iter().map(line).collect::<String>().into_bytes()
    };
    let others = [
        ("ids and rows shuffled", ""),
        ("short text labels, shuffled", "u"),
        ("long text labels, shuffled", "ENSG0000"),
    ];
    let others = others.into_iter().map(|(name, stem)| (name, shuffled(stem)));
    for (name, text) in [("sorted", sorted)].into_iter().chain(others) {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, &text)?;
        let mut times = Vec::new();
        for _ in 0..5 {
            let (network, seconds) = timed(|| Reader::new().read_path(&file));
            times.push(network.map(|_| seconds)?);
        }
        let (seconds, megabytes) = (median(times), text.len() as f64 / 1e6);
        println!(
            "{megabytes:.0} MB, {name}: {:.0} MB/s = {:.1} passes",
            megabytes / seconds,
            seconds / pass(&graph)
        );
    }
    Ok(())
}

fn speed_up(graph: &Graph, sampler: &Sampler) -> Outcome<f64> {
    let mut ratios = Vec::new();
    for _ in 0..3 {
        let [(one, slow), (two, fast)] = [1, 2].map(|threads| {
            timed(|| sampler.clone().threads(threads).run(&Model::new(MggFamily), graph))
        });
        if one? != two? {
            return Err("the draws depend on the number of threads".into());
        }
        ratios.push(slow / fast);
    }
    Ok(median(ratios))
}

pub(crate) fn threads() -> Outcome {
    let graph = flickr_sized(0.25)?;
    let alone = pass(&graph);
    let together = std::thread::scope(|scope| {
        scope.spawn(|| pass(&graph));
        pass(&graph)
    });
    println!("two passes at once, which bounds any speed-up: {:.2}", 2.0 * alone / together);
    for (chains, draws) in [(1, 300), (2, 100)] {
        let sampler = Sampler::new(1).chains(chains).warmup(40).draws(draws).thin(1);
        println!(
            "{} edges, {chains} chain(s): {:.2}",
            graph.edge_count(),
            speed_up(&graph, &sampler)?
        );
    }
    Ok(())
}
