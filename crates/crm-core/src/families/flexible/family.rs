use super::{gradient::Likelihood, ladder::Ladder, measure::Flexible, prior::Smoothness};
use crate::{DegreeClass, Domain, Error, Family, Gradient, Parameter};

/// The [`Flexible`] CRMs on one [`Ladder`], with a prior that prefers a power law and allows bends
/// and bumps. Its parameters are `sigma`, `ln_leaves`, and `theta_1` up to the number of rungs.
///
/// The data identify the intensity and the expected counts by degree, and not single parameters, so
/// all are [coefficients](Parameter::coefficient). In particular σ is no estimate of sparsity.
///
/// # Prior
/// | Quantity | Law |
/// |---|---|
/// | σ | Uniform on (0, 1) |
/// | θ₁ | N(5, 10²) |
/// | ln(g μ₁^{−σ}/Γ(1 − σ)) − θ₁, the step from the power law below the ladder to its first rung | N(0, 0.4²) |
/// | The slope of θ against ln w, over the first gap | N(−1, 2²) |
/// | The change of slope at rung k | Logistic, with scale 2 √hₖ |
///
/// Stated by slopes, the prior means the same on a fine ladder as on a coarse one. The step is
/// small because the data cannot tell the first rung from the part below it; σ near 1 gives any
/// number of leaves.
#[derive(Debug, Clone, PartialEq)]
pub struct FlexibleFamily {
    ladder: Ladder,
    parameters: Vec<Parameter>,
    smoothness: Smoothness,
}

impl FlexibleFamily {
    /// The family on this ladder.
    pub fn new(ladder: Ladder) -> Self {
        let thetas = (1..=ladder.rungs().len())
            .map(|k| (Parameter::intern(&format!("theta_{k}")), Domain::Real));
        let parameters = [("sigma", Domain::Unit), ("ln_leaves", Domain::Real)]
            .into_iter()
            .chain(thetas)
            .map(|(name, domain)| Parameter::new(name, domain).coefficient());
        Self { parameters: parameters.collect(), smoothness: Smoothness::new(&ladder), ladder }
    }

    /// Its ladder.
    pub fn ladder(&self) -> &Ladder {
        &self.ladder
    }
}

impl Family for FlexibleFamily {
    type Crm = Flexible;

    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn build(&self, values: &[f64]) -> Result<Flexible, Error> {
        let one_each = values.len() == self.parameters.len();
        Error::require("values.len()", values.len() as f64, one_each, "the number of parameters")?;
        Flexible::new(&self.ladder, values[0], values[1], &values[2..])
    }

    fn ln_prior(&self, values: &[f64]) -> f64 {
        if values.len() != self.parameters.len() {
            return f64::NAN;
        }
        self.smoothness.ln_density(values, &mut [0.0; Ladder::MAX_RUNGS + 2])
    }

    fn gradient(&self, classes: &[DegreeClass], tilt: f64) -> Option<Gradient<'_>> {
        let mut likelihood = Likelihood::new(&self.ladder, classes, tilt);
        Some(Box::new(move |values, gradient| {
            if [values.len(), gradient.len()] != [self.parameters.len(); 2] {
                return f64::NAN;
            }
            likelihood.evaluate(values, gradient) + self.smoothness.ln_density(values, gradient)
        }))
    }

    /// 1, 2, 4, 8, 16 and then powers of 4, up to a quarter of the top rung.
    fn reported_degrees(&self) -> Vec<u32> {
        let last = (0.25 * self.ladder.rungs()[self.ladder.rungs().len() - 1]).max(1.0);
        std::iter::successors(Some(1_u32), |&m| m.checked_mul(if m < 16 { 2 } else { 4 }))
            .take_while(|&m| f64::from(m) <= last)
            .collect()
    }

    fn exposure(&self) -> Option<f64> {
        Some(self.ladder.exposure())
    }
}
