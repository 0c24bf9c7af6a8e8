//! SVG panels that stand alone: text is text, and all styling is in attributes.

mod axis;
mod canvas;
pub(crate) mod degrees;
pub(crate) mod draws;
pub(crate) mod markup;
mod ticks;
pub(crate) mod weights;

/// A finished figure.
#[derive(Debug)]
pub(crate) struct Panel {
    /// Its file name, without `.svg`.
    pub name: String,
    pub svg: String,
}

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
const PALETTE: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// A model keeps its colour from figure to figure, and has a dash of its own for print in grey.
fn model_style(model: crate::model::ModelName) -> (&'static str, &'static str) {
    match model {
        crate::model::ModelName::Mgg => (colour(0), "none"),
        crate::model::ModelName::Ggp => (colour(1), "5 3"),
    }
}
