use super::{Mgg, moments::smooth_part};
use crate::{
    index_envelope::{Factors, IndexEnvelope, Uniforms},
    index_rule::Index,
};
use crm_core::{
    DegreeClass, Error,
    validate::{check_classes, positive},
};
use crm_numerics::{
    simd::{Lanes, shapes_to_ln_gammas},
    special::ln_gamma_ratio,
};
use rand::Rng;

/// Degrees that exceed a class's by at most one part in this many share its envelope.
const SHARED: u32 = 8;

/// The law of s for an atom of degree m: density ∝ s zˢ Γ(m − s)/Γ(1 − s).
pub(super) fn index_law(
    crm: &Mgg,
    m: u32,
    ln_z: f64,
    draws: usize,
) -> IndexEnvelope<impl Fn(Index) -> Factors> {
    IndexEnvelope::new(crm.interval(), ln_z - f64::from(m).ln(), draws, move |index| Factors {
        monotone: [index.s, if m == 1 { 1.0 } else { index.complement }],
        smooth: smooth_part(m, index, ln_z * index.offset),
    })
}

/// Whether an index that was drawn for the degree `least` is kept for the larger degree `m`. The
/// chance is Π (j − s)/(j − τ) over j from `least` to m − 1.
fn is_kept(least: u32, m: u32, s: f64, tau: f64, uniform: f64) -> bool {
    let (least, m) = (f64::from(least), f64::from(m));
    let ln_product = |s: f64| ln_gamma_ratio(m, -s) - ln_gamma_ratio(least, -s);
    uniform * (least - tau) >= (s - tau) * (m - least)
        || (1.0 - uniform).ln() < ln_product(s) - ln_product(tau)
}

/// Draws s, then w = c · Gamma(m − s)/z.
pub(super) fn draw<R: Rng + ?Sized>(
    crm: &Mgg,
    classes: &[DegreeClass],
    tilt: f64,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Error> {
    check_classes(classes, tilt, out)?;
    positive("beta + tilt", crm.beta.max(tilt))?;
    let ln_z = crm.ln_z(tilt);
    let mut uniforms = Uniforms::new(Lanes::new(rng));
    let (mut classes, mut slots) = (classes, &mut *out);
    while let Some(&DegreeClass { degree: least, .. }) = classes.first() {
        let near = least..=least.saturating_add(least / SHARED);
        let run;
        (run, classes) = classes
            .split_at(classes.iter().take_while(|class| near.contains(&class.degree)).count());
        let shapes;
        (shapes, slots) = slots.split_at_mut(run.iter().map(|class| class.count as usize).sum());
        let law = index_law(crm, least, ln_z, shapes.len());
        law.fill(shapes, &mut uniforms);
        let mut shapes = shapes.iter_mut();
        for &DegreeClass { degree, count } in run {
            for slot in shapes.by_ref().take(count as usize) {
                while degree > least
                    && !is_kept(least, degree, law.at(*slot).s, crm.tau, uniforms.next())
                {
                    law.fill(std::slice::from_mut(slot), &mut uniforms);
                }
                *slot = f64::from(degree - 1) + law.at(*slot).complement;
            }
        }
    }
    shapes_to_ln_gammas(out, crm.c.ln() - ln_z, &mut uniforms.lanes);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_core::Laplace;
    use crm_numerics::testing::{assert_mean, rng};

    #[test]
    fn the_chance_of_being_kept_is_the_product() {
        for (least, m, s, tau) in [(8, 9, 0.9, 0.0), (16, 18, 0.5, 0.2), (4000, 4500, 1.0, 0.0)] {
            let chance: f64 = (least..m).map(f64::from).map(|j| (j - s) / (j - tau)).product();
            assert!(is_kept(least, m, s, tau, 1.0 - chance + 1e-10));
            assert!(!is_kept(least, m, s, tau, 1.0 - chance - 1e-10));
        }
    }

    #[test]
    fn classes_that_share_an_envelope_have_their_own_means() {
        let crm = Mgg::rapid(9.0, 1.0, 1.0).unwrap();
        let classes = [8, 9, 16, 18, 17].map(|degree| DegreeClass { degree, count: 100_000 });
        let mut ln_weights = vec![0.0; 500_000];
        draw(&crm, &classes, 0.0, &mut rng(), &mut ln_weights).unwrap();
        for (class, draws) in classes.iter().zip(ln_weights.chunks(100_000)) {
            let ln_mean = crm.ln_kappa(class.degree + 1, 0.0) - crm.ln_kappa(class.degree, 0.0);
            assert_mean(class, draws.iter().map(|x| x.exp()), ln_mean.exp());
        }
    }
}
