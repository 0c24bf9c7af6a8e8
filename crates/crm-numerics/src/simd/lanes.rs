use multiversion::multiversion;
use rand::Rng;

const WIDTH: usize = 16;

/// Sixteen xoshiro256++ generators that advance together, seeded from the caller's generator.
#[derive(Debug, Clone)]
pub struct Lanes([[u64; WIDTH]; 4]);

impl Lanes {
    /// Takes a fresh state from `rng`.
    pub fn new<R: Rng + ?Sized>(rng: &mut R) -> Self {
        // Multiplying and folding hides any linear relation among the caller's words, and the
        // low bit rules out the zero state.
        let mut word = |_| {
            let bits = rng.next_u64().wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (bits ^ bits >> 32) | 1
        };
        Self(std::array::from_fn(|_| std::array::from_fn(&mut word)))
    }

    /// Fills `out` with uniform variates on the open interval (0, 1), in steps of 2⁻⁵².
    pub fn fill(&mut self, out: &mut [f64]) {
        fill(&mut self.0, out);
    }
}

#[multiversion(targets = "simd")]
fn fill(state: &mut [[u64; WIDTH]; 4], out: &mut [f64]) {
    let (rows, rest) = out.as_chunks_mut();
    let mut local = *state;
    for row in rows {
        advance(&mut local, row);
    }
    *state = local;
    if !rest.is_empty() {
        let mut row = [0.0; WIDTH];
        advance(state, &mut row);
        rest.copy_from_slice(&row[..rest.len()]);
    }
}

#[inline(always)]
fn advance([a, b, c, d]: &mut [[u64; WIDTH]; 4], out: &mut [f64; WIDTH]) {
    for k in 0..WIDTH {
        let bits = a[k].wrapping_add(d[k]).rotate_left(23).wrapping_add(a[k]);
        out[k] = f64::from_bits(1.0_f64.to_bits() | bits >> 12) - (1.0 - 0.5 * f64::EPSILON);
        let (cross, side) = (c[k] ^ a[k], d[k] ^ b[k]);
        (a[k], b[k], c[k], d[k]) =
            (a[k] ^ side, b[k] ^ cross, cross ^ b[k] << 17, side.rotate_left(45));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn each_lane_is_the_scalar_generator() {
        let mut lanes = Lanes::new(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let state = lanes.0;
        let mut out = [0.0; 1001];
        lanes.fill(&mut out);
        for lane in 0..WIDTH {
            let seed = state.map(|words| words[lane].to_le_bytes());
            let mut scalar = Xoshiro256PlusPlus::from_seed(seed.as_flattened().try_into().unwrap());
            for &uniform in out.iter().skip(lane).step_by(WIDTH) {
                assert_eq!(uniform, ((scalar.next_u64() >> 12) as f64 + 0.5) * f64::EPSILON);
            }
        }
    }
}
