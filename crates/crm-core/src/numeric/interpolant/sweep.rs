//! The cells on which wᵐ e^{−tilt·w} ρ(w) lives, for each of an increasing series of m.
//!
//! The integrand moves right as m grows, so neighbouring degrees share their cells, and a cell that
//! is left behind is never needed again. Cells are made only where a bound says that they matter.

use super::{
    cell::{
        Cell, LOBATTO, POINTS, Row, Tilt, fill, follows_bend, follows_rise, follows_turn, sum,
        tilted,
    },
    piece::{Bounds, Piece, larger},
};
use multiversion::multiversion;

/// What is this far below the peak, in logarithms, is left out.
const DEPTH: f64 = 28.0;
/// A rough piece may come this close to it.
const ROUGH_DEPTH: f64 = 25.0;
/// The most spans that one degree may halve or open.
const BUDGET: usize = 2000;
/// Terms are carried over to a degree this much higher, by multiplication.
const STRIDE: u32 = 32;

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Unopened,
    Rough,
    /// The index of a tame cell that follows the oscillation.
    Cell(usize),
}

/// Part of a piece, known by its bounds.
#[derive(Clone, Copy)]
struct Span<'a> {
    piece: &'a Piece,
    untilted: Bounds,
    weights: [f64; 2],
    bounds: Bounds,
    ln_breadth: f64,
    content: Content,
}

impl<'a> Span<'a> {
    fn new(piece: &'a Piece, untilted: Bounds, tilt: Tilt, weights: [f64; 2]) -> Self {
        let content = if piece.is_rough() { Content::Rough } else { Content::Unopened };
        let (bounds, ln_breadth) = (tilted(untilted, tilt, weights), untilted.ln_breadth());
        Self { piece, untilted, weights, bounds, ln_breadth, content }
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
    fn roof(&self, m: f64) -> f64 {
        self.bounds.roof(m) + self.ln_breadth
    }
}

pub(super) struct Sweep<'a> {
    pieces: &'a [Piece],
    pub tilt: Tilt,
    frequency: f64,
    ceiling: f64,
    largest: f64,
    /// The last degree in focus.
    degree: u32,
    spans: Vec<Span<'a>>,
    pub cells: Vec<Cell<'a>>,
    /// The cells of that degree.
    pub window: Vec<usize>,
    /// Each cell's terms, with the round of [`sum`](Self::sum) in which they were last set.
    pub terms: Vec<(Row, u32)>,
    /// That round, with its degree and level.
    summed: (u32, u32, f64),
}

