//! The tail intensity and its inverse.

use super::{Measure, Query};
use crate::{Error, Intensity, validate::non_negative};
use crm_numerics::{quadrature::WHOLE_LINE, root::solve_increasing};

/// How far out in ln w a weight is solved for.
pub(crate) const DEEPEST: f64 = 1e12;

/// ln ∫ₓ^∞ ρ(w) dw by quadrature, from ln x; +∞ if it diverges.
///
/// # Errors
/// `ln_x` is NaN, the intensity is NaN or +∞, or the quadrature does not converge.
pub fn ln_tail<C: Intensity + ?Sized>(crm: &C, ln_x: f64) -> Result<f64, Error> {
    if ln_x.is_nan() {
        return Err(Error::Domain { name: "ln_x", value: ln_x, rule: "a number" });
    }
    Measure::of(&crm)?.ln_integral(Query::count(0.0, [ln_x, f64::INFINITY]))
}

/// The ln x above which there are `count` atoms on average, to the accuracy of [`ln_tail`].
///
/// It is −∞ if there are no more than that in all, and the end of the support if `count` is 0.
/// Where the tail is level at `count`, it is a point of that stretch.
///
/// # Errors
/// `count` is negative or not finite, ln x is past ±1e12, or as [`ln_tail`].
pub fn ln_tail_inv<C: Intensity + ?Sized>(crm: &C, count: f64) -> Result<f64, Error> {
    if non_negative("count", count)? == 0.0 {
        return Ok(crm.max_weight().ln());
    }
    let measure = Measure::of(&crm)?;
    let root = measure.ln_tail_inverse(0.0, count, 0.0, 1e-13)?;
    let all = Query::count(0.0, WHOLE_LINE);
    if root == f64::INFINITY
        || (root.is_infinite() && measure.ln_integral(all)? > count.ln() + 1e-9)
    {
        return Err(Error::TooLarge {
            what: "|ln x| at the inverse tail",
            value: f64::INFINITY,
            limit: DEEPEST,
        });
    }
    Ok(root)
}

impl Measure<'_> {
    /// An ln x above which e^{−tilt·w} ρ(w) has `count` atoms on average, to within a fifth. It is −∞
    /// if there are fewer in all, and −1e12 if infinitely many are so sparse that fewer are above that.
    pub(crate) fn ln_cut(&self, tilt: f64, count: f64, start: f64) -> Result<f64, Error> {
        let cut = self.ln_tail_inverse(tilt, count, start, 0.18)?;
        let is_out_of_reach = cut == f64::NEG_INFINITY
            && self.ln_integral(Query::count(tilt, WHOLE_LINE))? == f64::INFINITY;
        Ok(if is_out_of_reach { -DEEPEST } else { cut })
    }

    /// An ln x above which e^{−tilt·w} ρ(w) has `count` atoms on average, to within `slack` in the
    /// logarithm; −∞ if it has fewer in all, or no such ln x is above −1e12.
    fn ln_tail_inverse(&self, tilt: f64, count: f64, start: f64, slack: f64) -> Result<f64, Error> {
        let mut failure = None;
        let shortfall = |ln_x| match self.ln_integral(Query::count(tilt, [ln_x, f64::INFINITY])) {
            Ok(ln_tail) if (count.ln() - ln_tail).abs() < slack => 0.0,
            Ok(ln_tail) => count.ln() - ln_tail,
            Err(error) => {
                failure = Some(error);
                f64::NAN
            }
        };
        let root = solve_increasing(
            "the inverse of the tail intensity",
            shortfall,
            start,
            [-DEEPEST, DEEPEST],
        );
        failure.map_or(root.map_err(Error::from_numerics), Err)
    }
}
