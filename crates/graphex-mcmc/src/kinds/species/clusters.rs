use super::{log_integral::ln_integral, spectrum::Spectrum};
use crate::Error;
use crm_core::{Crm, log_scale::ln_sum_exp, validate::at_most};

/// The prior mean of the number of clusters, or species, among `items` draws from the normalised CRM.
///
/// # Formula
/// Item n arrives at the time T = Gamma(n)/W, for the total mass W, and E Kₙ = E ψ(T). That is taken by
/// quadrature over the [law of W](crm_core::TotalMass::cdf), to about 1e-7. A CRM with finitely many
/// atoms is conditioned on having one.
///
/// ```
/// // The Dirichlet process has Σ θ/(θ + k) over k < n.
/// let crm = crm_mgg::GeneralizedGamma::gamma(1.0, 2.0)?;
/// assert!((graphex_mcmc::mean_clusters(&crm, 3)? - (1.0 + 2.0 / 3.0 + 0.5)).abs() < 1e-6);
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
///
/// # Errors
/// `items` is above [`Spectrum::MAX_ITEMS`]; the CRM fails; or W is often past the range of an `f64`
/// with a tail that is not a power law, as under an untilted mixed stable process.
pub fn mean_clusters<C: Crm>(crm: &C, items: u64) -> Result<f64, Error> {
    let n = at_most("the number of items", items as f64, Spectrum::MAX_ITEMS as f64)?;
    if items < 2 {
        return Ok(n);
    }
    // The trapezoid rule for s = ln(Gamma(n)/n).
    let step = (0.6 / n.sqrt()).min(0.25);
    let nodes = (-80..=20).map(|k| step * f64::from(k)).map(|s| (s, n * (s - s.exp_m1())));
    let nodes: Vec<_> = nodes.filter(|&(_, ln_weight)| ln_weight > -30.0).collect();
    let ln_total = ln_sum_exp(nodes.iter().map(|node| node.1));
    // By parts, over x = ln(n/W): the chance of a smaller mass, times the mean of T ψ′(T).
    let integrand = |x: f64| {
        let term = |&(s, ln_weight): &(f64, f64)| {
            Ok(ln_weight + x + s + crm.try_ln_kappa(1, (x + s).exp())?)
        };
        let terms = nodes.iter().map(term).collect::<Result<Vec<_>, crm_core::Error>>()?;
        Ok(crm.total_mass().cdf(n * (-x).exp())?.ln() + ln_sum_exp(terms) - ln_total)
    };
    let has_atoms = -(-crm.try_ln_kappa(0, 0.0)?.exp()).exp_m1();
    Ok(ln_integral("the mean number of clusters", 1e-8, integrand)?.exp() / has_atoms)
}
