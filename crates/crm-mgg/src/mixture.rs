use crm_core::{
    Error, Intensity, Laplace, Sampling,
    numeric::{Interpolant, Part},
};
use crm_numerics::{
    quadrature::{GAUSS_NODES, gauss_legendre},
    simd,
};

/// The CRM with intensity h(w) ∫ g(s) w^{−1−s} ds, for any g and h.
///
/// It is rapidly varying if g(s) ~ C (1 − s) as s → 1 and h(0) > 0. g must be smooth inside its
/// interval: [`superpose`](crate::Crm::superpose) the pieces of one that is not. The integral over
/// s is right to about 1e-10, and all else comes from the [numerical defaults](crate::numeric).
///
/// ```
/// use crm_mgg::{Mixture, log_scale::softplus, prelude::*};
///
/// // g(s) = s (1 − s) on (0, 1), and h(w) = 1/(1 + w)², given as ln h of ln w.
/// let crm = Mixture::new([0.0, 1.0], |s| s * (1.0 - s), |ln_w| -2.0 * softplus(ln_w))?;
/// assert!(crm.psi(2.0) < 2.0 * crm.mean());
/// # Ok::<(), crm_mgg::Error>(())
/// ```
#[derive(Clone)]
pub struct Mixture<H> {
    powers: Powers,
    ln_h: H,
    max_weight: f64,
    /// `None` only while it is being made.
    interpolant: Option<Interpolant<'static>>,
}

impl<H: Fn(f64) -> f64> Mixture<H> {
    /// The mixture of `g` over `interval`, with ln h given as a function of ln w.
    ///
    /// # Errors
    /// The interval is empty or not within [0, 1]; g is negative, not finite or not smooth; or the
    /// result is not a Lévy intensity.
    pub fn new(interval: [f64; 2], g: impl Fn(f64) -> f64, ln_h: H) -> Result<Self, Error> {
        Self::bounded(interval, g, ln_h, f64::INFINITY)
    }

    /// As [`new`](Self::new), for weights below `max_weight`, where h may be unbounded.
    ///
    /// # Errors
    /// As [`new`](Self::new), or `max_weight` is not positive.
    pub fn bounded(
        interval: [f64; 2],
        g: impl Fn(f64) -> f64,
        ln_h: H,
        max_weight: f64,
    ) -> Result<Self, Error> {
        let [low, high] = interval;
        Error::require("interval[1]", high, high <= 1.0, "at most 1")?;
        Error::require(
            "interval[0]",
            low,
            (0.0..high).contains(&low),
            "at least 0 and below interval[1]",
        )?;
        let (powers, other) = (Powers::new(interval, &g, 2)?, Powers::new(interval, &g, 3)?);
        if [-100.0, -10.0, 0.0, 10.0]
            .iter()
            .any(|&ln_w| (powers.ln_at(ln_w) - other.ln_at(ln_w)).abs() > 1e-9)
        {
            return Err(Error::NotConverged {
                what: "the integral over s, for which g must be smooth,",
            });
        }
        let mixture = Self { powers, ln_h, max_weight, interpolant: None };
        Ok(Self { interpolant: Some(Interpolant::new(&mixture)?), ..mixture })
    }
}

impl<H> std::fmt::Debug for Mixture<H> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mixture").field("interval", &self.powers.interval).finish_non_exhaustive()
    }
}

impl<H: Fn(f64) -> f64> Intensity for Mixture<H> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        if ln_w >= self.max_weight.ln() {
            f64::NEG_INFINITY
        } else {
            self.powers.ln_at(ln_w) + (self.ln_h)(ln_w)
        }
    }

    fn max_weight(&self) -> f64 {
        self.max_weight
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        self.interpolant.iter().map(|interpolant| Part::interpolated(self, interpolant)).collect()
    }
}

impl<H: Fn(f64) -> f64> Laplace for Mixture<H> {}
impl<H: Fn(f64) -> f64> Sampling for Mixture<H> {}

/// ∫ g(s) w^{−1−s} ds by Gauss–Legendre panels that shrink towards both ends, where the integrand
/// gathers as |ln w| grows.
#[derive(Clone)]
struct Powers {
    interval: [f64; 2],
    /// For each node: its distances from the two ends, and its weight times g.
    panels: Vec<[([f64; 2], f64); GAUSS_NODES]>,
}

impl Powers {
    fn new(interval: [f64; 2], g: &impl Fn(f64) -> f64, even_panels: u32) -> Result<Self, Error> {
        let width = interval[1] - interval[0];
        let step = 0.5 * width / f64::from(even_panels);
        let graded = (1..=14).rev().map(|k| step * 8_f64.powi(-k));
        let edges: Vec<_> = [0.0]
            .into_iter()
            .chain(graded)
            .chain((1..=even_panels).map(|k| step * f64::from(k)))
            .collect();
        let mut panels = Vec::new();
        for (edge, upper) in edges.windows(2).flat_map(|edge| [(edge, false), (edge, true)]) {
            let mut panel = [([0.0; 2], 0.0); GAUSS_NODES];
            for (slot, (node, weight)) in panel.iter_mut().zip(gauss_legendre()) {
                let near = edge[0] + node * (edge[1] - edge[0]);
                let (s, distances) = if upper {
                    (interval[1] - near, [width - near, near])
                } else {
                    (interval[0] + near, [near, width - near])
                };
                let value = g(s.min(interval[1].next_down()));
                *slot = (
                    distances,
                    weight * (edge[1] - edge[0]) * crm_core::validate::non_negative("g(s)", value)?,
                );
            }
            panels.push(panel);
        }
        Ok(Self { interval, panels })
    }

    fn ln_at(&self, ln_w: f64) -> f64 {
        let end = usize::from(ln_w < 0.0);
        let mut sum = 0.0;
        for panel in &self.panels {
            let mut decays = panel.map(|(distances, _)| -distances[end] * ln_w.abs());
            simd::exp_in_place(&mut decays);
            sum += panel.iter().zip(decays).map(|((_, weight), decay)| weight * decay).sum::<f64>();
        }
        sum.ln() - (1.0 + self.interval[end]) * ln_w
    }
}
