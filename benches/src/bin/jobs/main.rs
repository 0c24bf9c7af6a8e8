//! Whole jobs, timed against baselines in the same run.
//!
//! ```text
//! cargo build --release && target/release/jobs [--baseline BINARY] [JOB]...
//! ```
//! With no names it runs every job. Those on public data need their folder in `GRAPHEX_DATA`.
//! Fits are run beside the released command, which is built from git unless `--baseline` names it.

mod baseline;
mod command;
mod communities;
mod custom;
mod library;
mod pass;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Job = fn() -> Outcome;

const JOBS: [(&str, Job); 20] = [
    ("sweeps", library::sweeps),
    ("synthetic", library::synthetic),
    ("simulate", library::simulate),
    ("read", library::read),
    ("threads", library::threads),
    ("custom", custom::fits),
    ("double-power-laws", custom::double_power_laws),
    ("communities", communities::against_a_fit),
    ("many-communities", communities::many),
    ("community-scaling", communities::scaling),
    ("heaviest", command::heaviest),
    ("double-power-law-fits", command::double_power_laws),
    ("douban", command::douban),
    ("cnr", command::cnr),
    ("flickr", command::flickr),
    ("flexible", command::flexible),
    ("species", command::species),
    ("forecast", command::forecast),
    ("scaling", command::scaling),
    ("report", command::report),
];

fn main() -> Outcome {
    let (mut arguments, mut asked) = (std::env::args().skip(1), Vec::new());
    while let Some(argument) = arguments.next() {
        if argument == "--baseline" {
            baseline::set(&arguments.next().ok_or("--baseline needs the path of a binary")?)?;
        } else {
            asked.push(argument);
        }
    }
    if let Some(unknown) = asked.iter().find(|name| JOBS.iter().all(|(job, _)| job != name)) {
        return Err(
            format!("no job `{unknown}`: the jobs are {:?}", JOBS.map(|(name, _)| name)).into()
        );
    }
    for (name, job) in JOBS
        .into_iter()
        .filter(|(name, _)| asked.is_empty() || asked.iter().any(|asked| asked == name))
    {
        println!("== {name}");
        job()?;
    }
    Ok(())
}

fn data_path(file: &str) -> Outcome<std::path::PathBuf> {
    let folder = std::env::var_os("GRAPHEX_DATA")
        .ok_or_else(|| format!("set GRAPHEX_DATA to the folder that holds {file}"))?;
    Ok(std::path::Path::new(&folder).join(file))
}

/// A graph of Flickr's size at `share` = 1, with edges in proportion to `share`.
fn flickr_sized(share: f64) -> Outcome<graphex::Graph> {
    simulated(0.01, 0.01, 1e5 * share.sqrt())
}

fn simulated(beta: f64, c: f64, eta: f64) -> Outcome<graphex::Graph> {
    Ok(graphex::simulate(&crm_mgg::Mgg::rapid(beta, c, eta)?, &mut pass::generator())?.graph)
}
