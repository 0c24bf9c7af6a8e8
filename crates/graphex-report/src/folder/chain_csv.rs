//! `chain-K.csv`: a chain's draws, under comments that tie it to its fit.

use super::{
    files::Folder, manifest::Manifest, names::draws_name, path::FixedPath, staging::Staged,
    version::check_version,
};
use crate::{
    error::Result,
    model::ModelSpec,
    number::{exp_text, ln_of_text},
    options::SamplerName,
};
use graphex_mcmc::Draw;
use std::io::{BufRead, BufReader};

/// The names of [`numbers`].
pub(super) fn names(spec: &ModelSpec) -> impl Iterator<Item = &'static str> {
    spec.estimated.iter().chain(&spec.derived).copied().chain(["w_star", "w_sum"])
}

pub(super) fn numbers(draw: &Draw) -> impl Iterator<Item = f64> {
    draw.values.iter().chain(&draw.derived).copied().chain([draw.w_star, draw.w_sum])
}

fn columns(manifest: &Manifest, spec: &ModelSpec) -> Vec<String> {
    let mut columns = vec!["lp__", "sweeps__", "failures__"];
    if manifest.settings.sampler == SamplerName::Hmc {
        columns.extend(["accept_weights__", "accept_indices__", "accept_parameters__"]);
    }
    columns.extend(names(spec));
    let traced = (1..=manifest.traced.len()).map(|k| format!("w.{k}"));
    columns.into_iter().map(String::from).chain(traced).collect()
}

/// The chain's file with these draws, to which more rows may be appended.
pub(super) fn stage(
    folder: &Folder,
    manifest: &Manifest,
    spec: &ModelSpec,
    chain: usize,
    draws: &[Draw],
) -> Result<Staged> {
    let Manifest { format_version, program_version, fit_id, seed, settings, .. } = manifest;
    folder.stage(&draws_name(chain), |output| {
        writeln!(
            output,
            "# format_version = {format_version}\n# program_version = {program_version}\n\
             # fit_id = {fit_id}\n# id = {chain}\n# model = {}\n# seed = {seed}\n\
             # num_warmup = {}\n# num_samples = {}\n# save_warmup = 0\n{}",
            settings.model,
            settings.warmup,
            settings.draws,
            columns(manifest, spec).join(",")
        )?;
        draws.iter().try_for_each(|draw| output.write_all(row(draw).as_bytes()))
    })
}

pub(super) fn row(draw: &Draw) -> String {
    let mut cells = vec![format!("{:?},{},{}", draw.ln_density, draw.sweeps, draw.failures)];
    cells.extend(
        draw.acceptance.into_iter().flatten().chain(numbers(draw)).map(|x| format!("{x:?}")),
    );
    cells.extend(draw.ln_weights.iter().map(|&ln| exp_text(ln, None)));
    cells.join(",") + "\n"
}

/// The draws in whole lines. A last line without its end was torn, and is left out.
pub(super) fn read(
    path: &FixedPath,
    manifest: &Manifest,
    spec: &ModelSpec,
    chain: usize,
) -> Result<Vec<Draw>> {
    let unreadable = path.cannot("read");
    let mut input = BufReader::new(path.open()?);
    let columns = columns(manifest, spec);
    let (mut comments, mut has_header, mut draws) = (Vec::new(), false, Vec::new());
    let mut bytes = Vec::new();
    for number in 1_u64.. {
        bytes.clear();
        input.read_until(b'\n', &mut bytes).map_err(&unreadable)?;
        if bytes.pop() != Some(b'\n') {
            break;
        }
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_end();
        let damaged = |reason| path.unusable(format_args!("line {number}: {reason}"));
        if line.is_empty() || line.starts_with('#') {
            comments.push(line.to_owned());
        } else if has_header {
            draws.push(parse_row(line, &columns, spec).map_err(damaged)?);
        } else {
            check_comments(path, &comments, manifest, chain)?;
            if line != columns.join(",") {
                return Err(damaged("the columns are not those of this fit".into()));
            }
            has_header = true;
        }
    }
    if draws.len() > manifest.settings.draws {
        let reason =
            format!("it has {} draws, and the fit made {}", draws.len(), manifest.settings.draws);
        return Err(path.unusable(reason));
    }
    Ok(draws)
}

fn check_comments(
    path: &FixedPath,
    comments: &[String],
    manifest: &Manifest,
    chain: usize,
) -> Result {
    let value = |key: &str| {
        let prefix = format!("# {key} = ");
        let found = comments.iter().find_map(|line| line.strip_prefix(&prefix));
        found.ok_or_else(|| path.unusable(format_args!("it has no `{key}` comment")))
    };
    check_version(path, value("format_version")?.parse().map_err(|e| path.unusable(e))?)?;
    if value("fit_id")? != manifest.fit_id {
        return Err(path.unusable("its data, seed or settings are not those in fit.json"));
    }
    match value("id")? {
        id if id == chain.to_string() => Ok(()),
        id => Err(path.unusable(format_args!("it is a renamed copy of chain {id}"))),
    }
}

fn parse_row(line: &str, columns: &[String], spec: &ModelSpec) -> Result<Draw, String> {
    let cells: Vec<_> = line.split(',').collect();
    if cells.len() != columns.len() {
        return Err(format!("{} values for {} columns", cells.len(), columns.len()));
    }
    let (mut draw, mut acceptance) = (Draw::default(), Vec::new());
    for (name, cell) in columns.iter().zip(cells) {
        let invalid = || format!("{cell:?} is not a value of {name}");
        let finite = || cell.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(invalid);
        match name.as_str() {
            "lp__" => draw.ln_density = cell.parse().map_err(|_| invalid())?,
            "sweeps__" => draw.sweeps = cell.parse().map_err(|_| invalid())?,
            "failures__" => draw.failures = cell.parse().map_err(|_| invalid())?,
            "w_star" => draw.w_star = finite()?,
            "w_sum" => draw.w_sum = finite()?,
            _ if name.starts_with("w.") => {
                draw.ln_weights.push(ln_of_text(cell).ok_or_else(invalid)?)
            }
            _ if name.ends_with("__") => acceptance.push(finite()?),
            _ => draw.values.push(finite()?),
        }
    }
    draw.derived = draw.values.split_off(spec.estimated.len());
    draw.acceptance = acceptance.try_into().ok();
    Ok(draw)
}
