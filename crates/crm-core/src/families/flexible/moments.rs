//! κ, and weights given a degree, for a sum of up to 64 generalized gamma processes at once.

use crate::{Complex64, DegreeClass, Error, validate::check_classes};
use crm_numerics::{
    Scalar, simd,
    special::{ln_gamma, stirling_remainder},
};
use multiversion::multiversion;
use rand::Rng;
use std::f64::consts::{PI, TAU};

pub(super) const PARTS: usize = 64;
/// How many complex points are taken at once.
const POINTS: usize = 8;
/// A part this far below the largest, in logarithm, is lost to rounding.
const NEGLIGIBLE: f64 = 40.0;

/// A part has κ(m, z) = η Γ(m + a)/Γ(1 + a) · bᵃ (b + z)^{−m−a}, with offset a = −σ and rate b.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Moments {
    offsets: Vec<f64>,
    rates: Vec<f64>,
    /// ln(η/Γ(1 + a)).
    ln_factors: Vec<f64>,
}

/// The parts at a real z.
pub(super) struct MomentsAt<'a> {
    offsets: &'a [f64],
    /// ln(b + z).
    ln_rates: [f64; PARTS],
    /// All of ln κ that does not depend on m.
    bases: [f64; PARTS],
}

impl MomentsAt<'_> {
    /// Each part's ln κ(m, z), and the largest.
    pub(super) fn ln_terms<'a>(&self, m: f64, out: &'a mut [f64; PARTS]) -> (&'a mut [f64], f64) {
        let out = &mut out[..self.offsets.len()];
        ln_gammas(m, self.offsets, out);
        let mut top = f64::NEG_INFINITY;
        for ((term, base), ln_rate) in out.iter_mut().zip(&self.bases).zip(&self.ln_rates) {
            *term += base - m * ln_rate;
            top = if *term > top { *term } else { top };
        }
        (out, top)
    }

    /// Each part's κ(m, z) over the largest, and the logarithm of that.
    fn shares<'a>(&self, m: u32, out: &'a mut [f64; PARTS]) -> (&'a mut [f64], f64) {
        let (terms, top) = self.ln_terms(m.into(), out);
        terms.iter_mut().for_each(|term| *term -= top);
        simd::exp_in_place(terms);
        (terms, top)
    }
}

/// ln Γ(m + a) for each a.
#[multiversion(targets = "simd")]
fn ln_gammas(m: f64, offsets: &[f64], out: &mut [f64]) {
    const HALF_LN_TAU: f64 = 0.918_938_533_204_672_8;
    for (term, offset) in out.iter_mut().zip(offsets) {
        let x = m + offset;
        *term = (x - 0.5) * (simd::ln(x) - 1.0) + (HALF_LN_TAU - 0.5 + stirling_remainder(x));
    }
    if m < 16.0 {
        for (term, offset) in out.iter_mut().zip(offsets).filter(|(_, a)| m + **a < 15.0) {
            *term = ln_gamma(m + offset);
        }
    }
}

/// The real and imaginary parts of a number at each of the points.
type Row = [[f64; POINTS]; 2];

/// ln Σₖ exp(termₖ − (m + aₖ) turnₖ) at each point.
#[multiversion(targets = "simd")]
fn ln_complex_sum(m: f64, terms: &[f64], offsets: &[f64], ln_ratios: &[Row]) -> Row {
    let (mut tops, mut sums) = ([f64::NEG_INFINITY; POINTS], [[0.0; POINTS]; 2]);
    let parts = terms.iter().zip(offsets).zip(ln_ratios);
    for ((term, offset), ln_ratio) in parts.clone() {
        for (top, shrink) in tops.iter_mut().zip(ln_ratio[0]) {
            let size = term - (m + offset) * shrink;
            *top = if size > *top { size } else { *top };
        }
    }
    let floor = tops.iter().copied().fold(f64::INFINITY, f64::min) - NEGLIGIBLE;
    for ((term, offset), ln_ratio) in parts.filter(|((term, _), _)| **term > floor) {
        for j in 0..POINTS {
            let size = simd::exp(term - (m + offset) * ln_ratio[0][j] - tops[j]);
            let cycles = -(m + offset) * ln_ratio[1][j] / TAU;
            let half = PI * (cycles - simd::round(cycles));
            let (sin, cos) = (simd::sin(half), simd::sin(0.5 * PI - half.abs()));
            sums[0][j] += size * (cos - sin) * (cos + sin);
            sums[1][j] += size * 2.0 * sin * cos;
        }
    }
    for j in 0..POINTS {
        let [ln_size, angle] = simd::ln_complex(sums[0][j], sums[1][j]);
        (sums[0][j], sums[1][j]) = (tops[j] + ln_size, angle);
    }
    sums
}

impl Moments {
    /// From each part's (σ, b, η).
    pub(super) fn new(parts: &[(f64, f64, f64)]) -> Self {
        Self {
            offsets: parts.iter().map(|part| -part.0).collect(),
            rates: parts.iter().map(|part| part.1).collect(),
            ln_factors: parts.iter().map(|part| part.2.ln() - ln_gamma(1.0 - part.0)).collect(),
        }
    }

