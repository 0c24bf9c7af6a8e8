use crate::{Error, validate::positive};

/// What you know of an intensity's shape: its support, its breakpoints and its modes, as weights.
///
/// The [numerical defaults](crate::numeric) search for all three, at a stated
/// [resolution](crate::numeric#resolution). Anything narrower must be declared, with
/// [`from_ln_intensity_with`](crate::from_ln_intensity_with) or
/// [`Intensity::landmarks`](crate::Intensity::landmarks). A weight that is not valid is an
/// [`Error::Domain`] when the landmarks are used.
///
/// ```
/// use crm_core::{Landmarks, from_ln_intensity_with, log_scale::ln_add_exp, prelude::*};
///
/// // A gamma process, plus one jump on average that is uniform between 100 and 100.5.
/// let ln_rho = |ln_w: f64| {
///     let gamma = -ln_w - ln_w.exp();
///     if (100.0..100.5).contains(&ln_w.exp()) { ln_add_exp(gamma, 2_f64.ln()) } else { gamma }
/// };
/// let crm = from_ln_intensity_with(ln_rho, Landmarks::new().breakpoints([100.0, 100.5]))?;
/// assert!((crm.mean() - 101.25).abs() < 1e-8);
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Landmarks {
    pub(crate) support: [f64; 2],
    /// Breakpoints and modes are treated alike: the intensity is looked at on both sides of each.
    pub(crate) ln_points: Vec<f64>,
    fault: Option<Error>,
}

impl Default for Landmarks {
    fn default() -> Self {
        Self::new()
    }
}

impl Landmarks {
    /// Nothing declared.
    pub const fn new() -> Self {
        Self { support: [0.0, f64::INFINITY], ln_points: Vec::new(), fault: None }
    }

    /// ρ is 0 outside these weights, with 0 ≤ `min_weight` < `max_weight` ≤ ∞. It may be unbounded
    /// at `max_weight`.
    pub fn support(mut self, min_weight: f64, max_weight: f64) -> Self {
        if max_weight != f64::INFINITY {
            self.note(positive("max_weight", max_weight));
        }
        let valid = (0.0..max_weight).contains(&min_weight);
        self.note(Error::require("min_weight", min_weight, valid, "in [0, max_weight)"));
        Self { support: [min_weight, max_weight], ..self }
    }

    /// ρ has a jump or a corner at each of these weights.
    pub fn breakpoints(self, weights: impl IntoIterator<Item = f64>) -> Self {
        self.with_points("a breakpoint", weights)
    }

    /// ρ has a bump at each of these weights. Any weight within a bump will do.
    pub fn modes(self, weights: impl IntoIterator<Item = f64>) -> Self {
        self.with_points("a mode", weights)
    }

    /// The landmarks of the sum of two intensities.
    pub fn union(mut self, other: Self) -> Self {
        let ends = self.support.into_iter().chain(other.support).map(f64::ln);
        self.ln_points.extend(ends.filter(|end| end.is_finite()).chain(other.ln_points));
        let support =
            [self.support[0].min(other.support[0]), self.support[1].max(other.support[1])];
        Self { support, fault: self.fault.or(other.fault), ..self }
    }

    /// The landmarks once every weight is multiplied by `c` > 0.
    pub fn scale(mut self, c: f64) -> Self {
        self.note(positive("scale", c));
        self.ln_points.iter_mut().for_each(|point| *point += c.ln());
        Self { support: self.support.map(|end| c * end), ..self }
    }

    fn with_points(mut self, name: &'static str, weights: impl IntoIterator<Item = f64>) -> Self {
        for weight in weights {
            self.note(positive(name, weight));
            self.ln_points.push(weight.ln());
        }
        self
    }

    fn note(&mut self, checked: Result<f64, Error>) {
        self.fault = self.fault.take().or(checked.err());
    }

    /// The landmarks within a further upper end.
    pub(crate) fn below(self, max_weight: f64) -> Self {
        let [low, high] = self.support;
        if max_weight >= high { self } else { self.support(low, max_weight) }
    }

    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        self.fault.take().map_or(Ok(self), Err)
    }
}
