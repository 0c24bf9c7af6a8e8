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
    /// One diagnostic of every quantity that it reports.
    fn figures(&self, key: &str) -> impl Iterator<Item = f64> {
        let estimates =
            self.summary["parameters"].as_object().into_iter().flat_map(|all| all.values());
        estimates.map(move |estimate| estimate[key].as_f64().unwrap_or(f64::NAN))
    }

    fn tail_ess(&self) -> f64 {
        worst(self.figures("ess_tail"), f64::min)
    }

    /// The worst diagnostics among those quantities.
    fn diagnostics(&self) -> String {
        format!(
            "    least bulk ESS {:.0}, least tail ESS {:.0}, largest R-hat {:.3}, warnings {}",
            worst(self.figures("ess_bulk"), f64::min),
            self.tail_ess(),
            worst(self.figures("rhat"), f64::max),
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

/// Runs a subcommand that fits, on two threads. The seed is 1 unless the flags give another.
pub(crate) fn run(binary: &Path, subcommand: &str, file: &Path, flags: &[&str]) -> Outcome<Fit> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(binary);
    command
        .arg(subcommand)
        .arg(file)
        .arg("-o")
        .arg(folder.path().join("fit"))
        .args(["--threads", "2"])
        .args(if flags.contains(&"--seed") { &[][..] } else { &["--seed", "1"] })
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
    let (before, now, time) = (old.tail_ess(), new.tail_ess(), new.seconds / old.seconds);
    println!(
        "{:.2} times the released tail ESS a second: {now:.0} against {before:.0}, in {time:.2} of the time and {:.2} of the memory",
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

/// Default fits of the example at several seeds, since their time depends on how warm-up goes.
pub(crate) fn double_power_laws() -> Outcome {
    let example =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/graphex-cli/examples/network.txt");
    let binaries = [baseline::binary()?, &today()?];
    for model in ["bfry", "betaprime"] {
        let mut fits = [Vec::new(), Vec::new()];
        for seed in (1..=8).map(|seed| seed.to_string()) {
            for (binary, fits) in binaries.iter().zip(&mut fits) {
                fits.push(run(binary, "fit", &example, &["--model", model, "--seed", &seed])?);
            }
        }
        let seconds =
            fits.each_ref().map(|fits| fits.iter().map(|fit| fit.seconds).sum::<f64>() / 8.0);
        println!("{model}: {:.1} times faster than the release", seconds[0] / seconds[1]);
        for ((name, fits), seconds) in ["released", "today"].iter().zip(&fits).zip(seconds) {
            let sizes: Vec<_> = fits.iter().map(Fit::tail_ess).collect();
            println!("    {name}: {seconds:.1} s a fit, least tail ESS {sizes:.0?}");
        }
    }
    Ok(())
}

/// The program `heaviest` on the released libraries, and on today's.
pub(crate) fn heaviest() -> Outcome {
    let times = |binary: PathBuf| -> Outcome<Vec<(String, f64)>> {
        let output = String::from_utf8(Command::new(binary).output()?.stdout)?;
        let lines = output.lines().filter_map(|line| line.split_once(' '));
        lines.map(|(name, time)| Ok((name.into(), time.parse()?))).collect()
    };
    let (old, new) = (times(baseline::heaviest()?)?, times(today()?.with_file_name("heaviest"))?);
    for ((name, before), (_, now)) in old.iter().zip(new) {
        println!("{name}: {now:.0} µs, {:.1} times faster than the release", before / now);
    }
    Ok(())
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
