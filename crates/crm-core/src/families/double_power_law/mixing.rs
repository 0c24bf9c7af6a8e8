//! Integrals over the decay y of the generalized gamma processes that are mixed.
//!
//! They hold for all parameters and arguments, but each takes a quadrature. They serve where the
//! interpolant of the intensity declines.

use crate::{Complex64, Error, log_scale::ln_add_exp, variate::LnGamma};
use crm_numerics::{
    Scalar,
    quadrature::{Integrand, Quadrature},
    special::ln_gamma,
};
use rand::{Rng, RngExt};
use rand_distr::Exp1;

/// A factor this close to 1, in logarithms, is 1.
const FLAT: f64 = 40.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Bfry,
    BetaPrime,
}

/// The law ∝ y^{δ−1} on (0, c), or ∝ y^{δ−1} e^{−cy}.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mixing {
    pub variant: Variant,
    pub delta: f64,
    pub ln_c: f64,
}

/// A mean over y, split at a y so small that the function is constant below it. The part above is a
/// quadrature, on a coordinate in which the law is about 1 wide. The part below is one lump.
struct Rest<F> {
    quadrature: Quadrature<F>,
    ln_total: f64,
    /// The chance of a y below it, and the ln y at which it starts.
    ln_lump: f64,
    ln_start: f64,
}

impl Mixing {
    /// The logarithm of the normalising constant, at the shape `delta`.
    pub(super) fn ln_total(&self, delta: f64) -> f64 {
        match self.variant {
            Variant::Bfry => delta * self.ln_c - delta.ln(),
            Variant::BetaPrime => ln_gamma(delta) - delta * self.ln_c,
        }
    }

    /// The ln y near which the law lies, and its width there if that is below 1.
    pub(super) fn frame(&self) -> [f64; 2] {
        let large = self.delta.max(1.0);
        match self.variant {
            Variant::Bfry => [self.ln_c, large.recip()],
            Variant::BetaPrime => [large.ln() - self.ln_c, large.sqrt().recip()],
        }
    }

    fn ln_y(&self, coordinate: f64) -> f64 {
        let [centre, unit] = self.frame();
        centre + unit * coordinate
    }

    /// The log density of ln y at the centre, which the rest is relative to.
    fn ln_central_density(&self) -> f64 {
        let delta = self.delta;
        match self.variant {
            Variant::Bfry => delta.ln(),
            Variant::BetaPrime if delta < 15.0 => {
                delta * delta.max(1.0).ln() - delta.max(1.0) - ln_gamma(delta)
            }
            Variant::BetaPrime => {
                0.5 * (delta / std::f64::consts::TAU).ln()
                    - crm_numerics::special::stirling_remainder(delta)
            }
        }
    }

