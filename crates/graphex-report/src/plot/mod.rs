//! SVG panels that stand alone: text is text, and all styling is in attributes.

pub(crate) mod accumulation;
mod axis;
mod canvas;
pub(crate) mod degrees;
pub(crate) mod draws;
pub(crate) mod intensity;
pub(crate) mod markup;
mod style;
mod ticks;
pub(crate) mod weights;

pub use canvas::Figure;
pub(crate) use style::Style;
