use super::{Mgg, moments::smooth_part};
use crate::{
    index_envelope::{Factors, IndexEnvelope, Uniforms},
    index_rule::Index,
};
use crm_core::{
    DegreeClass, Error,
    internal::{
        check_classes, positive,
        simd::{Lanes, shapes_to_ln_gammas},
    },
};
use rand::Rng;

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
    let mut rest = &mut *out;
    for class in classes {
        let (shapes, tail) = rest.split_at_mut(class.count as usize);
        let law = index_law(crm, class.degree, ln_z, shapes.len());
        law.fill(shapes, &mut uniforms);
        shapes
            .iter_mut()
            .for_each(|slot| *slot = f64::from(class.degree - 1) + law.at(*slot).complement);
        rest = tail;
    }
    shapes_to_ln_gammas(out, crm.c.ln() - ln_z, &mut uniforms.lanes);
    Ok(())
}