impl<'a> Sweep<'a> {
    /// For degrees up to `largest` and x up to `ceiling`, with e^{−iyw} for |y|/tilt ≤ `frequency`.
    pub(super) fn new(
        pieces: &'a [Piece],
        tilt: f64,
        frequency: f64,
        ceiling: f64,
        largest: u32,
    ) -> Self {
        Self {
            pieces,
            tilt: Tilt::new(tilt),
            frequency,
            ceiling,
            largest: largest.into(),
            degree: u32::MAX,
            spans: Vec::with_capacity(pieces.len() + 16),
            cells: Vec::with_capacity(32),
            window: Vec::with_capacity(32),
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
        let (tilt, ceiling) = (self.tilt, self.ceiling);
        for piece in self.pieces.iter().take_while(|piece| piece.ends()[0] < ceiling) {
            let span = Span::new(piece, piece.bounds, tilt, tilt.weights(piece.ends()));
            let is_cut = piece.ends()[1] > ceiling && !piece.is_rough();
            self.spans.push(if is_cut { span.split_at(ceiling, tilt)[0] } else { span });
        }
        // What is right of the peak and negligible for the largest degree is so for all.
        let (largest, (level, peak)) = (self.largest, self.peak(self.largest));
        while self.spans.len() > peak + 1
            && self.spans.pop_if(|span| span.roof(largest) < level - DEPTH).is_some()
        {}
    }

    /// The highest log integrand at the end of a span, and which span that is.
    fn peak(&self, m: f64) -> (f64, usize) {
        let mut best = (f64::NEG_INFINITY, 0);
        for (index, span) in self.spans.iter().enumerate() {
            let [low, high] = span.bounds.heights(m);
            if larger(low, high) > best.0 && span.content != Content::Rough {
                best = (larger(low, high), index);
            }
        }
        best
    }

    /// Sets the window for a degree, and gives about the highest log integrand; `None` if the chart
    /// cannot give this moment.
    pub(super) fn focus(&mut self, degree: u32) -> Option<f64> {
        if degree < self.degree || self.degree == u32::MAX {
            self.restart();
        }
        self.degree = degree;
        let (m, mut budget) = (f64::from(degree), 0..BUDGET);
        loop {
            let (level, peak) = self.peak(m);
            let (mut index, mut first, mut rough, mut is_settled) =
                (0, peak, f64::NEG_INFINITY, true);
            self.window.clear();
            while let Some(span) = self.spans.get(index) {
                let roof = span.roof(m);
                index += 1;
                if roof < level - DEPTH {
                    continue;
                }
                first = first.min(index - 1);
                let is_gentle = follows_rise(&span.bounds, m, level);
                match span.content {
                    Content::Rough => rough = rough.max(roof),
                    Content::Cell(cell) if is_gentle => self.window.push(cell),
                    _ => {
                        budget.next()?;
                        if !(is_gentle && self.open(index - 1)) {
                            self.halve(index - 1)?;
                            (index, is_settled) = (index + 1, false);
                        }
                    }
                }
            }
            if is_settled {
                self.spans.drain(..first);
                // Past this size the exponents have no digits left.
                return (rough < level - ROUGH_DEPTH && level.abs() < 1e12).then_some(level);
            }
        }
    }

    /// Makes a cell of a span and puts it in the window, if the rule can follow it.
    fn open(&mut self, index: usize) -> bool {
        let span = &mut self.spans[index];
        let ([low, high], width) = (span.weights, span.bounds.width());
        if !(follows_bend(self.tilt.rate * (high - low), width)
            && follows_turn(self.frequency * high, width, 0.0))
        {
            return false;
        }
        let place = self.cells.len();
        self.cells.push(Cell::blank(span.piece));
        let cell = &mut self.cells[place];
        fill(cell, span.bounds.ends, self.tilt);
        (span.untilted, span.bounds) = (cell.untilted, cell.bounds);
        if !cell.is_tame {
            self.cells.pop();
            return false;
        }
        span.content = Content::Cell(place);
        self.window.push(place);
        true
    }

    fn halve(&mut self, index: usize) -> Option<()> {
        let span = &mut self.spans[index];
        let high;
        [*span, high] = span.split_at(span.bounds.cut()?, self.tilt);
        self.spans.insert(index + 1, high);
        Some(())
    }

    /// Sets the terms of the window's cells, relative to the level from `focus`, and adds them up.
    pub(super) fn sum(&mut self, level: f64) -> f64 {
        let (round, degree, before) = self.summed;
        self.summed = (round + 1, self.degree, level);
        self.terms.resize(self.cells.len(), ([0.0; POINTS], 0));
        let stride = self.degree.wrapping_sub(degree);
        let ln_factor = before - level - f64::from(stride) * self.tilt.ln_scale;
        // Now and then the terms are made afresh, so that rounding cannot build up.
        let is_carried = stride <= STRIDE && ln_factor.abs() < 300.0 && !round.is_multiple_of(64);
        set_terms(self, level, round, is_carried.then(|| (stride, ln_factor.exp())))
    }

    pub(super) fn ln_moment(&mut self, degree: u32) -> Option<f64> {
        let level = self.focus(degree)?;
        Some(level + self.sum(level).ln())
    }
}

/// With `carry`, terms of the last round are multiplied by that power of the weights and that factor.
#[multiversion(targets = "simd")]
fn set_terms(sweep: &mut Sweep, level: f64, round: u32, carry: Option<(u32, f64)>) -> f64 {
    let (rule, mut sums) = (&*LOBATTO, [0.0; POINTS]);
    for &index in &sweep.window {
        let (cell, (terms, stamp)) = (&sweep.cells[index], &mut sweep.terms[index]);
        if let Some((mut stride, factor)) = carry.filter(|_| *stamp == round) {
            let (mut carried, mut power) = (*terms, cell.weights);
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
            *terms = cell.terms(rule, sweep.degree.into(), level);
        }
        *stamp = round + 1;
        sums.iter_mut().zip(&*terms).for_each(|(sum, term)| *sum += term);
    }
    sum(&sums)
}
