//! What can be asked of a search for communities.

use crate::{
    error::{Error, Result},
    folder::{claim::Claim, files::Folder, stored_communities::table_names},
    model::NamedModel,
    options::{Options, SamplerName},
    summary::Kind,
};
use graphex_communities::{Link, Number};
use graphex_io::Argument;
use std::path::PathBuf;

/// The options of [`communities`](crate::communities). Start from [`new`](Self::new), and set the
/// fields that differ.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CommunityOptions {
    /// Those of a fit, but with 100 warm-up steps and 100 draws. The Hamiltonian sampler, `first_chain`,
    /// `trace` and `further` do not apply. The check has 100 graphs, or 40 above 100,000 edges.
    pub run: Options,
    /// The number of communities, from 1 to 10,000; by default it is learnt.
    pub k: Option<usize>,
    /// The cap on a learnt number; 50 by default.
    pub max_k: Option<usize>,
    /// A fraction of the edges to remove in a second fit, to measure how well they are predicted.
    pub holdout: Option<f64>,
    /// The labels of pairs whose chance of a link goes in `scores.csv`.
    pub score: Option<Vec<[String; 2]>>,
    /// Or a UTF-8 file that has such a pair in each row, parted by a comma, a tab, a semicolon or spaces.
    /// It may have a header; if that names the columns `source` and `target`, they are the ones read.
    pub score_file: Option<PathBuf>,
    /// How many of the likeliest absent links go in `top-links.csv`; at most 100,000.
    pub top_links: Option<usize>,
}

impl CommunityOptions {
    /// The name of the model of the degrees that front ends use by default. Networks with communities
    /// are often dense, which the GGP allows and the mGG does not.
    pub const DEFAULT_MODEL: &str = "ggp";

    /// The command's defaults, with no folder.
    pub fn new(seed: u64) -> Self {
        let run = Options { warmup: 100, draws: 100, ..Options::new(seed) };
        Self {
            run,
            k: None,
            max_k: None,
            holdout: None,
            score: None,
            score_file: None,
            top_links: None,
        }
    }

    /// Refuses what [`communities`](crate::communities) would refuse of any network, so that it need
    /// not be read first.
    ///
    /// # Errors
    /// An option is not valid, or the folder holds a file that must not be replaced.
    pub fn check(&self, model: &NamedModel) -> Result {
        self.claim(model).map(drop)
    }

    pub(super) fn number(&self) -> Number {
        self.k.map(Number::Fixed).or(self.max_k.map(Number::AtMost)).unwrap_or_default()
    }

    pub(super) fn claim(&self, model: &NamedModel) -> Result<Option<Claim>> {
        self.check_values()?;
        Options { output: None, ..self.run.clone() }.check(model, Kind::Network)?;
        let Some(path) = &self.run.output else { return Ok(None) };
        let claim = Claim::whole(Folder::new(path), self.run.force);
        for input in [&self.run.input, &self.score_file] {
            claim.check(input.as_deref())?;
        }
        if let Some(path) = &self.score_file {
            path.metadata().map_err(Error::file("read", path))?;
        }
        let scores = self.score.is_some() || self.score_file.is_some();
        claim.check_names(table_names(scores, self.top_links.is_some()))?;
        Ok(Some(claim))
    }

    fn check_values(&self) -> Result {
        let run = &self.run;
        let of_a_fit = [
            (run.sampler == SamplerName::Hmc, Argument::text("sampler", "hmc")),
            (run.first_chain.is_some(), Argument::named("first-chain")),
            (!run.trace.is_empty(), Argument::named("trace")),
            (!run.further.is_empty(), Argument::named("further")),
        ];
        if let Some((_, option)) = of_a_fit.into_iter().find(|option| option.0) {
            return Err(Error::Usage(format!("{option} does not apply to communities")));
        }
        for (name, value, most) in [
            ("k", self.k, Number::LIMIT),
            ("max-k", self.max_k, Number::LIMIT),
            ("top-links", self.top_links, Link::LIMIT),
        ] {
            if let Some(value) = value.filter(|value| !(1..=most).contains(value)) {
                let rule = format!("it must be from 1 to {most}");
                return Err(Error::option(Argument::number(name, value), rule));
            }
        }
        if let Some(fraction) = self.holdout.filter(|&part| !(part > 0.0 && part < 1.0)) {
            let rule = "it must be strictly between 0 and 1";
            return Err(Error::option(Argument::number("holdout", fraction), rule));
        }
        if self.k.is_some() && self.max_k.is_some() {
            let [fixed, cap] = ["k", "max-k"].map(Argument::named);
            return Err(Error::Usage(format!("{fixed} fixes the number, so it can have no {cap}")));
        }
        if self.score.is_some() && self.score_file.is_some() {
            return Err(Error::usage(
                "give the pairs to score as a list or as a file, not as both",
            ));
        }
        Ok(())
    }
}
