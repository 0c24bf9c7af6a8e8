//! The sampler of presence and absence. Nothing is latent, so a sweep is the parameter step alone.

use super::{Incidence, moments::Moments, presence::Presence, sum_of_parts::SumOfParts};
use crate::{
    Draw, Error, Model,
    model::Coordinates,
    parameters::{ExactLikelihood, Likelihood, ParameterStep},
    sampler::{ChainSetup, GibbsKernel, GibbsSweep, Phase, WeightSink, Weights},
    workers::Generator,
};
use crm_core::{DegreeClass, Family, Gradient, Laplace};

/// A sweep costs about as much as this many edges of a graph do.
const WORK: usize = 1_000_000;

/// The integrals that the chains of a run share.
pub(in crate::kinds) struct Integrals {
    presence: Presence,
    data: Incidence,
    likelihood: Moments,
    /// With one more unit: of a new feature that is in it, and then of each class's being in it too.
    next_unit: Moments,
    sum_of_parts: Option<SumOfParts>,
}

impl Integrals {
    pub(super) fn new(presence: Presence, data: &Incidence, family: &impl Family) -> Self {
        let (units, classes) = (data.units as f64, &data.spectrum.classes);
        let once_more =
            classes.iter().map(|&class| DegreeClass { degree: class.degree + 1, ..class });
        let next: Vec<_> =
            [DegreeClass { degree: 1, count: 1 }].into_iter().chain(once_more).collect();
        let likelihood = Moments::new(presence, units, classes);
        Self {
            sum_of_parts: family
                .gradient(&[], 0.0)
                .and_then(|_| SumOfParts::of(family, &likelihood, classes)),
            presence,
            data: data.clone(),
            likelihood,
            next_unit: Moments::new(presence, units + 1.0, &next),
        }
    }

    /// The mean numbers of new features and of seen ones that the next unit has. A feature seen in m
    /// units is in it with probability I(m + 1, n + 1)/I(m, n).
    fn next_unit<C: Laplace>(&self, crm: &C) -> Result<[f64; 2], Error> {
        let (now, next) = (self.likelihood.evaluate(crm)?.1, self.next_unit.evaluate(crm)?.1);
        let classes = self.data.spectrum.classes.iter().zip(now.iter().zip(&next[1..]));
        let seen = classes.map(|(class, (now, next))| f64::from(class.count) * (next - now).exp());
        Ok([next[0].exp(), seen.sum()])
    }
}

impl ExactLikelihood for Integrals {
    fn ln_likelihood(&self, crm: &dyn Laplace) -> Result<f64, crm_core::Error> {
        self.likelihood.ln_likelihood(&crm)
    }

    fn gradient<'a>(&'a self, mut of_prior: Gradient<'a>) -> Option<Gradient<'a>> {
        let sum_of_parts = self.sum_of_parts.as_ref()?;
        Some(Box::new(move |values, slopes| {
            of_prior(values, slopes) + sum_of_parts.ln_likelihood(values, slopes)
        }))
    }
}

pub(super) struct IncidenceSweep<'a, F> {
    integrals: &'a Integrals,
    parameters: ParameterStep<'a, F>,
    rng: Generator,
}

impl<'a, F: Family> IncidenceSweep<'a, F> {
    pub(super) fn start(
        model: &'a Model<F>,
        integrals: &'a Integrals,
        ChainSetup { thin, mut rng, .. }: ChainSetup,
    ) -> Result<GibbsKernel<Self>, Error> {
        let data = &integrals.data;
        let parameters = ParameterStep::new(
            Coordinates::new(&model.family, &model.priors)?,
            Likelihood::Exact(integrals),
            data.spectrum.classes.clone(),
            data.units as f64,
            &mut rng,
        )?;
        Ok(GibbsKernel::new(Self { integrals, parameters, rng }, thin, WORK))
    }
}

impl<F: Family> GibbsSweep for IncidenceSweep<'_, F> {
    fn sweep(&mut self, phase: Phase, record: Option<WeightSink>) -> Result<Option<Draw>, Error> {
        let Self { integrals, parameters, rng } = self;
        parameters.update(phase, rng)?;
        let Some(record) = record else { return Ok(None) };
        let (crm, units) = (parameters.crm()?, integrals.data.units as f64);
        let [new, seen] = integrals.next_unit(&crm)?;
        record(&Weights { sum: seen, w_star: new, ..Weights::zero(0) })?;
        let mut derived = vec![new];
        for frequency in parameters.coordinates().family.reported_degrees() {
            derived.push(integrals.presence.mean_with_frequency(&crm, frequency, [0.0, units])?);
        }
        derived.push(units);
        Ok(Some(Draw { derived, ..parameters.describe() }))
    }

    fn tune(&mut self, step: usize, steps: usize, thin: usize) {
        self.parameters.tune(step, steps, thin, &mut self.rng);
    }

    fn monitored(&self) -> impl Iterator<Item = (f64, bool)> {
        self.parameters.monitored()
    }

    fn take_failures(&mut self) -> usize {
        self.parameters.take_failures()
    }
}
