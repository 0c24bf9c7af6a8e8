//! The estimated parameters as a point with no bounds, and their prior there.

use super::point::{MAX_PARAMETERS, Point};
use crate::{Error, Prior, error::within};
use crm_core::{Domain, Family, Parameter, log_scale::ln_add_exp};
use statrs::distribution::{ContinuousCDF, Gamma, Normal};

/// An estimated parameter: a logit if it lies in an interval, itself if it is any real number, and a
/// logarithm otherwise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Axis {
    pub parameter: Parameter,
    pub prior: Prior,
    /// Its place among all of the family's parameters.
    place: usize,
}

impl Axis {
    pub(crate) fn all(priors: &[(Parameter, Prior)]) -> Vec<Self> {
        let axes = priors.iter().enumerate().map(|(place, &(parameter, prior))| Self {
            parameter,
            prior,
            place,
        });
        axes.filter(|axis| !matches!(axis.prior, Prior::Fixed(_))).collect()
    }

    pub(crate) fn interval(&self) -> Option<[f64; 2]> {
        match self.prior {
            Prior::Uniform { low, high } => Some([low, high]),
            _ => (self.parameter.domain == Domain::Unit).then_some([0.0, 1.0]),
        }
    }

    /// Whether the coordinate is the logarithm of a factor of the intensity.
    pub(crate) fn is_ln_rate(&self) -> bool {
        self.parameter.domain == Domain::Rate && self.interval().is_none()
    }

    pub(crate) fn value(&self, x: f64) -> f64 {
        match (self.interval(), self.parameter.domain) {
            (Some([low, high]), _) => low + (high - low) / (1.0 + (-x).exp()),
            (None, Domain::Real) => x,
            (None, Domain::BelowOne) => -x.exp_m1(),
            _ => x.exp(),
        }
    }

    pub(crate) fn coordinate(&self, value: f64) -> f64 {
        match (self.interval(), self.parameter.domain) {
            (Some([low, high]), _) => ((value - low) / (high - value)).ln(),
            (None, Domain::Real) => value,
            (None, Domain::BelowOne) => (-value).ln_1p(),
            _ => value.ln(),
        }
    }

    /// The coordinates past which the value would round to an end of its range, or overflow in a CRM.
    pub(crate) fn limits(&self) -> [f64; 2] {
        match (self.interval(), self.parameter.domain) {
            (Some(_), _) => [-30.0, 30.0],
            (None, Domain::Real) => [-1e300, 1e300],
            (None, Domain::BelowOne) => [-36.0, 300.0],
            _ => [-300.0, 300.0],
        }
    }

    /// The share of a proper prior that lies past the limits.
    pub(crate) fn share_cut(&self) -> f64 {
        let below = |ln_x: f64| match self.prior {
            Prior::LogNormal { mu, sigma } => Normal::standard().cdf((ln_x - mu) / sigma),
            // The series' first term, where the argument itself is too small for the library.
            Prior::Gamma { shape, rate } if ln_x + rate.ln() < -25.0 => {
                (shape * (ln_x + rate.ln()) - crm_numerics::special::ln_gamma(shape + 1.0)).exp()
            }
            Prior::Gamma { shape, rate } => {
                Gamma::new(shape, rate).map_or(f64::NAN, |law| law.cdf(ln_x.exp()))
            }
            _ => f64::from(ln_x > -1.0),
        };
        let [low, high] = self.limits();
        match self.interval() {
            Some(_) => below(low) / below(0.0),
            None => below(low) + (1.0 - below(high)),
        }
    }

    /// The log prior density of the coordinate, up to a constant.
    pub(crate) fn ln_prior(&self, x: f64) -> f64 {
        let [low, high] = self.limits();
        if !(low..=high).contains(&x) {
            return f64::NEG_INFINITY;
        }
        let (ln_value, ln_jacobian) = match self.interval() {
            Some(_) => (-ln_add_exp(0.0, -x), -ln_add_exp(0.0, x)),
            None => (x, 0.0),
        };
        ln_jacobian
            + match self.prior {
                Prior::LogNormal { mu, sigma } | Prior::Normal { mu, sigma } => {
                    -0.5 * ((ln_value - mu) / sigma).powi(2)
                }
                Prior::Gamma { shape, rate } => shape * ln_value - rate * ln_value.exp(),
                Prior::Uniform { .. } => ln_value,
                Prior::Improper | Prior::Fixed(_) => 0.0,
            }
    }

    /// The derivative of [`ln_prior`](Self::ln_prior) plus a function of the value with this slope.
    fn chain_rule(&self, x: f64, slope: f64) -> f64 {
        const STEP: f64 = 1e-4;
        if self.parameter.domain == Domain::Real && self.prior == Prior::Improper {
            return slope;
        }
        let [ahead, behind] =
            [x + STEP, x - STEP].map(|x| self.ln_prior(x) + slope * self.value(x));
        (ahead - behind) / (2.0 * STEP)
    }

