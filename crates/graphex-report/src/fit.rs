//! One model's fit: making it, and all that can be had from it.

use crate::{
    analysis::{Analysis, CheckOptions},
    check::Target,
    data::Data,
    error::Result,
    folder::{
        chain_writer::Destination, claim::Claim, derived::Derived, files::Folder,
        stored_fit::StoredFit,
    },
    html::{degrees, page::Page, posterior, provenance, tables, weights},
    model::NamedModel,
    nodes::NodeRow,
    observer::Observer,
    options::Options,
    plot::Figure,
    sampling::PlannedFit,
    summary::{Kind, Summary},
    text,
    warning::{Warning, WarningKind},
};
use graphex_mcmc::Posterior;
use std::{borrow::Borrow, fmt, path::Path};

/// A model's posterior with its summary, from [`fit`] or [`open`](crate::open).
pub struct Fit {
    pub(crate) analysis: Analysis,
    pub(crate) notices: Vec<Warning>,
}

/// Fits a model, as `graphex fit` and `graphex species` do. Pass the data by value to have them freed
/// once the chains have run.
///
/// With [`Options::output`], draws stream to that folder, which then gets the summary and the
/// report. A cancelled call returns the draws so far, and writes no report.
///
/// # Errors
/// The options are not valid, the folder holds a result or cannot be written, or the sampler fails.
pub fn fit(
    data: impl Borrow<Data>,
    model: &NamedModel,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Fit> {
    let claim = options.claim(model, data.borrow().kind())?;
    let destination = claim.as_ref().map(|claim| Destination { claim, prepare: &|| Ok(()) });
    let stored = PlannedFit::new(data.borrow(), model, options)?.run(destination, observer)?;
    drop(data);
    Fit::conclude(stored, claim.as_ref(), options, observer)
}

impl Options {
    /// Refuses what [`fit`] would refuse of any data of this kind, so that they need not be read first.
    ///
    /// # Errors
    /// The options do not suit the model, or the folder holds a result that must not be replaced.
    pub fn check(&self, model: &NamedModel, kind: Kind) -> Result {
        self.claim(model, kind).map(drop)
    }

    fn claim(&self, model: &NamedModel, kind: Kind) -> Result<Option<Claim>> {
        kind.check_options(self)?;
        self.check_limits(false)?;
        model.check(kind.info().structure, self)?;
        let claim = self.output.as_ref().map(|path| Claim {
            folder: Folder::new(path),
            chains: self.chain_numbers(),
            shared: self.first_chain.is_some(),
            force: self.force,
        });
        claim.iter().try_for_each(|claim| claim.check(self.input.as_deref()))?;
        Ok(claim)
    }
}

impl Fit {
    pub(crate) fn new(analysis: Analysis) -> Self {
        Self { analysis, notices: Vec::new() }
    }

    /// Summarises a finished run, and writes the derived files of its folder.
    fn conclude(
        stored: StoredFit,
        claim: Option<&Claim>,
        options: &Options,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let is_alone = || claim.map_or(Ok(true), Claim::is_alone);
        let with_report = options.report && is_alone()?;
        let checking = CheckOptions::new(with_report.then_some(Target::Fitted), options, observer);
        let mut fit = Self::new(Analysis::new(stored, checking, 0));
        let Some(Claim { folder, .. }) = claim else { return Ok(fit) };
        if is_alone()? {
            fit.notices = fit.derive(folder, with_report && !observer.is_cancelled())?.publish()?;
        }
        // Asked again, because another job may have joined while the files were written.
        if !is_alone()? {
            folder.remove_derived()?;
            fit.notices.push(WarningKind::Shared.saying(format!(
                "other jobs share the folder: run `graphex report {}` when all have ended",
                folder.path().given().display()
            )));
        }
        Ok(fit)
    }

    /// The estimates, the diagnostics, the check and the warnings.
    pub fn summary(&self) -> &Summary {
        &self.analysis.summary
    }

    /// Warnings about the folder that the call wrote to, which are in no summary.
    pub fn notices(&self) -> &[Warning] {
        &self.notices
    }

    /// The draws.
    pub fn posterior(&self) -> &Posterior {
        &self.analysis.stored.posterior
    }

    /// The names of each draw's [values](graphex_mcmc::Draw::values).
    pub fn estimated(&self) -> &[&'static str] {
        &self.analysis.stored.spec.estimated
    }

    /// The names of each draw's [derived quantities](graphex_mcmc::Draw::derived).
    pub fn derived(&self) -> &[&'static str] {
        &self.analysis.stored.spec.derived
    }

    /// Every node that has a weight, in order of index.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeRow<'_>> {
        self.analysis.stored.data.nodes.with(self.posterior())
    }

    /// The text of `report.html`.
    pub fn report(&self) -> String {
        self.page().finish()
    }

    /// Every figure of the report, in its order.
    pub fn figures(&self) -> Vec<Figure> {
        self.page().figures
    }

    /// One figure as SVG, such as `"degrees"` or `"mgg-trace-beta"`.
    ///
    /// # Errors
    /// The report has no such figure. The message lists those it has.
    pub fn figure(&self, name: &str) -> Result<String> {
        self.page().into_figure(name)
    }

    /// Writes the whole folder that a fit with [`Options::output`] writes, and returns any
    /// [`notices`](Self::notices) about it. A [comparison's fit](crate::Comparison::fit) is saved as it
    /// is in the comparison's folder: with no summary or report, whose check is of other data.
    ///
    /// # Errors
    /// The folder holds a result and `force` is not set, or it cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, force: bool) -> Result<Vec<Warning>> {
        let (claim, stored) =
            (Claim::whole(Folder::new(folder.as_ref()), force), &self.analysis.stored);
        claim.check(None)?;
        let (staged, derived) = (stored.stage(&claim.folder)?, self.derive(&claim.folder, true)?);
        claim.take(&stored.manifest, staged)?;
        derived.publish()
    }

    pub(crate) fn derive(&self, folder: &Folder, with_report: bool) -> Result<Derived> {
        let mut derived = Derived::default();
        derived.tables(folder, &self.analysis.stored)?;
        if !self.summary().is_held_out {
            derived.summary(
                folder,
                self.summary(),
                with_report.then(|| self.report()).as_deref(),
            )?;
        }
        Ok(derived)
    }

    fn page(&self) -> Page {
        let (analysis, summary) = (&self.analysis, self.summary());
        let mut page = Page::new(&text::tables::heading(summary), &text::tables::lead(summary));
        page.verdict(&summary.verdict(), &summary.warnings);
        if let Some(section) = analysis.stored.kind().section(summary) {
            page.section(&section, &analysis.style);
        }
        let info = analysis.stored.info();
        page.heading(info.words.heading);
        degrees::distribution(&mut page, info, &analysis.stored.observed(), &[analysis]);
        tables::scores(&mut page, &[summary]);
        degrees::intensity(&mut page, &[analysis]);
        page.heading("Parameters");
        posterior::estimates(&mut page, analysis);
        weights::section(&mut page, &[analysis]);
        provenance::section(&mut page, &[summary]);
        page
    }
}

impl fmt::Debug for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fit").field("summary", self.summary()).finish_non_exhaustive()
    }
}
