use crate::{
    Asymptote, Atom, Complex64, DegreeClass, Error, Intensity, Laplace, RegularVariation, Sampling,
    internal::{Scalar, check_classes, ln_add_exp},
};
use rand::{Rng, RngExt, seq::SliceRandom};
use std::cmp::Ordering;

/// The sum of two independent CRMs, from [`Crm::superpose`](crate::Crm::superpose). Their ρ, ψ and
/// κ add.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Superposed<A, B> {
    pub(crate) first: A,
    pub(crate) second: B,
}

impl<A: Intensity, B: Intensity> Intensity for Superposed<A, B> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        ln_add_exp(self.first.ln_rho_at_ln(ln_w), self.second.ln_rho_at_ln(ln_w))
    }

    fn max_weight(&self) -> f64 {
        self.first.max_weight().max(self.second.max_weight())
    }

    fn tail(&self, x: f64) -> f64 {
        self.first.tail(x) + self.second.tail(x)
    }
}

impl<A: Laplace, B: Laplace> Laplace for Superposed<A, B> {
    fn psi(&self, t: f64) -> f64 {
        self.first.psi(t) + self.second.psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.first.psi_complex(t) + self.second.psi_complex(t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        ln_add_exp(self.first.ln_kappa(m, z), self.second.ln_kappa(m, z))
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        const POINTS: usize = 16;
        for (batch, totals) in out.chunks_mut(POINTS).enumerate() {
            let start = start + Complex64::I * (batch * POINTS) as f64 * step;
            for class in classes {
                let single = [DegreeClass { count: 1, ..*class }];
                let [mut first, mut second] = [[Complex64::ZERO; POINTS]; 2];
                self.first.add_ln_kappas(&single, start, step, &mut first[..totals.len()]);
                self.second.add_ln_kappas(&single, start, step, &mut second[..totals.len()]);
                for ((total, a), b) in totals.iter_mut().zip(first).zip(second) {
                    let (large, small) = if a.re < b.re { (b, a) } else { (a, b) };
                    *total += f64::from(class.count) * (large + (small - large).exp().ln1p());
                }
            }
        }
    }
}

impl<A: Sampling, B: Sampling> Sampling for Superposed<A, B> {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        self.first.draw_first_hits(rate, from, to, rng, out)?;
        self.second.draw_first_hits(rate, from, to, rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_classes(classes, tilt, out)?;
        let mut rest = out;
        for &DegreeClass { degree, count } in classes {
            let odds = (self.second.try_ln_kappa(degree, tilt)?
                - self.first.try_ln_kappa(degree, tilt)?)
            .exp();
            let firsts = (0..count).filter(|_| rng.random::<f64>() * (1.0 + odds) < 1.0).count();
            let (run, tail) = rest.split_at_mut(count as usize);
            let (first, second) = run.split_at_mut(firsts);
            self.first.draw_ln_weights(
                &[DegreeClass { degree, count: firsts as u32 }],
                tilt,
                rng,
                first,
            )?;
            self.second.draw_ln_weights(
                &[DegreeClass { degree, count: count - firsts as u32 }],
                tilt,
                rng,
                second,
            )?;
            run.shuffle(rng);
            rest = tail;
        }
        Ok(())
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        Ok(ln_add_exp(
            self.first.draw_ln_mass(rate, tilt, rng)?,
            self.second.draw_ln_mass(rate, tilt, rng)?,
        ))
    }
}

/// The sum of two asymptotes, of which the one with the greater `growth` dominates.
fn dominant(a: Asymptote, b: Asymptote, growth: fn(&Asymptote) -> [f64; 3]) -> Asymptote {
    match growth(&a).partial_cmp(&growth(&b)) {
        Some(Ordering::Greater) => a,
        Some(Ordering::Less) => b,
        _ => Asymptote { coefficient: a.coefficient + b.coefficient, ..a },
    }
}

impl<A: RegularVariation, B: RegularVariation> RegularVariation for Superposed<A, B> {
    fn rho_at_zero(&self) -> Asymptote {
        dominant(self.first.rho_at_zero(), self.second.rho_at_zero(), |a| {
            [0.0, -a.power, a.log_power]
        })
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        match (self.first.rho_at_infinity(), self.second.rho_at_infinity()) {
            (Some(a), Some(b)) => Some(dominant(a, b, |a| [-a.decay, a.power, a.log_power])),
            (tail, None) if self.second.max_weight().is_finite() => tail,
            (None, tail) if self.first.max_weight().is_finite() => tail,
            _ => None,
        }
    }
}
