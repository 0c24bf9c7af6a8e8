//! A shortcut for the pieces that are far from the weight 1/t.
//!
//! Well below it, e^{−tw} is four terms of its Taylor series, so a piece counts only through its
//! moments ∫ wᵏ ρ. Well above it, every atom is hit, and a piece counts only through its number of
//! atoms. Both are integrated once, when the interpolant is made, and kept with the piece.

use super::{
    Interpolant, Outline,
    panel::{LOBATTO, Panel, Tilt, fill, resolves_slope, sum},
    piece::{Bounds, MOMENTS, Piece, smaller},
};
use multiversion::multiversion;

/// The moments kept are accurate enough while |ln t + centre| is below this.
pub(super) const RANGE: f64 = 18.0;
/// What is this far below an integral, in logarithms, is left out of it.
pub(super) const DEPTH: f64 = 33.0;
/// Below this ln(t w), four terms of the Taylor series of e^{−tw} are enough.
const LN_SMALL: f64 = -6.5;
/// The most panels that one piece may take.
const MAX_PANELS: usize = 2000;

/// A bound on ln ∫ min(1, t w) ρ over an interval.
#[inline(always)]
pub(super) fn ln_psi_bound(bounds: &Bounds, ln_t: f64) -> f64 {
    smaller(bounds.upper_bound(0.0), bounds.upper_bound(1.0) + ln_t) + bounds.ln_width_bound()
}

/// Covers a piece with panels from left to right. An interval is halved until its ends are
/// `eligible` and `visit` accepts its panel; `None` if that takes too many.
#[inline(always)]
pub(super) fn cover(
    piece: &Piece,
    ln_scale: f64,
    eligible: impl Fn([f64; 2]) -> bool,
    mut visit: impl FnMut(&Panel) -> bool,
) -> Option<()> {
    let (mut panel, mut ends, mut pending_ends, mut depth) =
        (Panel::blank(piece), piece.ends(), [0.0; 48], 0);
    for _ in 0..MAX_PANELS {
        let is_taken = eligible(ends) && {
            fill(&mut panel, ends, Tilt::none(ln_scale));
            visit(&panel)
        };
        if !is_taken {
            *pending_ends.get_mut(depth)? = ends[1];
            (ends[1], depth) = (Bounds { ends, ..piece.bounds }.cut()?, depth + 1);
        } else if depth == 0 {
            return Some(());
        } else {
            depth -= 1;
            ends = [ends[1], pending_ends[depth]];
        }
    }
    None
}

impl Piece {
    /// Integrates the number of atoms if the piece can lie above 1/t for a t in range, and the moments
    /// 1 to 4 if it can lie below.
    pub(super) fn take_moments(&mut self, outline: &Outline) {
        let (&Outline { centre, top, .. }, [low, high]) = (outline, self.ends());
        let is_negligible = |bounds: &Bounds| ln_psi_bound(bounds, -centre) < top - DEPTH - RANGE;
        if is_negligible(&self.bounds) {
            self.moments = [0.0; MOMENTS];
            return;
        }
        let (counted, expanded) = (low > centre - RANGE, high < centre + RANGE);
        let orders = usize::from(!counted)..if expanded { MOMENTS } else { 1 };
        if self.is_unresolved() || orders.is_empty() {
            return;
        }
        let (first, mut sums) = (orders.start as f64, [0.0; MOMENTS]);
        let visit = |panel: &Panel| {
            let is_fine = panel.is_smooth
                && (!counted || resolves_slope(&panel.bounds, 0.0, top - RANGE))
                && (!expanded || resolves_slope(&panel.bounds, 1.0, top + centre - RANGE));
            if is_fine {
                add_moments(panel, first, top + first * centre, &mut sums[orders.clone()]);
            }
            is_fine || is_negligible(&panel.bounds)
        };
        if cover(self, -centre, |_| true, visit).is_some() {
            self.moments[orders.clone()].copy_from_slice(&sums[orders]);
        }
    }
}

#[multiversion(targets = "simd")]
fn add_moments(panel: &Panel, first: f64, level: f64, sums: &mut [f64]) {
    let mut terms = panel.terms(&LOBATTO, first, level);
    for total in sums {
        *total += sum(&terms);
        terms.iter_mut().zip(&panel.weights).for_each(|(term, weight)| *term *= weight);
    }
}

/// The lowest pieces, on which t w is small.
#[derive(Default)]
pub(super) struct TaylorPart {
    /// How many they are.
    pub pieces: usize,
    /// ∫ (t w)ᵏ ρ over them for k ≥ 1, in units of e^top.
    pub moments: [f64; MOMENTS],
    /// A bound on what the first of these leaves out.
    pub error_bound: f64,
    /// The greatest ln(t w).
    pub ln_reach: f64,
}

impl Interpolant<'_> {
    /// Whether the moments kept serve for this ln t.
    pub(super) fn is_near(&self, ln_t: f64) -> bool {
        (ln_t + self.outline.centre).abs() < RANGE
    }

    /// The Taylor part for an ln t that [is near](Self::is_near).
    pub(super) fn taylor(&self, ln_t: f64) -> TaylorPart {
        let (Outline { centre, top, .. }, mut taylor) = (self.outline, TaylorPart::default());
        for piece in self.pieces.iter().take_while(|piece| piece.ends()[1] + ln_t < LN_SMALL) {
            if !piece.moments[1].is_nan() {
                (1..MOMENTS).for_each(|k| taylor.moments[k] += piece.moments[k]);
            } else if piece.is_unresolved() {
                taylor.error_bound += (ln_psi_bound(&piece.bounds, ln_t) - top).exp();
            } else {
                break;
            }
            (taylor.pieces, taylor.ln_reach) = (taylor.pieces + 1, piece.ends()[1] + ln_t);
        }
        let (t, mut power) = ((ln_t + centre).exp(), 1.0);
        for moment in &mut taylor.moments[1..] {
            power *= t;
            *moment *= power;
        }
        taylor.error_bound += t.max(1.0) * (-DEPTH - RANGE).exp();
        taylor
    }
}
