use super::profile::{Profile, REACH};
use crate::Error;

/// Where a profile is largest, and the stretch in which a coarse scan found it not negligible.
pub(super) struct Peak {
    pub y: f64,
    pub ln_height: f64,
    pub span: [f64; 2],
}

impl Peak {
    /// `None` if the function is 0 wherever it was tried.
    pub(super) fn find<F: Fn(f64) -> f64>(profile: &Profile<F>) -> Result<Option<Self>, Error> {
        let doubling =
            |reach: i32| (-reach..=reach).map(|k| f64::from(k.signum()) * 2_f64.powi(k.abs() - 1));
        let is_blank =
            |points: &[(f64, f64)]| points.iter().all(|point| point.1 == f64::NEG_INFINITY);
        let mut points = scan(profile, doubling(10))?;
        if is_blank(&points) {
            points = scan(profile, (-4096..=4096).map(|k| f64::from(k) / 128.0))?;
        }
        if is_blank(&points) {
            points = scan(profile, doubling(45))?;
        }
        let best = (0..points.len()).max_by(|&a, &b| points[a].1.total_cmp(&points[b].1));
        let Some(best) = best.filter(|&best| points[best].1.is_finite()) else { return Ok(None) };
        let around = [best.saturating_sub(1), best, (best + 1).min(points.len() - 1)];
        let (y, ln_height) = climb(profile, around.map(|k| points[k]))?;
        let notable = points.iter().filter(|point| point.1 > ln_height - 35.0);
        let span = notable.fold([y, y], |[low, high], point| [low.min(point.0), high.max(point.0)]);
        Ok(Some(Self { y, ln_height, span }))
    }
}

fn scan<F: Fn(f64) -> f64>(
    profile: &Profile<F>,
    offsets: impl Iterator<Item = f64>,
) -> Result<Vec<(f64, f64)>, Error> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for y in offsets.map(|offset| (profile.hint + offset).clamp(profile.range[0], profile.range[1]))
    {
        if points.last().is_some_and(|last| last.0 == y) {
            continue;
        }
        match profile.ln_at(y) {
            Ok(value) => points.push((y, value)),
            // An intensity may overflow far out, where the panels may never need to go.
            Err(_) if (y - profile.hint).abs() > 100.0 => {}
            Err(error) => return Err(error),
        }
    }
    Ok(points)
}

/// Widens the bracket while its best point is at an edge, then narrows it until it is nearly level.
fn climb<F: Fn(f64) -> f64>(
    profile: &Profile<F>,
    mut bracket: [(f64, f64); 3],
) -> Result<(f64, f64), Error> {
    for (edge, other, end) in [(0, 2, "small"), (2, 0, "large")] {
        let limit = profile.range[edge / 2];
        while bracket[edge].0 == bracket[1].0 && bracket[1].0 != limit {
            let step = (3.0 * (bracket[1].0 - bracket[other].0).abs()).max(1.0);
            let y = (bracket[1].0 + step.copysign(limit - bracket[1].0))
                .clamp(profile.range[0], profile.range[1]);
            bracket[edge] = (y, profile.ln_at(y)?);
            if bracket[edge].1 >= bracket[1].1 {
                (bracket[other], bracket[1]) = (bracket[1], bracket[edge]);
            }
        }
        if bracket[1].0 == limit && limit.abs() == REACH {
            return Err(Error::Diverges { end });
        }
    }
    for _ in 0..80 {
        let [low, best, high] = bracket;
        if best.1 - low.1.min(high.1) < 0.5 {
            break;
        }
        let wide = if best.0 - low.0 > high.0 - best.0 { 0 } else { 2 };
        let y = best.0 + 0.4 * (bracket[wide].0 - best.0);
        let point = (y, profile.ln_at(y)?);
        if point.1 > best.1 {
            (bracket[2 - wide], bracket[1]) = (best, point);
        } else {
            bracket[wide] = point;
        }
    }
    Ok(bracket[1])
}
