use super::ln_gamma;

/// The most terms of the series or of the continued fraction.
const MAX_TERMS: u32 = 3000;

/// The function v ↦ δ γ(δ, v)/v^δ for one shape δ, where γ is the lower incomplete gamma function.
///
/// The scaling makes it fall from 1 at v = 0, so its logarithm stays small however large δ is.
///
/// ```
/// // At δ = 1 it is (1 − e^{−v})/v.
/// let ln_value = crm_numerics::special::ScaledLowerGamma::new(1.0).ln_at_ln(0.0);
/// assert!(ln_value.is_some_and(|x| (x.exp() - (1.0 - (-1_f64).exp())).abs() < 1e-15));
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ScaledLowerGamma {
    delta: f64,
    /// ln Γ(δ + 1).
    ln_factorial: f64,
}

impl ScaledLowerGamma {
    /// The function with the shape δ > 0.
    pub fn new(delta: f64) -> Self {
        Self { delta, ln_factorial: ln_gamma(delta + 1.0) }
    }

    /// Its logarithm, from ln v; `None` where v is so close to a huge δ that it takes too many terms.
    #[inline]
    pub fn ln_at_ln(&self, ln_v: f64) -> Option<f64> {
        let Self { delta, ln_factorial } = *self;
        let v = ln_v.exp();
        if v < delta + 6.0 {
            // e^{−v} Σ vᵏ/((δ + 1) ⋯ (δ + k)).
            let (mut sum, mut term) = (0.0, 1.0);
            return (1..MAX_TERMS).find_map(|k| {
                term *= v / (delta + f64::from(k));
                sum += term;
                (term < 1e-17 * (1.0 + sum)).then(|| sum.ln_1p() - v)
            });
        }
        // The whole Γ(δ), less δ e^{−v} over Legendre's continued fraction, by Lentz's method.
        let ln_whole = ln_factorial - delta * ln_v;
        let ratio = delta * (-v - ln_whole).exp();
        if ratio < 1e-17 || v == f64::INFINITY {
            return Some(ln_whole);
        }
        let first = v + 1.0 - delta;
        let (mut fraction, mut above, mut below) = (first, first, 0.0);
        (1..MAX_TERMS)
            .map(f64::from)
            .find_map(|k| {
                let (numerator, denominator) = (k * (delta - k), first + 2.0 * k);
                (above, below) =
                    (denominator + numerator / above, (denominator + numerator * below).recip());
                fraction *= above * below;
                ((above * below - 1.0).abs() * ratio < 1e-16 * fraction || above * below == 1.0)
                    .then(|| ln_whole + (-ratio / fraction).ln_1p())
            })
            .filter(|_| delta < 1e10)
    }
}
