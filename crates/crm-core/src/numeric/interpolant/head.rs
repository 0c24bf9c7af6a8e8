//! The moments kept with each piece, which stand for it where it is far below or above 1/t.

use super::{
    Interpolant, Outline,
    cell::{Cell, LOBATTO, Tilt, fill, follows_rise, sum},
    piece::{Bounds, MOMENTS, Piece, smaller},
};
use multiversion::multiversion;

/// The moments serve for ln t this close to minus the chart's centre.
pub(super) const RANGE: f64 = 18.0;
/// What is this far below an integral, in logarithms, is left out of it.
pub(super) const DEPTH: f64 = 33.0;
/// Below this ln(t w), four terms of the Taylor series of e^{−tw} are enough.
const LN_SMALL: f64 = -6.5;
/// The most cells that one piece may take.
const BUDGET: usize = 2000;

/// A bound on ln ∫ min(1, t w) ρ over an interval.
#[inline(always)]
pub(super) fn ln_share(bounds: &Bounds, ln_t: f64) -> f64 {
    smaller(bounds.roof(0.0), bounds.roof(1.0) + ln_t) + bounds.ln_breadth()
}

/// Halves a piece until `visit` takes each cell, which it is shown only if its ends are `eligible`.
#[inline(always)]
pub(super) fn cover(
    piece: &Piece,
    ln_scale: f64,
    eligible: impl Fn([f64; 2]) -> bool,
    mut visit: impl FnMut(&Cell) -> bool,
) -> Option<()> {
    let (mut cell, mut ends, mut highs, mut depth) =
        (Cell::blank(piece), piece.ends(), [0.0; 48], 0);
    for _ in 0..BUDGET {
        let is_taken = eligible(ends) && {
            fill(&mut cell, ends, Tilt::none(ln_scale));
            visit(&cell)
        };
        if !is_taken {
            *highs.get_mut(depth)? = ends[1];
            (ends[1], depth) = (Bounds { ends, ..piece.bounds }.cut()?, depth + 1);
        } else if depth == 0 {
            return Some(());
        } else {
            depth -= 1;
            ends = [ends[1], highs[depth]];
        }
    }
    None
}

impl Piece {
    /// Takes the count of a piece that can lie above 1/t, and the moments of one that can lie below.
    pub(super) fn take_moments(&mut self, outline: &Outline) {
        let (&Outline { centre, top, .. }, [low, high]) = (outline, self.ends());
        let is_negligible = |bounds: &Bounds| ln_share(bounds, -centre) < top - DEPTH - RANGE;
        if is_negligible(&self.bounds) {
            self.moments = [0.0; MOMENTS];
            return;
        }
        let (counted, expanded) = (low > centre - RANGE, high < centre + RANGE);
        let orders = usize::from(!counted)..if expanded { MOMENTS } else { 1 };
        if self.is_rough() || orders.is_empty() {
            return;
        }
        let (first, mut sums) = (orders.start as f64, [0.0; MOMENTS]);
        let visit = |cell: &Cell| {
            let is_fine = cell.is_tame
                && (!counted || follows_rise(&cell.bounds, 0.0, top - RANGE))
                && (!expanded || follows_rise(&cell.bounds, 1.0, top + centre - RANGE));
            if is_fine {
                add_moments(cell, first, top + first * centre, &mut sums[orders.clone()]);
            }
            is_fine || is_negligible(&cell.bounds)
        };
        if cover(self, -centre, |_| true, visit).is_some() {
            self.moments[orders.clone()].copy_from_slice(&sums[orders]);
        }
    }
}

#[multiversion(targets = "simd")]
fn add_moments(cell: &Cell, first: f64, level: f64, sums: &mut [f64]) {
    let mut terms = cell.terms(&LOBATTO, first, level);
    for total in sums {
        *total += sum(&terms);
        terms.iter_mut().zip(&cell.weights).for_each(|(term, weight)| *term *= weight);
    }
}

/// The lowest pieces, on which t w is small.
#[derive(Default)]
pub(super) struct Head {
    /// How many they are.
    pub pieces: usize,
    /// ∫ (t w)ᵏ ρ over them for k ≥ 1, in units of e^top.
    pub moments: [f64; MOMENTS],
    /// A bound on what the first of these leaves out.
    pub doubt: f64,
    /// The greatest ln(t w).
    pub ln_reach: f64,
}

impl Interpolant<'_> {
    /// Whether the moments kept serve for this ln t.
    pub(super) fn is_near(&self, ln_t: f64) -> bool {
        (ln_t + self.outline.centre).abs() < RANGE
    }

    /// The head for an ln t that [is near](Self::is_near).
    pub(super) fn head(&self, ln_t: f64) -> Head {
        let (Outline { centre, top, .. }, mut head) = (self.outline, Head::default());
        for piece in self.pieces.iter().take_while(|piece| piece.ends()[1] + ln_t < LN_SMALL) {
            if !piece.moments[1].is_nan() {
                (1..MOMENTS).for_each(|k| head.moments[k] += piece.moments[k]);
            } else if piece.is_rough() {
                head.doubt += (ln_share(&piece.bounds, ln_t) - top).exp();
            } else {
                break;
            }
            (head.pieces, head.ln_reach) = (head.pieces + 1, piece.ends()[1] + ln_t);
        }
        let (t, mut power) = ((ln_t + centre).exp(), 1.0);
        for moment in &mut head.moments[1..] {
            power *= t;
            *moment *= power;
        }
        head.doubt += t.max(1.0) * (-DEPTH - RANGE).exp();
        head
    }
}
