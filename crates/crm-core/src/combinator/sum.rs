//! The sum of independent CRMs, written once for two of any types and for any number of one type.

use crate::{
    Asymptote, Complex64, DegreeClass, Error, Laplace, RegularVariation, Sampling,
    validate::check_classes,
};
use crm_numerics::Scalar;
use rand::{Rng, RngExt};
use std::cmp::Ordering;

/// The methods of a trait for a sum, given an expression for the slice of its parts.
macro_rules! sum_of {
    (Intensity, $this:ident => $parts:expr) => {
        fn ln_rho_at_ln(&$this, ln_w: f64) -> f64 {
            $crate::log_scale::ln_sum_exp($parts.iter().map(|part| part.ln_rho_at_ln(ln_w)))
        }

        fn ln_rho_at_lns(&$this, ln_ws: &[f64], out: &mut [f64]) {
            let mut terms = vec![f64::NAN; ln_ws.len()];
            out.fill(f64::NEG_INFINITY);
            for part in $parts.iter() {
                part.ln_rho_at_lns(ln_ws, &mut terms);
                for (sum, &term) in out.iter_mut().zip(&terms) {
                    *sum = $crate::log_scale::ln_add_exp(*sum, term);
                }
            }
        }

        fn landmarks(&$this) -> $crate::Landmarks {
            $parts.iter().map($crate::traits::landmarks_of).reduce($crate::Landmarks::union).unwrap_or_default()
        }

        fn max_weight(&$this) -> f64 {
            $parts.iter().map(|part| part.max_weight()).fold(0.0, f64::max)
        }

        fn tail(&$this, x: f64) -> f64 {
            $parts.iter().map(|part| part.tail(x)).sum()
        }
    };
    (Laplace, $this:ident => $parts:expr) => {
        fn psi(&$this, t: f64) -> f64 {
            $parts.iter().map(|part| part.psi(t)).sum()
        }

        fn psi_complex(&$this, t: $crate::Complex64) -> $crate::Complex64 {
            $parts.iter().map(|part| part.psi_complex(t)).sum()
        }

        fn ln_kappa(&$this, m: u32, z: f64) -> f64 {
            $crate::log_scale::ln_sum_exp($parts.iter().map(|part| part.ln_kappa(m, z)))
        }

        fn add_ln_kappas(
            &$this,
            classes: &[$crate::DegreeClass],
            start: $crate::Complex64,
            step: f64,
            out: &mut [$crate::Complex64],
        ) {
            super::sum::add_ln_kappas(&$parts, classes, start, step, out);
        }
    };
    (Sampling, $this:ident => $parts:expr) => {
        fn draw_first_hits<R: rand::Rng + ?Sized>(
            &$this,
            rate: f64,
            from: f64,
            to: f64,
            rng: &mut R,
            out: &mut Vec<$crate::Atom>,
        ) -> Result<(), $crate::Error> {
            $parts.iter().try_for_each(|part| part.draw_first_hits(rate, from, to, rng, out))
        }

        fn draw_ln_weights<R: rand::Rng + ?Sized>(
            &$this,
            classes: &[$crate::DegreeClass],
            tilt: f64,
            rng: &mut R,
            out: &mut [f64],
        ) -> Result<(), $crate::Error> {
            super::sum::draw_ln_weights(&$parts, classes, tilt, rng, out)
        }

        fn draw_ln_mass<R: rand::Rng + ?Sized>(
            &$this,
            rate: f64,
            tilt: f64,
            rng: &mut R,
        ) -> Result<f64, $crate::Error> {
            $parts.iter().try_fold(f64::NEG_INFINITY, |sum, part| {
                Ok($crate::log_scale::ln_add_exp(sum, part.draw_ln_mass(rate, tilt, rng)?))
            })
        }
    };
    (RegularVariation, $this:ident => $parts:expr) => {
        fn rho_at_zero(&$this) -> $crate::Asymptote {
            super::sum::rho_at_zero(&$parts)
        }

        fn rho_at_infinity(&$this) -> Option<$crate::Asymptote> {
            super::sum::rho_at_infinity(&$parts)
        }
    };
}
pub(super) use sum_of;

