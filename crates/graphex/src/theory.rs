//! The mean size of a Caron–Fox graph, exactly and as it grows.
//!
//! The exact means are for the graph of size 1; for size t, pass `crm.rate(t)?`. Degrees, nodes and
//! edges leave loops out, as in [`Stats`](crate::Stats). They rest on one fact: an atom of weight w
//! has Poisson(ψ(2w)) neighbours. Their accuracy and resolution are those of
//! [`crm_core::numeric`], which takes each part of a superposition alone.
//!
//! ```
//! use crm_mgg::Mgg;
//! use graphex::theory;
//!
//! let crm = Mgg::rapid(1.0, 1.0, 100.0)?;
//! assert!((theory::mean_nodes(&crm)? - 2065.9).abs() < 0.1);
//! // Gₜ has about C t²/ln t nodes, with C = (ηc)² at β = 1.
//! assert!((theory::asymptotic_nodes(&crm)?.coefficient - 1e4).abs() < 1e-6);
//! # Ok::<(), graphex::Error>(())
//! ```

use crate::Error;
use crm_core::{
    Asymptote, Laplace, RegularVariation, log_scale::ln_hit_chance, numeric::ln_integral,
    validate::positive,
};
use crm_numerics::{
    chebyshev::{Series, nodes},
    special::{ln_gamma, stirling_remainder},
};
use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    f64::consts::{LN_2, TAU},
};

fn finite_mean<C: Laplace>(crm: &C) -> Result<f64, Error> {
    Some(crm.try_ln_kappa(1, 0.0)?.exp()).filter(|mean| mean.is_finite()).ok_or(Error::InfiniteMean)
}

/// A smooth function that is evaluated for its first 4,000 calls, and interpolated after that.
///
/// An intensity with many corners makes both ψ and the integral over it costly, and the two costs
/// would multiply. But ln ψ is smooth in ln t whatever ρ is, and 32 points in each stretch of 2 give it
/// to rounding.
struct LazyInterpolant<F> {
    function: F,
    calls: Cell<u32>,
    /// By the left end of each stretch.
    series: RefCell<HashMap<i32, Series>>,
}

impl<F: Fn(f64) -> f64> LazyInterpolant<F> {
    fn new(function: F) -> Self {
        Self { function, calls: Cell::new(0), series: RefCell::default() }
    }

    fn at(&self, x: f64) -> f64 {
        if self.calls.get() < 4000 {
            self.calls.set(self.calls.get() + 1);
            return (self.function)(x);
        }
        let left = 2.0 * (0.5 * x).floor();
        let fit =
            || Series::fit([left, left + 2.0], &nodes([left, left + 2.0]).map(&self.function)).0;
        match self.series.borrow_mut().entry(left as i32).or_insert_with(fit).at(&[x]) {
            // The function is not finite somewhere in the stretch.
            [value] if value.is_nan() => (self.function)(x),
            [value] => value,
        }
    }
}

/// ∫ f(ψ(2w)) ρ(w) dw, with f given on the log scale.
fn integrate_over_degree<C: Laplace>(crm: &C, ln_f: impl Fn(f64) -> f64) -> Result<f64, Error> {
    let ln_mean = finite_mean(crm)?.ln();
    let ln_psi = LazyInterpolant::new(|ln_w: f64| crm.psi(2.0 * ln_w.exp()).ln());
    // ψ(2w) is 2w times the mean mass long before w underflows.
    let ln_degree = |ln_w: f64| {
        if ln_w < -600.0 { LN_2 + ln_w + ln_mean } else { ln_psi.at(ln_w.min(600.0)) }
    };
    Ok(ln_integral(crm, |ln_w| ln_f(ln_degree(ln_w)))?.exp())
}

/// The mean number of nodes with a neighbour, ∫ (1 − e^{−ψ(2w)}) ρ(w) dw.
///
/// # Errors
/// The total mass has an infinite mean, or the quadrature failed.
pub fn mean_nodes<C: Laplace>(crm: &C) -> Result<f64, Error> {
    integrate_over_degree(crm, ln_hit_chance)
}

