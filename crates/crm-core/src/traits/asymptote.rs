use crate::Laplace;
use crm_numerics::special::ln_gamma;

/// The function x ↦ coefficient · x^power · |ln x|^log_power · e^{−decay·x}.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Asymptote {
    /// The constant factor.
    pub coefficient: f64,
    /// The power of x.
    pub power: f64,
    /// The power of |ln x|.
    pub log_power: f64,
    /// The exponential decay rate.
    pub decay: f64,
}

impl Asymptote {
    /// coefficient · x^power · |ln x|^log_power, with no exponential decay.
    pub fn new(coefficient: f64, power: f64, log_power: f64) -> Self {
        Self { coefficient, power, log_power, decay: 0.0 }
    }

    /// The value at x > 0.
    pub fn at(&self, x: f64) -> f64 {
        self.coefficient
            * (self.power * x.ln() - self.decay * x).exp()
            * x.ln().abs().powf(self.log_power)
    }
}

/// A CRM whose intensity behaves near 0 as a power times a power of the logarithm.
///
/// This behaviour sets how fast clusters, features and nodes accumulate.
pub trait RegularVariation: Laplace {
    /// ρ(w) as w → 0.
    fn rho_at_zero(&self) -> Asymptote;

    /// ρ(w) as w → ∞; `None` if the support is bounded or the form is not known.
    fn rho_at_infinity(&self) -> Option<Asymptote> {
        None
    }

    /// ψ(t) as t → ∞, from [`rho_at_zero`](Self::rho_at_zero) by Karamata's theorem.
    fn psi_at_infinity(&self) -> Asymptote {
        let Asymptote { coefficient, power, log_power, .. } = self.rho_at_zero();
        let index = -1.0 - power;
        if index < 0.0 || (index == 0.0 && log_power < -1.0) {
            Asymptote::new(self.ln_kappa(0, 0.0).exp(), 0.0, 0.0)
        } else if index == 0.0 || index == 1.0 {
            Asymptote::new(coefficient / (log_power + 1.0).abs(), index, log_power + 1.0)
        } else {
            Asymptote::new(coefficient * ln_gamma(1.0 - index).exp() / index, index, log_power)
        }
    }

    /// The index α in ψ(t) ~ t^α ℓ(t): 0 for slow variation and 1 for rapid variation.
    fn index_of_variation(&self) -> f64 {
        self.psi_at_infinity().power
    }

    /// The slowly varying part ℓ(t) in ψ(t) ~ t^α ℓ(t), for t > 1.
    fn slowly_varying(&self, t: f64) -> f64 {
        Asymptote { power: 0.0, ..self.psi_at_infinity() }.at(t)
    }
}
