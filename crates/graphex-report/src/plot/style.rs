//! Colours and dashes.

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
pub(super) const PALETTE: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; 6] = ["none", "5 3", "9 2", "1.5 2", "6 2 1.5 2", "3 3"];

pub(super) fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// Those but black, and then some of Paul Tol's, as communities are often many.
pub(super) fn community_colour(index: usize) -> &'static str {
    const MORE: [&str; 6] = ["#882255", "#999933", "#332288", "#44aa99", "#ee3377", "#117733"];
    let index = index % 12;
    if index < 6 { PALETTE[index] } else { MORE[index - 6] }
}

/// A model keeps its colour from figure to figure, and has a dash of its own for print in grey.
#[derive(Debug, Clone)]
pub(crate) struct Style {
    pub name: String,
    pub title: String,
    pub colour: &'static str,
    pub dash: &'static str,
}

impl Style {
    pub(crate) fn new(name: &str, title: &str, place: usize) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            colour: colour(place),
            dash: DASHES[place % DASHES.len()],
        }
    }
}

/// The opacity of each of this many overlapping bands.
pub(super) fn shade(bands: usize) -> f64 {
    if bands > 2 { 0.16 } else { 0.25 }
}
