use super::marginal;
use crate::{
    Error, Model,
    coordinates::{Coordinates, Point},
    layout::Layout,
};
use crm_core::{DegreeClass, Family, Laplace};

/// A point in the sampler's coordinates, with what was computed there.
#[derive(Debug, Clone, Copy)]
pub(super) struct State {
    pub point: Point,
    /// The same point with ln η itself on the rate's axis.
    pub natural: Point,
    pub ln_density: f64,
    pub saddle: f64,
}

/// The posterior density of the parameters given the multigraph's degrees.
///
/// ln η is replaced by ln ψ(u) at a fixed u near the saddle. That is about the log number of nodes
/// whatever the other parameters are, so the posterior is nearly Gaussian. The Jacobian is 1.
pub(super) struct Target<'a, F> {
    pub coordinates: Coordinates<'a, F>,
    pub histogram: Vec<DegreeClass>,
    /// The fixed u.
    pub anchor: f64,
    /// How many evaluations failed, and so counted as density 0.
    pub failures: usize,
}

impl<'a, F: Family> Target<'a, F> {
    pub(super) fn new(model: &'a Model<F>, layout: &Layout) -> Result<Self, Error> {
        let edges = layout.edges.len() + layout.observed_loops.len();
        let histogram = Vec::with_capacity(layout.nodes.len());
        Ok(Self {
            coordinates: Coordinates::new(model)?,
            histogram,
            anchor: 2.0 * (edges as f64).sqrt(),
            failures: 0,
        })
    }

    pub(super) fn dimension(&self) -> usize {
        self.coordinates.axes.len()
    }

    /// The state at a point if its log density is above `floor`, with the saddle searched from `hint`.
    pub(super) fn above(&mut self, point: Point, floor: f64, hint: f64) -> Option<State> {
        let state = self.evaluate(point, floor, hint);
        self.failures += usize::from(state.is_err());
        state.ok()?
    }

    /// The same point under the present histogram.
    pub(super) fn revisit(&self, state: &State) -> Result<State, Error> {
        self.evaluate(state.point, f64::NEG_INFINITY, state.saddle)?.ok_or(Error::NoStart)
    }

    pub(super) fn evaluate(
        &self,
        point: Point,
        floor: f64,
        hint: f64,
    ) -> Result<Option<State>, crm_core::Error> {
        let mut natural = point;
        if let Some(axis) = self.coordinates.rate_axis() {
            natural[axis] = 0.0;
            if self.coordinates.ln_prior(&natural) == f64::NEG_INFINITY {
                return Ok(None);
            }
            let Some(unit) = self.coordinates.member(&natural)? else { return Ok(None) };
            natural[axis] = point[axis] - unit.try_psi(self.anchor)?.ln();
        }
        let ln_prior = self.coordinates.ln_prior(&natural);
        if ln_prior == f64::NEG_INFINITY {
            return Ok(None);
        }
        let Some(crm) = self.coordinates.member(&natural)? else { return Ok(None) };
        let marginal = marginal::integrate(&crm, &self.histogram, hint, floor - ln_prior)?;
        let state = marginal.map(|marginal| State {
            point,
            natural,
            ln_density: ln_prior + marginal.ln_likelihood,
            saddle: marginal.saddle,
        });
        Ok(state.filter(|state| state.ln_density > floor))
    }
}
