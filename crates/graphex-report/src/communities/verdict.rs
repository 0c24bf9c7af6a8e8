//! The findings in plain words.

use super::text::{TRANSITIVITY, communities};
use crate::{
    kind::Statistic,
    number::{counted, grouped},
    summary::{CommunitySummary, Finding, Kind, Tone},
};
use graphex_communities::{Community, Evidence};

/// Above this R-hat, the chains are said to differ on a parameter.
const DIFFERENT: f64 = 1.1;

impl CommunitySummary {
    /// Whether there are communities, how many, and how far to trust them, in plain words.
    pub fn verdict(&self) -> Vec<Finding> {
        let incomplete = (!self.complete).then(|| {
            let detail = "It was stopped, so some chains are short or missing.";
            Finding::new(Tone::Bad, "The run is incomplete.", detail)
        });
        let is_divided = self.communities.len() > 1 || self.evidence.found;
        let findings = [
            incomplete,
            Some(self.existence()),
            self.number(),
            is_divided.then(|| self.stability()),
            self.prediction(),
            self.adequacy(),
            self.parameters_differ(),
        ];
        findings.into_iter().flatten().collect()
    }

    fn existence(&self) -> Finding {
        if self.k.or(self.max_k) == Some(1) {
            let detail = "That is the model with no communities, so none were looked for.";
            return Finding::new(Tone::Neutral, "One community was asked for.", detail);
        }
        let ratio = match self.evidence.ln_ratio / std::f64::consts::LN_10 {
            digits @ 6.0.. => format!("10^{digits:.0}"),
            digits @ 1.0.. => grouped(10_f64.powf(digits) as u64),
            digits => format!("{:.2}", 10_f64.powf(digits)),
        };
        let test = format!(
            "A test held out {}, and they were {ratio} times as likely with communities as with degrees alone",
            counted(self.evidence.edges, "edge")
        );
        if self.evidence.found {
            return Finding::new(Tone::Good, "The network has communities.", test + ".");
        }
        let (tone, shown) = match self.k {
            Some(_) => (
                Tone::Bad,
                "Or the number asked for does not suit it. Those that are listed may well be noise.",
            ),
            None => (Tone::Neutral, "All nodes are listed as one community."),
        };
        let least = Evidence::LEAST_RATIO;
        let detail = format!(
            "{test}; it takes {least} to show them. The network has none, or too few edges to tell. {shown}"
        );
        Finding::new(tone, "No communities were found.", detail)
    }

    fn number(&self) -> Option<Finding> {
        let count = self.communities.len();
        if let Some(asked) = self.k {
            let detail = "The chains emptied the others, or did not agree on any member for them.";
            let headline =
                format!("Members were found for {count} of the {} asked for.", communities(asked));
            return (count < asked).then(|| Finding::new(Tone::Neutral, headline, detail));
        }
        let cap = self.max_k.filter(|_| self.evidence.found)?;
        Some(if self.met_cap {
            let detail = format!(
                "The chains used nearly all of it, and {count} have members. A higher cap, max-k, may find \
                 more, and predict links better."
            );
            Finding::new(
                Tone::Bad,
                format!("The number of communities met its cap of {cap}."),
                detail,
            )
        } else {
            let detail = "A learnt number is the finest that the edges support, and may split the groups that \
                          you know. Fix the number, k, to get fewer.";
            Finding::new(
                Tone::Neutral,
                format!("The number of communities is {count}, within the cap of {cap}."),
                detail,
            )
        })
    }

    fn stability(&self) -> Finding {
        let Some(agreement) = self.agreement else {
            let detail = "Another start may give other communities; run several chains to see.";
            return Finding::new(
                Tone::Bad,
                "One chain cannot show which communities are stable.",
                detail,
            );
        };
        let mean =
            format!("The {} chains have a mean agreement of {agreement:.2} out of 1", self.chains);
        if !self.evidence.found {
            let detail = format!("{mean}, but chains can agree on the clusters of a random graph.");
            return Finding::new(Tone::Neutral, "No community counts as stable.", detail);
        }
        let rule = format!("{mean}, and a community is stable from {}.", Community::STABLE);
        let unstable = self.communities.iter().filter(|row| row.stable == Some(false));
        let mut unstable: Vec<_> = unstable.map(|row| row.community.to_string()).collect();
        let (all, stable) = (self.communities.len(), self.communities.len() - unstable.len());
        if unstable.is_empty() {
            return Finding::new(Tone::Good, "The chains agree on every community.", rule);
        }
        if unstable.len() > 12 {
            unstable.splice(10.., [format!("and {} more", unstable.len() - 10)]);
        }
        let tone = if 2 * stable >= all { Tone::Neutral } else { Tone::Bad };
        let detail = format!(
            "{rule} Chains stay in different modes, so another seed may redraw the others: {}.",
            unstable.join(", ")
        );
        Finding::new(
            tone,
            format!("The chains agree on {stable} of the {}.", communities(all)),
            detail,
        )
    }

    fn prediction(&self) -> Option<Finding> {
        let holdout = self.holdout?;
        let rival = holdout.degree_product.auc.max(holdout.resource_allocation.auc);
        let (tone, than) = match holdout.model.auc > rival {
            true => (Tone::Good, "better than by"),
            false => (Tone::Neutral, "no better than by one of"),
        };
        let detail = format!(
            "On {}, the AUC is {:.3}, against {rival:.3} for the better of the degree product and resource \
             allocation.",
            counted(holdout.edges, "edge"),
            holdout.model.auc
        );
        Some(Finding::new(
            tone,
            format!("Removed edges are ranked {than} the usual scores."),
            detail,
        ))
    }

    fn adequacy(&self) -> Option<Finding> {
        let predictive = self.predictive.as_ref()?;
        let misfits = &predictive.check.as_ref()?.misfits;
        let graphs = counted(predictive.drawn(), "predictive graph");
        if misfits.is_empty() {
            let detail = format!("Every statistic is within the 95% band of {graphs}.");
            return Some(Finding::new(
                Tone::Good,
                "The model passes its predictive check.",
                detail,
            ));
        }
        let statistics = Kind::Network.info().statistics;
        let title = |key: &String| {
            statistics
                .iter()
                .find(|s| s.key() == *key)
                .map_or(TRANSITIVITY.into(), Statistic::title)
        };
        let detail = format!(
            "Outside the 95% band of {graphs}: {}. The communities can still describe the network, but \
             graphs simulated from the model will differ from it in these ways.",
            Vec::from_iter(misfits.iter().map(title)).join(", ")
        );
        Some(Finding::new(Tone::Bad, "The model does not reproduce the whole network.", detail))
    }

    fn parameters_differ(&self) -> Option<Finding> {
        let differ =
            self.parameters.iter().filter(|(_, e)| e.rhat.is_none_or(|rhat| rhat > DIFFERENT));
        let names: Vec<_> = differ.map(|(name, _)| name.as_str()).collect();
        let detail = format!(
            "R-hat is above {DIFFERENT}, or undefined, for {}. It says nothing of the communities themselves.",
            names.join(", ")
        );
        (!names.is_empty())
            .then(|| Finding::new(Tone::Neutral, "Some parameters' intervals are rough.", detail))
    }
}
