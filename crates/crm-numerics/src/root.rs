//! The zero of an increasing function of one variable.
//!
//! ```
//! use crm_numerics::root::solve_increasing;
//!
//! let root = solve_increasing("the cube root", |x| x * x * x - 8.0, 0.0, [-1e9, 1e9])?;
//! assert!((root - 2.0).abs() < 1e-15);
//! # Ok::<(), crm_numerics::Error>(())
//! ```

use crate::Error;

/// The zero of an increasing function in `range`, to rounding, searched outwards from `start`.
/// It is −∞ or +∞ if the function keeps one sign up to that end of the range.
///
/// Steps from the start triple until they bracket the zero, and at most 500 more narrow the bracket.
/// The function should be of order 1 at a distance of 1 from its zero, since any value within
/// 2.2e-16 of 0 counts as 0.
///
/// # Errors
/// [`Error::NoRoot`], which names `what`, if the function gives NaN or the steps run out.
pub fn solve_increasing(
    what: &'static str,
    mut function: impl FnMut(f64) -> f64,
    start: f64,
    range: [f64; 2],
) -> Result<f64, Error> {
    let mut at = |x: f64| match function(x) {
        value if value.is_nan() => Err(Error::NoRoot { what }),
        value => Ok((x, value)),
    };
    let mut last = at(start.clamp(range[0], range[1]))?;
    let mut step = if last.1 < 0.0 { 1.0 } else { -1.0 };
    let mut other = last;
    while last.1 * step < 0.0 {
        let x = (last.0 + step).clamp(range[0], range[1]);
        if x == last.0 {
            return Ok(step * f64::INFINITY);
        }
        (other, last) = (last, at(x)?);
        step *= 3.0;
    }
    // False position with the Anderson–Björck correction; every fourth step bisects.
    for round in 1..=500 {
        let width = other.0 - last.0;
        if last.1.abs() <= f64::EPSILON || width.abs() <= 2.0 * f64::EPSILON * last.0.abs().max(0.5)
        {
            return Ok(last.0);
        }
        let share = last.1 / (last.1 - other.1);
        let share = if round % 4 != 0 && share > 0.0 && share < 1.0 { share } else { 0.5 };
        let next = at(last.0 + share * width)?;
        if (next.1 < 0.0) == (last.1 < 0.0) {
            let shrink = 1.0 - next.1 / last.1;
            other.1 *= if shrink > 0.0 { shrink } else { 0.5 };
        } else {
            other = last;
        }
        last = next;
    }
    Err(Error::NoRoot { what })
}
