//! ψ from a chart: a Taylor series below the weights near 1/t, and a count of the atoms above them.

use super::{
    Chart, Outline,
    angles::sin_cos,
    cell::{Cell, LOBATTO, POINTS, Row, Tilt, dot, is_gentle, sum},
    piece::{Bounds, MOMENTS, Piece},
};
use crate::{Complex64, internal::simd};
use multiversion::multiversion;

/// The moments kept serve for ln t this close to minus the chart's centre.
const RANGE: f64 = 25.0;
/// The most cells that one piece may take.
const BUDGET: usize = 2000;

/// A bound on ln ∫ min(1, t w) ρ over an interval.
fn ln_share(bounds: &Bounds, ln_t: f64) -> f64 {
    let width = bounds.width();
    bounds.roof(0.0).min(bounds.roof(1.0) + ln_t) + if width > 1.0 { simd::ln(width) } else { 0.0 }
}

/// Halves a piece until each cell is negligible or `visit` takes it.
fn cover(
    piece: &Piece,
    ln_scale: f64,
    is_negligible: impl Fn(&Bounds) -> bool,
    mut visit: impl FnMut(&Cell) -> bool,
) -> Option<()> {
    let tilt = Tilt::none(ln_scale);
    let (mut cell, mut waiting) = (Cell::new(piece, piece.ends(), tilt), Vec::new());
    for _ in 0..BUDGET {
        if is_negligible(&cell.bounds) || (cell.is_tame && visit(&cell)) {
            let Some(next) = waiting.pop() else { return Some(()) };
            cell = next;
        } else {
            let [low, high] = cell.halves(tilt)?;
            waiting.push(high);
            cell = low;
        }
    }
    None
}

impl Piece {
    /// Takes the count of a piece that can lie above 1/t, and the moments of one that can lie below.
    pub(super) fn take_moments(&mut self, outline: &Outline) {
        let (&Outline { centre, top, .. }, [low, high]) = (outline, self.ends());
        let is_negligible = |bounds: &Bounds| ln_share(bounds, -centre) < top - 40.0 - RANGE;
        if is_negligible(&self.bounds) {
            self.ln_moments = [f64::NEG_INFINITY; MOMENTS];
        }
        if self.is_rough() || is_negligible(&self.bounds) {
            return;
        }
        let (counted, expanded) = (low > centre - RANGE, high < centre + RANGE);
        if !(counted || expanded) {
            return;
        }
        // Powers are of w/e^high, and the first is the one that cannot overflow.
        let first = usize::from(!counted);
        let level = top + if counted { 0.0 } else { centre };
        let mut sums = [0.0; MOMENTS];
        let covered = cover(self, -high, is_negligible, |cell| {
            let is_fine = (!counted || is_gentle(&cell.bounds, 0.0, top - RANGE))
                && (!expanded || is_gentle(&cell.bounds, 1.0, top + centre - RANGE));
            if is_fine {
                add_moments(cell, first as f64, level, &mut sums[first..]);
            }
            is_fine
        });
        for k in (first..if expanded { MOMENTS } else { 1 }).filter(|_| covered.is_some()) {
            self.ln_moments[k] = level + (k - first) as f64 * high + sums[k].ln();
        }
    }
}

#[multiversion(targets = "simd")]
fn add_moments(cell: &Cell, first: f64, level: f64, sums: &mut [f64]) {
    let mut terms = cell.terms(&LOBATTO, first, level);
    for total in sums {
        *total += sum(&terms);
        terms.iter_mut().zip(&cell.weights).for_each(|(term, ratio)| *term *= ratio);
    }
}

