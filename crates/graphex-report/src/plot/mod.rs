//! SVG panels that stand alone: text is text, and all styling is in attributes.
//!
//! A `canvas` draws lines, bands and labels within two of `axis`, whose `ticks` are chosen apart; `markup`
//! escapes text and spells symbols, and a `style` is one model's colour. Each other file is one figure.

pub(crate) mod accumulation;
pub(crate) mod adjacency;
mod axis;
mod canvas;
pub(crate) mod community_map;
pub(crate) mod degrees;
pub(crate) mod draws;
pub(crate) mod forecast;
pub(crate) mod intensity;
pub(crate) mod markup;
mod style;
mod ticks;
pub(crate) mod weights;

pub use canvas::Figure;
pub(crate) use style::Style;
