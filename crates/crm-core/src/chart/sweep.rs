//! The cells on which wᵐ e^{−tilt·w} ρ(w) lives, for each of an increasing series of m.
//!
//! The integrand moves right as m grows, so neighbouring degrees share their cells, and a cell that
//! is left behind is never needed again. Cells are made only where a bound says that they matter.

use super::{
    Chart,
    cell::{Cell, Tilt, is_gentle},
    piece::{Bounds, Piece},
};

/// What is this far below the peak, in logarithms, is left out.
const DEPTH: f64 = 31.0;
/// A rough piece may come this close to it.
const ROUGH_DEPTH: f64 = 25.0;
/// The most cells that one degree may open.
const BUDGET: usize = 1000;

#[derive(Clone, Copy)]
enum Content<'a> {
    Unopened(&'a Piece),
    Rough,
    /// The index of a cell, and whether it is tame and follows the oscillation.
    Cell(usize, bool),
}

struct Span<'a> {
    bounds: Bounds,
    /// The logarithm of the width, if that is above 1.
    ln_width: f64,
    content: Content<'a>,
}

impl<'a> Span<'a> {
    fn new(bounds: Bounds, content: Content<'a>) -> Self {
        let ln_width = if bounds.width() > 1.0 { bounds.width().ln() } else { 0.0 };
        Self { bounds, ln_width, content }
    }

    #[inline(always)]
    fn roof(&self, m: f64) -> f64 {
        self.bounds.roof(m) + self.ln_width
    }
}

pub(super) struct Sweep<'a> {
    pieces: &'a [Piece],
    pub tilt: Tilt,
    frequency: f64,
    ceiling: f64,
    degrees: [f64; 2],
    spans: Vec<Span<'a>>,
    pub cells: Vec<Cell<'a>>,
    /// The cells of the present degree.
    pub window: Vec<usize>,
}

impl<'a> Sweep<'a> {
    /// For degrees up to `largest` and x up to `ceiling`, with e^{−iyw} for |y|/tilt ≤ `frequency`.
    pub(super) fn new(
        chart: &'a Chart,
        tilt: f64,
        frequency: f64,
        ceiling: f64,
        largest: u32,
    ) -> Self {
        let tilt = Tilt::new(tilt);
        let (pieces, degrees) = (&*chart.pieces, [f64::INFINITY, largest.into()]);
        let (spans, cells) = (Vec::with_capacity(pieces.len() + 16), Vec::with_capacity(32));
        Self { pieces, tilt, frequency, ceiling, degrees, spans, cells, window: Vec::new() }
    }

    fn restart(&mut self) {
        self.spans.clear();
        let below = self.pieces.partition_point(|piece| piece.ends()[0] < self.ceiling);
        for piece in &self.pieces[..below] {
            let span = if piece.is_rough() {
                Span::new(piece.tilted_bounds(self.tilt), Content::Rough)
            } else if piece.ends()[1] > self.ceiling {
                self.keep(Cell::new(piece, [piece.ends()[0], self.ceiling], self.tilt))
            } else {
                Span::new(piece.tilted_bounds(self.tilt), Content::Unopened(piece))
            };
            self.spans.push(span);
        }
        // What is right of the peak and negligible for the largest degree is so for all.
        let (largest, (level, peak)) = (self.degrees[1], self.peak(self.degrees[1]));
        while self.spans.len() > peak + 1
            && self.spans.pop_if(|span| span.roof(largest) < level - DEPTH).is_some()
        {}
    }

    fn keep(&mut self, cell: Cell<'a>) -> Span<'a> {
        let is_fine = cell.is_tame && cell.follows(self.frequency, 0.0);
        self.cells.push(cell);
        Span::new(cell.bounds, Content::Cell(self.cells.len() - 1, is_fine))
    }

    /// The highest log integrand at the end of a span, and which span that is.
    fn peak(&self, m: f64) -> (f64, usize) {
        let mut best = (f64::NEG_INFINITY, 0);
        for (index, span) in self.spans.iter().enumerate() {
            let [low, high] = span.bounds.heights(m);
            let height = if low > high { low } else { high };
            if height > best.0 && !matches!(span.content, Content::Rough) {
                best = (height, index);
            }
        }
        best
    }

    /// Sets the window for a degree, and gives about the highest log integrand; `None` if the chart
    /// cannot give this moment.
    pub(super) fn focus(&mut self, degree: u32) -> Option<f64> {
        let m = f64::from(degree);
        if m < std::mem::replace(&mut self.degrees[0], m) {
            self.restart();
        }
        for _ in 0..BUDGET {
            let (level, peak) = self.peak(m);
            let (mut worst, mut first, mut rough) = (None, peak, f64::NEG_INFINITY);
            self.window.clear();
            for (index, span) in self.spans.iter().enumerate() {
                let roof = span.roof(m);
                if roof < level - DEPTH {
                    continue;
                }
                first = first.min(index);
                match span.content {
                    Content::Rough => rough = rough.max(roof),
                    Content::Cell(cell, true) if is_gentle(&span.bounds, m, level) => {
                        self.window.push(cell)
                    }
                    _ if worst.is_none_or(|(highest, _)| roof > highest) => {
                        worst = Some((roof, index))
                    }
                    _ => {}
                }
            }
            let Some((_, index)) = worst else {
                self.spans.drain(..first);
                // Past this size the exponents have no digits left.
                return (rough < level - ROUGH_DEPTH && level.abs() < 1e12).then_some(level);
            };
            self.open(index)?;
        }
        None
    }

    fn open(&mut self, index: usize) -> Option<()> {
        match self.spans[index].content {
            Content::Unopened(piece) => {
                self.spans[index] = self.keep(Cell::new(piece, piece.ends(), self.tilt))
            }
            Content::Cell(cell, _) => {
                let [low, high] = self.cells[cell].halves(self.tilt)?.map(|half| self.keep(half));
                self.spans[index] = low;
                self.spans.insert(index + 1, high);
            }
            Content::Rough => return None,
        }
        Some(())
    }
}
