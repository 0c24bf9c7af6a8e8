//! The panels on which wᵐ e^{−tilt·w} ρ(w) is not negligible, for one degree m after another.
//!
//! The pieces start as spans, which are known only by their bounds. For each degree, a span whose upper
//! bound is far below the peak is skipped, and any other is halved until it can be opened as a panel.
//! The integrand moves right as m grows, so neighbouring degrees share most of their panels, and a
//! span that is left behind is never needed again.

use super::{
    panel::{
        LOBATTO, POINTS, Panel, Row, Tilt, fill, resolves_curvature, resolves_oscillation,
        resolves_slope, sum, tilted,
    },
    piece::{Bounds, Piece, larger},
};
use multiversion::multiversion;

/// What is this far below the peak, in logarithms, is left out.
const DEPTH: f64 = 28.0;
/// An unresolved piece must be at least this far below the peak, or the moment is not given.
const UNRESOLVED_DEPTH: f64 = 25.0;
/// The most spans that one degree may halve or open.
const MAX_PANELS: usize = 2000;
/// The terms of one degree give those of a degree up to this much higher by multiplication by a
/// power of w, which is cheaper than new exponentials.
const STRIDE: u32 = 32;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Unopened,
    Unresolved,
    /// The index of a panel that resolves the span.
    Panel(usize),
}

/// Part of a piece, known by its bounds.
#[derive(Clone, Copy)]
struct Span<'a> {
    piece: &'a Piece,
    untilted: Bounds,
    weights: [f64; 2],
    bounds: Bounds,
    ln_width_bound: f64,
    status: Status,
}

impl<'a> Span<'a> {
    fn new(piece: &'a Piece, untilted: Bounds, tilt: Tilt, weights: [f64; 2]) -> Self {
        let status = if piece.is_unresolved() { Status::Unresolved } else { Status::Unopened };
        let (bounds, ln_width_bound) = (tilted(untilted, tilt, weights), untilted.ln_width_bound());
        Self { piece, untilted, weights, bounds, ln_width_bound, status }
    }

    fn split_at(&self, x: f64, tilt: Tilt) -> [Self; 2] {
        let (Bounds { ends, values, slopes }, [value], weight) =
            (self.untilted, self.piece.at(&[x]), tilt.weight(x));
        let low = Bounds { ends: [ends[0], x], values: [values[0], value], slopes };
        let high = Bounds { ends: [x, ends[1]], values: [value, values[1]], slopes };
        [
            Self::new(self.piece, low, tilt, [self.weights[0], weight]),
            Self::new(self.piece, high, tilt, [weight, self.weights[1]]),
        ]
    }

    #[inline(always)]
    fn upper_bound(&self, m: f64) -> f64 {
        self.bounds.upper_bound(m) + self.ln_width_bound
    }
}

pub(super) struct MomentQuadrature<'a> {
    pieces: &'a [Piece],
    pub tilt: Tilt,
    frequency: f64,
    upper_limit: f64,
    largest: f64,
    /// The degree last selected; `u32::MAX` before the first.
    degree: u32,
    spans: Vec<Span<'a>>,
    pub panels: Vec<Panel<'a>>,
    /// The indices of the panels that matter to that degree.
    pub active: Vec<usize>,
    /// Each panel's terms, with the round of [`sum`](Self::sum) in which they were last set.
    pub terms: Vec<(Row, u32)>,
    /// That round, with its degree and level.
    summed: (u32, u32, f64),
}

impl<'a> MomentQuadrature<'a> {
    /// For degrees up to `largest` and x up to `upper_limit`, with e^{−iyw} for |y|/tilt ≤ `frequency`.
    pub(super) fn new(
        pieces: &'a [Piece],
        tilt: f64,
        frequency: f64,
        upper_limit: f64,
        largest: u32,
    ) -> Self {
        Self {
            pieces,
            tilt: Tilt::new(tilt),
            frequency,
            upper_limit,
            largest: largest.into(),
            degree: u32::MAX,
            spans: Vec::with_capacity(pieces.len() + 16),
            panels: Vec::with_capacity(32),
            active: Vec::with_capacity(32),
            terms: Vec::with_capacity(32),
            summed: (1, 0, f64::NAN),
        }
    }

    /// Starts again on other pieces.
    pub(super) fn replace(&mut self, pieces: &'a [Piece]) {
        (self.pieces, self.degree) = (pieces, u32::MAX);
    }

    fn restart(&mut self) {
        self.spans.clear();
        let (tilt, upper_limit) = (self.tilt, self.upper_limit);
        for piece in self.pieces.iter().take_while(|piece| piece.ends()[0] < upper_limit) {
            let span = Span::new(piece, piece.bounds, tilt, tilt.weights(piece.ends()));
            let is_cut = piece.ends()[1] > upper_limit && !piece.is_unresolved();
            self.spans.push(if is_cut { span.split_at(upper_limit, tilt)[0] } else { span });
        }
        // What is right of the peak and negligible for the largest degree is so for all.
        let (largest, (level, peak)) = (self.largest, self.peak(self.largest));
        while self.spans.len() > peak + 1
            && self.spans.pop_if(|span| span.upper_bound(largest) < level - DEPTH).is_some()
        {
        }
    }

