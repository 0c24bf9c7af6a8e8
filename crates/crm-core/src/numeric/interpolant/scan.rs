//! The scan that makes an interpolant.
//!
//! One call evaluates the formula at the nodes of some fixed intervals, and at single points far out.
//! Those values show where the formula stops being finite, and whether each tail is a power law. The
//! intervals are then refined until a polynomial fits each.

use super::{
    EndLaw, Interpolant, Outline,
    ends::{End, classify},
    formula::{Formula, PowerLaw, Sample},
    piece::{Bounds, Form, Piece},
    refinement::{Interval, Refinement},
};
use crate::{Error, Landmarks};
use crm_numerics::{
    chebyshev::{NODES, nodes},
    quadrature::REACH,
};

/// The |x| at which the first pieces end. With 32 nodes each, they set the stated resolution.
const FINE: [f64; 9] = [0.0, 4.0, 8.0, 12.0, 16.0, 20.0, 30.0, 60.0, 180.0];
/// The same where there is nothing to search for.
const COARSE: [f64; 4] = [0.0, 4.0, 12.0, 40.0];
/// Single points further out, which show a power law or a cliff.
const PROBES: [f64; 13] =
    [100.0, 200.0, 256.0, 360.0, 512.0, 690.0, 1e3, 4e3, 3e4, 1e6, 1e8, 1e10, REACH];
/// The ends of the pieces of a tail that is no power law. Each is about as long as a series can
/// follow a power of ln w.
const FAR: [f64; 9] = [180.0, 900.0, 6e3, 5e4, 4e5, 4e6, 6e7, 1.4e9, 6e10];
/// A power law this close to diverging is lost in the rounding of x.
const LEAST_DECAY: f64 = 1e-6;

/// How much is known of an intensity beforehand.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Search {
    /// Only its landmarks.
    Everywhere,
    /// It is written without overflow, and has no feature beside its landmarks and a bend near
    /// `centre`. It may be known to be a multiple of (max_weight − w)^{`end_power` − 1} at its end.
    Smooth { centre: f64, end_power: Option<f64> },
}

