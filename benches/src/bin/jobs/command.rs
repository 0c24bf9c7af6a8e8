//! Jobs that run `graphex fit` as a user would. Peak memory is read from `/proc`, so needs Linux.

use crate::{
    Outcome, douban_path, flickr_sized,
    pass::{pass, timed},
};
use graphex_io::{Reader, Writer};
use std::{
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

struct Fit {
    seconds: f64,
    megabytes: f64,
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024e-6)
}

/// Runs a default fit on two threads, and prints it in passes of `graph`.
fn fit(file: &Path, graph: &graphex::Graph, flags: &[&str]) -> Outcome<Fit> {
    let (folder, before) = (tempfile::tempdir()?, pass(graph));
    let mut command = Command::new(std::env::current_exe()?.with_file_name("graphex"));
    command
        .arg("fit")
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
    let (megabytes, passes) = (megabytes?, 2.0 * seconds / (before + pass(graph)));
    let summary: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("fit/summary.json"))?)?;
    let figures = |key: &str| {
        ["beta", "c", "eta"]
            .map(|name| summary["parameters"][name][key].as_f64().unwrap_or(f64::NAN))
    };
    println!(
        "{} nodes, {} edges {flags:?}: {seconds:.1} s = {passes:.0} passes, {megabytes:.0} MB",
        graph.node_count(),
        graph.edge_count()
    );
    println!(
        "    bulk ESS {:.0?}, R-hat {:.3?}, warnings {}",
        figures("ess_bulk"),
        figures("rhat"),
        summary["warnings"]
    );
    Ok(Fit { seconds, megabytes })
}

pub(crate) fn douban() -> Outcome {
    let file = douban_path()?;
    let graph = Reader::new().read_path(&file)?.graph;
    let (with, without) = (fit(&file, &graph, &[])?, fit(&file, &graph, &["--no-report"])?);
    println!("with the report: {:.2} times the time", with.seconds / without.seconds);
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
    let (with, without) = (fit_flickr_sized(0.1, &[])?, fit_flickr_sized(0.1, &["--no-report"])?);
    println!("with the report: {:.2} times the time", with.seconds / without.seconds);
    Ok(())
}
