//! The kinds of data, and how each is spoken of.

/// A kind of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A graph.
    Network,
    /// A network whose edges join two sets of nodes, each with a CRM of its own.
    TwoMode,
    /// How often each species was seen.
    Species,
}

pub(crate) struct Words {
    pub noun: &'static str,
    /// One simulated data set.
    pub replicate: &'static str,
    /// What is counted, in the plural; and what each has, in the singular and the plural.
    pub things: &'static str,
    pub count: &'static str,
    pub counts: &'static str,
    /// All that the check looks at.
    pub checked: &'static str,
    /// The name and the heading of the figure of counts.
    pub figure: &'static str,
    pub heading: &'static str,
    /// What the quantities of the table mean, beside a family's own.
    pub legend: &'static str,
    /// The same for a family's expected counts.
    pub counts_legend: &'static str,
}

const NETWORK: Words = Words {
    noun: "network",
    replicate: "predictive graph",
    things: "nodes",
    count: "degree",
    counts: "degrees",
    checked: "size and degrees",
    figure: "degrees",
    heading: "Degree distribution",
    legend: "w* is the total weight of the atoms that are not nodes.",
    counts_legend: "Numbers of nodes by degree are expected ones, and their degrees count repeated edges.",
};

const TWO_MODE: Words = Words {
    legend: "A subscript is a side. w* is the total weight of its atoms that are not nodes.",
    ..NETWORK
};

const SPECIES: Words = Words {
    noun: "sample",
    replicate: "predictive sample",
    things: "species",
    count: "frequency",
    counts: "frequencies",
    checked: "species and frequencies",
    figure: "spectrum",
    heading: "Frequency spectrum",
    legend: "The coverage is the share of the population that belongs to the species seen. The rest is \
             the chance that the next item is of a new species.",
    counts_legend: "Numbers of species by frequency are expected ones.",
};

impl Kind {
    pub(crate) fn words(self) -> &'static Words {
        match self {
            Self::Network => &NETWORK,
            Self::TwoMode => &TWO_MODE,
            Self::Species => &SPECIES,
        }
    }

    /// One entry for each CRM of a model: its side, if there are two.
    pub(crate) fn sides(self) -> &'static [Option<u8>] {
        if self == Self::TwoMode { &[Some(1), Some(2)] } else { &[None] }
    }
}

/// `sigma` on side 1 is `sigma_1`.
pub(crate) fn on_side(name: &str, side: Option<u8>) -> String {
    side.map_or(name.into(), |side| format!("{name}_{side}"))
}

/// "Intensity" on side 1 is "Intensity, side 1".
pub(crate) fn of_side(title: &str, side: Option<u8>) -> String {
    side.map_or(title.into(), |side| format!("{title}, side {side}"))
}

/// The title of a statistic of a predictive check, and whether it is a count.
pub(crate) fn statistic(name: &str) -> (String, bool) {
    let sided = [1, 2]
        .into_iter()
        .find_map(|side| Some((name.strip_suffix(&format!("_{side}"))?, Some(side))));
    let (name, side) = sided.unwrap_or((name, None));
    let (title, is_count) = match name {
        "degree_one" => ("share of degree one", false),
        "singletons" => ("share seen once", false),
        "max_degree" => ("largest degree", true),
        "max_frequency" => ("largest frequency", true),
        "ks" => ("reweighted KS distance", false),
        other => (other, true),
    };
    (side.map_or(title.into(), |side| format!("{title} (side {side})")), is_count)
}
