use super::{Integrand, LnFunction, REACH};
use crate::Error;

/// What is this far below the highest peak, in logarithms, is negligible.
const DEPTH: f64 = 45.0;

type Point = (f64, f64);

/// Where an integrand is not negligible, and the ends of the first panels there.
pub(super) struct Peaks {
    pub ln_height: f64,
    pub edges: Vec<f64>,
}

impl Peaks {
    /// `None` if the function is 0 wherever it was tried.
    pub(super) fn find<F: LnFunction>(integrand: &Integrand<F>) -> Result<Option<Self>, Error> {
        let mut points = scan(integrand, first_look(integrand))?;
        if !points.iter().any(|point| point.1.is_finite()) {
            points = scan(
                integrand,
                (-4096..=4096).map(|k| integrand.hint + f64::from(k) / 128.0).collect(),
            )?;
        }
        let mut peaks = Vec::new();
        for (k, &point) in points.iter().enumerate().filter(|(_, point)| point.1.is_finite()) {
            let [left, right] = [k.wrapping_sub(1), k + 1]
                .map(|k| points.get(k).copied().filter(|point| !point.1.is_nan()).unwrap_or(point));
            if (left == point || left.1 < point.1) && right.1 <= point.1 {
                peaks.push(if point.0.abs() == REACH {
                    point
                } else {
                    climb(integrand, [left, point, right])?
                });
            }
        }
        let Some(ln_height) = peaks.iter().map(|peak| peak.1).reduce(f64::max) else {
            return Ok(None);
        };
        for (point, end) in [(points[0], "small"), (points[points.len() - 1], "large")] {
            if point.0.abs() == REACH && ln_height - point.1 < 1.0 {
                return Err(Error::Diverges { end });
            }
        }
        let is_notable =
            |point: &Point| point.1 + (point.0 - integrand.hint).abs().ln_1p() > ln_height - DEPTH;
        peaks.retain(is_notable);
        // The panels reach one point past all that is notable.
        let notable = points.iter().filter(|point| is_notable(point)).chain(&peaks);
        let [low, high] = notable
            .fold([REACH, -REACH], |[low, high], point| [low.min(point.0), high.max(point.0)]);
        let before = points.iter().rfind(|point| point.0 < low).map_or(low, |point| point.0);
        let after = points.iter().find(|point| point.0 > high).map_or(high, |point| point.0);
        let mut edges = vec![before, after];
        edges.extend(integrand.breakpoints.iter().filter(|&&y| before < y && y < after));
        for (k, &peak) in peaks.iter().enumerate() {
            edges.push(peak.0);
            for (other, end) in [(k.wrapping_sub(1), before), (k + 1, after)] {
                descend(
                    integrand,
                    peak,
                    peaks.get(other).map_or(end, |other| 0.5 * (peak.0 + other.0)),
                    &mut edges,
                )?;
            }
        }
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup();
        Ok(Some(Self { ln_height, edges }))
    }
}

/// The breakpoints, three points between each two, and points ever further from the hint.
fn first_look<F>(integrand: &Integrand<F>) -> Vec<f64> {
    let offsets = (0..10).map(|k| 2_f64.powi(k)).chain((4..16).map(|k| 8_f64.powi(k)));
    let mut ys: Vec<_> =
        offsets.flat_map(|offset| [integrand.hint - offset, integrand.hint + offset]).collect();
    ys.push(integrand.hint);
    let mut low = integrand.range[0];
    for &high in integrand.breakpoints.iter().chain([&integrand.range[1]]) {
        ys.push(high);
        if high - low < 200.0 {
            ys.extend([0.25, 0.5, 0.75].map(|share| low + share * (high - low)));
        }
        low = high;
    }
    ys
}

/// The values in order of y. Far out, where panels may never need to go, an overflow is kept as NaN.
fn scan<F: LnFunction>(integrand: &Integrand<F>, mut ys: Vec<f64>) -> Result<Vec<Point>, Error> {
    ys.iter_mut().for_each(|y| *y = y.clamp(integrand.range[0], integrand.range[1]));
    ys.sort_unstable_by(f64::total_cmp);
    ys.dedup();
    let mut values = vec![0.0; ys.len()];
    integrand.function.ln_values(&ys, &mut values);
    let checked = |(y, value): Point| match value {
        ..f64::INFINITY => Ok((y, value)),
        _ if (y - integrand.hint).abs() > 100.0 || integrand.range.contains(&y) => {
            Ok((y, f64::NAN))
        }
        _ => Err(integrand.not_a_number(y)),
    };
    ys.into_iter().zip(values).map(checked).collect()
}

/// Narrows a bracket about its best point until it is nearly level.
fn climb<F: LnFunction>(integrand: &Integrand<F>, mut bracket: [Point; 3]) -> Result<Point, Error> {
    loop {
        let [low, best, high] = bracket;
        // A point close to the best says nothing of the wider side.
        let sides = [best.0 - low.0, high.0 - best.0];
        // The places in the bracket of the end that is further from the best point, and of the other.
        let (far, near) = if sides[0] > sides[1] { (0, 2) } else { (2, 0) };
        let wider = sides[0].max(sides[1]);
        let is_level = best.1 - low.1.min(high.1) < 0.5
            && (sides[0].min(sides[1]) > 0.1 * wider || wider < 0.01 || sides.contains(&0.0));
        if is_level || high.0 - low.0 < 1e-13 * (1.0 + best.0.abs()) {
            return Ok(best);
        }
        let y = best.0 + 0.4 * (bracket[far].0 - best.0);
        let point = (y, integrand.ln_at(y)?);
        if point.1 > best.1 {
            (bracket[near], bracket[1]) = (best, point);
        } else {
            bracket[far] = point;
        }
    }
}

/// Adds edges from a peak towards `end`: the first within its width, each next three times as far.
fn descend<F: LnFunction>(
    integrand: &Integrand<F>,
    peak: Point,
    end: f64,
    edges: &mut Vec<f64>,
) -> Result<(), Error> {
    let (room, mut distance) = ((end - peak.0).abs(), 2.0_f64);
    let at = |distance: f64| peak.0 + distance.min(room).copysign(end - peak.0);
    while integrand.ln_at(at(distance))? < peak.1 - 4.0 {
        distance = 0.4 * distance.min(room);
        if distance < 1e-12 * (1.0 + peak.0.abs()) {
            // The peak is at a jump.
            return Ok(());
        }
    }
    while distance < room {
        edges.push(at(distance));
        distance *= 3.0;
    }
    Ok(())
}
