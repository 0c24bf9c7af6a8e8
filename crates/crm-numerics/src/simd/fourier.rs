use super::sum;
use multiversion::multiversion;
use num_complex::Complex64;

/// How many terms are rotated side by side.
const WIDTH: usize = 128;

/// Σ coefficient · e^{ik·angle} over the (coefficient, angle) pairs, for k = 0, 1, …, `count` − 1.
///
/// It takes time in proportion to the pairs times `count`. Each power is the last times e^{i·angle},
/// so the k-th sum has a rounding error of about k · 1e-16 times the sum of the sizes.
pub fn fourier_sums(pairs: &[(Complex64, f64)], count: usize) -> Vec<Complex64> {
    let mut sums = vec![Complex64::ZERO; count];
    for batch in pairs.chunks(WIDTH) {
        let mut rows = [[0.0; WIDTH]; 4];
        for (j, &(coefficient, angle)) in batch.iter().enumerate() {
            (rows[0][j], rows[1][j]) = (coefficient.re, coefficient.im);
            (rows[3][j], rows[2][j]) = angle.sin_cos();
        }
        add_rotations(&mut rows, &mut sums);
    }
    sums
}

#[multiversion(targets = "simd")]
fn add_rotations(rows: &mut [[f64; WIDTH]; 4], sums: &mut [Complex64]) {
    let [re, im, cos, sin] = rows;
    for total in sums {
        *total += Complex64::new(sum(re), sum(im));
        for j in 0..WIDTH {
            (re[j], im[j]) = (re[j] * cos[j] - im[j] * sin[j], re[j] * sin[j] + im[j] * cos[j]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sums_are_those_of_the_exponentials() {
        let pair = |j: u32| (Complex64::new(1.0, f64::from(j % 7)), 0.37 * f64::from(j));
        let pairs: Vec<_> = (0..300).map(pair).collect();
        for (k, found) in fourier_sums(&pairs, 50).into_iter().enumerate() {
            let terms = pairs.iter().map(|(c, angle)| c * Complex64::cis(k as f64 * angle));
            assert!((found - terms.sum::<Complex64>()).norm() < 1e-9, "{k}");
        }
    }
}
