//! A sum over the many degrees of an octave, as a sum over sixteen points.
//!
//! ln κ(m, u) is analytic in m away from the negative axis. So between M and 2M its Chebyshev series
//! falls as 5.8⁻ⁿ, and the polynomial through sixteen points is right to 1e-13.

use crm_core::DegreeClass;
use multiversion::multiversion;
use std::{f64::consts::PI, sync::LazyLock};

const POINTS: usize = 16;
/// An octave is interpolated if it starts here or above, and has this many classes.
const LEAST_DEGREE: u32 = 256;
const LEAST_CLASSES: usize = 32;

/// Tₖ at each Chebyshev point.
static COSINES: LazyLock<[[f64; POINTS]; POINTS]> = LazyLock::new(|| {
    let angle = |j: usize| PI * (j as f64 + 0.5) / POINTS as f64;
    std::array::from_fn(|j| std::array::from_fn(|k| (k as f64 * angle(j)).cos()))
});

/// The runs of classes that share an octave; all below the first octave are one run.
pub(super) fn runs(classes: &[DegreeClass]) -> impl Iterator<Item = &[DegreeClass]> {
    let mut rest = classes;
    std::iter::from_fn(move || {
        let octave = match rest.first()?.degree {
            degree @ LEAST_DEGREE.. => {
                let power_of_two = 1 << degree.ilog2();
                power_of_two..=power_of_two + (power_of_two - 1)
            }
            _ => 0..=LEAST_DEGREE - 1,
        };
        rest.split_off(..rest.iter().take_while(|class| octave.contains(&class.degree)).count())
    })
}

/// Real degrees, and counts of either sign, that stand for a run. `None` if its classes are few.
pub(super) fn stand_ins(run: &[DegreeClass]) -> Option<[(f64, f64); POINTS]> {
    if run.len() < LEAST_CLASSES || run[0].degree < LEAST_DEGREE {
        return None;
    }
    let half = f64::from(1_u32 << (run[0].degree.ilog2() - 1));
    let mut moments = chebyshev_moments(run, half.recip());
    moments[0] *= 0.5;
    Some(COSINES.each_ref().map(|cosines| {
        let sum: f64 = cosines.iter().zip(&moments).map(|(cosine, moment)| cosine * moment).sum();
        (half * (3.0 + cosines[1]), sum * 2.0 / POINTS as f64)
    }))
}

/// Σ count · Tₖ(`scale` · degree − 3).
#[multiversion(targets = "simd")]
fn chebyshev_moments(run: &[DegreeClass], scale: f64) -> [f64; POINTS] {
    const WIDTH: usize = 16;
    let (rows, rest) = run.as_chunks::<WIDTH>();
    let mut last = [DegreeClass { count: 0, ..run[0] }; WIDTH];
    last[..rest.len()].copy_from_slice(rest);
    let mut sums = [[0.0; WIDTH]; POINTS];
    for row in rows.iter().chain([&last]) {
        let [mut doubles, mut before, mut now] = [[0.0; WIDTH]; 3];
        for j in 0..WIDTH {
            let x = scale * f64::from(row[j].degree) - 3.0;
            now[j] = f64::from(row[j].count);
            (doubles[j], before[j]) = (2.0 * x, x * now[j]);
        }
        for sums in &mut sums {
            for j in 0..WIDTH {
                sums[j] += now[j];
                (before[j], now[j]) = (now[j], doubles[j] * now[j] - before[j]);
            }
        }
    }
    sums.map(|sums| sums.iter().sum())
}

#[cfg(test)]
mod tests {
    use crate::Mgg;
    use crm_core::{Complex64, DegreeClass, Laplace};

    #[test]
    fn crowded_octaves_give_the_sum_over_their_classes() {
        let degrees = (1..600).chain((600..9000).step_by(37)).chain([300, 70_000]);
        let classes: Vec<_> =
            degrees.map(|degree| DegreeClass { degree, count: 1 + 900 / degree }).collect();
        for (alpha, tau, c) in [(1.0, 0.0, 1.0), (1.0, 0.0, 1e-12), (0.7, 0.2, 1e9)] {
            let crm = Mgg::new(alpha, tau, 0.3 * c, c, 5.0).unwrap();
            for points in [1, 20] {
                let [mut together, mut apart] = [(); 2].map(|()| vec![Complex64::ZERO; points]);
                crm.add_ln_kappas(&classes, 900.0.into(), 40.0, &mut together);
                for few in classes.chunks(super::LEAST_CLASSES - 1) {
                    crm.add_ln_kappas(few, 900.0.into(), 40.0, &mut apart);
                }
                // The terms are near 1e7.
                let errors = together.iter().zip(apart).map(|(a, b)| ((a - b).exp() - 1.0).norm());
                errors.for_each(|error| assert!(error < 1e-7, "{c}: {error}"));
            }
        }
    }
}
