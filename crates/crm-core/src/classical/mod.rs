mod generalized_gamma;
mod stable_beta;

pub use generalized_gamma::{GeneralizedGamma, GeneralizedGammaFamily};
pub use stable_beta::StableBeta;
