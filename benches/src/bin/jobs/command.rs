//! Jobs that run `graphex` as a user would. Peak memory is read from `/proc`, so needs Linux.

use crate::{
    Outcome, douban_path, flickr_sized,
    pass::{generator, pass, timed},
};
use graphex_io::{Reader, SpeciesReader, Writer};
use rand_distr::{Binomial, Distribution};
use std::{
    collections::BTreeMap,
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

struct Fit {
    seconds: f64,
    megabytes: f64,
    summary: serde_json::Value,
}

impl Fit {
    /// The worst diagnostics among the quantities that it reports.
    fn diagnostics(&self) -> String {
        let figures = |key| {
            let estimates =
                self.summary["parameters"].as_object().into_iter().flat_map(|all| all.values());
            estimates.map(move |estimate| estimate[key].as_f64().unwrap_or(f64::NAN))
        };
        format!(
            "    least bulk ESS {:.0}, largest R-hat {:.3}, warnings {}",
            figures("ess_bulk").fold(f64::NAN, f64::min),
            figures("rhat").fold(f64::NAN, f64::max),
            self.summary["warnings"]
        )
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024e-6)
}

/// Runs a subcommand that fits, on two threads.
fn run(subcommand: &str, file: &Path, flags: &[&str]) -> Outcome<Fit> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(std::env::current_exe()?.with_file_name("graphex"));
    command
        .arg(subcommand)
        .arg(file)
        .arg("-o")
        .arg(folder.path().join("fit"))
        .args(["--seed", "1", "--threads", "2"])
        .args(flags);
    let (megabytes, seconds) = timed(|| -> Outcome<f64> {
        let (mut child, mut peak) = (command.stdout(Stdio::null()).spawn()?, f64::NAN);
        while child.try_wait()?.is_none() {
            peak = peak_megabytes(child.id()).unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(20));
        }
        if child.wait()?.success() { Ok(peak) } else { Err("the fit failed".into()) }
    });
    let megabytes = megabytes?;
    let summary = serde_json::from_slice(&std::fs::read(folder.path().join("fit/summary.json"))?)?;
    Ok(Fit { seconds, megabytes, summary })
}

/// Fits a graph, and prints the time in passes of it.
fn fit(file: &Path, graph: &graphex::Graph, flags: &[&str]) -> Outcome<Fit> {
    let (before, fit) = (pass(graph), run("fit", file, flags)?);
    let Fit { seconds, megabytes, .. } = fit;
    println!(
        "{} nodes, {} edges {flags:?}: {seconds:.1} s = {:.0} passes, {megabytes:.0} MB\n{}",
        graph.node_count(),
        graph.edge_count(),
        2.0 * seconds / (before + pass(graph)),
        fit.diagnostics()
    );
    Ok(fit)
}

fn fit_douban(flags: &[&str]) -> Outcome<Fit> {
    let file = douban_path()?;
    fit(&file, &Reader::new().read_path(&file)?.graph, flags)
}

/// The factor by which these flags change the time of a fit.
fn effect_of(flags: &[&str], fit: impl Fn(&[&str]) -> Outcome<Fit>) -> Outcome<f64> {
    let default = fit(&[])?;
    Ok(fit(flags)?.seconds / default.seconds)
}

fn cost_of_report(fit: impl Fn(&[&str]) -> Outcome<Fit>) -> Outcome {
    println!("with the report: {:.2} times the time", effect_of(&["--no-report"], fit)?.recip());
    Ok(())
}

pub(crate) fn douban() -> Outcome {
    cost_of_report(fit_douban)
}

pub(crate) fn flexible() -> Outcome {
    let ratio = effect_of(&["--model", "flexible"], fit_douban)?;
    println!("the flexible model: {ratio:.2} times the mGG's time");
    Ok(())
}

/// Twitter's spectrum, and a sample of a hundredth of its items.
pub(crate) fn species() -> Outcome {
    let whole = douban_path()?.with_file_name("species/Twitter.spectrum");
    let (mut rng, mut thinned) = (generator(), BTreeMap::new());
    for (frequency, species) in SpeciesReader::new().spectrum(true).read_path(&whole)?.spectrum {
        let kept = Binomial::new(frequency, 0.01)?.sample_iter(&mut rng).take(species as usize);
        kept.filter(|&count| count > 0)
            .for_each(|count| *thinned.entry(count).or_insert(0_u64) += 1);
    }
    let sample = tempfile::NamedTempFile::new()?;
    std::fs::write(&sample, thinned.iter().map(|(m, n)| format!("{m} {n}\n")).collect::<String>())?;
    for model in ["mgg", "ggp", "flexible"] {
        let [small, large] = [sample.path(), &whole]
            .map(|file| run("species", file, &["--spectrum", "--model", model]));
        let (small, large) = (small?, large?);
        println!(
            "{model}, {} items: {:.1} s, {:.0} MB; {:.1} times the time and {:.2} times the memory of {} items\n{}",
            large.summary["input"]["items"],
            large.seconds,
            large.megabytes,
            large.seconds / small.seconds,
            large.megabytes / small.megabytes,
            small.summary["input"]["items"],
            large.diagnostics()
        );
    }
    Ok(())
}

fn fit_flickr_sized(share: f64, flags: &[&str]) -> Outcome<Fit> {
    let (graph, file) = (flickr_sized(share)?, tempfile::NamedTempFile::new()?);
    Writer::new(&graph).write_edge_list(&file)?;
    fit(file.path(), &graph, flags)
}

pub(crate) fn scaling() -> Outcome {
    let (small, large) = (fit_flickr_sized(0.1, &[])?, fit_flickr_sized(1.0, &[])?);
    println!(
        "ten times the edges: {:.1} times the time, {:.1} times the memory",
        large.seconds / small.seconds,
        large.megabytes / small.megabytes
    );
    Ok(())
}

pub(crate) fn report() -> Outcome {
    cost_of_report(|flags| fit_flickr_sized(0.1, flags))
}
