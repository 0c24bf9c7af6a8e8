//! The density that the parameter step samples.

use super::marginal;
use crate::{
    Error,
    model::{Coordinates, MAX_LN_TILT, Point},
};
use crm_core::{Cached, Crm, DegreeClass, Family, Gradient, Laplace, log_scale::ln_add_exp};

/// Which likelihood the degrees have.
#[derive(Clone, Copy)]
pub(crate) enum Likelihood<'a> {
    /// A multigraph. The tilt u is integrated along a contour.
    Graph,
    /// A partition. ln u is the last coordinate.
    Partition,
    /// A partition given its u, which is the fixed tilt.
    PartitionGivenTilt,
    /// One that a kind of data computes itself. The fixed tilt then only straightens the posterior.
    Exact(&'a dyn ExactLikelihood),
}

/// A likelihood with no latent variable.
pub(crate) trait ExactLikelihood: Sync {
    /// Its logarithm, which is −∞ if the CRM cannot give the data.
    fn ln_likelihood(&self, crm: &dyn Laplace) -> Result<f64, crm_core::Error>;

    /// The log posterior with its gradient, given the log prior with its own, if that is quick.
    fn gradient<'a>(&'a self, of_prior: Gradient<'a>) -> Option<Gradient<'a>>;
}

/// A point in the sampler's coordinates, with what was computed there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct State {
    pub(super) point: Point,
    /// The same point in the parameters' own [`Coordinates`].
    pub natural: Point,
    pub ln_density: f64,
    /// The tilt u under which to draw weights: for a graph, the saddle.
    pub tilt: f64,
    /// For a graph, F″ at the saddle.
    pub(super) curvature: f64,
}

/// The posterior density of the parameters given the degrees, with every weight integrated out.
///
/// ln η is replaced by ln ψ(u), at the partition's u or at a fixed one near the graph's saddle. That
/// is about the log number of nodes whatever the other parameters are, so the posterior is nearly
/// Gaussian. The Jacobian of that change is 1.
///
/// Likewise, a parameter that must be above another is replaced by the logarithm of their gap.
pub(super) struct Target<'a, F> {
    pub coordinates: Coordinates<'a, F>,
    pub likelihood: Likelihood<'a>,
    pub histogram: Vec<DegreeClass>,
    /// The fixed u.
    pub fixed_tilt: f64,
    /// Whether there is a [`gradient`](Self::gradient). It takes ln η as it is.
    pub has_gradient: bool,
    /// Whether to take a member as η times the one of rate 1, which spares building it.
    pub scales_rate: bool,
    /// How many evaluations failed, and so counted as density 0.
    pub failures: usize,
}

/// A point in the parameters' own coordinates, the log prior of the sampler's point, and a CRM.
pub(super) type Member<C> = (Point, f64, C);

/// What is found at a point, which is `None` where the density is 0 or is not wanted.
type IfAny<T> = Result<Option<T>, crm_core::Error>;

impl<'a, F: Family> Target<'a, F> {
    pub(super) fn new(
        coordinates: Coordinates<'a, F>,
        likelihood: Likelihood<'a>,
        histogram: Vec<DegreeClass>,
        fixed_tilt: f64,
    ) -> Self {
        let target = Self {
            coordinates,
            likelihood,
            histogram,
            fixed_tilt,
            has_gradient: false,
            scales_rate: false,
            failures: 0,
        };
        Self { has_gradient: target.gradient(fixed_tilt).is_some(), ..target }
    }

    /// The log density at a tilt, with its gradient, if the family supplies one that applies.
    pub(super) fn gradient(&self, tilt: f64) -> Option<Gradient<'a>> {
        let family = self.coordinates.family;
        match self.likelihood {
            Likelihood::Graph | Likelihood::PartitionGivenTilt => {
                family.gradient(&self.histogram, tilt)
            }
            Likelihood::Partition => None,
            // With no data and no tilt, the family's function is its prior.
            Likelihood::Exact(exact) => exact.gradient(family.gradient(&[], 0.0)?),
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.coordinates.axes.len() + usize::from(self.samples_tilt())
    }

    /// Whether ln u is the last coordinate.
    fn samples_tilt(&self) -> bool {
        matches!(self.likelihood, Likelihood::Partition)
    }

    /// The axis that holds ln ψ(u).
    pub(super) fn ln_psi_axis(&self) -> Option<usize> {
        self.coordinates.rate_axis().filter(|_| !self.has_gradient)
    }

    /// The axes that hold the logarithm of a gap, each with the floor under the gap.
    fn gaps(&self, point: &Point) -> impl Iterator<Item = (usize, f64)> + use<'_, 'a, F> {
        self.coordinates.floors(point).filter(|_| !self.has_gradient)
    }

    /// What the sampler's coordinates add to the log density of the parameters' own.
    pub(super) fn ln_jacobian(&self, point: &Point, natural: &Point) -> f64 {
        self.gaps(point).map(|(axis, _)| point[axis] - natural[axis]).sum()
    }

    fn ln_prior(&self, point: &Point, natural: &Point) -> f64 {
        self.coordinates.ln_prior(natural) + self.ln_jacobian(point, natural)
    }

    /// The sum of the degrees.
    pub(super) fn ends(&self) -> f64 {
        DegreeClass::total_degree(&self.histogram)
    }

    /// The point's own u, or the fixed tilt.
    pub(super) fn tilt_at(&self, point: &Point) -> f64 {
        if self.samples_tilt() { point[point.len() - 1].exp() } else { self.fixed_tilt }
    }

