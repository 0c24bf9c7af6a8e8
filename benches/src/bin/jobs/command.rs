//! Jobs that run `graphex` as a user would. Peak memory is read from `/proc`, so needs Linux.

use crate::{
    Outcome, baseline, data_path, flickr_sized,
    pass::{generator, timed, worst},
};
use graphex_io::{SpeciesReader, Writer};
use rand_distr::{Binomial, Distribution};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Duration,
};
use tempfile::NamedTempFile;

pub(crate) struct Fit {
    pub seconds: f64,
    pub megabytes: f64,
    pub summary: serde_json::Value,
}

impl Fit {
    /// The least bulk effective sample size of the mGG's β, c and η.
    fn ess(&self) -> Outcome<f64> {
        let of = |name| self.summary["parameters"][name]["ess_bulk"].as_f64().ok_or("no bulk ESS");
        Ok(of("beta")?.min(of("c")?).min(of("eta")?))
    }

    /// The worst diagnostics among the quantities that it reports.
    fn diagnostics(&self) -> String {
        let figures = |key| {
            let estimates =
                self.summary["parameters"].as_object().into_iter().flat_map(|all| all.values());
            estimates.map(move |estimate| estimate[key].as_f64().unwrap_or(f64::NAN))
        };
        format!(
            "    least bulk ESS {:.0}, least tail ESS {:.0}, largest R-hat {:.3}, warnings {}",
            worst(figures("ess_bulk"), f64::min),
            worst(figures("ess_tail"), f64::min),
            worst(figures("rhat"), f64::max),
            self.summary["warnings"]
        )
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024e-6)
}

pub(crate) fn today() -> Outcome<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("graphex"))
}

/// Runs a subcommand that fits, on two threads.
pub(crate) fn run(binary: &Path, subcommand: &str, file: &Path, flags: &[&str]) -> Outcome<Fit> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(binary);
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

/// Fits a graph, and prints the figures.
fn fit(binary: &Path, file: &Path, flags: &[&str]) -> Outcome<Fit> {
    let fit = run(binary, "fit", file, flags)?;
    let Fit { seconds, megabytes, .. } = fit;
    println!(
        "{} {flags:?}: {seconds:.1} s, {megabytes:.0} MB\n{}",
        binary.display(),
        fit.diagnostics()
    );
    Ok(fit)
}

fn against_baseline(file: &Path) -> Outcome {
    let (old, new) = (fit(baseline::binary()?, file, &[])?, fit(&today()?, file, &[])?);
    let (before, now, time) = (old.ess()?, new.ess()?, new.seconds / old.seconds);
    println!(
        "{:.1} times the released ESS of β, c and η a second: {now:.0} against {before:.0}, in {time:.2} of the time and {:.2} of the memory",
        now / before / time,
        new.megabytes / old.megabytes
    );
    Ok(())
}

/// The factor by which these flags change the time of a fit.
fn effect_of(flags: &[&str], file: &Path) -> Outcome<f64> {
    let default = fit(&today()?, file, &[])?;
    Ok(fit(&today()?, file, flags)?.seconds / default.seconds)
}

fn flickr_sized_file(share: f64) -> Outcome<NamedTempFile> {
    let (graph, file) = (flickr_sized(share)?, NamedTempFile::new()?);
    println!("{} nodes, {} edges", graph.node_count(), graph.edge_count());
    Writer::new(&graph).write_edge_list(&file)?;
    Ok(file)
}

pub(crate) fn douban() -> Outcome {
    against_baseline(&data_path("Douban.txt")?)
}

pub(crate) fn cnr() -> Outcome {
    against_baseline(&data_path("more/cnr-2000.txt.gz")?)
}

pub(crate) fn flickr() -> Outcome {
    against_baseline(flickr_sized_file(1.0)?.path())
}

pub(crate) fn flexible() -> Outcome {
    let ratio = effect_of(&["--model", "flexible"], &data_path("Douban.txt")?)?;
    println!("the flexible model: {ratio:.2} times the mGG's time");
    Ok(())
}

/// A spectrum of a hundredth of the items of another.
fn hundredth_of(whole: &Path) -> Outcome<NamedTempFile> {
    let (mut rng, mut thinned) = (generator(), BTreeMap::new());
    for (frequency, species) in SpeciesReader::new().spectrum(true).read_path(whole)?.spectrum {
        let kept = Binomial::new(frequency, 0.01)?.sample_iter(&mut rng).take(species as usize);
        kept.filter(|&count| count > 0)
            .for_each(|count| *thinned.entry(count).or_insert(0_u64) += 1);
    }
    let sample = NamedTempFile::new()?;
    std::fs::write(&sample, thinned.iter().map(|(m, n)| format!("{m} {n}\n")).collect::<String>())?;
    Ok(sample)
}

/// A forecast of BCI beside one model's fit; then one of Twitter beside one of a hundredth of its items.
pub(crate) fn forecast() -> Outcome {
    let (bci, twitter) =
        (data_path("species/BCI.spectrum")?, data_path("species/Twitter.spectrum")?);
    let forecast = |file: &Path| run(&today()?, "forecast", file, &["--spectrum"]);
    let flexible = run(&today()?, "species", &bci, &["--spectrum", "--model", "flexible"])?;
    let pairs = [
        ("BCI, over its flexible fit", forecast(&bci)?, flexible),
        (
            "Twitter, over a hundredth of it",
            forecast(&twitter)?,
            forecast(hundredth_of(&twitter)?.path())?,
        ),
    ];
    for (name, Fit { seconds, megabytes, .. }, base) in pairs {
        println!(
            "{name}: {seconds:.1} s, {megabytes:.0} MB; {:.1} times the time and {:.2} times the memory",
            seconds / base.seconds,
            megabytes / base.megabytes
        );
    }
    Ok(())
}

/// Twitter's spectrum, and a sample of a hundredth of its items.
pub(crate) fn species() -> Outcome {
    let whole = data_path("species/Twitter.spectrum")?;
    let sample = hundredth_of(&whole)?;
    for model in ["mgg", "ggp", "flexible"] {
        let [small, large] = [sample.path(), &whole]
            .map(|file| run(&today()?, "species", file, &["--spectrum", "--model", model]));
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

/// Left alone, the smaller graph might take more sweeps for a draw, which would flatter the ratio.
pub(crate) fn scaling() -> Outcome {
    let fit = |share| fit(&today()?, flickr_sized_file(share)?.path(), &["--thin", "1"]);
    let (small, large) = (fit(0.1)?, fit(1.0)?);
    println!(
        "ten times the edges: {:.1} times the time, {:.1} times the memory",
        large.seconds / small.seconds,
        large.megabytes / small.megabytes
    );
    Ok(())
}

pub(crate) fn report() -> Outcome {
    for file in [&data_path("Douban.txt")?, flickr_sized_file(0.1)?.path()] {
        println!(
            "with the report: {:.2} times the time",
            effect_of(&["--no-report"], file)?.recip()
        );
    }
    Ok(())
}
