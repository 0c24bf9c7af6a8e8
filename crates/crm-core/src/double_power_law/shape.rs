use super::mixing::{Kind, Mixing};
use crate::{
    Error, Intensity, Landmarks,
    chart::{Chart, Formula, Search},
    internal::ln_gamma,
    log_scale::softplus,
    part::Part,
};

/// The most terms of the incomplete gamma function's series or continued fraction.
const MAX_TERMS: u32 = 3000;

/// The intensity w^{−1−σ} E e^{−yw}, without the constant factor, which may be past any `f64`.
#[derive(Debug, Clone)]
pub(super) struct Shape {
    sigma: f64,
    pub mixing: Mixing,
    /// ln Γ(δ + 1).
    ln_factorial: f64,
    pub chart: Chart<'static>,
}

impl Shape {
    pub(super) fn new(sigma: f64, mixing: Mixing) -> Result<Self, Error> {
        let ln_factorial = ln_gamma(mixing.delta + 1.0);
        let formula = |ln_ws: &[f64], out: &mut [f64]| {
            out.iter_mut()
                .zip(ln_ws)
                .for_each(|(out, &x)| *out = ln_rho(sigma, &mixing, ln_factorial, x));
        };
        let search = Search::Smooth { centre: -mixing.frame()[0], end_power: None };
        let chart = Chart::survey(Formula(&formula), &Landmarks::new(), search)?;
        Ok(Self { sigma, mixing, ln_factorial, chart })
    }
}

impl Intensity for Shape {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        ln_rho(self.sigma, &self.mixing, self.ln_factorial, ln_w)
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::charted(self, self.chart.view())]
    }
}

fn ln_rho(sigma: f64, mixing: &Mixing, ln_factorial: f64, ln_w: f64) -> f64 {
    if !ln_w.is_finite() {
        return -ln_w;
    }
    let ln_transform = match mixing.kind {
        Kind::BetaPrime => -mixing.delta * softplus(ln_w - mixing.ln_c),
        Kind::Bfry => ln_scaled_gamma(mixing.delta, ln_factorial, ln_w + mixing.ln_c)
            .unwrap_or_else(|| mixing.ln_transform(ln_w).unwrap_or(f64::NAN)),
    };
    ln_transform - (1.0 + sigma) * ln_w
}

/// ln(δ γ(δ, v)/v^δ); `None` where v is so close to a huge δ that it takes too many terms.
fn ln_scaled_gamma(delta: f64, ln_factorial: f64, ln_v: f64) -> Option<f64> {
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
