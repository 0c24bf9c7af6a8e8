//! Stored results, opened and summarised again.

use crate::{
    analysis::{Analysis, CheckOptions},
    check::Target,
    communities::CommunityFit,
    comparison::Comparison,
    error::{Error, Result},
    fit::Fit,
    folder::{derived::earlier_summary, files::Folder, merge},
    forecast::SpeciesForecast,
    model::NamedModel,
    observer::Observer,
    options::{MAX_FURTHER, PredictiveOptions, check_further},
    summary::Kind,
    warning::Warning,
};
use graphex_io::Argument;
use serde::{Serialize, Serializer};
use std::{fmt, path::Path};

/// The options of [`open`] and [`report`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// Models of your own that the folders may hold. One that is not given opens too, with no new
    /// predictive check.
    pub models: Vec<NamedModel>,
    /// The size of the predictive check.
    pub predictive: PredictiveOptions,
    /// As [`Options::further`](crate::Options::further); by default as in the fit.
    pub further: Vec<u64>,
    /// The number of threads, which changes no result; by default one per core.
    pub threads: Option<usize>,
}

/// What a folder holds. It serialises and displays as its summary.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// One model's fit.
    Fit(Box<Fit>),
    /// A comparison of models.
    Comparison(Box<Comparison>),
    /// A network's communities.
    Communities(Box<CommunityFit>),
    /// A forecast of new species.
    Forecast(Box<SpeciesForecast>),
}

impl Outcome {
    /// The warnings of its summary.
    pub fn warnings(&self) -> &[Warning] {
        match self {
            Self::Fit(fit) => &fit.summary().warnings,
            Self::Comparison(comparison) => &comparison.summary().warnings,
            Self::Communities(found) => &found.summary().warnings,
            Self::Forecast(forecast) => &forecast.summary().warnings,
        }
    }

    /// Warnings about the folder that the call wrote to.
    pub fn notices(&self) -> &[Warning] {
        match self {
            Self::Fit(fit) => fit.notices(),
            Self::Comparison(comparison) => comparison.notices(),
            Self::Communities(found) => found.notices(),
            Self::Forecast(_) => &[],
        }
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Fit(fit) => fit.summary().serialize(to),
            Self::Comparison(comparison) => comparison.summary().serialize(to),
            Self::Communities(found) => found.summary().serialize(to),
            Self::Forecast(forecast) => forecast.summary().serialize(to),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fit(fit) => fit.summary().fmt(f),
            Self::Comparison(comparison) => comparison.summary().fmt(f),
            Self::Communities(found) => found.summary().fmt(f),
            Self::Forecast(forecast) => forecast.summary().fmt(f),
        }
    }
}

/// Reads the folder of a fit, a comparison, a forecast or a search for communities, or merges those of
/// one fit's jobs. It writes nothing.
///
/// # Errors
/// A folder is damaged, of a newer format or of another fit, or the options are not valid.
pub fn open(
    folders: &[impl AsRef<Path>],
    options: &ReportOptions,
    observer: &dyn Observer,
) -> Result<Outcome> {
    reopen(&listed(folders), Writing::Nothing, options, observer)
}

/// As [`open`], and writes the derived files again in the first folder, as `graphex report` does.
/// With `output` it makes that a whole folder instead, with copies of the chains.
///
/// # Errors
/// As [`open`]; or `output` holds draws that would be lost, or cannot be written; or the call is
/// cancelled, and then nothing is written.
pub fn report(
    folders: &[impl AsRef<Path>],
    output: Option<&Path>,
    options: &ReportOptions,
    observer: &dyn Observer,
) -> Result<Outcome> {
    let output = output.map(Folder::new);
    reopen(
        &listed(folders),
        output.as_ref().map_or(Writing::InPlace, Writing::To),
        options,
        observer,
    )
}

fn listed(paths: &[impl AsRef<Path>]) -> Vec<Folder> {
    paths.iter().map(|path| Folder::new(path.as_ref())).collect()
}

#[derive(Clone, Copy)]
enum Writing<'a> {
    Nothing,
    InPlace,
    To(&'a Folder),
}

fn reopen(
    folders: &[Folder],
    writing: Writing<'_>,
    options: &ReportOptions,
    observer: &dyn Observer,
) -> Result<Outcome> {
    let (first, others) =
        folders.split_first().ok_or_else(|| Error::usage("no folder is given"))?;
    let comparison = folders.iter().find(|folder| folder.is_comparison());
    options.predictive.check(comparison.is_some())?;
    check_further(&options.further, MAX_FURTHER)?;
    options
        .threads
        .into_iter()
        .fold(graphex_mcmc::Sampler::new(0), graphex_mcmc::Sampler::threads)
        .check(0)?;
    let checking = CheckOptions {
        target: Some(Target::Fitted),
        predictive: options.predictive,
        further: &options.further,
        threads: options.threads,
        observer,
        earlier: &earlier_summary(first),
    };
    let writes = || match writing {
        Writing::Nothing => Ok(false),
        _ if observer.is_cancelled() => Err(Error::Cancelled),
        _ => Ok(true),
    };
    // Only a fit's folders can be merged or copied.
    let check_alone = |folder: &Folder, what: &str| {
        let output = match writing {
            Writing::To(_) => format!(", without {}", Argument::named("output")),
            _ if others.is_empty() => return Ok(()),
            _ => String::new(),
        };
        let path = folder.path().given().display();
        Err(Error::Usage(format!("{path} is {what}: give it alone{output}")))
    };
    if let Some(folder) = folders.iter().find(|folder| folder.is_forecast()) {
        check_alone(folder, "a forecast")?;
        if options.predictive.ask_for_a_check() {
            return Err(Error::usage(
                "a forecast has no predictive check, and takes no options for one",
            ));
        }
        let forecast = SpeciesForecast::open(folder, &options.further, observer)?;
        if writes()? {
            forecast.derive(folder)?.publish()?;
        }
        return Ok(Outcome::Forecast(Box::new(forecast)));
    }
    if let Some(folder) = comparison {
        check_alone(folder, "a comparison")?;
        Kind::Network.check_predictions(options.predictive, &options.further)?;
        let mut comparison = Comparison::open(folder, &options.models, checking)?;
        if writes()? {
            comparison.notices = comparison.derive(folder)?.publish()?;
        }
        return Ok(Outcome::Comparison(Box::new(comparison)));
    }
    if let Some(folder) = folders.iter().find(|folder| folder.has_communities()) {
        check_alone(folder, "a search for communities")?;
        CommunityFit::refuse_predictions(&options.predictive, &options.further)?;
        let mut found = CommunityFit::open(folder, options.threads, observer)?;
        if writes()? {
            found.notices = found.derive(folder, true)?.publish()?;
        }
        return Ok(Outcome::Communities(Box::new(found)));
    }
    let (stored, origins) = merge::read(first, others, &options.models)?;
    stored.manifest.input.shape.kind().check_predictions(options.predictive, &options.further)?;
    let output = if let Writing::To(output) = writing { Some(output) } else { None };
    output.iter().try_for_each(|output| merge::check_output(&stored, output))?;
    let mut fit = Fit::new(Analysis::new(stored, checking, 0));
    if writes()? {
        let derived = fit.derive(output.unwrap_or(first), true)?;
        output.iter().try_for_each(|output| merge::copy(&fit.analysis.stored, &origins, output))?;
        fit.notices = derived.publish()?;
    }
    Ok(Outcome::Fit(Box::new(fit)))
}
