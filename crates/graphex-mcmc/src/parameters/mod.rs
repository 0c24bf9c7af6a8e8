//! The parameters given a histogram of degrees, with every weight integrated out. Graphs, species
//! counts and each side of a two-mode network all take this step.

mod curvature;
mod ellipse;
mod guide;
mod mode;
mod nuts;
mod paths;
mod slice;
mod target;

pub(crate) use target::Data;

use crate::{Draw, Error, coordinates::Coordinates, kernel::Stage, workers::Generator};
use crm_core::{DegreeClass, Family, internal::Remembering};
use ellipse::Ellipse;
use mode::Starts;
use paths::Paths;
use slice::Slices;
use target::{State, Target};

/// The most coordinates that move by slice steps.
const FEW: usize = 12;

enum Moves {
    Slices(Box<Slices>),
    Paths(Paths),
}

pub(crate) struct Parameters<'a, F> {
    target: Target<'a, F>,
    pub state: State,
    /// Whether the histogram or the tilt has changed since the state's density was computed.
    is_stale: bool,
    ellipse: Ellipse,
    moves: Moves,
}

impl<'a, F: Family> Parameters<'a, F> {
    /// Starts at a mode. `anchor` is a graph's likely saddle, or the given tilt.
    pub(crate) fn new(
        coordinates: Coordinates<'a, F>,
        data: Data,
        histogram: Vec<DegreeClass>,
        anchor: f64,
        rng: &mut Generator,
    ) -> Result<Self, Error> {
        let mut target = Target::new(coordinates, data, histogram, anchor);
        let dimension = target.dimension();
        let by_gradient = dimension > FEW || (target.has_gradient && dimension > 0);
        let (state, ellipse) = mode::search(&mut target, Starts::Best, rng)?;
        let moves = if by_gradient {
            Moves::Paths(Paths::new(&target, &state))
        } else {
            Moves::Slices(Box::new(Slices::new(dimension)))
        };
        Ok(Self { target, state, is_stale: false, ellipse, moves })
    }

    pub(crate) fn coordinates(&self) -> &Coordinates<'a, F> {
        &self.target.coordinates
    }

    /// The CRM at the present state.
    pub(crate) fn crm(&self) -> Result<Remembering<F::Crm>, Error> {
        Ok(Remembering::new(self.target.coordinates.build(&self.state.natural)?))
    }

    /// The histogram, to be rewritten.
    pub(crate) fn histogram_mut(&mut self) -> &mut Vec<DegreeClass> {
        self.is_stale = true;
        &mut self.target.histogram
    }

    /// Sets a partition's u.
    pub(crate) fn retilt(&mut self, tilt: f64) -> Result<(), Error> {
        self.is_stale = true;
        self.target.retilt(&mut self.state, tilt)
    }

    /// The present values and their log density.
    pub(crate) fn describe(&self) -> Draw {
        let values = self.target.coordinates.values(&self.state.natural);
        Draw { values, ln_density: self.state.ln_density, ..Draw::default() }
    }

    /// Each parameter's coordinate, and whether it is reported.
    pub(crate) fn watched(&self) -> impl Iterator<Item = (f64, bool)> {
        let axes = self.state.natural.iter().zip(&self.target.coordinates.axes);
        axes.map(|(&x, axis)| (x, !axis.parameter.is_coefficient))
    }

    /// How many proposals have failed since the last call.
    pub(crate) fn take_failures(&mut self) -> usize {
        std::mem::take(&mut self.target.failures)
    }

    /// Ends warm-up. Draws that are `thin` sweeps of this `work` apart may then be antithetic.
    pub(crate) fn alternate(&mut self, thin: usize, work: usize) {
        if let Moves::Slices(slices) = &mut self.moves {
            slices.alternate(thin, work);
        }
    }

    /// Brings the state's density up to date. A caller that holds its [`crm`](Self::crm) spares
    /// [`update`](Self::update) from building another.
    pub(crate) fn refresh(&mut self, crm: &Remembering<F::Crm>) -> Result<(), Error> {
        (self.state, self.is_stale) = (self.target.revisit(&self.state, crm)?, false);
        Ok(())
    }

    /// Moves to a nearly independent draw.
    pub(crate) fn update(&mut self, stage: Stage, rng: &mut Generator) -> Result<(), Error> {
        if self.is_stale {
            self.refresh(&self.crm()?)?;
        }
        let Self { target, state, ellipse, moves, .. } = self;
        match moves {
            Moves::Slices(slices) => {
                slices.update(target, ellipse, state, stage == Stage::Learning, rng)
            }
            Moves::Paths(paths) => {
                paths.update(target, ellipse, state, stage != Stage::Drawing, rng)
            }
        }
        Ok(())
    }

    /// Adapts after warm-up step number `step` of `steps`, with draws now `thin` sweeps apart.
    pub(crate) fn tune(&mut self, step: usize, steps: usize, thin: usize, rng: &mut Generator) {
        let Self { target, state, ellipse, moves, .. } = self;
        let (settled, done) = (Stage::settling_steps(steps), step + 1);
        if let Moves::Slices(slices) = moves {
            slices.thin = if done < settled { 1 } else { thin };
        }
        match moves {
            Moves::Slices(_) if done <= settled => {
                if step >= 8 && !(settled - done).is_multiple_of(8) {
                    return;
                }
                let height = mode::follow(target, ellipse, state);
                // The counts now suit this mode, so another that is still higher is truly so.
                if done == settled
                    && let Ok(other) = mode::search(target, Starts::Scattered, rng)
                    && other.0.ln_density > height + 3.0
                {
                    (*state, *ellipse) = other;
                }
            }
            Moves::Slices(slices) if done == steps / 2 || done == steps => slices.refit(ellipse),
            Moves::Slices(_) => {}
            Moves::Paths(_) if done <= settled.min(8) => drop(mode::follow(target, ellipse, state)),
            Moves::Paths(paths) => {
                if target.has_gradient || done.is_multiple_of(8) {
                    paths.measure(target, ellipse, state);
                }
                // The last steps are left for the step size.
                if [steps / 8, settled, steps / 2, steps - steps / 6].contains(&done) {
                    paths.refit(target, ellipse);
                }
                if steps >= 100 && (done == settled + 4 || done == steps - steps / 8) {
                    paths.lengthen(target, ellipse, state, rng);
                }
            }
        }
    }
}