/// The mean number of edges, W̄/2.
///
/// # Errors
/// As [`mean_nodes`].
pub fn mean_edges<C: Laplace>(crm: &C) -> Result<f64, Error> {
    Ok(0.5 * w_bar(crm)?)
}

/// The mean number of nodes with a loop, ∫ (1 − e^{−w²}) ρ(w) dw.
///
/// # Errors
/// The quadrature failed.
pub fn mean_loops<C: Laplace>(crm: &C) -> Result<f64, Error> {
    Ok(ln_integral(crm, |ln_w| ln_hit_chance(2.0 * ln_w))?.exp())
}

/// The mean number of nodes of degree j ≥ 1, ∫ e^{−ψ(2w)} ψ(2w)ʲ/j! ρ(w) dw.
///
/// # Errors
/// `degree` is 0, or as [`mean_nodes`].
pub fn mean_nodes_of_degree<C: Laplace>(crm: &C, degree: u32) -> Result<f64, Error> {
    let j = positive("degree", degree.into())?;
    if j >= 1e5 {
        // The Poisson probability about its mode, where its three large terms do not cancel.
        let ln_mode = -0.5 * (TAU * j).ln() - stirling_remainder(j);
        let ln_chance = |offset: f64| ln_mode + j * (offset - offset.exp_m1());
        return integrate_over_degree(crm, |ln_rate| ln_chance(ln_rate - j.ln()));
    }
    let ln_factorial = ln_gamma(j + 1.0);
    integrate_over_degree(crm, |ln_rate| j * ln_rate - ln_rate.exp() - ln_factorial)
}

/// The paper's constant W̄ = ∫ ψ(2w) ρ(w) dw.
///
/// # Errors
/// As [`mean_nodes`].
pub fn w_bar<C: Laplace>(crm: &C) -> Result<f64, Error> {
    integrate_over_degree(crm, |ln_rate| ln_rate)
}

/// The paper's constant C = (2μ)^α K, where μ is the mean mass and ψ(t) ~ K t^α (ln t)^q. For the
/// rapidly varying mGG, Gₜ has about C t²/ln t nodes.
///
/// # Errors
/// The total mass has an infinite mean.
pub fn node_constant<C: RegularVariation>(crm: &C) -> Result<f64, Error> {
    let psi = crm.psi_at_infinity();
    Ok(psi.coefficient * (2.0 * finite_mean(crm)?).powf(psi.power))
}

/// The number of nodes of Gₜ as t → ∞: C t^{1+α} (ln t)^q.
///
/// # Errors
/// As [`node_constant`].
pub fn asymptotic_nodes<C: RegularVariation>(crm: &C) -> Result<Asymptote, Error> {
    let psi = crm.psi_at_infinity();
    Ok(Asymptote::new(node_constant(crm)?, 1.0 + psi.power, psi.log_power))
}

/// The number of edges of Gₜ as t → ∞: W̄ t²/2.
///
/// # Errors
/// As [`mean_nodes`].
pub fn asymptotic_edges<C: Laplace>(crm: &C) -> Result<Asymptote, Error> {
    Ok(Asymptote::new(mean_edges(crm)?, 2.0, 0.0))
}

/// The mean number of nodes of degree j ≥ 1 in Gₜ as t → ∞.
///
/// With ρ(w) ~ K w^{−1−α} (ln 1/w)^q it is K (2μ)^α Γ(j − α)/j! · t^{1+α} (ln t)^q. At α = 1, nearly
/// all nodes have degree one, and the mGG has C t²/(j (j − 1) ln²t) of each other degree.
///
/// # Errors
/// `degree` is 0, or as [`node_constant`].
pub fn asymptotic_nodes_of_degree<C: RegularVariation>(
    crm: &C,
    degree: u32,
) -> Result<Asymptote, Error> {
    let (j, rho) = (positive("degree", degree.into())?, crm.rho_at_zero());
    let index = -1.0 - rho.power;
    if j == index {
        return asymptotic_nodes(crm);
    }
    let factor =
        (2.0 * finite_mean(crm)?).powf(index) * (ln_gamma(j - index) - ln_gamma(j + 1.0)).exp();
    Ok(Asymptote::new(rho.coefficient * factor, 1.0 + index, rho.log_power))
}