impl Interpolant<'static> {
    /// An interpolant with no pieces, which is all that adaptive quadrature needs of a smooth intensity.
    pub(crate) fn outline_only(
        formula: Formula,
        landmarks: &Landmarks,
        end_power: Option<f64>,
    ) -> Result<Self, Error> {
        let mut outline = Outline::new(landmarks, 0.0);
        outline.measure_end(formula, end_power)?;
        Ok(Self { pieces: Vec::new().into(), outline })
    }

    /// Interpolates an intensity. If it is 0 at every point tried, it is searched more finely once.
    pub(crate) fn scan(
        formula: Formula,
        landmarks: &Landmarks,
        search: Search,
    ) -> Result<Self, Error> {
        if let Some(interpolant) = Self::attempt(formula, landmarks, search)? {
            return Ok(interpolant);
        }
        let mut landmarks = landmarks.clone();
        landmarks.ln_points.extend(find_support(formula, landmarks.support.map(f64::ln)));
        Self::attempt(formula, &landmarks, search)?.ok_or(Error::Domain {
            name: "the intensity, at every weight tried,",
            value: 0.0,
            rule: "positive somewhere; if it is narrow, declare its support or a mode as Landmarks",
        })
    }

    /// `None` if ρ is 0 wherever it was tried.
    fn attempt(
        formula: Formula,
        landmarks: &Landmarks,
        search: Search,
    ) -> Result<Option<Self>, Error> {
        let (offsets, centre, end_power) = match search {
            Search::Everywhere => (&FINE[..], 0.0, None),
            Search::Smooth { centre, end_power } => (&COARSE[..], centre, end_power),
        };
        let mut outline = Outline::new(landmarks, centre);
        let cuts = first_cuts(offsets, centre, &landmarks.ln_points, outline.support);
        let inner = [cuts[0], cuts[cuts.len() - 1]];
        let probes = [0, 1].map(|side| probes_past(inner[side], side, outline.support[side]));
        let mut xs = Vec::with_capacity(cuts.len() * NODES + 2 * PROBES.len());
        xs.extend(probes[0].iter().rev());
        cuts.windows(2).for_each(|ends| xs.extend(nodes([ends[0], ends[1]])));
        xs.extend(&probes[1]);
        let values = formula.values(&xs);
        let samples = xs.iter().copied().zip(values.iter().copied());
        if !values.iter().any(|value| value.is_finite()) {
            let broken =
                samples.filter(|sample| sample.1 != f64::NEG_INFINITY && sample.0.abs() < 100.0);
            let nearest = broken.map(|sample| sample.0).min_by(|a, b| a.abs().total_cmp(&b.abs()));
            return nearest.map_or(Ok(None), |ln_w| Err(Error::NotANumber { ln_w }));
        }
        let declared = &landmarks.ln_points;
        let ends = [
            classify(formula, samples.clone().rev(), declared)?,
            classify(formula, samples.clone(), declared)?,
        ];
        for (side, end) in ends.into_iter().enumerate() {
            match end {
                End::Open => {}
                End::Support(x) => outline.support[side] = x,
                End::Cliff(cliff) => outline.cliffs[side] = Some(cliff),
            }
        }
        outline.measure_end(formula, end_power)?;

        let (pieces, pending) = (Vec::with_capacity(cuts.len() + 8), Vec::new());
        let (top, upper_end) = (f64::NEG_INFINITY, outline.support[1]);
        let mut refinement =
            Refinement { formula, centre, top, upper_end, pieces, pending, is_noisy: false };
        refinement.update_top(&xs, &values);
        let ([low, high], skipped) = (outline.trusted(), probes[0].len());
        let sampled = xs[skipped..].as_chunks().0.iter().zip(values[skipped..].as_chunks().0);
        for (ends, (xs, values)) in cuts.windows(2).zip(sampled) {
            let clipped = [ends[0].max(low), ends[1].min(high)];
            if clipped == ends {
                refinement.fit_or_cut(Interval::new(clipped, &[]), xs, values)?;
            } else if clipped[1] - clipped[0] > 1e-13 {
                let seen: Vec<_> = xs.iter().copied().zip(*values).collect();
                refinement.pending.push(Interval::new(clipped, &seen));
            }
        }
        let far: [Vec<_>; 2] = [
            samples.clone().take(skipped).rev().take_while(|sample| sample.0 >= low).collect(),
            samples
                .skip(xs.len() - probes[1].len())
                .take_while(|sample| sample.0 <= high)
                .collect(),
        ];
        if low < inner[0] {
            add_tail(&mut refinement, [low, inner[0].min(high)], 0, &far[0]);
        }
        if inner[1] < high {
            add_tail(&mut refinement, [inner[1].max(low), high], 1, &far[1]);
        }
        refinement.finish()?;
        (outline.top, outline.is_noisy) = (refinement.top, refinement.is_noisy);
        Ok(Some(Self::assemble(refinement.pieces, outline)))
    }

    /// Adds a piece for what lies past the range where the formula is trusted, and takes each piece's moments.
    fn assemble(mut pieces: Vec<Piece>, outline: Outline) -> Self {
        pieces.sort_unstable_by(|a, b| a.ends()[0].total_cmp(&b.ends()[0]));
        if let (Some(law), Some(last)) = (outline.law, pieces.last_mut())
            && last.is_unresolved()
        {
            // Where ρ is unbounded at the end, the mass is 1/power times what the last value suggests.
            last.bounds.values =
                last.bounds.values.map(|upper_bound| upper_bound - law.power.clamp(0.0, 1.0).ln());
        }
        for (side, edge) in outline.trusted().into_iter().enumerate() {
            let outermost =
                [pieces.first(), pieces.last()][side].filter(|piece| piece.ends()[side] == edge);
            let beyond = if let Some(line) = outline.cliffs[side].and_then(|cliff| cliff.line) {
                let mut ends = [edge; 2];
                ends[side] = outline.support[side].clamp(-REACH, REACH);
                power_law_piece(line, ends, side)
            } else if let Some(piece) = outermost.filter(|_| edge != outline.support[side]) {
                // Nothing is known past the edge. An empty unresolved piece there makes the fixed rules
                // decline any integral that still matters at the edge.
                Piece::unresolved([edge; 2], piece.bounds.values[side] + edge.abs().ln_1p(), edge)
            } else {
                continue;
            };
            pieces.insert(side * pieces.len(), beyond);
        }
        pieces.iter_mut().for_each(|piece| piece.take_moments(&outline));
        Self { pieces: pieces.into(), outline }
    }
}

impl Outline {
    fn new(landmarks: &Landmarks, centre: f64) -> Self {
        let support = landmarks.support.map(f64::ln);
        Self { support, cliffs: [None; 2], law: None, is_noisy: false, centre, top: f64::NAN }
    }

