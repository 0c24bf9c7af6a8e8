use super::Mgg;
use crate::index_rule::IndexRule;
use crm_numerics::Scalar;

impl Mgg {
    /// ψ(from + t) − ψ(from); NaN unless t is finite with a real part of at least 0.
    pub(super) fn increment<S: Scalar>(&self, from: f64, t: S) -> S {
        if !(t.re() >= 0.0 && t.is_finite()) {
            return f64::NAN.into();
        }
        if t.is_zero() {
            return t;
        }
        let (ln_before, ln_after) = (self.ln_z(from), self.ln_z(t + from));
        let (exponent, factor) = self.mean_power(ln_after);
        if ln_before == f64::NEG_INFINITY {
            return self.times_eta(exponent, factor);
        }
        // The closed form serves unless the subtraction would magnify the rounding of the powers.
        let (exponent_before, factor_before) = self.mean_power(ln_before);
        let difference = factor - (-exponent + exponent_before).exp() * factor_before;
        if difference.abs() > factor.abs() * (0.01 + 1.5e-3 * exponent.abs()).min(0.8) {
            return self.times_eta(exponent, difference);
        }
        // Otherwise it is the mean of zˢ (1 − e^{−s·growth}), in which nothing cancels.
        let ratio = t / (self.beta / self.c + from);
        if ratio.l1_norm() < 1e-200 {
            return (t.ln() + crm_core::Laplace::ln_kappa(self, 1, from)).exp();
        }
        let growth = if ratio.is_finite() { ratio.ln1p() } else { ln_after - ln_before };
        let rule = IndexRule::new(self.interval(), [ln_after.re(); 2]);
        let terms = rule.nodes.iter().map(|&(index, weight)| {
            (ln_after * index.offset).exp() * (growth * -index.s).expm1() * -weight
        });
        self.times_eta(ln_after * rule.anchor, terms.sum())
    }

    /// The mean of zˢ, which is the mixed stable ψ(z), as e^exponent · factor with a factor up to 1.
    pub(super) fn mean_power<S: Scalar>(&self, ln_z: S) -> (S, S) {
        let width = self.alpha - self.tau;
        let (anchor, extent) =
            if ln_z.re() > 0.0 { (self.alpha, -width) } else { (self.tau, width) };
        (ln_z * anchor, (ln_z * extent).exprel())
    }

    fn times_eta<S: Scalar>(&self, exponent: S, factor: S) -> S {
        let product = exponent.exp() * factor;
        if (1e-300..1e300).contains(&product.l1_norm()) {
            product * self.eta
        } else {
            (exponent + factor.ln() + self.eta.ln()).exp()
        }
    }
}