    /// The state at a point if its log density is above `floor`, with the saddle searched from `hint`.
    pub(super) fn above(&mut self, point: Point, floor: f64, hint: f64) -> Option<State> {
        let state = self.evaluate(point, floor, hint);
        self.failures += usize::from(state.is_err());
        state.ok()?
    }

    /// The same point, whose CRM is given, under the present histogram.
    pub(super) fn reevaluate(&self, state: &State, crm: &Cached<F::Crm>) -> Result<State, Error> {
        let member = (state.natural, self.ln_prior(&state.point, &state.natural), crm);
        self.state_of(member, state.point, f64::NEG_INFINITY, state.tilt)?.ok_or(Error::NoStart)
    }

    /// Moves a partition's u, and leaves the parameters as they are. The state must then be
    /// [evaluated again](Self::reevaluate).
    pub(super) fn set_tilt(&mut self, state: &mut State, tilt: f64) -> Result<(), Error> {
        match (self.likelihood, state.natural.last_mut()) {
            (Likelihood::Partition, Some(ln_tilt)) => {
                *ln_tilt = tilt.ln().clamp(-MAX_LN_TILT, MAX_LN_TILT);
                state.point[self.dimension() - 1] = *ln_tilt;
            }
            _ => self.fixed_tilt = tilt,
        }
        if let Some(axis) = self.ln_psi_axis() {
            let crm = self.coordinates.build(&state.natural)?;
            state.point[axis] = crm.try_psi(self.tilt_at(&state.point))?.ln();
        }
        Ok(())
    }

    /// The point's parameters, with the member of rate 1 if that was needed to find η. `None` where the
    /// prior is 0.
    fn parameters(&self, point: &Point) -> IfAny<Member<Option<Cached<F::Crm>>>> {
        let (mut natural, mut unit) = (*point, None);
        if self.samples_tilt() && point[point.len() - 1].abs() > MAX_LN_TILT {
            return Ok(None);
        }
        for (axis, floor) in self.gaps(point) {
            natural[axis] = ln_add_exp(floor.ln(), point[axis]);
        }
        if let Some(axis) = self.ln_psi_axis() {
            natural[axis] = 0.0;
            if self.coordinates.ln_own_priors(&natural) == f64::NEG_INFINITY {
                return Ok(None);
            }
            let Some(crm) = self.coordinates.member(&natural)? else { return Ok(None) };
            let crm = unit.insert(Cached::new(crm));
            natural[axis] = point[axis] - crm.try_psi(self.tilt_at(point))?.ln();
        }
        let ln_prior = self.ln_prior(point, &natural);
        Ok((ln_prior != f64::NEG_INFINITY).then_some((natural, ln_prior, unit)))
    }

    /// `None` where the prior is 0, or the family has no member.
    pub(super) fn member(&self, point: &Point) -> IfAny<Member<Cached<F::Crm>>> {
        let Some((natural, ln_prior, _)) = self.parameters(point)? else { return Ok(None) };
        let Some(crm) = self.coordinates.member(&natural)? else { return Ok(None) };
        Ok(Some((natural, ln_prior, Cached::new(crm))))
    }

    /// Whether the family has a member at this state, with the ψ that scaling its rate gave.
    pub(super) fn confirms(&self, state: &State) -> bool {
        let Some(axis) = self.ln_psi_axis() else { return true };
        let psi =
            self.coordinates.build(&state.natural).map(|crm| crm.psi(self.tilt_at(&state.point)));
        psi.is_ok_and(|psi| (psi.ln() - state.point[axis]).abs() < 1e-9)
    }

    pub(super) fn evaluate(&self, point: Point, floor: f64, hint: f64) -> IfAny<State> {
        let Some((natural, ln_prior, unit)) = self.parameters(&point)? else { return Ok(None) };
        if let Some((unit, axis)) = unit.zip(self.ln_psi_axis()).filter(|_| self.scales_rate) {
            let crm = unit.rate(natural[axis].exp())?;
            return self.state_of((natural, ln_prior, &crm), point, floor, hint);
        }
        let Some(crm) = self.coordinates.member(&natural)? else { return Ok(None) };
        self.state_of((natural, ln_prior, &Cached::new(crm)), point, floor, hint)
    }

    fn state_of(
        &self,
        (natural, ln_prior, crm): Member<&impl Laplace>,
        point: Point,
        floor: f64,
        hint: f64,
    ) -> IfAny<State> {
        crm_core::Error::require("the log prior", ln_prior, true, "finite, or −∞")?;
        let tilt = self.tilt_at(&point);
        let (ln_likelihood, tilt, curvature) = match self.likelihood {
            Likelihood::Graph => {
                match marginal::integrate(crm, &self.histogram, hint, floor - ln_prior)? {
                    Some(marginal) => (marginal.ln_likelihood, marginal.saddle, marginal.curvature),
                    None => return Ok(None),
                }
            }
            Likelihood::Partition | Likelihood::PartitionGivenTilt => {
                (marginal::ln_poissonised(crm, &self.histogram, tilt)?, tilt, 0.0)
            }
            Likelihood::Exact(exact) => (exact.ln_likelihood(crm)?, tilt, 0.0),
        };
        let ln_density = ln_prior + ln_likelihood;
        Ok((ln_density > floor).then_some(State { point, natural, ln_density, tilt, curvature }))
    }
}
