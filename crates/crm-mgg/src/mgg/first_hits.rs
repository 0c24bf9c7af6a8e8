use super::Mgg;
use crate::index_envelope::{Factors, IndexEnvelope, Uniforms};
use crm_core::{Atom, Error, validate::check_window};
use crm_numerics::simd::{self, BATCH, Lanes};
use multiversion::multiversion;
use rand::Rng;

/// A window of first-hit times, in terms of z = β + cT.
struct Band {
    times: [f64; 2],
    /// ln(z₁/z₀).
    growth: f64,
    /// β/c.
    decay: f64,
}

/// Between z₀ and z₁ an atom has s ∝ z₁ˢ − z₀ˢ, then zˢ uniform, then w = c · Gamma(1 − s)/z. So
/// no inverse of ψ is needed.
pub(super) fn draw<R: Rng + ?Sized>(
    crm: &Mgg,
    rate: f64,
    from: f64,
    to: f64,
    rng: &mut R,
    out: &mut Vec<Atom>,
) -> Result<(), Error> {
    check_window(rate, from, to)?;
    let mut left = Atom::draw_count(rate * crm.increment(from, to - from), rng)?;
    if left == 0 {
        return Ok(());
    }
    let (ln_z, decay) = (crm.ln_z(to), crm.beta / crm.c);
    let ratio = (to - from) / (decay + from);
    let growth = if ratio.is_finite() { ratio.ln_1p() } else { ln_z - crm.ln_z(from) };
    let band = Band { times: [from, to], growth: growth.clamp(1e-200, 1e200), decay };
    let law = IndexEnvelope::new(crm.interval(), ln_z, left, |index| Factors {
        monotone: [-(-index.s * band.growth).exp_m1(), 1.0],
        smooth: (ln_z * index.offset).exp(),
    });
    let mut uniforms = Uniforms::new(Lanes::new(rng));
    let [mut indices, mut ln_weights, mut times] = [[0.0; BATCH]; 3];
    out.reserve(left);
    while left > 0 {
        let size = left.min(BATCH);
        law.fill(&mut indices[..size], &mut uniforms);
        for k in 0..size {
            let index = law.at(indices[k]);
            (indices[k], ln_weights[k]) = (index.s, index.complement);
        }
        simd::shapes_to_ln_gammas(&mut ln_weights[..size], crm.c.ln() - ln_z, &mut uniforms.lanes);
        uniforms.lanes.fill(&mut times[..size]);
        place(&band, &indices[..size], &mut ln_weights, &mut times);
        out.extend(
            ln_weights[..size].iter().zip(times).map(|(&ln_weight, time)| Atom { ln_weight, time }),
        );
        left -= size;
    }
    Ok(())
}

/// Turns each uniform in `times` into T, and rescales each weight from z₁ to its own z.
#[multiversion(targets = "simd")]
fn place(band: &Band, indices: &[f64], ln_weights: &mut [f64], times: &mut [f64]) {
    let &Band { times: [from, to], growth, decay } = band;
    for ((&s, ln_weight), time) in indices.iter().zip(ln_weights).zip(times) {
        let ln_share = simd::ln_1p(*time * simd::exp_m1(-s * growth)) / s;
        *ln_weight -= ln_share;
        // Near z₁ the time is counted back from `to`, so that β/c does not round it away.
        let near = to + (decay + to) * simd::exp_m1(ln_share);
        let far = (decay + to) * simd::exp(ln_share) - decay;
        *time = if ln_share > -0.7 { near } else { far }.max(from).min(to);
    }
}
