//! Atoms in decreasing order, by thinning.
//!
//! A descent walks down the log density of one part on a grid, and bounds it on each gap between two
//! nodes. Under that bound it proposes a Poisson process, and keeps each point with the chance that the
//! density gives. So the atoms are exact, and nothing is integrated. The grid only has to be fine enough
//! for the bounds to hold, and every proposal is checked against its bound.

use super::{
    DEEPEST, Interpolant, Part,
    query::{Extent, PartIntegrand, Query},
};
use crate::Error;
use crm_numerics::quadrature::{LnFunction, REACH, WHOLE_LINE};
use rand::{Rng, RngExt};
use rand_distr::Exp1;

/// The gaps in one grid.
const GAPS: usize = 10;
/// The most grids in a row that may give no proposal.
const MAX_GRIDS: usize = 100_000;
/// The logarithm of a mean number of atoms that is of no account.
const NEGLIGIBLE: f64 = -32.0;

/// How far down one part's atoms have been drawn.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Descent {
    /// Every atom above this ln w has been drawn. It is −∞ once there are no more.
    pub ln_floor: f64,
    /// The same point on the integrand's own coordinate.
    y: f64,
    /// The spacing of the next grid.
    step: f64,
}

/// A point of the bounding process, with the log density that it must exceed to be kept.
struct Proposal {
    y: f64,
    level: f64,
    bound: f64,
}

impl Descent {
    pub(crate) const START: Self = Self { ln_floor: f64::INFINITY, y: f64::INFINITY, step: 0.5 };

    /// Goes on for `count` proposals, or to the end, and gives the ln w of those that are kept.
    pub(crate) fn advance<R: Rng + ?Sized>(
        &mut self,
        (part, interpolant): &(Part, Interpolant),
        count: usize,
        rng: &mut R,
    ) -> Result<Vec<f64>, Error> {
        let (density, extent) =
            PartIntegrand::new(part, interpolant, &Query::count(0.0, [-DEEPEST, f64::INFINITY]))?;
        if self.y == f64::INFINITY {
            self.y = top(&density, &extent)?;
        }
        // A polynomial piece may turn many times, and a smooth part only at its landmarks.
        let least_gaps = if interpolant.pieces.is_empty() { GAPS } else { 3 * GAPS };
        let (mut proposals, mut idle) = (Vec::with_capacity(count), 0);
        while proposals.len() < count && self.y > extent.range[0] {
            let before = proposals.len();
            self.cross_grid(
                &density,
                extent.around(self.y),
                least_gaps,
                count,
                &mut proposals,
                rng,
            )?;
            idle = if proposals.len() > before { 0 } else { idle + 1 };
            if idle > MAX_GRIDS {
                return Err(Error::NotConverged { what: "the search for the next atom" });
            }
        }
        let (outline, has_ended) = (&interpolant.outline, self.y <= extent.range[0]);
        self.ln_floor = density.x(self.y);
        // The quadrature knows when a cliff, or the rounding of a formula, matters.
        let integrate =
            |range| PartIntegrand::integrate(part, interpolant, &Query::count(0.0, range));
        if outline.is_noisy || outline.cliffs.iter().flatten().any(|cliff| cliff.line.is_none()) {
            integrate([self.ln_floor, f64::INFINITY])?;
        }
        if has_ended {
            self.ln_floor = match integrate(WHOLE_LINE) {
                Err(Error::Diverges { .. }) => -DEEPEST,
                all => all.map(|_| f64::NEG_INFINITY)?,
            };
        }
        thin(&density, &proposals)
    }

