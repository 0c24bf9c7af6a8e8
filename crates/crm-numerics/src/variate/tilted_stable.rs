use super::zolotarev::ln_zolotarev;
use crate::Error;
use rand::{
    Rng, RngExt,
    distr::{Distribution, Open01},
};
use rand_distr::{Exp1, StandardNormal};
use std::f64::consts::PI;

/// The exponentially tilted positive stable law: E e^{−tX} = exp(−a ((λ + t)ˢ − λˢ)), with index s,
/// tilt λ and rate a.
///
/// Draws are exact, and their cost is bounded over all parameters. The mean is a s λ^{s−1}.
///
/// # Method
/// Zolotarev's representation writes a stable variate with a uniform angle u and an exponential.
/// With Λ = aλˢ below 1.5, such a variate is kept with probability e^{−λX}. Otherwise
/// λX = sΛ ζ(u) y^{−(1−s)/s}, where (u, y) has density ∝ ζ e^{−Λ(ζ−1)} e^{−Λζ h(y)} with
/// h(y) = (1 − s)y + s y^{−(1−s)/s} − 1. As ζ ≥ 1 and h ≥ 0, a half-normal in u times the
/// log-concave e^{−Λh(y)} lies above it.
///
/// ```
/// use crm_numerics::variate::TiltedStable;
/// use rand::{SeedableRng, distr::Distribution, rngs::StdRng};
///
/// let draws = TiltedStable::new(0.5, 2.0)?.sample_iter(StdRng::seed_from_u64(1));
/// let mean = draws.take(10_000).sum::<f64>() / 1e4;
/// assert!((mean - 0.5 / 2_f64.sqrt()).abs() < 0.015);
/// # Ok::<(), crm_numerics::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TiltedStable {
    index: f64,
    ln_tilt: f64,
    ln_rate: f64,
}

impl TiltedStable {
    /// The law with rate 1.
    ///
    /// # Errors
    /// `index` is not in (0, 1), or `tilt` is negative or not finite.
    pub fn new(index: f64, tilt: f64) -> Result<Self, Error> {
        Self::with_rate(index, tilt, 1.0)
    }

    /// The law whose Laplace exponent is multiplied by `rate`.
    ///
    /// # Errors
    /// As [`new`](Self::new), or `rate` is not positive and finite.
    pub fn with_rate(index: f64, tilt: f64, rate: f64) -> Result<Self, Error> {
        Error::require("tilt", tilt, tilt >= 0.0, "finite and at least 0")?;
        Error::require("rate", rate, rate > 0.0, "positive and finite")?;
        Self::from_ln(index, tilt.ln(), rate.ln())
    }

    /// As [`with_rate`](Self::with_rate), from the logarithms of the tilt and the rate.
    ///
    /// # Errors
    /// `index` is not in (0, 1), or a logarithm is not finite, save −∞ for no tilt.
    pub fn from_ln(index: f64, ln_tilt: f64, ln_rate: f64) -> Result<Self, Error> {
        Error::require("index", index, (1e-300..1.0).contains(&index), "strictly between 0 and 1")?;
        if ln_tilt != f64::NEG_INFINITY {
            Error::require("ln_tilt", ln_tilt, true, "finite or −∞")?;
        }
        Error::require("ln_rate", ln_rate, true, "finite")?;
        Ok(Self { index, ln_tilt, ln_rate })
    }

    /// Draws ln X, which is finite even where X under- or overflows.
    pub fn sample_ln<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let s = self.index;
        let ln_size = self.ln_rate + s * self.ln_tilt;
        if ln_size < 1.5_f64.ln() {
            return self.ln_by_thinning(rng);
        }
        let ln_mean = s.ln() + ln_size - self.ln_tilt;
        // The coefficient of variation is √((1 − s)/(sΛ)), here far below rounding.
        if ln_size + s.ln() > 100.0 {
            return ln_mean;
        }
        ln_mean + ln_ratio_to_mean(s, ln_size.exp(), rng)
    }

    fn ln_by_thinning<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let s = self.index;
        loop {
            let ln_zeta = ln_zolotarev(s, PI * rng.sample::<f64, _>(Open01));
            let ln_spread = ((1.0 - s) / rng.sample::<f64, _>(Exp1)).ln();
            let ln_x = s.ln() + (self.ln_rate + ln_zeta + (1.0 - s) * ln_spread) / s;
            if (ln_x + self.ln_tilt).exp() <= rng.sample(Exp1) {
                return ln_x;
            }
        }
    }
}

impl Distribution<f64> for TiltedStable {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.sample_ln(rng).exp()
    }
}

/// eˣ − 1 − x.
fn exp_remainder(x: f64) -> f64 {
    if x.abs() < 1e-3 {
        x * x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x / 120.0)))
    } else {
        x.exp_m1() - x
    }
}

/// ln(ζ(u) y^{−b}) for b = (1 − s)/s, by rejection from the product envelope.
fn ln_ratio_to_mean<R: Rng + ?Sized>(s: f64, size: f64, rng: &mut R) -> f64 {
    let b = (1.0 - s) / s;
    let (near, far) = (size * (1.0 - s), size * s);
    let energy = |ln_y: f64| near * exp_remainder(ln_y) + far * exp_remainder(-b * ln_y);
    // The envelope of y is flat until one of the two terms of Λh nears 1, on each side. Beyond, h
    // is convex and so lies above its chord from y = 1.
    let reach = |weight: f64| weight.recip() + (2.0 / weight).sqrt();
    let edges = [-reach(near).min(reach(far).ln_1p() / b), reach(near).ln_1p().min(reach(far) / b)];
    let [(left, left_energy), (right, right_energy)] =
        edges.map(|ln_y| (ln_y.exp_m1(), energy(ln_y)));
    let left_mass = -left / left_energy * (-left_energy).exp();
    let right_mass = right / right_energy * (-right_energy).exp();
    let precision = (size - 1.0) * s * (1.0 - s);
    loop {
        let (u, angle_energy) = if precision > 0.2 {
            let normal: f64 = rng.sample(StandardNormal);
            (normal.abs() / precision.sqrt(), 0.5 * normal * normal)
        } else {
            (PI * rng.random::<f64>(), 0.0)
        };
        let pick = left - left_mass + rng.random::<f64>() * (left_mass + right - left + right_mass);
        let (offset, offset_energy) = if (left..=right).contains(&pick) {
            (pick, 0.0)
        } else {
            let (edge, edge_energy) =
                if pick < left { (left, left_energy) } else { (right, right_energy) };
            let total = edge_energy + rng.sample::<f64, _>(Exp1);
            (edge * total / edge_energy, total)
        };
        if u >= PI || offset <= -1.0 {
            continue;
        }
        let (ln_zeta, ln_y) = (ln_zolotarev(s, u), offset.ln_1p());
        let target = size * ln_zeta.exp_m1() - ln_zeta + ln_zeta.exp() * energy(ln_y);
        if target - angle_energy - offset_energy <= rng.sample(Exp1) {
            return ln_zeta - b * ln_y;
        }
    }
}
