//! The built-in models. Every front end lists them from here, so a new one is one entry.

use super::engine::{AnyFamily, erased_with_hmc};
use crm_core::GeneralizedGammaFamily;
use crm_mgg::MggFamily;
use std::sync::Arc;

pub(super) struct Builtin {
    /// Its name in flags and files.
    pub name: &'static str,
    /// Its name in prose and figures.
    pub title: &'static str,
    /// One line of help.
    pub about: &'static str,
    pub family: fn() -> Arc<dyn AnyFamily>,
}

/// A model's place here also sets its colour in figures.
pub(super) static BUILTINS: [Builtin; 2] = [
    Builtin {
        name: "mgg",
        title: "mGG",
        about: "Mixed generalized gamma, with parameters alpha, tau, beta, c and eta",
        family: || erased_with_hmc(MggFamily, &["alpha", "tau"]),
    },
    Builtin {
        name: "ggp",
        title: "GGP",
        about: "Caron and Fox's generalized gamma process, with parameters sigma, tau and eta",
        family: || erased_with_hmc(GeneralizedGammaFamily, &[]),
    },
];
