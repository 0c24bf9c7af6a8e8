//! The section on the data, the settings and the priors.

use super::page::Page;
use crate::{
    kind::KindOption,
    model::{StoredFamily, StoredParameter},
    number::{counted, exact},
    options::{LoopsName, SamplerName},
    plot::markup::symbol,
    summary::{Settings, Source, Summary},
    text_table::{TextRow, TextTable},
    words::of_side,
};
use crm_core::Domain;
use graphex_io::{Preview, escape_controls};
use graphex_mcmc::Prior;

/// The summaries differ only in their models.
pub(crate) fn section(page: &mut Page, summaries: &[&Summary]) {
    let Some(summary) = summaries.first() else { return };
    let settings = &summary.settings;
    let sampler = match settings.sampler {
        SamplerName::Collapsed => "collapsed",
        SamplerName::Hmc => "Hamiltonian",
    };
    let loops = match settings.loops {
        LoopsName::Ignore => "ignored",
        LoopsName::Model => "modelled",
    };
    let thin = settings
        .thin
        .map_or(String::new(), |thin| format!(", {} per draw", counted(thin, "sweep")));
    let chains: Vec<_> = summary.chains.iter().map(|chain| chain.id.to_string()).collect();
    let loops = summary
        .input
        .shape
        .info()
        .takes(KindOption::ModelledLoops)
        .then(|| ("Loops", loops.into()));
    let run = [
        (
            "Sampler",
            format!(
                "{sampler}; {} warm-up steps and {} per chain{thin}",
                settings.warmup,
                counted(settings.draws, "draw")
            ),
        ),
        ("Chains", chains.join(", ")),
        ("Seed", summary.seed.to_string()),
        ("Program", format!("graphex {}", summary.program_version)),
    ];
    let entries = loops.into_iter().chain(run).map(|(term, text)| (term.to_owned(), text));
    let mut entries = entries.collect::<Vec<_>>();
    for summary in summaries {
        let priors = priors(&summary.family, &summary.settings);
        entries.push((format!("{} priors", summary.title), priors));
        for (ladder, &side) in
            summary.settings.ladders.iter().zip(summary.input.shape.info().structure.sides)
        {
            let rungs: Vec<_> = ladder.rungs.iter().map(|&rung| exact(rung)).collect();
            entries.push((of_side("Ladder", side), rungs.join(", ")));
        }
    }
    of_source(page, &summary.input.source, &entries);
}

/// The same section for any result: where its data came from, and then its `settings`.
pub(crate) fn of_source(page: &mut Page, source: &Source, settings: &[(String, String)]) {
    let data = [("Input", source.name.clone()), ("Read as", source.description.clone())];
    let largest = source.largest().map(|largest| ("Largest", largest));
    let data = data.into_iter().chain(largest).chain([("SHA-256", source.sha256.clone())]);
    let data: Vec<_> = data.map(|(term, text)| (term.to_owned(), text)).collect();
    page.heading("Data and settings");
    page.definitions(&[&data, settings].concat());
    first_rows(page, &source.preview);
}

fn first_rows(page: &mut Page, preview: &Preview) {
    if preview.is_empty() {
        return;
    }
    let header: Vec<_> =
        [""].into_iter().chain(preview.headings.iter().map(|text| &**text)).collect();
    let row = |(number, cells): (u32, &Vec<String>)| {
        TextRow::new(number.to_string(), cells.iter().map(|cell| escape_controls(cell)))
    };
    page.subheading("The first rows of the input, as they were understood");
    page.table(&TextTable::new(&header, (1..).zip(&preview.rows).map(row)));
}

/// Every parameter's prior, in one line.
pub(crate) fn priors(family: &StoredFamily, settings: &Settings) -> String {
    let is_joint = |name: &str, prior: &str| {
        matches!(prior.parse(), Ok(Prior::Improper))
            && family.parameter(name).is_some_and(|parameter| parameter.coefficient)
    };
    let (joint, own): (Vec<_>, Vec<_>) =
        settings.priors.iter().partition(|(name, prior)| is_joint(name, prior));
    let mut priors: Vec<_> =
        own.into_iter().map(|(name, prior)| describe(family, name, prior)).collect();
    priors.extend(
        (!joint.is_empty()).then(|| {
            format!("the family's joint prior on {}", counted(joint.len(), "coefficient"))
        }),
    );
    priors.join("; ")
}

fn describe(family: &StoredFamily, name: &str, prior: &str) -> String {
    let symbol = symbol(name);
    let domain = family.parameter(name).and_then(StoredParameter::domain);
    match (prior.parse(), domain) {
        (Ok(Prior::Fixed(_)), _) => format!("{symbol} = {prior}"),
        (Ok(Prior::Uniform { .. }), _) => format!("{symbol} ~ {prior}"),
        (_, Some(Domain::BelowOne)) => format!("1 − {symbol} ~ {prior}"),
        _ => format!("{symbol} ~ {prior}"),
    }
}