    /// Measures the law at the upper end, if the formula reaches one.
    fn measure_end(&mut self, formula: Formula, end_power: Option<f64>) -> Result<(), Error> {
        let [low, high] = self.support;
        if high.is_finite() && self.cliffs[1].is_none() {
            // The law's points may be below a narrow support, where the formula need not hold.
            let within = |xs: &[f64], out: &mut [f64]| {
                formula.0(xs, out);
                out.iter_mut()
                    .zip(xs)
                    .filter(|(_, x)| **x < low)
                    .for_each(|(out, _)| *out = f64::NAN);
            };
            self.law = Some(EndLaw::new(Formula(&within), high, end_power)?);
        }
        Ok(())
    }

    /// The range of x on which the formula is used.
    pub(crate) fn trusted(&self) -> [f64; 2] {
        [0, 1].map(|side| {
            self.cliffs[side].map_or(self.support[side], |cliff| cliff.ln_w).clamp(-REACH, REACH)
        })
    }
}

fn first_cuts(offsets: &[f64], centre: f64, points: &[f64], [low, high]: [f64; 2]) -> Vec<f64> {
    let laid = offsets.iter().flat_map(|offset| [centre - offset, centre + offset]);
    let mut cuts: Vec<_> = laid.chain(points.iter().copied()).collect();
    cuts.retain(|&x| low + 1e-12 < x && x < high - 1e-12);
    cuts.extend([low, high].into_iter().filter(|end| end.is_finite()));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| *next - *kept < 1e-13 && *next != high);
    cuts
}

/// The probes on one side, in outward order, starting just past the outermost cut.
fn probes_past(cut: f64, side: usize, end: f64) -> Vec<f64> {
    if end.is_finite() {
        return Vec::new();
    }
    let sign = [-1.0, 1.0][side];
    let further =
        PROBES.into_iter().filter(|probe| *probe > sign * cut + 1.0).map(|probe| sign * probe);
    [cut + sign * 4e-15 * (1.0 + cut.abs())].into_iter().chain(further).collect()
}

/// Covers what lies past the first pieces: by a power law, a bound, or more pieces.
fn add_tail(refinement: &mut Refinement, ends: [f64; 2], side: usize, probes: &[Sample]) {
    let reaches_end = probes.last().is_some_and(|probe| probe.0 == ends[side]);
    let falls_away =
        probes.len() >= 2 && probes.is_sorted_by(|a, b| a.1 >= b.1 && a.1 < refinement.top - 3e4);
    if let Some(line) = PowerLaw::through(probes).filter(|_| reaches_end) {
        refinement.pieces.push(power_law_piece(line, ends, side));
    } else if falls_away {
        refinement.pieces.push(Piece::unresolved(ends, probes[0].1, ends[1 - side]));
    } else {
        let cuts = first_cuts(&FAR, 0.0, &[], ends);
        refinement
            .pending
            .extend(cuts.windows(2).map(|ends| Interval::new([ends[0], ends[1]], probes)));
    }
}

fn power_law_piece(line: PowerLaw, ends: [f64; 2], side: usize) -> Piece {
    let decay = [line.slope + 1.0, -line.slope][side];
    let bounds = Bounds { ends, values: ends.map(|x| line.at(x)), slopes: [line.slope; 2] };
    Piece::new(
        bounds,
        if decay > LEAST_DECAY { Form::PowerLaw(line) } else { Form::Unresolved },
        ends[1 - side],
    )
}

/// A point in each run where ρ is not 0, from grids far finer than the first scan.
fn find_support(formula: Formula, [low, high]: [f64; 2]) -> Vec<f64> {
    let grid = |reach: f64, per_unit: f64| {
        let count = (reach * per_unit) as i32;
        (-count..=count).map(move |k| f64::from(k) / per_unit)
    };
    let mut runs = Vec::new();
    for (reach, per_unit) in [(40.0, 1024.0), (750.0, 64.0), (20.0, 16_384.0)] {
        let xs: Vec<_> = grid(reach, per_unit).filter(|x| (low..high).contains(x)).collect();
        let samples: Vec<_> = xs.iter().copied().zip(formula.values(&xs)).collect();
        let found = samples.chunk_by(|a, b| a.1.is_finite() == b.1.is_finite());
        runs.extend(found.filter(|run| run[0].1.is_finite()).map(|run| run[run.len() / 2].0));
        if !runs.is_empty() {
            break;
        }
    }
    runs
}