pub(super) fn add_ln_kappas<C: Laplace>(
    parts: &[C],
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) {
    let (mut sums, mut terms) = (out.to_vec(), out.to_vec());
    for class in classes.iter().filter(|class| class.count > 0) {
        sums.fill(f64::NEG_INFINITY.into());
        for part in parts {
            terms.fill(Complex64::ZERO);
            part.add_ln_kappas(&[DegreeClass { count: 1, ..*class }], start, step, &mut terms);
            for (sum, &term) in sums.iter_mut().zip(&terms) {
                let (large, small) = if sum.re < term.re { (term, *sum) } else { (*sum, term) };
                let negligible = small.re == f64::NEG_INFINITY || small.re < large.re - 40.0;
                *sum = if negligible { large } else { large + (small - large).exp().ln1p() };
            }
        }
        out.iter_mut().zip(&sums).for_each(|(total, sum)| *total += f64::from(class.count) * sum);
    }
}

/// Gives each atom to a part, with odds κ(degree, tilt), and has each part draw its own at once.
pub(super) fn draw_ln_weights<C: Sampling, R: Rng + ?Sized>(
    parts: &[C],
    classes: &[DegreeClass],
    tilt: f64,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Error> {
    check_classes(classes, tilt, out)?;
    let mut shares = vec![(Vec::new(), Vec::new()); parts.len()];
    let (mut odds, mut slots) = (vec![0.0; parts.len()], 0..out.len());
    for &DegreeClass { degree, count } in classes.iter().filter(|class| class.count > 0) {
        for (ln_odds, part) in odds.iter_mut().zip(parts) {
            *ln_odds = part.try_ln_kappa(degree, tilt)?;
        }
        let top = odds.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        Error::require("ln κ(degree, tilt)", top, true, "finite")?;
        let mut total = 0.0;
        for cumulative in &mut odds {
            total += (*cumulative - top).exp();
            *cumulative = total;
        }
        shares.iter_mut().for_each(|share| share.0.push(DegreeClass { degree, count: 0 }));
        for slot in slots.by_ref().take(count as usize) {
            let level = total * rng.random::<f64>();
            let (classes, slots) = &mut shares[odds.partition_point(|&sum| sum <= level)];
            classes.last_mut().into_iter().for_each(|class| class.count += 1);
            slots.push(slot);
        }
    }
    for (part, (mut classes, slots)) in parts.iter().zip(shares) {
        classes.retain(|class| class.count > 0);
        if !classes.is_empty() {
            let mut drawn = vec![0.0; slots.len()];
            part.draw_ln_weights(&classes, tilt, rng, &mut drawn)?;
            slots.into_iter().zip(drawn).for_each(|(slot, ln_weight)| out[slot] = ln_weight);
        }
    }
    Ok(())
}

/// The sum of two asymptotes, of which the one with the greater `growth` dominates.
fn dominant(a: Asymptote, b: Asymptote, growth: fn(&Asymptote) -> [f64; 3]) -> Asymptote {
    match growth(&a).partial_cmp(&growth(&b)) {
        Some(Ordering::Greater) => a,
        Some(Ordering::Less) => b,
        _ => Asymptote { coefficient: a.coefficient + b.coefficient, ..a },
    }
}

pub(super) fn rho_at_zero<C: RegularVariation>(parts: &[C]) -> Asymptote {
    parts[1..].iter().fold(parts[0].rho_at_zero(), |sum, part| {
        dominant(sum, part.rho_at_zero(), |a| [0.0, -a.power, a.log_power])
    })
}

pub(super) fn rho_at_infinity<C: RegularVariation>(parts: &[C]) -> Option<Asymptote> {
    let unbounded = parts.iter().filter(|part| part.max_weight() == f64::INFINITY);
    unbounded
        .map(C::rho_at_infinity)
        .reduce(|a, b| Some(dominant(a?, b?, |a| [-a.decay, a.power, a.log_power])))?
}
