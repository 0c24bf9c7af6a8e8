//! Running a comparison's fits.

use super::{
    design::{Design, claims, options_of, seed_of},
    result::Comparison,
    split::{FittedSplit, no_model},
};
use crate::{
    analysis::CheckOptions,
    data::Data,
    error::{Error, Result},
    folder::{
        chain_writer::Destination,
        claim::Claim,
        experiment::{Experiment, Parts},
        files::Folder,
    },
    observer::Observer,
    options::Options,
    sampling::PlannedFit,
};
use indexmap::IndexMap;
use std::{
    borrow::Borrow,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

/// Fits each model to a p-sample and scores it on the rest, as `graphex compare` does. Pass the data
/// by value to have them freed once the chains have run.
///
/// With [`Options::output`], draws stream to that folder, which then gets the summary and the report.
/// A cancelled call returns the fits so far, and writes neither.
///
/// # Errors
/// The design or the options are not valid, a side has no edges, the folder holds a result or cannot
/// be written, or no model can be fitted.
pub fn compare(
    data: impl Borrow<Data>,
    design: &Design,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Comparison> {
    let root = options.output.as_ref().map(Folder::new);
    let splits = sample(data.borrow(), root.as_ref(), design, options, observer)?;
    drop(data);
    let checking = CheckOptions::new(None, options, observer);
    let mut comparison = Comparison::new(splits, &design.models, checking)?;
    if let Some(root) = root.filter(|_| !observer.is_cancelled()) {
        comparison.notices = comparison.derive(&root)?.publish()?;
    }
    Ok(comparison)
}

fn sample(
    data: &Data,
    root: Option<&Folder>,
    design: &Design,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Vec<FittedSplit>> {
    design.check(options, data.kind())?;
    if data.graph().is_none_or(|graph| graph.edge_count() == 0) {
        return Err(graphex_mcmc::Error::EmptyGraph.into());
    }
    // Every fit is planned before the first replaces anything, and then again in its turn.
    for index in 0..design.splits {
        let (train, _) = divide(data, design, options, index)?;
        for model in &design.models {
            PlannedFit::new(&train, model, &options_of(model, options, index))?;
        }
    }
    let mut splits = Vec::new();
    for index in (0..design.splits).take_while(|&index| index == 0 || !observer.is_cancelled()) {
        let (train, experiment) = divide(data, design, options, index)?;
        let folder = root.map(|root| root.split(index));
        let mut split = FittedSplit { experiment, folder, fits: IndexMap::new() };
        let room = root
            .iter()
            .filter(|_| index == 0)
            .flat_map(|root| claims(root, &design.parts(), options.force));
        fit_models(
            &mut split,
            index,
            &train,
            &room.collect::<Vec<_>>(),
            design,
            options,
            observer,
        )?;
        splits.push(split);
    }
    Ok(splits)
}

/// A split's training side, and its experiment.
fn divide(
    data: &Data,
    design: &Design,
    options: &Options,
    index: usize,
) -> Result<(Data, Experiment)> {
    let (p, seed) = (design.p, seed_of(options.seed, index));
    let [train, test] = data.split(p, seed)?;
    for (side, data) in [("training", &train), ("test", &test)] {
        if data.graph().is_none_or(|graph| graph.edge_count() == 0) {
            return Err(Error::EmptySide { side, p });
        }
    }
    let parts = Parts { splits: if index == 0 { design.splits } else { 1 }, ..design.parts() };
    let mut counts = test.observations.degrees().into_iter().map(|side| side.counts().to_vec());
    let experiment = Experiment {
        format_version: data.kind().info().format_version.max(parts.format_version()),
        p,
        seed,
        input: data.source().clone(),
        parts,
        test_degrees: counts.next().unwrap_or_default(),
        test_degrees_2: counts.next(),
        failures: IndexMap::new(),
    };
    Ok((train, experiment))
}

/// The folders of `room` are cleared when the first chain has started, and not before.
fn fit_models(
    split: &mut FittedSplit,
    index: usize,
    train: &Data,
    room: &[Claim],
    design: &Design,
    options: &Options,
    observer: &dyn Observer,
) -> Result {
    let FittedSplit { experiment, folder, fits } = split;
    let begun = AtomicBool::new(false);
    for model in design.models.iter().take_while(|_| !observer.is_cancelled()) {
        let prepare = || match folder.as_ref().filter(|_| !begun.swap(true, Relaxed)) {
            Some(folder) => {
                let staged = experiment.stage(folder)?;
                room.iter().try_for_each(Claim::make_room)?;
                staged.replace()
            }
            None => Ok(()),
        };
        let claim = folder.as_ref().map(|folder| Claim {
            chains: options.chain_numbers(),
            ..Claim::whole(folder.part(model.name()), options.force)
        });
        let destination = claim.as_ref().map(|claim| Destination { claim, prepare: &prepare });
        match PlannedFit::new(train, model, &options_of(model, options, index))?
            .run(destination, observer)
        {
            // A fit in a folder is read back in its turn, so that memory holds one at a time.
            Ok(stored) => {
                fits.insert(model.name().into(), folder.is_none().then_some(stored));
            }
            Err(Error::Sampler(cause)) => {
                experiment.failures.insert(model.name().into(), cause.to_string());
                if let Some(folder) = folder.as_ref().filter(|_| index > 0 || begun.load(Relaxed)) {
                    experiment.stage(folder)?.replace()?;
                }
            }
            Err(error) => return Err(error),
        }
    }
    match index {
        0 if experiment.failures.len() == design.models.len() => {
            Err(no_model(&experiment.failures))
        }
        0 if fits.is_empty() && !begun.into_inner() => Err(Error::Cancelled),
        _ => Ok(()),
    }
}
