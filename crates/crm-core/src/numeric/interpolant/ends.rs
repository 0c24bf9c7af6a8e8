//! Why a formula breaks off: the end of the support, or the end of the range of `f64`.

use super::formula::{Formula, PowerLaw, Sample};
use crate::Error;

/// A value this low is about to underflow.
const UNDERFLOW: f64 = -600.0;

/// Where a formula over- or underflows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cliff {
    /// The last x at which it is used.
    pub ln_w: f64,
    /// The power law that it was following, which is continued. Without one, nothing is known.
    pub line: Option<PowerLaw>,
}

pub(super) enum End {
    /// The formula is finite as far as it was tried.
    Open,
    /// The intensity is 0 past this x.
    Support(f64),
    Cliff(Cliff),
}

/// Says how the formula ends on one side, from samples in outward order, of which at least one is finite.
///
/// Where it stops being finite, that is the true end of the support if it was declared, or if ρ drops
/// to 0 at an ordinary weight from an ordinary value. Near the limits of `f64` it is a cliff.
pub(super) fn classify(
    formula: Formula,
    outward: impl DoubleEndedIterator<Item = Sample> + Clone,
    declared: &[f64],
) -> Result<End, Error> {
    let is_declared = |x: f64| declared.iter().any(|point| (point - x).abs() < 1e-9);
    if let Some((x, line)) = far_jump(formula, outward.clone()).filter(|jump| !is_declared(jump.0))
    {
        let is_continued = x.abs() >= 600.0 || is_power_out_of_range(x);
        return Ok(End::Cliff(Cliff { ln_w: 0.9 * x, line: is_continued.then_some(line) }));
    }
    let last = outward.clone().rfind(|sample| sample.1.is_finite());
    let past = outward.rev().take_while(|sample| !sample.1.is_finite()).last();
    let (Some(last), Some(past)) = (last, past) else { return Ok(End::Open) };
    let cliff = |x: f64, continued: bool| {
        let xs = [0.9 * x, 0.8 * x, 0.65 * x, 0.5 * x];
        let samples = || xs.into_iter().zip(formula.values(&xs)).collect::<Vec<_>>();
        let line = if continued && x * (past.0 - last.0) > 0.0 {
            PowerLaw::through(&samples())
        } else {
            None
        };
        Ok(End::Cliff(Cliff { ln_w: if line.is_some() { xs[0] } else { x }, line }))
    };
    let is_zero = past.1 == f64::NEG_INFINITY;
    if is_zero && is_declared(last.0) {
        return Ok(End::Support(0.5 * (last.0 + past.0)));
    }
    if last.1 < -1e9 {
        return cliff(last.0, false);
    }
    if last.0.abs() >= if is_zero { 600.0 } else { 100.0 } {
        return cliff(last.0, true);
    }
    let [(x, value), past] = formula.locate_jump([last, past]).unwrap_or([last, past]);
    if value.min(value - x) < UNDERFLOW || is_power_out_of_range(x) || x.abs() >= 600.0 {
        cliff(x, true)
    } else if x.abs() > 150.0 {
        // A truncation at such a weight cannot be told from an overflow of w² or w³.
        cliff(x, !is_zero)
    } else if is_zero {
        Ok(End::Support(if x.abs() < 2e-15 { 0.0 } else { x }))
    } else {
        Err(Error::NotANumber { ln_w: past.0 })
    }
}

/// Where a power law jumps to other finite values far out, as when one term of a sum overflows.
fn far_jump(
    formula: Formula,
    outward: impl DoubleEndedIterator<Item = Sample> + Clone,
) -> Option<(f64, PowerLaw)> {
    let outermost = outward.clone().next_back()?.0;
    let mut far: Vec<_> = outward
        .rev()
        .take_while(|sample| sample.0 * outermost > 0.0 && sample.0.abs() > 175.0)
        .collect();
    far.reverse();
    far.dedup_by(|next, kept| next.0.abs() < 1.05 * kept.0.abs());
    let straight =
        (3..=far.len()).take_while(|&count| PowerLaw::through(&far[..count]).is_some()).last()?;
    let (line, next) = (
        PowerLaw::through(&far[..straight])?,
        *far.get(straight).filter(|next| next.1.is_finite())?,
    );
    let departure = |xs: &[f64], out: &mut [f64]| {
        formula.0(xs, out);
        out.iter_mut().zip(xs).for_each(|(value, &x)| *value -= line.at(x));
    };
    let pair = [(far[straight - 1].0, 0.0), (next.0, next.1 - line.at(next.0))];
    let [near, past] = Formula(&departure).locate_jump(pair)?;
    ((near.1 - past.1).abs() > 1e-3 && near.0.abs() < 1e5).then_some((near.0, line))
}

/// Whether this is just where wᵏ leaves the range of `f64`, for a round k.
fn is_power_out_of_range(x: f64) -> bool {
    const ROUNDS_TO_ZERO: f64 = 1075.0 * std::f64::consts::LN_2;
    let is_round = |k: f64| k < 24.0 && (100.0 * k - (100.0 * k).round()).abs() < 1e-7;
    is_round(f64::MAX.ln() / x.abs()) || is_round(ROUNDS_TO_ZERO / x.abs())
}
