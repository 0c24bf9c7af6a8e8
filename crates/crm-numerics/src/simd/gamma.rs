use super::{BATCH, Lanes, elementary::sin, ln};
use multiversion::multiversion;
use std::f64::consts::PI;

/// Replaces each shape a by `shift` + ln Gamma(a). Shapes must be positive and at most 1e12, past
/// which the acceptance test loses its accuracy.
pub fn shapes_to_ln_gammas(values: &mut [f64], shift: f64, lanes: &mut Lanes) {
    let mut batch = Batch { rows: [[0.0; BATCH]; _] };
    let (mut shapes, mut places) = ([0.0; BATCH], [0; BATCH]);
    let (mut waiting, mut next) = (0, 0);
    // Rejected shapes wait at the front of the batch, and new ones fill it up.
    while waiting > 0 || next < values.len() {
        let new = (BATCH - waiting).min(values.len() - next);
        let size = waiting + new;
        shapes[waiting..size].copy_from_slice(&values[next..next + new]);
        let mut undecided = [0; BATCH];
        let (trials, rejected) = batch.attempt(&shapes[..size], shift, lanes, &mut undecided);
        places.iter().zip(&trials[..waiting]).for_each(|(&place, &trial)| values[place] = trial);
        values[next..next + new].copy_from_slice(&trials[waiting..size]);
        for (slot, k) in rejected.iter().map(|&k| usize::from(k)).enumerate() {
            (shapes[slot], places[slot]) =
                (shapes[k], if k < waiting { places[k] } else { next + k - waiting });
        }
        (waiting, next) = (rejected.len(), next + new);
    }
}

/// The work space of one Marsaglia–Tsang trial for each of a batch of shapes.
struct Batch {
    rows: [[f64; BATCH]; 8],
}

impl Batch {
    /// The trials, and the places of those that are rejected, in increasing order.
    fn attempt<'a>(
        &mut self,
        shapes: &[f64],
        shift: f64,
        lanes: &mut Lanes,
        undecided: &'a mut [u8; BATCH],
    ) -> (&[f64], &'a [u8]) {
        let [half_squares, roots, tests, trials, full_test @ ..] = &mut self.rows;
        let size = shapes.len();
        for row in [&mut *half_squares, roots, tests] {
            lanes.fill(&mut row[..size]);
        }
        propose(shapes, shift, half_squares, roots, trials);
        // Their squeeze, 1 − 0.0331 x⁴, accepts nine trials in ten with no logarithm.
        let mut count = 0;
        for k in 0..size.min(BATCH) {
            undecided[count % BATCH] = k as u8;
            count += usize::from(tests[k] >= 1.0 - 0.1324 * half_squares[k] * half_squares[k]);
        }
        for (slot, k) in undecided[..count].iter().map(|&k| usize::from(k)).enumerate() {
            for (row, value) in
                full_test.iter_mut().zip([offset(shapes[k]), half_squares[k], roots[k], tests[k]])
            {
                row[slot] = value;
            }
        }
        apply_full_test(full_test, count.next_multiple_of(32));
        let mut rejected = 0;
        for slot in 0..count {
            undecided[rejected] = undecided[slot];
            rejected += usize::from(full_test[3][slot] < 0.0);
        }
        if shapes.iter().fold(false, |any, &shape| any | (shape < 1.0)) {
            lanes.fill(&mut tests[..size]);
            lower(shapes, tests, trials);
        }
        (trials, &undecided[..rejected])
    }
}

/// Marsaglia and Tsang's d. A shape below 1 is raised by 1.
#[inline(always)]
fn offset(shape: f64) -> f64 {
    shape + if shape < 1.0 { 2.0 / 3.0 } else { -1.0 / 3.0 }
}

/// From two uniforms, a Box–Muller normal x as x²/2, the root r = 1 + x/√(9d), and the trial
/// `shift` + ln(d r³). The loops are short so that their iterations overlap.
#[inline(always)]
fn propose_each(
    shapes: &[f64],
    shift: f64,
    radii: &mut [f64; BATCH],
    angles: &mut [f64; BATCH],
    trials: &mut [f64; BATCH],
) {
    let size = shapes.len().min(BATCH);
    for radius in &mut radii[..size] {
        *radius = -ln(*radius);
    }
    for k in 0..size {
        let sine = sin(PI * (angles[k] - 0.5));
        angles[k] = 1.0 + sine * (radii[k] / (4.5 * offset(shapes[k]))).sqrt();
        radii[k] *= sine * sine;
    }
    for k in 0..size {
        trials[k] = shift + ln(offset(shapes[k]) * angles[k] * angles[k] * angles[k]);
    }
}

#[multiversion(targets = "simd")]
fn propose(
    shapes: &[f64],
    shift: f64,
    radii: &mut [f64; BATCH],
    angles: &mut [f64; BATCH],
    trials: &mut [f64; BATCH],
) {
    propose_each(shapes, shift, radii, angles, trials);
}

/// Replaces each uniform by a number that is negative if its trial is rejected. A root that is not
/// positive has x⁴ ≥ 36, so the squeeze always sends it here.
#[multiversion(targets = "simd")]
fn apply_full_test(rows: &mut [[f64; BATCH]; 4], count: usize) {
    let [offsets, half_squares, roots, tests] = rows;
    for k in 0..count.min(BATCH) {
        let cube = roots[k] * roots[k] * roots[k];
        let margin = half_squares[k] + offsets[k] * (1.0 - cube + ln(cube)) - ln(tests[k]);
        tests[k] = if cube > 0.0 { margin } else { -1.0 };
    }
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
        let mut inputs = [[0.0; BATCH]; 3];
        lanes.fill(inputs.as_flattened_mut());
        let shapes: Vec<_> = (1..=BATCH).map(|k| k as f64 / 50.0).collect();
        let [mut radii, mut angles, mut trials] = inputs;
        propose(&shapes, 0.5, &mut radii, &mut angles, &mut trials);
        for k in 0..BATCH {
            let [mut radius, mut angle, mut trial] = inputs.map(|row| [row[k]; BATCH]);
            propose_each(&shapes[k..=k], 0.5, &mut radius, &mut angle, &mut trial);
            assert_eq!([radii[k], angles[k], trials[k]], [radius[0], angle[0], trial[0]]);
        }
    }
}
