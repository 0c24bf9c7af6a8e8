//! The step that every sampler but the paper's takes: the parameters given a histogram of degrees,
//! with every weight integrated out.
//!
//! `target` is the density that is sampled. Its likelihood is in `marginal`, and `partition` has what
//! species counts and the sides of a two-mode network add to it. This file moves the parameters in
//! one of two ways, and tunes the moves during warm-up:
//!
//! - A few parameters take elliptical `slice_steps`, helped by `jumps` if there are over three.
//! - Many take `gradient_steps`, which are paths of `nuts` under a cheap `surrogate` of the target.
//!
//! Both work in coordinates that a normal `approximation` of the posterior has standardised. `mode`
//! finds its centre, and `curvature` its covariance. `any_density` lends the paths to `graphex-forecast`.

pub(crate) mod any_density;
mod approximation;
mod curvature;
mod gradient_steps;
mod jumps;
pub(crate) mod marginal;
mod mode;
mod nuts;
pub(crate) mod partition;
mod slice_steps;
mod surrogate;
mod target;

pub use marginal::ln_likelihood;
pub(crate) use target::{ExactLikelihood, Likelihood};

use crate::{Draw, Error, model::Coordinates, sampler::Phase, workers::Generator};
use approximation::Approximation;
use crm_core::{Cached, DegreeClass, Family};
use gradient_steps::GradientSteps;
use mode::Starts;
use slice_steps::SliceSteps;
use target::{State, Target};

/// The most coordinates that move by slice steps.
const MAX_SLICE_DIMENSION: usize = 12;

enum Moves {
    Slice(Box<SliceSteps>),
    Gradient(GradientSteps),
}

/// The parameters of one CRM in a chain, and the moves that update them.
pub(crate) struct ParameterStep<'a, F> {
    target: Target<'a, F>,
    pub state: State,
    /// Whether the histogram or the tilt has changed since the state's density was computed.
    is_stale: bool,
    /// Whether the family's rate has so far been a plain factor of the intensity, at any value.
    is_rate_plain: bool,
    approximation: Approximation,
    moves: Moves,
}

impl<'a, F: Family> ParameterStep<'a, F> {
    /// Starts at a mode. `fixed_tilt` is a graph's likely saddle, or the given tilt.
    pub(crate) fn new(
        coordinates: Coordinates<'a, F>,
        likelihood: Likelihood<'a>,
        histogram: Vec<DegreeClass>,
        fixed_tilt: f64,
        rng: &mut Generator,
    ) -> Result<Self, Error> {
        let mut target = Target::new(coordinates, likelihood, histogram, fixed_tilt);
        let dimension = target.dimension();
        let by_gradient = dimension > MAX_SLICE_DIMENSION || (target.has_gradient && dimension > 0);
        let (state, approximation) = mode::search(&mut target, Starts::Best, rng)?;
        let moves = if by_gradient {
            Moves::Gradient(GradientSteps::new(&target, &state))
        } else {
            Moves::Slice(Box::new(SliceSteps::new(dimension)))
        };
        Ok(Self { target, state, is_stale: false, is_rate_plain: true, approximation, moves })
    }