    pub(super) fn tilted(&self, z: f64) -> MomentsAt<'_> {
        let (mut ln_rates, mut bases) = ([0.0; PARTS], [0.0; PARTS]);
        for (k, rate) in self.rates.iter().enumerate() {
            ln_rates[k] = (rate + z).ln();
            bases[k] = self.ln_factors[k] - self.offsets[k] * (ln_rates[k] - rate.ln());
        }
        MomentsAt { offsets: &self.offsets, ln_rates, bases }
    }

    pub(super) fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        let (tilted, mut buffer) = (self.tilted(start.re), [0.0; PARTS]);
        if let ([total], 0.0) = (&mut *out, start.im) {
            for class in classes {
                let (shares, top) = tilted.shares(class.degree, &mut buffer);
                *total += f64::from(class.count) * (top + shares.iter().sum::<f64>().ln());
            }
            return;
        }
        for (batch, totals) in out.chunks_mut(POINTS).enumerate() {
            let mut ln_ratios = [[[0.0; POINTS]; 2]; PARTS];
            for ([shrinks, angles], rate) in ln_ratios.iter_mut().zip(&self.rates) {
                for (j, (shrink, angle)) in
                    shrinks.iter_mut().zip(angles).enumerate().take(totals.len())
                {
                    let y = start.im + (batch * POINTS + j) as f64 * step;
                    let ln_ratio = Complex64::new(0.0, y / (rate + start.re)).ln1p();
                    (*shrink, *angle) = (ln_ratio.re, ln_ratio.im);
                }
            }
            for class in classes {
                let (terms, _) = tilted.ln_terms(class.degree.into(), &mut buffer);
                let [re, im] =
                    ln_complex_sum(class.degree.into(), terms, &self.offsets, &ln_ratios);
                for (j, total) in totals.iter_mut().enumerate() {
                    *total += f64::from(class.count) * Complex64::new(re[j], im[j]);
                }
            }
        }
    }

    /// Gives each atom to a part with odds κ(degree, tilt), and draws its gamma weight.
    pub(super) fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        const CHUNK: usize = 2048;
        check_classes(classes, tilt, out)?;
        let (tilted, mut lanes) = (self.tilted(tilt), simd::Lanes::new(rng));
        let (mut classes, mut class) = (classes.iter(), DegreeClass { degree: 0, count: 0 });
        let mut choice = Choice::default();
        for chunk in out.chunks_mut(CHUNK) {
            let mut picks = [0_u8; CHUNK];
            lanes.fill(chunk);
            let mut done = 0;
            while done < chunk.len() {
                if class.count == 0 {
                    let Some(&next) = classes.next() else { break };
                    class = next;
                    choice.set(tilted.shares(class.degree, &mut [0.0; PARTS]).0, class.count);
                }
                let run = (class.count as usize).min(chunk.len() - done);
                for (slot, pick) in chunk[done..done + run].iter_mut().zip(&mut picks[done..]) {
                    *pick = choice.pick(*slot);
                    *slot = f64::from(class.degree) + self.offsets[usize::from(*pick)];
                }
                (done, class.count) = (done + run, class.count - run as u32);
            }
            simd::shapes_to_ln_gammas(chunk, 0.0, &mut lanes);
            for (slot, pick) in chunk.iter_mut().zip(picks) {
                *slot -= tilted.ln_rates[usize::from(pick) % PARTS];
            }
        }
        Ok(())
    }
}

/// A choice among the parts by inversion, with a guide to where the search starts.
struct Choice {
    cumulative: [f64; PARTS],
    guide: [u8; Self::CELLS],
    cells: usize,
}

impl Default for Choice {
    fn default() -> Self {
        Self { cumulative: [0.0; PARTS], guide: [0; Self::CELLS], cells: 1 }
    }
}

impl Choice {
    const CELLS: usize = 256;

    fn set(&mut self, shares: &[f64], draws: u32) {
        let (total, mut sum) = (shares.iter().sum::<f64>(), 0.0);
        for (cumulative, share) in self.cumulative.iter_mut().zip(shares) {
            sum += share;
            *cumulative = sum / total;
        }
        self.cumulative[shares.len() - 1] = f64::INFINITY;
        self.cells = (draws as usize).next_power_of_two().min(Self::CELLS);
        let mut part = 0;
        for (cell, start) in self.guide[..self.cells].iter_mut().enumerate() {
            while self.cumulative[usize::from(part)] <= cell as f64 / self.cells as f64 {
                part += 1;
            }
            *start = part;
        }
    }

    /// The part that a uniform picks. `% PARTS` changes no index, and spares a bounds check.
    #[inline]
    fn pick(&self, uniform: f64) -> u8 {
        let cell = ((uniform * self.cells as f64) as usize).min(self.cells - 1);
        let mut part = self.guide[cell];
        while self.cumulative[usize::from(part) % PARTS] <= uniform {
            part += 1;
        }
        part
    }
}
