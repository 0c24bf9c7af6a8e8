//! A quick gradient of the likelihood, for a family that is a sum of parts with unknown masses.
//!
//! The flexible family is one: ρ = Σ e^{θₖ} ρₖ, where a part's shape depends on at most an index
//! σ in (0, 1). Ψ and each I(m, n) are then sums too, and each part's share is computed once, from the
//! member in which that part stands alone. Without this, a gradient would take one member for each
//! parameter. It only steers proposals, so an error in it costs time and never accuracy.

use super::moments::Moments;
use crm_core::{DegreeClass, Domain, Family, Parameter};
use crm_numerics::simd::dot;
use std::f64::consts::PI;

/// The log mass of a part that is to add nothing.
const ABSENT: f64 = -50.0;
/// A part that depends on σ is a Chebyshev series in it, of this many terms.
const TERMS: usize = 16;

/// One part, at a mass of 1.
#[derive(Debug)]
struct Part {
    /// The place of its log mass among the family's values.
    place: usize,
    /// For each term of its series, the coefficients of each class's I(m, n), and then that of Ψ.
    series: Vec<Vec<f64>>,
}

/// A family's likelihood, from its parts.
#[derive(Debug)]
pub(super) struct SumOfParts {
    parts: Vec<Part>,
    /// The place of σ among the family's values.
    index: usize,
    counts: Vec<f64>,
}

/// The first Chebyshev polynomials of 2σ − 1, each with its derivative in σ.
fn chebyshev(sigma: f64) -> [[f64; 2]; TERMS] {
    let (x, mut terms) = (2.0 * sigma - 1.0, [[1.0, 0.0]; TERMS]);
    terms[1] = [x, 2.0];
    for j in 2..TERMS {
        let [[older, older_slope], [last, last_slope]] = [terms[j - 2], terms[j - 1]];
        terms[j] = [2.0 * x * last - older, 4.0 * last + 2.0 * x * last_slope - older_slope];
    }
    terms
}

/// The series through a vector function of σ at the Chebyshev nodes; one term if it is constant.
fn fit_series(at: impl Fn(f64) -> Option<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
    let (low, high) = (at(0.25)?, at(0.75)?);
    if low.iter().zip(&high).all(|(a, b)| (a - b).abs() <= 1e-8 * (a + b) + 1e-15) {
        return Some(vec![low]);
    }
    let mut series = vec![vec![0.0; low.len()]; TERMS];
    for node in 0..TERMS {
        let sigma = 0.5 + 0.5 * (PI * (node as f64 + 0.5) / TERMS as f64).cos();
        let values = at(sigma)?;
        for (j, (term, [polynomial, _])) in series.iter_mut().zip(chebyshev(sigma)).enumerate() {
            let weight = polynomial * if j == 0 { 1.0 } else { 2.0 } / TERMS as f64;
            term.iter_mut().zip(&values).for_each(|(sum, value)| *sum += weight * value);
        }
    }
    Some(series)
}

impl SumOfParts {
    /// `None` unless the family has one parameter in (0, 1) and real coefficients for the others, and
    /// a member that was not used to find the parts is their sum.
    pub(super) fn of(
        family: &impl Family,
        moments: &Moments,
        classes: &[DegreeClass],
    ) -> Option<Self> {
        let parameters = family.parameters();
        let is_mass = |own: &Parameter| own.domain == Domain::Real && own.is_coefficient;
        let (places, others): (Vec<_>, Vec<_>) =
            (0..parameters.len()).partition(|&k| is_mass(&parameters[k]));
        let [index] = others[..] else { return None };
        if parameters[index].domain != Domain::Unit {
            return None;
        }
        let evaluate = |mut values: Vec<f64>, sigma: f64| {
            values[index] = sigma;
            moments.evaluate(&family.build(&values).ok()?).ok()
        };
        // Each I(m, n) is taken in the unit that it has when every part has a mass of 1.
        let (_, ln_units) = evaluate(vec![0.0; parameters.len()], 0.5)?;
        let integrals = |values: Vec<f64>, sigma: f64| {
            let (features, ln_moments) = evaluate(values, sigma)?;
            let scaled = ln_moments.iter().zip(&ln_units).map(|(ln, unit)| (ln - unit).exp());
            Some(scaled.chain([features]).collect::<Vec<_>>())
        };
        let part = |place: usize| {
            let mut alone = vec![ABSENT; parameters.len()];
            alone[place] = 0.0;
            Some(Part { place, series: fit_series(|sigma| integrals(alone.clone(), sigma))? })
        };
        let sum_of_parts = Self {
            parts: places.into_iter().map(part).collect::<Option<_>>()?,
            index,
            counts: classes.iter().map(|class| class.count.into()).collect(),
        };
        let mut trial: Vec<_> = (0..parameters.len()).map(|k| 2.0 * (k as f64).sin()).collect();
        trial[index] = 0.6;
        let (sums, exact) =
            (sum_of_parts.integrals(&trial), integrals(trial.clone(), trial[index])?);
        sums.iter()
            .zip(exact)
            .all(|(sum, exact)| (sum / exact - 1.0).abs() < 1e-6)
            .then_some(sum_of_parts)
    }

