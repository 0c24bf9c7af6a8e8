//! The integral over the real line of a smooth function that is given by its logarithm, and whose
//! peaks may be very narrow.

use crate::model::MAX_LN_TILT as EDGE;
use crm_core::{Error, log_scale::ln_add_exp};
use crm_numerics::quadrature::gauss_legendre;

/// Values this far below the highest, in logarithm, are left out.
const DEPTH: f64 = 45.0;
const MAX_PANELS: usize = 4000;

/// ln ∫ exp(g(x)) dx. `noise` is the error to be expected in g itself.
///
/// g is scanned in steps of ½ for as far as it matters, and every local peak is climbed, so a peak is
/// missed only if nothing within that distance slopes towards it. If g still matters at
/// ±600, `ln_tail` is called with that x. It gives two estimates of ln ∫ exp(g − g(x)) beyond it, which must agree.
pub(super) fn ln_integral(
    what: &'static str,
    noise: f64,
    g: impl Fn(f64) -> Result<f64, Error>,
    ln_tail: impl Fn(f64) -> Result<[f64; 2], Error>,
) -> Result<f64, Error> {
    let g = |x: f64| {
        g(x).and_then(|y| if y.is_nan() { Err(Error::NotConverged { what }) } else { Ok(y) })
    };
    let at = |x: f64| g(x).map(|y| (x, y));
    let mut points = (-40..=100).map(|k| at(0.5 * f64::from(k))).collect::<Result<Vec<_>, _>>()?;
    let highest =
        |points: &[(f64, f64)]| points.iter().fold(f64::NEG_INFINITY, |top, p| top.max(p.1));
    for direction in [1.0, -1.0] {
        let mut step = 0.5_f64;
        while let Some(&(x, y)) = points.last()
            && direction * x < EDGE
            && y >= highest(&points) - DEPTH
        {
            step = (1.1 * step).min(10.0);
            points.push(at((x + direction * step).clamp(-EDGE, EDGE))?);
        }
        points.reverse();
    }
    let mut peaks = Vec::new();
    for three in points.windows(3).filter(|p| p[1].1 > p[0].1 && p[1].1 >= p[2].1) {
        climb([three[0], three[1], three[2]], &at, &mut peaks)?;
    }
    points.extend(peaks);
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (top, failure) = (highest(&points), Error::NotConverged { what });
    if top == f64::NEG_INFINITY {
        return Ok(top);
    }
    let mut ln_tails = [f64::NEG_INFINITY; 2];
    for (x, y) in [points[0], points[points.len() - 1]] {
        if y >= top - DEPTH {
            let estimates = ln_tail(x)?;
            ln_tails = [0, 1].map(|k| ln_add_exp(ln_tails[k], y - top + estimates[k]));
        }
    }
    let mut total = 0.0_f64;
    let rule = |[low, high]: [f64; 2]| {
        let term =
            |&(node, weight): &(f64, f64)| Ok(weight * (g(low + node * (high - low))? - top).exp());
        Ok::<_, Error>(
            (high - low) * gauss_legendre().iter().map(term).sum::<Result<f64, Error>>()?,
        )
    };
    let kept = points.windows(2).filter(|pair| pair[0].1.max(pair[1].1) > top - DEPTH);
    let mut panels = kept
        .map(|pair| [pair[0].0, pair[1].0])
        .map(|ends| Ok((ends, rule(ends)?)))
        .collect::<Result<Vec<_>, Error>>()?;
    let tolerance = (1e-11 + noise) * panels.iter().map(|panel| panel.1).sum::<f64>();
    for _ in 0..MAX_PANELS {
        let Some(([low, high], whole)) = panels.pop() else {
            let [ln_whole, other] = ln_tails.map(|ln_tails| ln_add_exp(total.ln(), ln_tails));
            return if (ln_whole - other).abs() < 1e-8 { Ok(top + ln_whole) } else { Err(failure) };
        };
        let halves = [[low, 0.5 * (low + high)], [0.5 * (low + high), high]];
        let parts = [rule(halves[0])?, rule(halves[1])?];
        if (parts[0] + parts[1] - whole).abs() <= tolerance {
            total += parts[0] + parts[1];
        } else {
            panels.extend(halves.into_iter().zip(parts));
        }
    }
    Err(failure)
}

/// Narrows a bracket of a peak until it is within 1 of its top, and keeps the points visited.
fn climb(
    [mut left, mut best, mut right]: [(f64, f64); 3],
    at: &impl Fn(f64) -> Result<(f64, f64), Error>,
    visited: &mut Vec<(f64, f64)>,
) -> Result<(), Error> {
    while best.1 - left.1.min(right.1) > 1.0 && right.0 - left.0 > 1e-9 {
        let far = if best.0 - left.0 > right.0 - best.0 { left } else { right };
        let new = at(best.0 + 0.382 * (far.0 - best.0))?;
        visited.push(new);
        let worse = if new.1 > best.1 { std::mem::replace(&mut best, new) } else { new };
        *if worse.0 < best.0 { &mut left } else { &mut right } = worse;
    }
    Ok(())
}
