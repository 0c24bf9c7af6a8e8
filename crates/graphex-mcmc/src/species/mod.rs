//! Species counts: their likelihood, their sampler, and what further items will bring.

mod accumulation;
mod clusters;
mod eppf;
mod line;
mod posterior_crm;
mod replicate;
mod spectrum;
mod sweep;

pub(crate) use accumulation::draw_new_species;
pub use clusters::mean_clusters;
pub use posterior_crm::PosteriorCrm;
pub(crate) use replicate::draw_replicate;
pub use spectrum::Spectrum;
pub(crate) use sweep::Species;
