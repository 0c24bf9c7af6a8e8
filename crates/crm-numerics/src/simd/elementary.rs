use multiversion::multiversion;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E, PI};

/// Adding this rounds to an integer, which is then the low bits of the sum.
pub(super) const ROUND: f64 = (3_u64 << 51) as f64;
/// ln 2 in two parts, of which the first times any exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xFFFF_FFFF);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;

/// 1/n! for n = first, first + stride, …
const fn inverse_factorials<const N: usize>(first: usize, stride: usize) -> [f64; N] {
    let (mut terms, mut factorial, mut n) = ([0.0; N], 1.0, 1);
    while n <= first + (N - 1) * stride {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(stride) {
            terms[(n - first) / stride] = 1.0 / factorial;
        }
        n += 1;
    }
    terms
}

/// Horner's rule in x², on the even and the odd terms side by side, which halves its latency.
#[inline(always)]
fn polynomial<const N: usize>(terms: [f64; N], x: f64) -> f64 {
    const { assert!(N.is_multiple_of(2)) };
    let (square, mut even, mut odd) = (x * x, terms[N - 2], terms[N - 1]);
    for k in (0..N / 2 - 1).rev() {
        (even, odd) = (even * square + terms[2 * k], odd * square + terms[2 * k + 1]);
    }
    even + odd * x
}

/// (2ᵏ, eʳ − 1) for x = k ln 2 + r. Below −708 the power is 0, and above 709 it is ∞.
#[inline(always)]
fn reduce(x: f64) -> (f64, f64) {
    let inside = x.clamp(-708.0, 709.0);
    let shifted = inside * LOG2_E + ROUND;
    let k = shifted - ROUND;
    let r = (inside - k * LN_2_HIGH) - k * LN_2_LOW;
    let power = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    let power = if x < -708.0 { 0.0 } else { power };
    let power = if x > 709.0 { f64::INFINITY } else { power };
    (power, r + r * r * polynomial(const { inverse_factorials::<12>(2, 1) }, r))
}

/// The nearest integer, for |x| < 2⁵¹. A tie goes to the even one.
#[inline(always)]
pub fn round(x: f64) -> f64 {
    (x + ROUND) - ROUND
}

/// eˣ to 2 units in the last place; 0 below −708 and ∞ above 709.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let (power, rest) = reduce(x);
    power * (1.0 + rest)
}

/// eˣ − 1 for x ≤ 709.
#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    let (power, rest) = reduce(x);
    power * rest + (power - 1.0)
}

/// The series of 2 atanh(s)/s in s².
const ODD: [f64; 10] = {
    let (mut terms, mut k) = ([0.0; 10], 0);
    while k < terms.len() {
        terms[k] = 2.0 / (2 * k + 1) as f64;
        k += 1;
    }
    terms
};

/// ln x for a positive, normal, finite x.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2ᵏ m with m in [√½, √2), and ln m = 2 atanh((m − 1)/(m + 1)).
    let bits = x.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(ROUND.to_bits() + (bits >> 52)) - (ROUND + 1023.0);
    let m = f64::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let s = (m - 1.0) / (m + 1.0);
    k * LN_2 + s * polynomial(ODD, s * s)
}

/// ln(1 + x) for x > −1.
#[inline(always)]
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    ln(sum) + (x - (sum - 1.0)) / sum
}

/// The real and imaginary parts of the principal logarithm of a number of normal, finite size.
#[inline(always)]
pub fn ln_complex(re: f64, im: f64) -> [f64; 2] {
    let scale = re.abs() + im.abs();
    let (x, y) = (re.abs() / scale, im / scale);
    let size = (x * x + y * y).sqrt();
    // Adding its size to the real part halves a number's angle. Three times leave at most π/16.
    let x = x + size;
    let x = x + (x * x + y * y).sqrt();
    let tangent = y / (x + (x * x + y * y).sqrt());
    let angle = 4.0 * tangent * polynomial(ODD, -tangent * tangent);
    // The last term passes on a NaN, which `ln` does not.
    [ln(scale * size) + 0.0 * size, if re < 0.0 { PI.copysign(im) - angle } else { angle }]
}

/// sin x for |x| ≤ π/2.
#[inline(always)]
pub fn sin(x: f64) -> f64 {
    x * polynomial(const { inverse_factorials::<10>(1, 2) }, -x * x)
}

/// Replaces each value by its [`exp`].
#[multiversion(targets = "simd")]
pub fn exp_in_place(values: &mut [f64]) {
    for value in values {
        *value = exp(*value);
    }
}

/// The sum of the values, as sixteen interleaved partial sums.
#[multiversion(targets = "simd")]
pub fn sum(values: &[f64]) -> f64 {
    let (rows, rest) = values.as_chunks::<16>();
    let mut partial = [0.0; 16];
    for row in rows {
        partial.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
    }
    partial.iter().chain(rest).sum()
}

/// The dot product over the length of `a`, as eight interleaved partial sums.
///
/// # Panics
/// If `b` is shorter than `a`.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((rows, rest), (others, other_rest)) = (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut partial = [0.0; 8];
    for (row, other) in rows.iter().zip(others) {
        (0..8).for_each(|k| partial[k] += row[k] * other[k]);
    }
    let [a, b, c, d] = [0, 1, 2, 3].map(|k| partial[k] + partial[k + 4]);
    rest.iter().zip(other_rest).fold((a + c) + (b + d), |sum, (x, y)| sum + x * y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn kernels_match_the_standard_library() {
        for step in -70_000..=70_000 {
            let x = f64::from(step) * 0.010_07;
            assert_relative_eq!(exp(x), x.exp(), epsilon = 0.0, max_relative = 5e-16);
            assert_relative_eq!(ln(x.exp()), x.exp().ln(), epsilon = 0.0, max_relative = 1e-15);
            let small = (x / 705.0).powi(9);
            assert_relative_eq!(exp_m1(small), small.exp_m1(), epsilon = 0.0, max_relative = 1e-15);
            assert_relative_eq!(ln_1p(small), small.ln_1p(), epsilon = 0.0, max_relative = 1e-15);
            assert_relative_eq!(
                sin(x / 449.0),
                (x / 449.0).sin(),
                epsilon = 0.0,
                max_relative = 1e-15
            );
        }
        assert_eq!([exp(f64::NEG_INFINITY), exp(-1e9), exp(1e9)], [0.0, 0.0, f64::INFINITY]);
        assert_eq!(exp_m1(f64::NEG_INFINITY), -1.0);
        assert!(exp(f64::NAN).is_nan());
    }

    #[test]
    fn the_complex_logarithm_matches_the_library() {
        for k in -3141..=3141 {
            let z = num_complex::Complex64::new(0.2 * f64::from(k), 1e-3 * f64::from(k)).exp();
            let [ln_size, angle] = ln_complex(z.re, z.im);
            assert_relative_eq!(ln_size, z.ln().re, epsilon = 3e-16, max_relative = 1e-15);
            assert_relative_eq!(angle, z.arg(), epsilon = 0.0, max_relative = 2e-15);
        }
        assert!(ln_complex(0.0, 0.0)[0].is_nan() && ln_complex(f64::INFINITY, 1.0)[0].is_nan());
    }

    #[test]
    fn the_dispatched_kernel_gives_the_scalar_bits() {
        let inputs: Vec<_> = (-999..999).map(|k| f64::from(k) * 0.73).collect();
        let mut outputs = inputs.clone();
        exp_in_place(&mut outputs);
        for (x, y) in inputs.into_iter().zip(outputs) {
            assert_eq!(exp(std::hint::black_box(x)), y);
        }
    }
}
