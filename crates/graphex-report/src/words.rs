//! How tables, figures and verdicts speak of a kind of data and of its sides.

/// The words for one kind of data. Each example is for a network, and then for species counts.
pub(crate) struct Words {
    /// The data: "network", "sample".
    pub noun: &'static str,
    /// One simulated data set: "predictive graph", "predictive sample".
    pub replicate: &'static str,
    /// What is counted: "nodes", "species".
    pub things: &'static str,
    /// What each of those has: "degree", "frequency".
    pub count: &'static str,
    /// The plural of `count`.
    pub counts: &'static str,
    /// All that the predictive check looks at.
    pub checked: &'static str,
    /// The file name of the figure of counts.
    pub figure: &'static str,
    /// That figure's heading.
    pub heading: &'static str,
    /// What the quantities in the table of estimates mean, besides a family's own parameters.
    pub legend: &'static str,
    /// The same for a family's expected counts.
    pub counts_legend: &'static str,
    /// A sentence for the intensity's figure, if its points are not on the scale of its curve.
    pub intensity_note: Option<&'static str>,
}

/// `sigma` on side 1 is `sigma_1`.
pub(crate) fn on_side(name: &str, side: Option<u8>) -> String {
    side.map_or(name.into(), |side| format!("{name}_{side}"))
}

/// "Intensity" on side 1 is "Intensity, side 1".
pub(crate) fn of_side(title: &str, side: Option<u8>) -> String {
    side.map_or(title.into(), |side| format!("{title}, side {side}"))
}
