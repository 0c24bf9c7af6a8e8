//! The built-in models. Every front end lists them from here, so a new one is one entry.

use super::family::AnyFamily;
use crm_core::{
    BetaPrimeFamily, FlexibleFamily, GeneralizedBfryFamily, GeneralizedGammaFamily, Ladder,
};
use crm_mgg::MggFamily;

/// How a model's family is made.
#[derive(Clone, Copy)]
pub(super) enum Make {
    Plain(fn() -> AnyFamily),
    /// From a ladder of weights, which suits the data and is stored with the fit.
    OnLadder(fn(Ladder) -> AnyFamily),
}

pub(super) struct Builtin {
    /// Its name in flags and files.
    pub name: &'static str,
    /// Its name in prose and figures.
    pub title: &'static str,
    /// One line of help.
    pub about: &'static str,
    pub make: Make,
}

/// A model's place here also sets its colour in figures.
pub(super) static BUILTINS: &[Builtin] = &[
    Builtin {
        name: "mgg",
        title: "mGG",
        about: "Mixed generalized gamma, with parameters alpha, tau, beta, c and eta",
        make: Make::Plain(|| AnyFamily::with_hmc(MggFamily, &["alpha", "tau"])),
    },
    Builtin {
        name: "ggp",
        title: "GGP",
        about: "Caron and Fox's generalized gamma process, with parameters sigma, tau and eta",
        make: Make::Plain(|| AnyFamily::with_hmc(GeneralizedGammaFamily, &[])),
    },
    Builtin {
        name: "flexible",
        title: "flexible CRM",
        about: "An intensity that is learnt from the data, on a ladder of weights",
        make: Make::OnLadder(|ladder| AnyFamily::new(FlexibleFamily::new(ladder))),
    },
    Builtin {
        name: "bfry",
        title: "generalized BFRY",
        about: "Generalized BFRY process, a double power law, with parameters sigma, tau, c and eta",
        make: Make::Plain(|| AnyFamily::new(GeneralizedBfryFamily)),
    },
    Builtin {
        name: "betaprime",
        title: "beta prime",
        about: "Beta prime process, a double power law, with parameters sigma, tau, c and eta",
        make: Make::Plain(|| AnyFamily::new(BetaPrimeFamily)),
    },
];
