use super::profile::{Curve, Profile};
use crate::{Error, chart::REACH};

/// What is this far below the highest peak, in logarithms, is negligible.
const DEPTH: f64 = 45.0;

type Point = (f64, f64);

/// Where a profile is not negligible, and the ends of the first panels there.
pub(super) struct Peaks {
    pub ln_height: f64,
    pub edges: Vec<f64>,
}

impl Peaks {
    /// `None` if the function is 0 wherever it was tried.
    pub(super) fn find<C: Curve>(profile: &Profile<C>) -> Result<Option<Self>, Error> {
        let mut points = scan(profile, first_look(profile))?;
        if !points.iter().any(|point| point.1.is_finite()) {
            points = scan(
                profile,
                (-4096..=4096).map(|k| profile.hint + f64::from(k) / 128.0).collect(),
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
                    climb(profile, [left, point, right])?
                });
            }
        }
        let Some(ln_height) = peaks.iter().map(|peak| peak.1).reduce(f64::max) else {
            return Ok(None);
        };
        for (point, end) in [(points[0], "small"), (points[points.len() - 1], "large")] {
            if point.0.abs() == REACH && point.1 > ln_height - 1.0 {
                return Err(Error::Diverges { end });
            }
        }
        let is_notable =
            |point: &Point| point.1 + (point.0 - profile.hint).abs().ln_1p() > ln_height - DEPTH;
        peaks.retain(is_notable);
        // The panels reach one point past all that is notable.
        let notable = points.iter().filter(|point| is_notable(point)).chain(&peaks);
        let [low, high] = notable
            .fold([REACH, -REACH], |[low, high], point| [low.min(point.0), high.max(point.0)]);
        let before = points.iter().rfind(|point| point.0 < low).map_or(low, |point| point.0);
        let after = points.iter().find(|point| point.0 > high).map_or(high, |point| point.0);
        let mut edges = vec![before, after];
        edges.extend(profile.marks.iter().filter(|&&mark| before < mark && mark < after));
        for (k, &peak) in peaks.iter().enumerate() {
            edges.push(peak.0);
            for (other, end) in [(k.wrapping_sub(1), before), (k + 1, after)] {
                descend(
                    profile,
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

/// The marks, three points between each two, and points ever further from the hint.
fn first_look<C>(profile: &Profile<C>) -> Vec<f64> {
    let offsets = (0..10).map(|k| 2_f64.powi(k)).chain((4..16).map(|k| 8_f64.powi(k)));
    let mut ys: Vec<_> =
        offsets.flat_map(|offset| [profile.hint - offset, profile.hint + offset]).collect();
    ys.push(profile.hint);
    let mut low = profile.range[0];
    for &high in profile.marks.iter().chain([&profile.range[1]]) {
        ys.push(high);
        if high - low < 200.0 {
            ys.extend([0.25, 0.5, 0.75].map(|share| low + share * (high - low)));
        }
        low = high;
    }
    ys
}

/// The values in order of y. Far out, where panels may never need to go, an overflow is kept as NaN.
fn scan<C: Curve>(profile: &Profile<C>, mut ys: Vec<f64>) -> Result<Vec<Point>, Error> {
    ys.iter_mut().for_each(|y| *y = y.clamp(profile.range[0], profile.range[1]));
    ys.sort_unstable_by(f64::total_cmp);
    ys.dedup();
    let mut values = vec![0.0; ys.len()];
    profile.curve.ln_values(&ys, &mut values);
    let checked = |(y, value): Point| match value {
        ..f64::INFINITY => Ok((y, value)),
        _ if (y - profile.hint).abs() > 100.0 || profile.range.contains(&y) => Ok((y, f64::NAN)),
        _ => Err(profile.not_a_number(y)),
    };
    ys.into_iter().zip(values).map(checked).collect()
}

/// Narrows a bracket about its best point until it is nearly level.
fn climb<C: Curve>(profile: &Profile<C>, mut bracket: [Point; 3]) -> Result<Point, Error> {
    loop {
        let [low, best, high] = bracket;
        // A point close to the best says nothing of the wider side.
        let sides = [best.0 - low.0, high.0 - best.0];
        let wide = if sides[0] > sides[1] { 0 } else { 2 };
        let is_level = best.1 - low.1.min(high.1) < 0.5
            && (sides[0].min(sides[1]) > 0.1 * sides[wide / 2]
                || sides[wide / 2] < 0.01
                || sides.contains(&0.0));
        if is_level || high.0 - low.0 < 1e-13 * (1.0 + best.0.abs()) {
            return Ok(best);
        }
        let y = best.0 + 0.4 * (bracket[wide].0 - best.0);
        let point = (y, profile.ln_at(y)?);
        if point.1 > best.1 {
            (bracket[2 - wide], bracket[1]) = (best, point);
        } else {
            bracket[wide] = point;
        }
    }
}

/// Adds edges from a peak towards `end`: the first within its width, each next three times as far.
fn descend<C: Curve>(
    profile: &Profile<C>,
    peak: Point,
    end: f64,
    edges: &mut Vec<f64>,
) -> Result<(), Error> {
    let (room, mut distance) = ((end - peak.0).abs(), 2.0_f64);
    let at = |distance: f64| peak.0 + distance.min(room).copysign(end - peak.0);
    while profile.ln_at(at(distance))? < peak.1 - 4.0 {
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