    /// The quadrature of |f| under the law, for an f that has settled below ln y = `settled`.
    fn integrate<'a>(
        &self,
        ln_f: &'a dyn Fn(f64) -> Complex64,
        settled: f64,
        noise: f64,
    ) -> Result<Rest<impl Fn(f64) -> f64 + 'a>, Error> {
        let (Self { variant, delta, .. }, [centre, unit]) = (*self, self.frame());
        let ln_density = move |r: f64| {
            delta * r - if variant == Variant::Bfry { 0.0 } else { delta.max(1.0) * r.exp_m1() }
        };
        let (start, end) = match variant {
            Variant::Bfry => ((settled - centre).min(0.0), 0.0),
            Variant::BetaPrime => (settled.min(-self.ln_c - FLAT) - centre, 50.0),
        };
        let ln_integrand = move |coordinate: f64| {
            ln_density(unit * coordinate) + ln_f(centre + unit * coordinate).re
        };
        let turn = |coordinate: f64| Complex64::cis(ln_f(self.ln_y(coordinate)).im);
        let integrand = Integrand::new(ln_integrand, [start / unit, end / unit], 0.0)
            .with_noise(noise + 1e-15 * delta.sqrt());
        let quadrature =
            Quadrature::with_oscillation(integrand, (ln_f(centre).im != 0.0).then_some(&turn))
                .map_err(Error::from_numerics)?;
        let level = self.ln_central_density();
        let ln_total = level + unit.ln() + quadrature.ln_total();
        Ok(Rest {
            quadrature,
            ln_total,
            ln_lump: level + ln_density(start) - delta.ln(),
            ln_start: centre + start,
        })
    }

    /// ln E f(y), where `ln_below` gives the mean of f below an ln y that is at most `settled`.
    fn ln_mean(
        &self,
        ln_f: &dyn Fn(f64) -> Complex64,
        (settled, ln_below): (f64, &dyn Fn(f64) -> Complex64),
        noise: f64,
    ) -> Result<Complex64, Error> {
        let rest = self.integrate(ln_f, settled, noise)?;
        let turn = |(coordinate, share): (f64, f64)| {
            share * Complex64::cis(ln_f(self.ln_y(coordinate)).im)
        };
        let lump = ln_below(rest.ln_start) + rest.ln_lump;
        let level = lump.re.max(rest.ln_total);
        let mean_turn: Complex64 = rest.quadrature.terms().map(turn).sum();
        Ok(((lump - level).exp() + (rest.ln_total - level).exp() * mean_turn).ln() + level)
    }

    /// ln E e^{−yw}.
    pub(super) fn ln_transform(&self, ln_w: f64) -> Result<f64, Error> {
        let ln_f = |ln_y: f64| (-(ln_y + ln_w).exp()).into();
        Ok(self.ln_mean(&ln_f, (-ln_w - FLAT, &|_| Complex64::ZERO), 0.0)?.re)
    }

    /// ln E (y + z)^{−power}, for z ≠ 0.
    pub(super) fn ln_inverse_moment(&self, power: f64, z: Complex64) -> Result<Complex64, Error> {
        let ln_z = z.ln();
        let ln_f = |ln_y: f64| -power * ln_one_plus(ln_y - ln_z);
        let (settled, noise) = self.limits(power, ln_z.re);
        Ok(self.ln_mean(&ln_f, (settled, &|_| Complex64::ZERO), noise)? - power * ln_z)
    }

    /// Where (1 + y/z)^{−power} has settled, and its rounding error.
    fn limits(&self, power: f64, ln_z: f64) -> (f64, f64) {
        (
            ln_z - power.max(1.0).ln() - FLAT,
            2e-16 * power.min(self.delta + 1.0) * (2.0 + ln_z.abs() + self.ln_c.abs()),
        )
    }

    /// ln E ((y + t)^σ − y^σ)/σ, for t ≠ 0.
    pub(super) fn ln_increment(&self, sigma: f64, t: Complex64) -> Result<Complex64, Error> {
        let ln_t = t.ln();
        let ln_f = |ln_y: f64| {
            let growth = ln_one_plus(ln_t - ln_y);
            let ln_growth = if ln_t.re - ln_y < -FLAT { ln_t - ln_y } else { growth.ln() };
            sigma * (growth + ln_y) + ln_growth + (growth * -sigma).exprel().ln()
        };
        // Below y₀ the mean of (t^σ − y^σ)/σ is (δ (t^σ − y₀^σ)/σ + t^σ)/(δ + σ).
        let ln_below = |ln_y: f64| {
            let gap = ln_t - ln_y;
            sigma * ln_t
                + ((self.delta * gap * (gap * -sigma).exprel() + 1.0) / (self.delta + sigma)).ln()
        };
        self.ln_mean(&ln_f, (ln_t.re - FLAT, &ln_below), 0.0)
    }

    /// Fills `out` with ln(y + z), for y drawn from the law times (y + z)^{−power}.
    pub(super) fn draw_ln_decays<R: Rng + ?Sized>(
        &self,
        power: f64,
        z: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        if z == 0.0 {
            let shape = self.delta - power;
            Error::require("tau − degree", shape, shape > 0.0, "positive when the tilt is 0")?;
            let gamma = LnGamma::new(shape)?;
            out.fill_with(|| match self.variant {
                Variant::Bfry => self.ln_c - rng.sample::<f64, _>(Exp1) / shape,
                Variant::BetaPrime => rng.sample(gamma) - self.ln_c,
            });
            return Ok(());
        }
        let (ln_z, (settled, noise)) = (z.ln(), self.limits(power, z.ln()));
        let ln_f = |ln_y: f64| -power * ln_one_plus((ln_y - ln_z).into());
        let rest = self.integrate(&ln_f, settled, noise)?;
        let lumped = (rest.ln_lump - ln_add_exp(rest.ln_lump, rest.ln_total)).exp();
        if lumped < 1.0 {
            rest.quadrature.fill(rng, out).map_err(Error::from_numerics)?;
        }
        for slot in out {
            *slot = if rng.random::<f64>() < lumped {
                ln_z
            } else {
                ln_add_exp(self.ln_y(*slot), ln_z)
            };
        }
        Ok(())
    }
}

/// ln(1 + eˣ) for |Im x| ≤ π/2.
fn ln_one_plus(x: Complex64) -> Complex64 {
    if x.re > 0.0 { x + (-x).exp().ln1p() } else { x.exp().ln1p() }
}
