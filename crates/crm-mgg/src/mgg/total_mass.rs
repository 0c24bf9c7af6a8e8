use super::Mgg;
use crm_core::{
    Error,
    log_scale::ln_add_exp,
    validate::{non_negative, positive},
    variate::TiltedStable,
};
use crm_numerics::quadrature::gauss_legendre;
use rand::{Rng, distr::Distribution};

/// Nodes s and weights a with Σ a ((z + x)ˢ − zˢ) equal to the mean over s, for x up to
/// 1e26 · max(z, 1/z).
fn rule(crm: &Mgg, ln_z: f64) -> impl Iterator<Item = (f64, f64)> {
    let (tau, width) = (crm.tau, crm.alpha - crm.tau);
    // With no tilt, ln x can be any large negative number, so panels shrink towards τ.
    let (graded, reach) = if ln_z.is_finite() { (0, ln_z.abs()) } else { (12, 640.0) };
    let even = ((reach + 60.0) * width / 100.0).ceil() as i32;
    let edge = move |k: i32| {
        let in_even_panels = match k {
            1.. => f64::from(k),
            _ if k > -graded => 8_f64.powi(k - 1),
            _ => 0.0,
        };
        in_even_panels / f64::from(even)
    };
    (-graded..even).flat_map(move |panel| {
        let (start, length) = (edge(panel), edge(panel + 1) - edge(panel));
        gauss_legendre()
            .iter()
            .map(move |(node, weight)| (tau + width * (start + length * node), length * weight))
    })
}

fn component(s: f64, ln_z: f64, ln_rate: f64) -> Result<TiltedStable, Error> {
    TiltedStable::from_ln(s.clamp(1e-300, 1_f64.next_down()), ln_z, ln_rate)
}

pub(super) fn draw<R: Rng + ?Sized>(
    crm: &Mgg,
    rate: f64,
    tilt: f64,
    rng: &mut R,
) -> Result<f64, Error> {
    let ln_z = crm.ln_z(non_negative("tilt", tilt)?);
    let ln_rate = positive("rate", rate)?.ln() + crm.eta.ln();
    let mut ln_sum = f64::NEG_INFINITY;
    for (s, weight) in rule(crm, ln_z) {
        ln_sum = ln_add_exp(ln_sum, component(s, ln_z, ln_rate + weight.ln())?.sample_ln(rng));
    }
    Ok(crm.c.ln() + ln_sum)
}

/// The paper's approximation to the total mass, from [`Mgg::riemann_mass`].
#[derive(Debug, Clone, PartialEq)]
pub struct RiemannMass {
    c: f64,
    components: Vec<TiltedStable>,
}

impl Mgg {
    /// The paper's approximate total mass: tilted stable variates summed over a left Riemann grid
    /// of `points` values of s.
    ///
    /// Its error falls as 1/`points`: the mean is too low by 1% at β = 1 with 100 points, and by
    /// more at larger tilts. Use it to reproduce the paper, and
    /// [`total_mass`](crate::Crm::total_mass) otherwise.
    ///
    /// # Errors
    /// `points` is not between 1 and 10⁷.
    pub fn riemann_mass(&self, points: usize) -> Result<RiemannMass, Error> {
        let n = Error::require(
            "points",
            points as f64,
            (1..=10_000_000).contains(&points),
            "between 1 and 1e7",
        )?;
        // The term at s = 0 is zero.
        let grid = (0..points)
            .map(|i| self.tau + (self.alpha - self.tau) * i as f64 / n)
            .filter(|&s| s > 0.0);
        let components = grid.map(|s| component(s, self.beta.ln(), self.eta.ln() - n.ln()));
        Ok(RiemannMass { c: self.c, components: components.collect::<Result<_, _>>()? })
    }
}

impl Distribution<f64> for RiemannMass {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.c * self.components.iter().map(|component| component.sample(rng)).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use crm_core::Laplace;

    #[test]
    fn the_rule_has_the_exact_laplace_exponent() {
        for (alpha, tau) in [(1.0, 0.0), (0.7, 0.2), (0.05, 0.0)] {
            for beta in [0.0, 1e-200, 1e-41, 1e-12, 1.0, 1e4, 1e100] {
                let crm = Mgg::new(alpha, tau, beta, 1.0, 1.0).unwrap();
                for x in [1e-150, 1e-9, 1.0, 1e9, 1e26] {
                    let term = |(s, a): (f64, f64)| {
                        -a * (beta + x).powf(s) * (-s * (x / beta).ln_1p()).exp_m1()
                    };
                    let sum: f64 = rule(&crm, beta.ln()).map(term).sum();
                    assert_relative_eq!(sum, crm.psi(x), epsilon = 0.0, max_relative = 1e-12);
                }
            }
        }
    }
}
