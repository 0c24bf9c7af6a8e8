//! The sampler of species counts. Nothing but u is latent, so a sweep is the parameter step alone.

use super::{posterior_crm::PosteriorCrm, spectrum::Spectrum};
use crate::{
    Draw, Error, Model,
    model::expected_counts,
    parameters::{ParameterStep, partition},
    sampler::{ChainSetup, GibbsKernel, GibbsSweep, Phase, WeightSink, Weights},
    workers::Generator,
};
use crm_core::{Family, Sampling};

/// A distinct frequency costs a sweep about as much as this many edges of a graph do.
const WORK_PER_CLASS: usize = 2000;

pub(super) struct SpeciesSweep<'a, F> {
    spectrum: &'a Spectrum,
    parameters: ParameterStep<'a, F>,
    rng: Generator,
}

impl<'a, F: Family> SpeciesSweep<'a, F> {
    pub(super) fn start(
        model: &'a Model<F>,
        spectrum: &'a Spectrum,
        ChainSetup { thin, mut rng, .. }: ChainSetup,
    ) -> Result<GibbsKernel<Self>, Error> {
        let parameters =
            partition::start(&model.family, &model.priors, spectrum.classes.clone(), &mut rng)?;
        let work = WORK_PER_CLASS * spectrum.classes.len();
        Ok(GibbsKernel::new(Self { spectrum, parameters, rng }, thin, work))
    }
}

impl<F: Family> GibbsSweep for SpeciesSweep<'_, F> {
    fn sweep(&mut self, phase: Phase, record: Option<WeightSink>) -> Result<Option<Draw>, Error> {
        let Self { spectrum, parameters, rng } = self;
        parameters.update(phase, rng)?;
        let Some(record) = record else { return Ok(None) };
        let (crm, tilt) = (parameters.crm()?, parameters.state.tilt);
        let counts = expected_counts(parameters.coordinates().family, &crm, tilt)?;
        let unseen = (crm.draw_ln_mass(1.0, tilt, rng)? + tilt.ln()).exp();
        let seen = PosteriorCrm { crm, tilt }.draw_seen_mass(&spectrum.classes, rng)?;
        let [sum, w_star] = [seen, unseen].map(|part| part / (seen + unseen));
        record(&Weights { sum, w_star, ..Weights::zero(0) })?;
        let derived = [&[sum, w_star], &counts[..], &[tilt.ln()]].concat();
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
