//! A CRM whose intensity is learnt from the data.

mod family;
mod gradient;
mod ladder;
mod measure;
mod moments;
mod prior;
#[cfg(test)]
mod tests;

pub use family::FlexibleFamily;
pub use ladder::Ladder;
pub use measure::Flexible;
