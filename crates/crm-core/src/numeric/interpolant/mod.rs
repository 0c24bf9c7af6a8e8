//! A log intensity evaluated once, in a few large calls, and kept as piecewise polynomials.
//!
//! A fit asks each CRM for ψ and for κ at hundreds of degrees. Adaptive quadrature of ρ for each would
//! be far too slow, so ρ is interpolated, and fixed rules are applied to the polynomials. A rule that
//! cannot reach 1e-11 gives `None`, and its caller falls back on adaptive quadrature.
//!
//! Throughout, x = ln w, and g(x) = ln ρ(w) + x is the log density of the atoms in x. Two kinds of
//! interval appear. A *piece* is one on which g is a single polynomial; it is made once. A *panel* is a
//! part of a piece that is short enough for one quadrature rule; it is made for one question.
//!
//! | Step | Files |
//! |---|---|
//! | Evaluate the user's function | `formula` |
//! | Choose the first points, and assemble the result | `scan` |
//! | Find where the formula stops being finite, and how ρ behaves at a finite end | `ends`, `end_law` |
//! | Cut intervals until a polynomial fits each | `refinement`, `piece` |
//! | Integrate on one panel, and choose the panels for each degree | `panel`, `moment_quadrature` |
//! | Replace the smallest weights by a Taylor series | `taylor` |
//! | Answer questions | `psi`, `kappa`, and `draws` with its `envelope` |

mod draws;
mod end_law;
mod ends;
mod envelope;
mod formula;
mod kappa;
mod moment_quadrature;
mod panel;
mod piece;
mod psi;
mod refinement;
mod scan;
mod taylor;

pub(crate) use end_law::EndLaw;
pub(crate) use ends::Cliff;
pub(crate) use formula::Formula;
pub(crate) use panel::POINTS;
pub(crate) use piece::Piece;
pub(crate) use scan::Search;

use crate::Intensity;
use std::borrow::Cow;

/// A log intensity that has been scanned once and is kept as piecewise polynomials, from which the
/// [numerical defaults](crate::numeric) take ψ, κ and their draws.
///
/// [`Tabulated`](crate::Tabulated) keeps one for you. A type that also has closed forms can keep its
/// own, and offer it to the defaults with [`Part::interpolated`](super::Part::interpolated), which
/// has an example. The lifetime is `'static` for one that owns its polynomials, as any from
/// [`new`](Self::new) does.
#[derive(Debug, Clone)]
pub struct Interpolant<'a> {
    /// In increasing order of x. The intensity is 0 between them.
    pub(crate) pieces: Cow<'a, [Piece]>,
    pub(crate) outline: Outline,
}

/// What an interpolant knows of the intensity as a whole.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outline {
    /// The ends of the support in x, declared or found.
    pub support: [f64; 2],
    /// Where the formula stops being of use, below and above.
    pub cliffs: [Option<Cliff>; 2],
    /// The behaviour at a finite upper end.
    pub law: Option<EndLaw>,
    /// Whether no polynomial fitted somewhere because the formula is ragged, as from rounding.
    pub is_noisy: bool,
    /// The x about which the first pieces were placed, which is 0 unless the intensity says otherwise.
    centre: f64,
    /// The greatest g + min(x − centre, 0). That is about the highest point of the log integrand of
    /// ψ(e^{−centre}), and whatever is far below it is negligible.
    top: f64,
}

impl Interpolant<'_> {
    /// The same interpolant, borrowed.
    pub(crate) fn view(&self) -> Interpolant<'_> {
        Interpolant { pieces: Cow::Borrowed(&self.pieces), outline: self.outline }
    }

    /// The x below which ρ is 0 only because a term such as 1 − e^{−w} has rounded to 0, if there is one.
    /// Just above it that term is a few units in the last place, so g rises in large steps.
    pub(crate) fn rounding_edge(&self) -> Option<f64> {
        let edge = Some(self.outline.support[0]).filter(|_| self.outline.is_noisy)?;
        let mut near = self.pieces.windows(2).take_while(|pair| pair[1].ends()[0] < edge + 1.2);
        near.any(|pair| (pair[1].bounds.values[0] - pair[0].bounds.values[1]).abs() > 0.2)
            .then_some(edge)
    }

    fn piece_at(&self, x: f64) -> Option<&Piece> {
        let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.ends()[1] < x));
        piece.filter(|piece| piece.ends()[0] <= x)
    }

    /// Writes ln ρ at each x: from the polynomials where they are accurate, and else from one call of
    /// `formula`. A g below `negligible` may be given as −∞.
    pub(crate) fn ln_rho_or(
        &self,
        formula: &dyn Intensity,
        negligible: f64,
        xs: &[f64],
        out: &mut [f64],
    ) {
        for (out, &x) in out.iter_mut().zip(xs) {
            *out = match self.piece_at(x) {
                Some(piece)
                    if piece.is_unresolved() && piece.bounds.upper_bound(0.0) < negligible =>
                {
                    f64::NEG_INFINITY
                }
                Some(piece) if piece.has_small_rounding() => piece.at(&[x])[0] - x,
                Some(piece) if piece.at(&[x])[0] < negligible => f64::NEG_INFINITY,
                _ => f64::NAN,
            };
        }
        let missing: Vec<_> =
            xs.iter().zip(&*out).filter(|pair| pair.1.is_nan()).map(|pair| *pair.0).collect();
        if !missing.is_empty() {
            let mut values = vec![f64::NAN; missing.len()];
            formula.ln_rho_at_lns(&missing, &mut values);
            out.iter_mut()
                .filter(|out| out.is_nan())
                .zip(values)
                .for_each(|(out, value)| *out = value);
        }
    }

    /// Whether the scan missed something at x: g is `value` there, which matters and is not what the
    /// interpolant gives.
    pub(crate) fn misses(&self, x: f64, value: f64) -> bool {
        let ([low, high], Outline { centre, top, .. }) = (self.outline.trusted(), self.outline);
        let interpolated = match self.piece_at(x) {
            Some(piece) if piece.is_unresolved() => value.min(piece.bounds.upper_bound(0.0)),
            Some(piece) => piece.at(&[x])[0],
            None => f64::NEG_INFINITY,
        };
        let is_notable = value.max(interpolated) + (x - centre).min(0.0) > top - 100.0;
        low < x && x < high && is_notable && (value - interpolated).abs() > 1e-6
    }
}
