use super::{BATCH, Lanes, elementary::sin, ln};
use multiversion::multiversion;
use std::f64::consts::PI;

/// Replaces each shape a by `shift` + ln Gamma(a). Shapes must be positive and at most 1e12, past
/// which the acceptance test loses its accuracy.
pub fn shapes_to_ln_gammas(values: &mut [f64], shift: f64, lanes: &mut Lanes) {
    let mut uniforms = [[0.0; BATCH]; 3];
    let (mut shapes, mut trials, mut places) = ([0.0; BATCH], [0.0; BATCH], [0; BATCH]);
    let (mut waiting, mut next) = (0, 0);
    // Rejected shapes stay at the front of the batch, and new ones fill it up.
    while waiting > 0 || next < values.len() {
        let new = (BATCH - waiting).min(values.len() - next);
        let size = waiting + new;
        shapes[waiting..size].copy_from_slice(&values[next..next + new]);
        for (place, index) in places[waiting..size].iter_mut().zip(next..) {
            *place = index;
        }
        next += new;
        for row in &mut uniforms {
            lanes.fill(&mut row[..size]);
        }
        attempt(&shapes[..size], &mut uniforms, &mut trials);
        if shapes[..size].iter().fold(false, |any, &shape| any | (shape < 1.0)) {
            lanes.fill(&mut uniforms[0][..size]);
            lower(&shapes[..size], &uniforms[0], &mut trials);
        }
        waiting = 0;
        for k in 0..size {
            values[places[k]] = trials[k] + shift;
            (shapes[waiting], places[waiting]) = (shapes[k], places[k]);
            waiting += usize::from(trials[k] == f64::INFINITY);
        }
    }
}

/// One Marsaglia–Tsang trial for each shape, with a Box–Muller normal: ln Gamma(a), or +∞ for a
/// rejection. A shape below 1 is raised by 1. The loops are short so that their iterations overlap.
#[inline(always)]
fn try_each(
    shapes: &[f64],
    [radii, angles, tests]: &mut [[f64; BATCH]; 3],
    out: &mut [f64; BATCH],
) {
    let size = shapes.len().min(BATCH);
    let offset = |k: usize| shapes[k] + if shapes[k] < 1.0 { 2.0 / 3.0 } else { -1.0 / 3.0 };
    for radius in &mut radii[..size] {
        *radius = -ln(*radius);
    }
    for k in 0..size {
        let sine = sin(PI * (angles[k] - 0.5));
        angles[k] = 1.0 + sine * (radii[k] / (4.5 * offset(k))).sqrt();
        radii[k] *= sine * sine;
    }
    let (half_squares, roots) = (radii, angles);
    for k in 0..size {
        out[k] = 3.0 * ln(roots[k]);
    }
    for k in 0..size {
        let bound = half_squares[k] + offset(k) * (1.0 - roots[k] * roots[k] * roots[k] + out[k]);
        out[k] = if (ln(tests[k]) > bound) | (roots[k] <= 0.0) { f64::INFINITY } else { out[k] };
    }
    for (k, value) in out[..size].iter_mut().enumerate() {
        *value += ln(offset(k));
    }
}

#[multiversion(targets = "simd")]
fn attempt(shapes: &[f64], uniforms: &mut [[f64; BATCH]; 3], out: &mut [f64; BATCH]) {
    try_each(shapes, uniforms, out);
}

/// Gamma(a) = Gamma(a + 1) · U^{1/a}.
#[multiversion(targets = "simd")]
fn lower(shapes: &[f64], uniforms: &[f64; BATCH], out: &mut [f64; BATCH]) {
    for ((&shape, &uniform), value) in shapes.iter().zip(uniforms).zip(out) {
        *value += if shape < 1.0 { (ln(uniform) / shape).max(f64::MIN) } else { 0.0 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{SeedableRng, rngs::StdRng};

    #[test]
    fn the_dispatched_kernel_gives_the_scalar_bits() {
        let mut lanes = Lanes::new(&mut StdRng::seed_from_u64(1));
        let (mut uniforms, mut out) = ([[0.0; BATCH]; 3], [0.0; BATCH]);
        lanes.fill(uniforms.as_flattened_mut());
        let shapes: Vec<_> = (1..=BATCH).map(|k| k as f64 / 50.0).collect();
        attempt(&shapes, &mut uniforms.clone(), &mut out);
        for k in 0..BATCH {
            let mut single = [0.0; BATCH];
            try_each(&shapes[k..=k], &mut uniforms.map(|row| [row[k]; BATCH]), &mut single);
            assert_eq!(out[k], single[0]);
        }
    }
}