    /// Crosses the gaps of one grid, as far as they have good bounds and the proposals are wanted.
    /// `segment` is the stretch between two breakpoints that it is in.
    fn cross_grid<R: Rng + ?Sized>(
        &mut self,
        density: &PartIntegrand,
        segment: [f64; 2],
        least_gaps: usize,
        count: usize,
        proposals: &mut Vec<Proposal>,
        rng: &mut R,
    ) -> Result<(), Error> {
        let (top, bottom) = (self.y, segment[0]);
        let rounding = 4e-15 * (1.0 + top.abs());
        let step = self.step.min((segment[1] - bottom) / least_gaps as f64).max(rounding);
        let end =
            if top - bottom < 1.5 * GAPS as f64 * step { bottom } else { top - GAPS as f64 * step };
        let ys: [f64; GAPS + 1] =
            std::array::from_fn(|k| end + (top - end) * ((GAPS - k) as f64 / GAPS as f64));
        // The ends are moved in, so that a jump there is seen from this side.
        let inside = |y: f64| (4e-15 * (1.0 + y.abs())).min(0.01 * (top - end));
        let mut values = [0.0; GAPS + 1];
        evaluate(
            density,
            &ys.map(|y| y.min(top - inside(top)).max(end + inside(end))),
            &mut values,
        )?;
        for gap in 0..GAPS {
            let (high, low) = (self.y, ys[gap + 1].min(self.y));
            let [lower, higher] =
                [f64::min, f64::max].map(|pick| pick(values[gap], values[gap + 1]));
            let mut bound = higher + overshoot(&values, gap);
            // A bound is good if it wastes few proposals.
            if !(bound - lower < 0.7 || bound + (high - low).ln() < -1.5) {
                if step > rounding {
                    self.step = step * if gap == 0 { 0.2 } else { 0.5 };
                    return Ok(());
                }
                bound = higher + 1.0;
            }
            let (spacing, mut depth) = ((-bound).exp(), 0.0);
            loop {
                depth += spacing * rng.sample::<f64, _>(Exp1);
                if depth >= high - low {
                    break;
                }
                proposals.push(Proposal {
                    y: high - depth,
                    level: bound - rng.sample::<f64, _>(Exp1),
                    bound,
                });
                if proposals.len() == count {
                    self.y = high - depth;
                    return Ok(());
                }
            }
            self.y = low;
        }
        self.step = self.step.max(2.0 * step);
        Ok(())
    }
}

/// How far the log density may rise, within this gap, above the higher of its two nodes.
///
/// A peak can hide there only if the values fall, or are unknown, on the far side of the higher node. It
/// is then within a second difference of that node, if the log density is concave nearby.
fn overshoot(values: &[f64; GAPS + 1], gap: usize) -> f64 {
    let (before, after) = (values.get(gap.wrapping_sub(1)), values.get(gap + 2));
    let (first, second) = (values[gap], values[gap + 1]);
    if first.max(second) == f64::NEG_INFINITY {
        return 0.0;
    }
    let bends = [
        before.map(|before| before - first - (first - second)),
        after.map(|after| after - second - (second - first)),
    ];
    let bend = bends
        .into_iter()
        .flatten()
        .map(|bend| if bend.is_nan() { f64::INFINITY } else { bend.abs() })
        .fold(0.0, f64::max);
    let keeps_rising = if first > second {
        before.is_some_and(|&v| v >= first)
    } else {
        after.is_some_and(|&v| v >= second)
    };
    0.03 + if keeps_rising { 0.2 * bend.min(1.0) } else { bend }
}

fn evaluate(density: &PartIntegrand, ys: &[f64], out: &mut [f64]) -> Result<(), Error> {
    density.ln_values(ys, out);
    let broken = out.iter().position(|value| value.is_nan() || *value == f64::INFINITY);
    broken.map_or(Ok(()), |k| Err(Error::NotANumber { ln_w: density.x(ys[k]) }))
}

/// A y above which there is no atom, to within e⁻³². It is sought in growing steps from the last breakpoint.
fn top(density: &PartIntegrand, extent: &Extent) -> Result<f64, Error> {
    let ([_, end], last) = (extent.range, extent.breakpoints.last());
    if end < REACH {
        return Ok(end);
    }
    let base = last.map_or(extent.hint, |last| last.max(extent.hint));
    let (mut y, mut value) = (base, [0.0]);
    evaluate(density, &[y], &mut value)?;
    while y < REACH {
        let (below, reach) = (value[0], 3.0 * (y - base).max(1.0));
        y = (base + reach).min(REACH);
        evaluate(density, &[y], &mut value)?;
        // What lies above is about as wide as the reach, or wider if the density falls slowly.
        let width = reach / (below - value[0]).min(1.0);
        if value[0] <= below && value[0] + width.ln() < NEGLIGIBLE {
            return Ok(y);
        }
    }
    match value[0] + REACH.ln() < 0.5 * NEGLIGIBLE {
        true => Ok(REACH),
        false => Err(Error::from_numerics(crm_numerics::Error::SlowTail)),
    }
}

/// The ln w of the proposals that the density keeps.
fn thin(density: &PartIntegrand, proposals: &[Proposal]) -> Result<Vec<f64>, Error> {
    let ys: Vec<_> = proposals.iter().map(|proposal| proposal.y).collect();
    let mut values = vec![0.0; ys.len()];
    evaluate(density, &ys, &mut values)?;
    let pairs = || proposals.iter().zip(&values);
    if pairs().any(|(proposal, &value)| value > proposal.bound) {
        let what =
            "a bound on the intensity, which has a narrow feature that is not among its landmarks,";
        return Err(Error::NotConverged { what });
    }
    Ok(pairs()
        .filter(|(proposal, value)| **value > proposal.level)
        .map(|(proposal, _)| density.x(proposal.y))
        .collect())
}