    /// The centre and spread of the coordinates from which a search starts.
    pub(crate) fn search_region(&self) -> (f64, f64) {
        match self.prior {
            _ if self.interval().is_some() => (0.0, 2.5),
            Prior::LogNormal { mu, sigma } | Prior::Normal { mu, sigma } => (mu, sigma.min(4.0)),
            Prior::Gamma { shape, rate } => ((shape.max(1.0) / rate).ln(), 2.0),
            _ if self.parameter.is_coefficient => (0.0, 0.5),
            _ => (0.0, 4.0),
        }
    }
}

/// A family and its priors, seen through the coordinates of the estimated parameters. A point may
/// have more coordinates, which are ignored.
#[derive(Debug)]
pub(crate) struct Coordinates<'a, F> {
    pub family: &'a F,
    pub axes: Vec<Axis>,
    fixed: Point,
    /// The place of each parameter that must be above another, and the place of that other.
    floors: Vec<[usize; 2]>,
}

impl<'a, F: Family> Coordinates<'a, F> {
    pub(crate) fn new(family: &'a F, priors: &[(Parameter, Prior)]) -> Result<Self, Error> {
        let count = within("the number of parameters", priors.len(), 0, MAX_PARAMETERS)?;
        let fixed = |k: usize| if let Prior::Fixed(value) = priors[k].1 { value } else { 0.0 };
        let axes = Axis::all(priors);
        let mut rates = axes.iter().filter(|axis| axis.parameter.domain == Domain::Rate);
        if let Some(second) = rates.nth(1) {
            return Err(Error::Parameter {
                name: second.parameter.name,
                rule: "a family has at most one Domain::Rate, a factor of its whole intensity; give the others Domain::Positive",
            });
        }
        let mut floors = Vec::new();
        for (place, (parameter, _)) in priors.iter().enumerate() {
            let Some(floor) = parameter.floor else { continue };
            let is_floor = |other: &Parameter| {
                other.name == floor && other.floor.is_none() && other.domain != Domain::Rate
            };
            let other = priors.iter().position(|(other, _)| is_floor(other));
            floors.push([place, other.ok_or(Error::Parameter {
                name: parameter.name,
                rule: "`above` must name a parameter of the family that is neither a Domain::Rate nor above another",
            })?]);
        }
        Ok(Self { family, axes, fixed: Point::from_fn(count, fixed), floors })
    }

    /// The axes that are the logarithm of a parameter with a floor, each with its floor at a point.
    pub(crate) fn floors(
        &self,
        point: &[f64],
    ) -> impl Iterator<Item = (usize, f64)> + use<'_, 'a, F> {
        let values = (!self.floors.is_empty()).then(|| self.all_values(point));
        self.floors.iter().filter_map(move |&[place, floor]| {
            let is_its_logarithm = |axis: &Axis| {
                axis.place == place
                    && axis.parameter.domain == Domain::Positive
                    && axis.interval().is_none()
            };
            Some((self.axes.iter().position(is_its_logarithm)?, values.as_ref()?[floor].max(0.0)))
        })
    }

    /// The axis that is the logarithm of the rate, if any.
    pub(crate) fn rate_axis(&self) -> Option<usize> {
        self.axes.iter().position(Axis::is_ln_rate)
    }

    /// The sum of each parameter's own log prior.
    pub(crate) fn ln_own_priors(&self, point: &[f64]) -> f64 {
        self.axes.iter().zip(point).map(|(axis, &x)| axis.ln_prior(x)).sum()
    }

    /// The log prior, with the family's joint one. It is NaN only if that is.
    pub(crate) fn ln_prior(&self, point: &[f64]) -> f64 {
        let own = self.ln_own_priors(point);
        if own == f64::NEG_INFINITY {
            return own;
        }
        let values = self.all_values(point);
        let is_allowed = self.floors.iter().all(|&[place, floor]| values[place] > values[floor]);
        if is_allowed { own + self.family.ln_prior(&values) } else { f64::NEG_INFINITY }
    }

    /// The gradient of the own priors plus a function whose gradient in all the values is `slopes`.
    pub(crate) fn chain_rule(&self, point: &[f64], slopes: &[f64]) -> Point {
        let axes = &self.axes;
        Point::from_fn(axes.len(), |k| axes[k].chain_rule(point[k], slopes[axes[k].place]))
    }

    /// The values of the estimated parameters.
    pub(crate) fn values(&self, point: &[f64]) -> Vec<f64> {
        self.axes.iter().zip(point).map(|(axis, &x)| axis.value(x)).collect()
    }

    /// The values of all the family's parameters.
    pub(crate) fn all_values(&self, point: &[f64]) -> Point {
        let mut values = self.fixed;
        for (axis, &x) in self.axes.iter().zip(point) {
            values[axis.place] = axis.value(x);
        }
        values
    }

    pub(crate) fn build(&self, point: &[f64]) -> Result<F::Crm, crm_core::Error> {
        self.family.build(&self.all_values(point))
    }

    /// The CRM at a point; `None` if the family has no member there.
    pub(crate) fn member(&self, point: &[f64]) -> Result<Option<F::Crm>, crm_core::Error> {
        match self.build(point) {
            Err(crm_core::Error::Domain { .. }) => Ok(None),
            crm => crm.map(Some),
        }
    }
}