    /// The highest log integrand at the end of a span, and which span that is.
    fn peak(&self, m: f64) -> (f64, usize) {
        let mut best = (f64::NEG_INFINITY, 0);
        for (index, span) in self.spans.iter().enumerate() {
            let [low, high] = span.bounds.heights(m);
            if larger(low, high) > best.0 && span.status != Status::Unresolved {
                best = (larger(low, high), index);
            }
        }
        best
    }

    /// Sets the active panels for a degree, and gives about the highest log integrand; `None` if the interpolant
    /// cannot give this moment.
    pub(super) fn select_degree(&mut self, degree: u32) -> Option<f64> {
        if degree < self.degree || self.degree == u32::MAX {
            self.restart();
        }
        self.degree = degree;
        let (m, mut budget) = (f64::from(degree), 0..MAX_PANELS);
        loop {
            let (level, peak) = self.peak(m);
            let (mut index, mut first, mut unresolved, mut is_settled) =
                (0, peak, f64::NEG_INFINITY, true);
            self.active.clear();
            while let Some(span) = self.spans.get(index) {
                let upper_bound = span.upper_bound(m);
                index += 1;
                if upper_bound < level - DEPTH {
                    continue;
                }
                first = first.min(index - 1);
                let is_slope_resolved = resolves_slope(&span.bounds, m, level);
                match span.status {
                    Status::Unresolved => unresolved = unresolved.max(upper_bound),
                    Status::Panel(panel) if is_slope_resolved => self.active.push(panel),
                    _ => {
                        budget.next()?;
                        if !(is_slope_resolved && self.open(index - 1)) {
                            self.halve(index - 1)?;
                            (index, is_settled) = (index + 1, false);
                        }
                    }
                }
            }
            if is_settled {
                self.spans.drain(..first);
                // Past this size the exponents have no digits left.
                return (unresolved < level - UNRESOLVED_DEPTH && level.abs() < 1e12)
                    .then_some(level);
            }
        }
    }

    /// Makes a panel of a span and makes it active, if the rule resolves it.
    fn open(&mut self, index: usize) -> bool {
        let span = &mut self.spans[index];
        let ([low, high], width) = (span.weights, span.bounds.width());
        if !(resolves_curvature(self.tilt.rate * (high - low), width)
            && resolves_oscillation(self.frequency * high, width, 0.0))
        {
            return false;
        }
        let place = self.panels.len();
        self.panels.push(Panel::blank(span.piece));
        let panel = &mut self.panels[place];
        fill(panel, span.bounds.ends, self.tilt);
        (span.untilted, span.bounds) = (panel.untilted, panel.bounds);
        if !panel.is_smooth {
            self.panels.pop();
            return false;
        }
        span.status = Status::Panel(place);
        self.active.push(place);
        true
    }

    fn halve(&mut self, index: usize) -> Option<()> {
        let span = &mut self.spans[index];
        let high;
        [*span, high] = span.split_at(span.bounds.cut()?, self.tilt);
        self.spans.insert(index + 1, high);
        Some(())
    }

    /// Sets the terms of the active panels, relative to the level from `select_degree`, and adds them up.
    pub(super) fn sum(&mut self, level: f64) -> f64 {
        let (round, degree, before) = self.summed;
        self.summed = (round + 1, self.degree, level);
        self.terms.resize(self.panels.len(), ([0.0; POINTS], 0));
        let stride = self.degree.wrapping_sub(degree);
        let ln_factor = before - level - f64::from(stride) * self.tilt.ln_scale;
        // Now and then the terms are made afresh, so that rounding cannot build up.
        let is_carried = stride <= STRIDE && ln_factor.abs() < 300.0 && !round.is_multiple_of(64);
        set_terms(self, level, round, is_carried.then(|| (stride, ln_factor.exp())))
    }

    pub(super) fn ln_moment(&mut self, degree: u32) -> Option<f64> {
        let level = self.select_degree(degree)?;
        Some(level + self.sum(level).ln())
    }
}

/// With `carry`, terms of the last round are multiplied by that power of the weights and that factor.
#[multiversion(targets = "simd")]
fn set_terms(
    quadrature: &mut MomentQuadrature,
    level: f64,
    round: u32,
    carry: Option<(u32, f64)>,
) -> f64 {
    let (rule, mut sums) = (&*LOBATTO, [0.0; POINTS]);
    for &index in &quadrature.active {
        let (panel, (terms, stamp)) = (&quadrature.panels[index], &mut quadrature.terms[index]);
        if let Some((mut stride, factor)) = carry.filter(|_| *stamp == round) {
            let (mut carried, mut power) = (*terms, panel.weights);
            carried.iter_mut().for_each(|term| *term *= factor);
            loop {
                if stride % 2 == 1 {
                    carried.iter_mut().zip(&power).for_each(|(term, power)| *term *= power);
                }
                stride /= 2;
                if stride == 0 {
                    break;
                }
                power.iter_mut().for_each(|power| *power *= *power);
            }
            *terms = carried;
        } else {
            *terms = panel.terms(rule, quadrature.degree.into(), level);
        }
        *stamp = round + 1;
        sums.iter_mut().zip(&*terms).for_each(|(sum, term)| *sum += term);
    }
    sum(&sums)
}
