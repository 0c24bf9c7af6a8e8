//! A log intensity evaluated once, in a few large calls, and kept as piecewise polynomials.
//!
//! Throughout, x = ln w and g(x) = ln ρ(w) + x is the log density of the atoms in x. The survey
//! that makes a chart is also the search for bumps, jumps and cliffs. ψ, κ and the draws then come
//! from the polynomials by fixed rules, which decline any question that they cannot answer to
//! 1e-11 and leave it to adaptive quadrature.

mod cell;
mod draws;
mod ends;
mod envelope;
mod exponent;
mod formula;
mod head;
mod moments;
mod piece;
mod refinement;
mod singular;
mod survey;
mod sweep;

pub(crate) use ends::Cliff;
pub(crate) use formula::Formula;
pub(crate) use piece::Piece;
pub(crate) use singular::EndLaw;
pub(crate) use survey::Search;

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

/// What a chart knows beside its pieces.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outline {
    /// The ends of the support in x, declared or found.
    pub support: [f64; 2],
    /// Where the formula stops being of use, below and above.
    pub cliffs: [Option<Cliff>; 2],
    /// The behaviour at a finite upper end.
    pub law: Option<EndLaw>,
    /// The x about which the pieces were laid.
    centre: f64,
    /// The greatest g + min(x − centre, 0), which sets the size of ψ(e^{−centre}).
    top: f64,
}

impl Interpolant<'_> {
    /// The same chart, borrowed.
    pub(crate) fn view(&self) -> Interpolant<'_> {
        Interpolant { pieces: Cow::Borrowed(&self.pieces), outline: self.outline }
    }

    /// Whether g, which is `value` at x, is not negligible there and not what the chart has.
    pub(crate) fn overlooks(&self, x: f64, value: f64) -> bool {
        let ([low, high], Outline { centre, top, .. }) = (self.outline.trusted(), self.outline);
        let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.ends()[1] < x));
        let charted = match piece.filter(|piece| piece.ends()[0] <= x) {
            Some(piece) if piece.is_rough() => value.min(piece.bounds.roof(0.0)),
            Some(piece) => piece.at(&[x])[0],
            None => f64::NEG_INFINITY,
        };
        let is_notable = value.max(charted) + (x - centre).min(0.0) > top - 100.0;
        low < x && x < high && is_notable && (value - charted).abs() > 1e-6
    }
}
