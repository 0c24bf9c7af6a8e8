use super::Mgg;
use crate::index_rule::IndexRule;
use crm_core::{
    Asymptote, Intensity, RegularVariation,
    internal::{Part, inverse_gamma_above_one, ln_gamma},
};

impl Mgg {
    /// ln ρ(w) + βw/c.
    fn ln_untilted(&self, ln_w: f64) -> f64 {
        if ln_w.is_infinite() {
            return -ln_w;
        }
        // 1/Γ(1 − s) = (1 − s)/Γ(2 − s) keeps its accuracy as s → 1.
        let slope = self.c.ln() - ln_w;
        let rule = IndexRule::new(self.interval(), [slope; 2]);
        self.eta.ln() - ln_w
            + rule.ln_mean(slope, |index| {
                index.s * index.complement * inverse_gamma_above_one(index.complement)
            })
    }

    /// ρ(w) without its tilt, where the mean over s is led by the index `end`.
    fn power_law(&self, end: f64) -> Asymptote {
        let factor = self.eta * self.c.powf(end) / (self.alpha - self.tau);
        if end == 0.0 || end == 1.0 {
            Asymptote::new(factor, -1.0 - end, -2.0)
        } else {
            Asymptote::new(factor * end / ln_gamma(1.0 - end).exp(), -1.0 - end, -1.0)
        }
    }
}

impl Intensity for Mgg {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        let tilt =
            if self.beta == 0.0 { 0.0 } else { (ln_w + (self.beta.ln() - self.c.ln())).exp() };
        self.ln_untilted(ln_w) - tilt
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::smooth(self, None)]
    }

    fn ln_rho(&self, w: f64) -> f64 {
        let decay = self.beta / self.c;
        if decay.is_normal() {
            self.ln_untilted(w.ln()) - decay * w
        } else {
            self.ln_rho_at_ln(w.ln())
        }
    }
}

impl RegularVariation for Mgg {
    fn rho_at_zero(&self) -> Asymptote {
        self.power_law(self.alpha)
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        Some(Asymptote { decay: self.beta / self.c, ..self.power_law(self.tau) })
    }
}
