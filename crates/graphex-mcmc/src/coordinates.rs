//! The estimated parameters as a point with no bounds, and their prior there.

use crate::{Error, Model, Prior, error::within};
use crm_core::{Domain, Family, Parameter, internal::ln_add_exp};

/// The most parameters that a family may have, so that points live on the stack.
pub(crate) const MAX_PARAMETERS: usize = 12;

/// One coordinate per estimated parameter, then zeros.
pub(crate) type Point = [f64; MAX_PARAMETERS];

/// An estimated parameter: a logit if it lies in an interval, and a logarithm otherwise.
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
        match self.interval() {
            Some([low, high]) => low + (high - low) / (1.0 + (-x).exp()),
            None if self.parameter.domain == Domain::BelowOne => -x.exp_m1(),
            None => x.exp(),
        }
    }

    pub(crate) fn coordinate(&self, value: f64) -> f64 {
        match self.interval() {
            Some([low, high]) => ((value - low) / (high - value)).ln(),
            None if self.parameter.domain == Domain::BelowOne => (-value).ln_1p(),
            None => value.ln(),
        }
    }

    /// The log prior density of the coordinate, up to a constant.
    pub(crate) fn ln_prior(&self, x: f64) -> f64 {
        let (ln_value, ln_jacobian, limit) = match self.interval() {
            Some(_) => (-ln_add_exp(0.0, -x), -ln_add_exp(0.0, x), 30.0),
            None => (x, 0.0, 300.0),
        };
        if x.is_nan() || x.abs() > limit {
            return f64::NEG_INFINITY;
        }
        ln_jacobian
            + match self.prior {
                Prior::LogNormal { mu, sigma } => -0.5 * ((ln_value - mu) / sigma).powi(2),
                Prior::Gamma { shape, rate } => shape * ln_value - rate * ln_value.exp(),
                Prior::Uniform { .. } => ln_value,
                Prior::Improper | Prior::Fixed(_) => 0.0,
            }
    }

    /// The centre and spread of the coordinates from which a search starts.
    pub(crate) fn search_region(&self) -> (f64, f64) {
        match self.prior {
            _ if self.interval().is_some() => (0.0, 2.5),
            Prior::LogNormal { mu, sigma } => (mu, sigma.min(4.0)),
            Prior::Gamma { shape, rate } => ((shape.max(1.0) / rate).ln(), 2.0),
            _ => (0.0, 4.0),
        }
    }
}

/// A model seen through the coordinates of its estimated parameters.
#[derive(Debug)]
pub(crate) struct Coordinates<'a, F> {
    family: &'a F,
    pub axes: Vec<Axis>,
    fixed: Point,
    count: usize,
}

impl<'a, F: Family> Coordinates<'a, F> {
    pub(crate) fn new(model: &'a Model<F>) -> Result<Self, Error> {
        let count = within("the number of parameters", model.priors.len(), 0, MAX_PARAMETERS)?;
        let mut fixed = Point::default();
        for (slot, (_, prior)) in fixed.iter_mut().zip(model.priors()) {
            if let Prior::Fixed(value) = prior {
                *slot = value;
            }
        }
        Ok(Self { family: &model.family, axes: Axis::all(&model.priors), fixed, count })
    }

    /// The axis that is the logarithm of the rate, if any.
    pub(crate) fn rate_axis(&self) -> Option<usize> {
        self.axes.iter().position(Axis::is_ln_rate)
    }

    pub(crate) fn ln_prior(&self, point: &Point) -> f64 {
        self.axes.iter().zip(point).map(|(axis, &x)| axis.ln_prior(x)).sum()
    }

    pub(crate) fn values(&self, point: &Point) -> Vec<f64> {
        self.axes.iter().zip(point).map(|(axis, &x)| axis.value(x)).collect()
    }

    pub(crate) fn build(&self, point: &Point) -> Result<F::Crm, crm_core::Error> {
        let mut values = self.fixed;
        for (axis, &x) in self.axes.iter().zip(point) {
            values[axis.place] = axis.value(x);
        }
        self.family.build(&values[..self.count])
    }

    /// The CRM at a point; `None` if the family has no member there.
    pub(crate) fn member(&self, point: &Point) -> Result<Option<F::Crm>, crm_core::Error> {
        match self.build(point) {
            Err(crm_core::Error::Domain { .. }) => Ok(None),
            crm => crm.map(Some),
        }
    }
}