    pub(crate) fn coordinates(&self) -> &Coordinates<'a, F> {
        &self.target.coordinates
    }

    /// The CRM at the present state.
    pub(crate) fn crm(&self) -> Result<Cached<F::Crm>, Error> {
        Ok(Cached::new(self.target.coordinates.build(&self.state.natural)?))
    }

    /// The histogram, to be rewritten.
    pub(crate) fn histogram_mut(&mut self) -> &mut Vec<DegreeClass> {
        self.is_stale = true;
        &mut self.target.histogram
    }

    /// Sets a partition's u.
    pub(crate) fn set_tilt(&mut self, tilt: f64) -> Result<(), Error> {
        self.is_stale = true;
        self.target.set_tilt(&mut self.state, tilt)
    }

    /// The present values and their log density.
    pub(crate) fn describe(&self) -> Draw {
        let State { point, natural, ln_density, .. } = &self.state;
        let ln_density = ln_density - self.target.ln_jacobian(point, natural);
        Draw { values: self.target.coordinates.values(natural), ln_density, ..Draw::default() }
    }

    /// Each parameter's coordinate, and whether it is reported.
    pub(crate) fn monitored(&self) -> impl Iterator<Item = (f64, bool)> {
        let axes = self.state.natural.iter().zip(&self.target.coordinates.axes);
        axes.map(|(&x, axis)| (x, !axis.parameter.is_coefficient))
    }

    /// How many proposals have failed since the last call.
    pub(crate) fn take_failures(&mut self) -> usize {
        std::mem::take(&mut self.target.failures)
    }

    /// Ends warm-up. Draws that are `thin` sweeps of this `work` apart may then be antithetic.
    pub(crate) fn allow_antithetic(&mut self, thin: usize, work: usize) {
        if let Moves::Slice(slices) = &mut self.moves {
            slices.allow_antithetic(thin, work);
        }
    }

    /// Brings the state's density up to date. A caller that holds its [`crm`](Self::crm) spares
    /// [`update`](Self::update) from building another.
    pub(crate) fn refresh(&mut self, crm: &Cached<F::Crm>) -> Result<(), Error> {
        (self.state, self.is_stale) = (self.target.reevaluate(&self.state, crm)?, false);
        Ok(())
    }

    /// Moves to a nearly independent draw.
    pub(crate) fn update(&mut self, phase: Phase, rng: &mut Generator) -> Result<(), Error> {
        if self.is_stale {
            self.refresh(&self.crm()?)?;
        }
        let Self { target, state, approximation, moves, is_rate_plain, .. } = self;
        match moves {
            Moves::Slice(slices) => {
                // Only the last point's own member is built. If that ever shows the rate to be more
                // than a factor, the move is undone, and from then on every member is built.
                let before = *state;
                target.scales_rate = *is_rate_plain;
                slices.update(target, approximation, state, phase == Phase::Learning, rng);
                if std::mem::take(&mut target.scales_rate) && !target.confirms(state) {
                    (*state, *is_rate_plain) = (before, false);
                }
            }
            Moves::Gradient(gradient_steps) => {
                gradient_steps.update(target, approximation, state, phase != Phase::Drawing, rng)
            }
        }
        Ok(())
    }

    /// Adapts after warm-up step number `step` of `steps`, with draws now `thin` sweeps apart.
    pub(crate) fn tune(&mut self, step: usize, steps: usize, thin: usize, rng: &mut Generator) {
        let Self { target, state, approximation, moves, .. } = self;
        let (settled, done) = (Phase::settling_steps(steps), step + 1);
        if let Moves::Slice(slices) = moves {
            slices.thin = if done < settled { 1 } else { thin };
        }
        match moves {
            Moves::Slice(slices) if done <= settled => {
                if step >= 8 && !(settled - done).is_multiple_of(8) {
                    return;
                }
                let height = mode::follow(target, approximation, state);
                // The counts now suit this mode, so another that is still higher is truly so.
                if done == settled
                    && let Ok(other) = mode::search(target, Starts::Scattered, rng)
                    && other.0.ln_density > height + 3.0
                {
                    (*state, *approximation) = other;
                }
                if done == settled {
                    slices.add_jumps(target, approximation, state, rng);
                }
            }
            Moves::Slice(slices) if done == steps / 2 || done == steps => {
                slices.refit(approximation)
            }
            Moves::Slice(_) => {}
            Moves::Gradient(_) if done <= settled.min(8) => {
                mode::follow(target, approximation, state);
            }
            Moves::Gradient(gradient_steps) => {
                if target.has_gradient || done.is_multiple_of(8) {
                    gradient_steps.measure(target, approximation, state);
                }
                // The last steps are left for the step size.
                if [steps / 8, settled, steps / 2, steps - steps / 6].contains(&done) {
                    gradient_steps.refit(target, approximation);
                }
                if steps >= 100 && (done == settled + 4 || done == steps - steps / 8) {
                    gradient_steps.tune_length(target, approximation, state, rng);
                }
            }
        }
    }
}
