/// ln Γ(x) for x > 0.
#[inline]
pub fn ln_gamma(x: f64) -> f64 {
    special::Gamma::ln_gamma(x).0
}

/// ln Γ(x) − (x − ½) ln x + x − ½ ln 2π, to rounding for x ≥ 15.
pub fn stirling_remainder(x: f64) -> f64 {
    const SERIES: [f64; 6] =
        [-691.0 / 360_360.0, 1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    let square = (x * x).recip();
    SERIES.iter().fold(0.0, |sum, term| sum * square + term) / x
}

/// ln Γ(x + a) − ln Γ(x), without the cancellation of two large logarithms.
pub fn ln_gamma_ratio(x: f64, a: f64) -> f64 {
    let y = x + a;
    if x.min(y) < 15.0 {
        return ln_gamma(y) - ln_gamma(x);
    }
    (y - 0.5) * (a / x).ln_1p() - a + a * x.ln() + stirling_remainder(y) - stirling_remainder(x)
}
