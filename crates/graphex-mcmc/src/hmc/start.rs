use crate::workers::Generator;
use crm_numerics::special::inverse_gamma_above_one;
use rand::{RngExt, distr::Open01};

/// Draws the logit of s given w, whose density is ∝ s e^{slope·s}/Γ(1 − s), by rejection.
pub(super) fn draw_logit([low, high]: [f64; 2], slope: f64, rng: &mut Generator) -> f64 {
    let (width, steepness) = (high - low, (slope * (high - low)).abs().max(1e-9));
    // The proposal is exponential from the favoured end, or Gamma(2) if the density vanishes there.
    let (end, vanishes) = if slope > 0.0 { (high, high == 1.0) } else { (low, low == 0.0) };
    let use_gamma = vanishes && steepness > 2.0;
    loop {
        let mut uniform = || rng.sample::<f64, _>(Open01);
        let share = if use_gamma {
            -(uniform() * uniform()).ln()
        } else {
            -(uniform() * (-steepness).exp_m1()).ln_1p()
        } / steepness;
        let offset = (share * width).copysign(-slope);
        let (s, complement) = (end + offset, (1.0 - end) - offset);
        let upper_bound = 1.13 * if use_gamma { share * width } else { high * (1.0 - low) };
        if share < 1.0
            && upper_bound * uniform() < s * complement * inverse_gamma_above_one(complement)
        {
            return (((1.0 - share) / share).ln() * 1_f64.copysign(slope)).clamp(-299.0, 299.0);
        }
    }
}
