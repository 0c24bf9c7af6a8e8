//! Cutting intervals until a series fits g on each, a round of evaluations at a time.

use super::{
    formula::{Formula, Sample, middle},
    piece::{Bounds, Form, Piece, extremes, larger, smaller},
};
use crate::Error;
use crm_numerics::chebyshev::{NODES, Series, nodes};

/// Past this many pieces, the rest are left unresolved.
const MAX_PIECES: usize = 4000;

/// An interval still to be fitted.
pub(super) struct Interval {
    pub ends: [f64; 2],
    /// Earlier samples in it. The fit must reproduce them, so that a bump seen once is never lost.
    earlier_samples: Vec<Sample>,
    /// The error of the fit that it was cut from, and for how many cuts in a row that has not fallen.
    /// An error that does not fall is the formula's own rounding.
    error: f64,
    stalls: u8,
}

impl Interval {
    pub(super) fn new(ends: [f64; 2], seen: &[Sample]) -> Self {
        let margin = 1e-13 * (1.0 + ends[0].abs().min(ends[1].abs()));
        let inside = |sample: &&Sample| ends[0] + margin < sample.0 && sample.0 < ends[1] - margin;
        Self {
            ends,
            earlier_samples: seen.iter().filter(inside).copied().collect(),
            error: 0.0,
            stalls: 0,
        }
    }
}

pub(super) struct Refinement<'a> {
    pub formula: Formula<'a>,
    pub centre: f64,
    pub top: f64,
    pub upper_end: f64,
    pub pieces: Vec<Piece>,
    pub pending: Vec<Interval>,
    pub is_noisy: bool,
}

impl Refinement<'_> {
    /// Raises `top`, the height against which values are negligible, to that of new samples.
    pub(super) fn update_top(&mut self, xs: &[f64], values: &[f64]) {
        for (x, value) in xs.iter().zip(values) {
            let height = value + (x - self.centre).min(0.0);
            if height > self.top && height < f64::INFINITY {
                self.top = height;
            }
        }
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        while !self.pending.is_empty() {
            let round = std::mem::take(&mut self.pending);
            let xs: Vec<_> = round.iter().flat_map(|interval| nodes(interval.ends)).collect();
            let values = self.formula.values(&xs);
            self.update_top(&xs, &values);
            let samples = xs.as_chunks().0.iter().zip(values.as_chunks().0);
            for (interval, (xs, values)) in round.into_iter().zip(samples) {
                self.fit_or_cut(interval, xs, values)?;
            }
        }
        Ok(())
    }

    /// Makes a piece of an interval, or leaves its two parts pending.
    pub(super) fn fit_or_cut(
        &mut self,
        mut interval: Interval,
        xs: &[f64; NODES],
        values: &[f64; NODES],
    ) -> Result<(), Error> {
        if !values.iter().fold(true, |all, &value| all & (value < f64::INFINITY)) {
            let broken = values.iter().position(|value| value.is_nan() || *value == f64::INFINITY);
            return Err(Error::NotANumber { ln_w: xs[broken.unwrap_or(0)] });
        }
        let (ends, [lowest, highest]) = (interval.ends, extremes(values));
        let mode = values.iter().position(|&value| value == highest).unwrap_or(0);
        let (least, largest) = (lowest.max(-highest).max(0.0), highest.max(-lowest));
        let (series, error) = Series::fit(ends, values);
        let is_stalled = error < 1e-5 && (0.25..4.0).contains(&(error / interval.error));
        (interval.error, interval.stalls) =
            (error, if is_stalled { interval.stalls + 1 } else { 0 });
        let is_noise = interval.stalls >= 2;
        let distance = ends[0].abs().min(ends[1].abs());
        let tolerance = if is_noise { 3e-10 } else { 1e-11 } + 1e-13 * least.max(distance);
        let has_spike = values.windows(3).fold(false, |any, v| {
            any | ((v[1] >= larger(v[0], v[2]))
                & (v[1] - smaller(v[0], v[2]) > 1.0 + 1e-13 * v[1].abs()))
        });
        let is_empty = highest == f64::NEG_INFINITY;
        let mut cut = None;
        if is_empty || (error <= tolerance && !has_spike) {
            let agrees = |&(x, g): &Sample| {
                if is_empty {
                    g == highest
                } else {
                    (series.at(&[x])[0] - g).abs() <= 30.0 * tolerance
                }
            };
            cut = interval
                .earlier_samples
                .iter()
                .find(|sample| !agrees(sample))
                .map(|sample| sample.0);
            if cut.is_none() {
                let bounds = Bounds::at_nodes(ends, values);
                self.pieces.extend(
                    (!is_empty).then(|| Piece::new(bounds, Form::Series(series), xs[mode])),
                );
                return Ok(());
            }
        }
        let higher = |a: Sample, b: &Sample| if b.1 > a.1 { *b } else { a };
        let (at, upper_bound) = interval.earlier_samples.iter().fold((xs[mode], highest), higher);
        // Far below the top, values that are ragged, as near underflow, are not worth resolving.
        let depth = if error <= 1e-13 * largest { 3e4 } else { 600.0 };
        let is_faint = upper_bound < self.top - depth && !has_spike && cut.is_none();
        let narrowest = if ends[1] == self.upper_end && largest.is_finite() {
            1.0 / 64.0
        } else {
            1e-7 * (1.0 + distance)
        };
        let is_full = self.pieces.len() + self.pending.len() >= MAX_PIECES;
        if is_faint || is_noise || is_full || ends[1] - ends[0] <= narrowest {
            self.is_noisy |= (is_noise || is_full) && upper_bound > self.top - 100.0;
            self.pieces.push(Piece::unresolved(ends, upper_bound + 5.0, at));
            return Ok(());
        }
        let cut = cut.or_else(|| self.jump(xs, values)).unwrap_or_else(|| middle(ends));
        interval.earlier_samples.extend(xs.iter().copied().zip(*values));
        for ends in [[ends[0], cut], [cut, ends[1]]] {
            let part = Interval::new(ends, &interval.earlier_samples);
            self.pending.push(Interval { error, stalls: interval.stalls, ..part });
        }
        Ok(())
    }

    /// The place of a jump between two nodes, if one step stands out from those beside it.
    fn jump(&self, xs: &[f64; NODES], values: &[f64; NODES]) -> Option<f64> {
        // Two zeros of ρ give NaN, which counts as level.
        let slope = |k: usize| ((values[k] - values[k - 1]) / (xs[k] - xs[k - 1])).abs().max(0.0);
        let k = (1..NODES).max_by(|&a, &b| slope(a).total_cmp(&slope(b)))?;
        let mut beside = [k - 1, k + 1].into_iter().filter(|k| (1..NODES).contains(k));
        if !beside.all(|other| slope(k) >= 4.0 * slope(other)) {
            return None;
        }
        let [left, right] = self.formula.locate_jump([k - 1, k].map(|k| (xs[k], values[k])))?;
        Some(0.5 * (left.0 + right.0))
    }
}
