use super::Mgg;
use crate::index_rule::{Index, Window};
use crm_core::{Asymptote, Intensity, RegularVariation, numeric::Part};
use crm_numerics::{
    quadrature::{GAUSS_NODES, gauss_legendre},
    simd,
    special::{inverse_gamma_above_one, ln_gamma},
};
use multiversion::multiversion;
use std::sync::LazyLock;

/// The nodes and the weights of the 8-point Gauss–Laguerre rule.
const LAGUERRE: [[f64; 8]; 2] = [
    [
        0.170279632305101,
        0.9037017767993799,
        2.2510866298661307,
        4.266700170287659,
        7.0459054023934655,
        10.758516010180996,
        15.740678641278004,
        22.863131736889265,
    ],
    [
        0.3691885893416375,
        0.41878678081434295,
        0.1757949866371718,
        0.03334349226121565,
        0.0027945362352256725,
        9.076508773358213e-05,
        8.485746716272531e-07,
        1.0480011748715104e-09,
    ],
];

/// The nodes and the weights of the Gauss–Legendre rule, and the weights times the density on
/// (0, 1) from either end, which serve the rapidly varying process.
static LEGENDRE: LazyLock<[[f64; GAUSS_NODES]; 4]> = LazyLock::new(|| {
    let terms = |slope: f64| {
        let window = Window::new([0.0, 1.0], [slope; 2]);
        gauss_legendre().map(|(node, weight)| weight * density(window.at(node)))
    };
    [
        gauss_legendre().map(|node| node.0),
        gauss_legendre().map(|node| node.1),
        terms(-1.0),
        terms(1.0),
    ]
});

/// s/Γ(1 − s), as s (1 − s)/Γ(2 − s), which keeps its accuracy as s → 1.
#[inline(always)]
fn density(index: Index) -> f64 {
    index.s * index.complement * inverse_gamma_above_one(index.complement)
}

/// The integral over the interval of the density times e^{slope·(s − anchor)}.
#[multiversion(targets = "simd")]
fn tilted_integral(window: Window, width: f64, slope: f64) -> f64 {
    if window.extent.abs() < width {
        // The exponential has died out before the other end.
        let ([nodes, mut terms], step) = (LAGUERRE, Window { extent: -slope.recip(), ..window });
        for k in 0..terms.len() {
            terms[k] *= density(step.at(nodes[k]));
        }
        return terms.iter().sum::<f64>() / slope.abs();
    }
    let [nodes, weights, whole @ ..] = &*LEGENDRE;
    let mut terms = if width == 1.0 { whole[usize::from(window.anchor > 0.5)] } else { *weights };
    if width != 1.0 {
        for k in 0..GAUSS_NODES {
            terms[k] *= density(window.at(nodes[k]));
        }
    }
    for k in 0..GAUSS_NODES {
        terms[k] *= simd::exp(slope * window.extent * nodes[k]);
    }
    let mut sums = [0.0; 4];
    for row in terms.as_chunks::<4>().0 {
        sums.iter_mut().zip(row).for_each(|(sum, term)| *sum += term);
    }
    width * ((sums[0] + sums[2]) + (sums[1] + sums[3]))
}

impl Mgg {
    /// ln ρ(w) + βw/c.
    fn ln_untilted(&self, ln_w: f64) -> f64 {
        if ln_w.is_infinite() {
            return -ln_w;
        }
        let (slope, width) = (self.c.ln() - ln_w, self.alpha - self.tau);
        let window = Window::new(self.interval(), [slope; 2]);
        let mean = tilted_integral(window, width, slope) / width;
        self.eta.ln() - ln_w + (slope * window.anchor + mean.ln())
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