/// ∫ (1 − e^{−tw}) e^{g − level} dx over a cell, with t and w in the unit of the cell.
#[multiversion(targets = "simd")]
fn hit_chances(cell: &Cell, t: Complex64, ln_scale: f64, level: f64) -> Complex64 {
    // Far below 1/t, e^g would overflow and the chance underflow; the weight is moved between them.
    const LEAST: f64 = 1e-30;
    let mut weights = cell.weights;
    let (mut terms, rule) = (cell.values, &*LOBATTO);
    for k in 0..POINTS {
        let lift = (cell.xs[k] + ln_scale - LEAST.ln()).min(0.0);
        terms[k] = rule.weights[k] * cell.bounds.width() * simd::exp(terms[k] + lift - level);
        weights[k] = weights[k].max(LEAST);
    }
    let [mut real, mut imaginary]: [Row; 2] = [[0.0; POINTS]; 2];
    for (chance, w) in real.iter_mut().zip(&weights) {
        *chance = -simd::exp_m1(-t.re * w);
    }
    if t.im != 0.0 {
        for k in 0..POINTS {
            let (sin, cos) = sin_cos(0.5 * t.im * weights[k]);
            let turn = 2.0 * sin * (1.0 - real[k]);
            (real[k], imaginary[k]) = (real[k] + turn * sin, turn * cos);
        }
    }
    Complex64::new(dot(&terms, &real), dot(&terms, &imaginary))
}

impl Chart<'_> {
    /// ψ(t); `None` if the chart cannot give it.
    pub(crate) fn psi(&self, t: Complex64) -> Option<Complex64> {
        let (Outline { centre, top, .. }, size) = (self.outline, t.norm());
        let (ln_size, ln_real, direction) = (size.ln(), t.re.ln(), t.unscale(size));
        let is_near = (ln_size + centre).abs() < RANGE;
        // ψ is concave, so either is not above its logarithm by more than a peak's narrowness.
        let level = if is_near { top + (ln_real + centre).min(0.0) } else { self.height(ln_real) };
        if !(direction.re > 1e-6 && size.is_normal() && level.is_finite()) {
            return None;
        }
        let is_negligible = |bounds: &Bounds| ln_share(bounds, ln_size) < level - 40.0;
        let (mut total, mut series, mut doubt) = (Complex64::ZERO, [0.0; MOMENTS], 0.0);
        for piece in self.pieces.iter() {
            let ([low, high], moments) =
                (piece.ends(), if is_near { piece.ln_moments } else { [f64::NAN; MOMENTS] });
            if high + ln_size < -6.5 && !moments[1].is_nan() {
                (1..MOMENTS)
                    .for_each(|k| series[k] += simd::exp(moments[k] + k as f64 * ln_size - level));
            } else if low + ln_real > 3.5 && !moments[0].is_nan() {
                total += simd::exp(moments[0] - level);
            } else if piece.is_rough() {
                doubt += simd::exp(ln_share(&piece.bounds, ln_size) - level);
            } else if !is_negligible(&piece.bounds) {
                cover(piece, ln_size, is_negligible, |cell| {
                    let decay = direction.re * cell.weights[0];
                    let is_fine = (cell.weights[POINTS - 1] < 1e-3
                        || is_gentle(&cell.bounds, 0.0, level))
                        && (decay > 1.0 || is_gentle(&cell.bounds, 1.0, level - ln_size))
                        && (decay > 33.0 || cell.follows(1.0, 2.0 * decay));
                    if is_fine {
                        total += hit_chances(
                            cell,
                            if decay > 33.0 { direction.re.into() } else { direction },
                            ln_size,
                            level,
                        );
                    }
                    is_fine
                })?;
            }
        }
        total -=
            (1..MOMENTS).rfold(Complex64::ZERO, |sum, k| (sum + series[k]) * -direction / k as f64);
        let psi =
            if level.abs() < 600.0 { total * level.exp() } else { (total.ln() + level).exp() };
        (doubt < 1e-11 * total.re && total.is_finite() && !psi.is_nan()).then_some(psi)
    }

    /// About the greatest g + min(x + ln t, 0).
    fn height(&self, ln_t: f64) -> f64 {
        let heights = self.pieces.iter().filter(|piece| !piece.is_rough()).flat_map(|piece| {
            let [low, high] = piece.ends();
            let xs = [low, high, piece.summit, (-ln_t).max(low).min(high)];
            piece.at(&xs).into_iter().zip(xs).map(|(g, x)| g + (x + ln_t).min(0.0))
        });
        heights.fold(f64::NEG_INFINITY, f64::max)
    }
}