    /// Each class's I(m, n) in its unit, and then Ψ.
    fn integrals(&self, values: &[f64]) -> Vec<f64> {
        let (polynomials, mut sums) =
            (chebyshev(values[self.index]), vec![0.0; self.counts.len() + 1]);
        for Part { place, series } in &self.parts {
            for (term, [polynomial, _]) in series.iter().zip(polynomials) {
                let weight = values[*place].exp() * polynomial;
                sums.iter_mut().zip(term).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        sums
    }

    /// The log likelihood at the family's values, up to a constant. It adds its gradient to `slopes`.
    pub(super) fn ln_likelihood(&self, values: &[f64], slopes: &mut [f64]) -> f64 {
        // Each integral is replaced by the log likelihood's derivative in it.
        let mut pulls = self.integrals(values);
        let mut total = -std::mem::replace(&mut pulls[self.counts.len()], -1.0);
        for (moment, count) in pulls.iter_mut().zip(&self.counts) {
            total += count * moment.ln();
            *moment = count / *moment;
        }
        let polynomials = chebyshev(values[self.index]);
        for Part { place, series } in &self.parts {
            for (term, [polynomial, slope]) in series.iter().zip(polynomials) {
                let pull = values[*place].exp() * dot(term, &pulls);
                slopes[*place] += pull * polynomial;
                slopes[self.index] += pull * slope;
            }
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Presence;
    use crm_core::{FlexibleFamily, GeneralizedGamma, Ladder, family};

    const CLASSES: [DegreeClass; 3] = [
        DegreeClass { degree: 1, count: 90 },
        DegreeClass { degree: 4, count: 20 },
        DegreeClass { degree: 12, count: 3 },
    ];

    #[test]
    fn the_flexible_family_has_the_slopes_of_its_exact_likelihood() {
        let flexible = FlexibleFamily::new(Ladder::new(12.0, [1.0, 3.0, 9.0, 27.0]).unwrap());
        let moments = Moments::new(Presence::Poisson, 12.0, &CLASSES);
        let sum_of_parts = SumOfParts::of(&flexible, &moments, &CLASSES).unwrap();
        let (values, mut slopes) = ([0.9, 4.0, 3.0, 2.5, -1.0, 1.0], [0.0; 6]);
        let here = sum_of_parts.ln_likelihood(&values, &mut slopes);
        let exact =
            |values: &[f64]| moments.ln_likelihood(&flexible.build(values).unwrap()).unwrap();
        for (k, slope) in slopes.into_iter().enumerate() {
            let [behind, ahead] = [-1e-4, 1e-4].map(|step| {
                let mut moved = values;
                moved[k] += step;
                moved
            });
            let difference = (exact(&ahead) - exact(&behind)) / 2e-4;
            approx::assert_abs_diff_eq!(slope, difference, epsilon = 1e-4);
            let rise = sum_of_parts.ln_likelihood(&ahead, &mut [0.0; 6]) - here;
            approx::assert_abs_diff_eq!(rise, exact(&ahead) - exact(&values), epsilon = 1e-8);
        }
    }

    #[test]
    fn a_family_that_is_no_such_sum_is_declined() {
        let parameters = [
            Parameter::new("sigma", Domain::Unit),
            Parameter::new("x", Domain::Real).coefficient(),
        ];
        let moments = Moments::new(Presence::Poisson, 12.0, &CLASSES);
        for (power, is_a_sum) in [(1.0, true), (2.0, false)] {
            let own = family(parameters, |[sigma, x]| {
                GeneralizedGamma::new(sigma, 1.0, (power * x).exp())
            });
            assert_eq!(SumOfParts::of(&own, &moments, &CLASSES).is_some(), is_a_sum);
        }
    }
}
