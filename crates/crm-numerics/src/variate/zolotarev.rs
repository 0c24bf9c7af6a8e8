/// ln ζ(u) on [0, π), where ζ(u) = sinc(su)ˢ sinc((1 − s)u)^{1−s} / sinc(u) is Zolotarev's function
/// scaled to 1 at 0. It is at least s(1 − s)u²/2, and keeps its relative accuracy as u or s(1 − s)
/// goes to 0.
pub(super) fn ln_zolotarev(s: f64, u: f64) -> f64 {
    let r = s.min(1.0 - s);
    if u < 0.1 {
        // −ln sinc x = Σ cₖ x^{2k}, so term k carries 1 − r^{2k+1} − (1 − r)^{2k+1}.
        const SERIES: [f64; 5] =
            [1.0 / 6.0, 1.0 / 180.0, 1.0 / 2835.0, 1.0 / 37_800.0, 1.0 / 467_775.0];
        let (mut sum, mut even_power, mut r_power, mut one_minus_q_power) = (0.0, 1.0, r, r);
        for coefficient in SERIES {
            even_power *= u * u;
            r_power *= r * r;
            one_minus_q_power += r * (2.0 - r) * (1.0 - one_minus_q_power);
            sum += coefficient * even_power * (one_minus_q_power - r_power);
        }
        return sum;
    }
    let sinc = |x: f64| x.sin() / x;
    // sin((1 − r)u)/sin u − 1, by the angle-difference formula.
    let excess = -2.0 * (0.5 * r * u).sin().powi(2) - (r * u).sin() / u.tan();
    r * (sinc(r * u) / sinc((1.0 - r) * u)).ln() + excess.ln_1p() - (-r).ln_1p()
}

#[cfg(test)]
mod tests {
    use super::ln_zolotarev;
    use approx::assert_relative_eq;

    #[test]
    fn both_branches_match_the_definition() {
        let ln_sinc = |x: f64| (x.sin() / x).ln();
        for s in [0.05, 0.5, 0.9] {
            for u in [0.02, 0.099, 0.101, 1.0, 3.1] {
                let direct = s * ln_sinc(s * u) + (1.0 - s) * ln_sinc((1.0 - s) * u) - ln_sinc(u);
                assert_relative_eq!(ln_zolotarev(s, u), direct, max_relative = 1e-10);
            }
        }
    }
}
