//! The statistics that a predictive check can report. Each kind of data lists its own.

use crate::words::on_side;
use graphex_mcmc::{Band, Check};

/// One row of a predictive check.
#[derive(Clone, Copy)]
pub(crate) struct Statistic {
    name: &'static str,
    title: &'static str,
    side: Option<u8>,
    /// Which of the kind's observed distributions it is of.
    pub distribution: usize,
    pub measure: Measure,
}

/// A number that describes a distribution of degrees or frequencies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Nodes,
    Edges,
    ShareOfOnes,
    Largest,
    /// The reweighted Kolmogorov–Smirnov distance from the mean prediction.
    Distance,
}

impl Statistic {
    pub(super) const NODES: Self = Self::new("nodes", "nodes", Measure::Nodes);
    pub(super) const EDGES: Self = Self::new("edges", "edges", Measure::Edges);
    pub(super) const DEGREE_ONE: Self =
        Self::new("degree_one", "share of degree one", Measure::ShareOfOnes);
    pub(super) const MAX_DEGREE: Self = Self::new("max_degree", "largest degree", Measure::Largest);
    pub(super) const KS: Self = Self::new("ks", "reweighted KS distance", Measure::Distance);

    /// A statistic of the first distribution. `name` is its key in the JSON.
    pub(super) const fn new(name: &'static str, title: &'static str, measure: Measure) -> Self {
        Self { name, title, side: None, distribution: 0, measure }
    }

    /// The same statistic of another distribution, counted from 0.
    pub(super) const fn of(self, distribution: usize) -> Self {
        Self { distribution, ..self }
    }

    /// The same statistic of side 1 or side 2.
    pub(super) const fn on(self, side: u8) -> Self {
        Self { side: Some(side), ..self.of(side as usize - 1) }
    }

    pub(crate) fn key(&self) -> String {
        on_side(self.name, self.side)
    }

    pub(crate) fn title(&self) -> String {
        self.side.map_or(self.title.into(), |side| format!("{} (side {side})", self.title))
    }
}

impl Measure {
    pub(crate) fn is_count(self) -> bool {
        matches!(self, Self::Nodes | Self::Edges | Self::Largest)
    }

    /// Its band in a check, and whether it fails.
    pub(crate) fn in_check(self, check: &Check) -> (Band, bool) {
        let (band, name) = match self {
            Self::Nodes => (check.nodes, "nodes"),
            Self::Edges => (check.edges, "edges"),
            Self::ShareOfOnes => (check.degree_one, "degree_one"),
            Self::Largest => (check.max_degree, "max_degree"),
            Self::Distance => (check.ks, "ks"),
        };
        (band, check.misfits().contains(&name))
    }
}
