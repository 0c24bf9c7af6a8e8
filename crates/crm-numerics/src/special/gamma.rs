/// ln Γ(x) for x > 0.
#[inline]
pub fn ln_gamma(x: f64) -> f64 {
    if (15.0..1e300).contains(&x) {
        const HALF_LN_TAU: f64 = 0.918_938_533_204_672_8;
        return (x - 0.5) * (x.ln() - 1.0) + (HALF_LN_TAU - 0.5 + stirling_remainder(x));
    }
    special::Gamma::ln_gamma(x).0
}

/// ln Γ(x) − (x − ½) ln x + x − ½ ln 2π, to rounding for x ≥ 15.
#[inline]
pub fn stirling_remainder(x: f64) -> f64 {
    const SERIES: [f64; 6] =
        [-691.0 / 360_360.0, 1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    let inverse = x.recip();
    SERIES.iter().fold(0.0, |sum, term| sum * (inverse * inverse) + term) * inverse
}

/// ln Γ(x + a) − ln Γ(x), without the cancellation of two large logarithms.
#[inline]
pub fn ln_gamma_ratio(x: f64, a: f64) -> f64 {
    let y = x + a;
    if x.min(y) < 15.0 {
        return ln_gamma(y) - ln_gamma(x);
    }
    (y - 0.5) * (a / x).ln_1p() - a + a * x.ln() + stirling_remainder(y) - stirling_remainder(x)
}

/// The Taylor series of 1/Γ(1 + x) about x = ½.
const INVERSE_GAMMA: [f64; 18] = [
    std::f64::consts::FRAC_2_SQRT_PI,
    -0.0411745264452831,
    -0.5266544355255445,
    0.17510202604393457,
    0.050966860247706074,
    -0.042155169368535604,
    0.006612897826824127,
    0.002120731442572938,
    -0.0011107302545948906,
    0.00015235762076747688,
    2.5355204923814165e-05,
    -1.3896805717913756e-05,
    2.1562032905141724e-06,
    5.7942640540526726e-08,
    -8.913551118311116e-08,
    1.7103469415915374e-08,
    -9.313686445241901e-10,
    -2.6804741033496623e-10,
];

/// 1/Γ(1 + x) for x in [0, 1], to rounding.
#[inline(always)]
pub fn inverse_gamma_above_one(x: f64) -> f64 {
    INVERSE_GAMMA.iter().rfold(0.0, |sum, term| sum * (x - 0.5) + term)
}

/// The digamma function at 1 + x, for x in [0, 1].
#[inline(always)]
pub fn digamma_above_one(x: f64) -> f64 {
    let step =
        |(sum, slope): (f64, f64), term: &f64| (sum * (x - 0.5) + term, slope * (x - 0.5) + sum);
    let (value, slope) = INVERSE_GAMMA.iter().rfold((0.0, 0.0), step);
    -slope / value
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn the_series_is_the_inverse_gamma_function() {
        for x in (0..=100).map(|k| f64::from(k) / 100.0) {
            assert_relative_eq!(
                inverse_gamma_above_one(x),
                (-ln_gamma(1.0 + x)).exp(),
                max_relative = 1e-15
            );
        }
    }

    #[test]
    fn stirling_matches_the_library() {
        for x in [15.0, 15.7, 1e3, 1e12] {
            assert_relative_eq!(ln_gamma(x), special::Gamma::ln_gamma(x).0, max_relative = 5e-16);
        }
    }

    #[test]
    fn ratios_follow_the_recurrence() {
        for x in [0.3, 14.9, 15.0, 1e5, 1e11] {
            assert_relative_eq!(ln_gamma_ratio(x, 2.0), (x * (x + 1.0)).ln(), max_relative = 1e-14);
        }
    }
}
