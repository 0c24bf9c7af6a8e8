//! The report's tables, with their notes.

use super::page::Page;
use crate::{
    kind::{Kind, of_side},
    model::outline::Entry,
    number::{counted, decimals, exact, grouped},
    options::{LoopsName, SamplerName},
    plot::markup::symbol,
    summary::{Summary, table},
};
use crm_core::Domain;

pub(crate) fn parameters(page: &mut Page, summary: &Summary) {
    page.table(&table::estimates(summary));
    let shape = &summary.input.shape;
    let mut notes = vec![shape.words().legend.to_owned()];
    notes.extend(summary.outline.reports_counts().then(|| shape.words().counts_legend.into()));
    notes.extend(table::coefficients_note(summary));
    page.note(&notes.join(" "));
    page.table(&table::diagnostics(summary));
    let mut note = "R-hat is rank-normalised and split, and should be at most 1.01. ESS is the effective \
                    sample size, and should be at least 400. MCSE is the Monte Carlo standard error."
        .to_owned();
    if shape.network().is_some() {
        note += &format!(
            " The multivariate Gelman–Rubin value, over the parameters and all nodes, is {}; it can be \
             near 1 while a parameter has not converged.",
            decimals(summary.multivariate_gelman_rubin, 3)
        );
    }
    page.note(&note);
}

pub(crate) fn scores(page: &mut Page, summaries: &[&Summary]) {
    let mut shown = None;
    for summary in summaries {
        let (Some(predictive), Some(scores)) = (&summary.predictive, table::scores(summary)) else {
            continue;
        };
        let mut title = format!(
            "{}: {}",
            summary.title,
            counted(predictive.drawn(), summary.input.shape.words().replicate)
        );
        if predictive.over_limit > 0 {
            title += &format!(
                ", and {} over the limit of {} edges",
                predictive.over_limit,
                grouped(predictive.max_edges.unwrap_or_default())
            );
        }
        page.subheading(&title);
        page.table(&scores);
        shown = Some(summary.input.shape.words());
    }
    if let Some(words) = shown {
        page.note(&format!(
            "A check fails if the observed value is outside the central 95% of the {}s; the KS distance, \
             from their mean {}, fails only above it. Among several checks, a true model will now and \
             then fail one narrowly.",
            words.replicate,
            words.figure[1].to_lowercase()
        ));
    }
}

/// The summaries differ only in their models.
pub(crate) fn provenance(page: &mut Page, summaries: &[&Summary]) {
    let Some(summary) = summaries.first() else { return };
    let (settings, source) = (&summary.settings, &summary.input.source);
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
    let entries = [
        ("Input", source.name.clone()),
        ("Read as", source.description.clone()),
        ("SHA-256", source.sha256.clone()),
        ("Loops", loops.into()),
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
    let mut entries = entries.map(|(term, text)| (term.to_owned(), text)).to_vec();
    entries.retain(|(term, _)| term != "Loops" || summary.input.shape.kind() == Kind::Network);
    for summary in summaries {
        let is_joint = |name: &str, prior: &str| {
            prior == "improper"
                && summary.outline.entry(name).is_some_and(|entry| entry.coefficient)
        };
        let (joint, own): (Vec<_>, Vec<_>) =
            summary.settings.priors.iter().partition(|(name, prior)| is_joint(name, prior));
        let mut priors: Vec<_> =
            own.into_iter().map(|(name, prior)| describe(summary, name, prior)).collect();
        priors.extend((!joint.is_empty()).then(|| {
            format!("the family's joint prior on {}", counted(joint.len(), "coefficient"))
        }));
        entries.push((format!("{} priors", summary.title), priors.join("; ")));
        for (ladder, &side) in
            summary.settings.ladders.iter().zip(summary.input.shape.kind().sides())
        {
            let rungs: Vec<_> = ladder.rungs.iter().map(|&rung| exact(rung)).collect();
            entries.push((of_side("Ladder", side), rungs.join(", ")));
        }
    }
    page.heading("Data and settings");
    page.definitions(&entries);
}

fn describe(summary: &Summary, name: &str, prior: &str) -> String {
    let symbol = symbol(name);
    match name {
        _ if prior.parse::<f64>().is_ok() => format!("{symbol} = {prior}"),
        _ if summary.outline.entry(name).and_then(Entry::domain) == Some(Domain::BelowOne)
            && !prior.starts_with("uniform") =>
        {
            format!("1 − {symbol} ~ {prior}")
        }
        _ => format!("{symbol} ~ {prior}"),
    }
}

impl Summary {
    /// The verdict and the tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = Page::new(&table::heading(self), &table::lead(self));
        page.verdict(&self.verdict(), &self.warnings);
        if !self.parameters.is_empty() {
            parameters(&mut page, self);
        }
        [table::new_species(self), table::intensity(self)]
            .iter()
            .flatten()
            .for_each(|table| page.table(table));
        scores(&mut page, &[self]);
        page.fragment()
    }
}
