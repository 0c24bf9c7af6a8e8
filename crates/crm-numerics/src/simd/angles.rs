//! Branch-free trigonometry, for loops that the compiler vectorises.

use super::elementary::{ROUND, sin};
use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

/// sin x and cos x, each to 6e-16, for |x| ≤ 1e9.
#[inline(always)]
pub fn sin_cos(x: f64) -> (f64, f64) {
    const PI_HIGH: f64 = f64::from_bits(PI.to_bits() & !0xFFFF_FFFF);
    const PI_LOW: f64 = (PI - PI_HIGH) + 1.224_646_799_147_353_2e-16;
    // x = kπ + r, and an odd k changes both signs.
    let shifted = x * FRAC_1_PI + ROUND;
    let r = (x - (shifted - ROUND) * PI_HIGH) - (shifted - ROUND) * PI_LOW;
    let signed = |value: f64| f64::from_bits(value.to_bits() ^ shifted.to_bits() << 63);
    (signed(sin(r)), signed(sin(FRAC_PI_2 - r.abs())))
}

/// The angle of the point (x, y), for finite coordinates.
#[inline(always)]
pub fn atan2(y: f64, x: f64) -> f64 {
    let is_steep = y.abs() > x.abs();
    let (short, long) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    // Past π/8 the angle is measured from π/4.
    let is_wide = short > (SQRT_2 - 1.0) * long;
    let (above, below) = if is_wide { (short - long, short + long) } else { (short, long) };
    let ratio = above / (below + f64::MIN_POSITIVE);
    // The series of the arctangent, as two halves side by side.
    let (square, mut plus, mut minus) = (ratio * ratio, 0.0, 0.0);
    for k in (0..10).rev() {
        plus = plus * (square * square) + 1.0 / f64::from(4 * k + 1);
        minus = minus * (square * square) + 1.0 / f64::from(4 * k + 3);
    }
    let angle = ratio * (plus - square * minus) + if is_wide { FRAC_PI_4 } else { 0.0 };
    let angle = if is_steep { FRAC_PI_2 - angle } else { angle };
    (if x < 0.0 { PI - angle } else { angle }).copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_match_the_standard_library() {
        for x in (-70_000..=70_000).map(|step| f64::from(step) * 0.010_07) {
            let (sine, cosine) = sin_cos(x);
            assert!((sine - x.sin()).abs() < 6e-16 && (cosine - x.cos()).abs() < 6e-16, "{x}");
            assert!((atan2(sine, cosine) - sine.atan2(cosine)).abs() < 1e-15, "{x}");
        }
    }
}
