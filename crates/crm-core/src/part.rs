//! A combination of CRMs, taken apart for numerical work.
//!
//! Every combination is a sum of simple CRMs, each rated, scaled and tilted. Each is integrated
//! alone and in its own unit of weight, so none can hide behind another.

use crate::{
    Error, Landmarks,
    chart::{Chart, Formula, Search},
    log_scale::ln_add_exp,
};

/// What numerical work needs of a simple intensity.
pub trait Leaf {
    /// ln ρ at each ln w.
    fn evaluate(&self, ln_ws: &[f64], out: &mut [f64]);

    /// Its landmarks, within its largest weight.
    fn declared(&self) -> Result<Landmarks, Error>;
}

/// The intensity rate · e^{−tilt·w} ρ(w/scale)/scale, for a simple ρ.
pub struct Part<'a> {
    pub(crate) leaf: &'a dyn Leaf,
    pub(crate) chart: Option<Chart<'a>>,
    pub(crate) search: Search,
    pub(crate) ln_rate: f64,
    pub(crate) ln_scale: f64,
    pub(crate) ln_tilt: f64,
}

impl std::fmt::Debug for Part<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Part").field("search", &self.search).finish_non_exhaustive()
    }
}

impl<'a> Part<'a> {
    /// An intensity of which only the landmarks are known.
    pub fn unknown(leaf: &'a dyn Leaf) -> Self {
        let (ln_rate, ln_scale, ln_tilt) = (0.0, 0.0, f64::NEG_INFINITY);
        Self { leaf, chart: None, search: Search::Everywhere, ln_rate, ln_scale, ln_tilt }
    }

    /// One that needs no search: it cannot overflow, and has no bump that it does not declare.
    /// `end_power` is p if it is a multiple of (max_weight − w)^{p−1} at its upper end.
    pub fn smooth(leaf: &'a dyn Leaf, end_power: Option<f64>) -> Self {
        Self { search: Search::Smooth { centre: 0.0, end_power }, ..Self::unknown(leaf) }
    }

    /// One that has been charted already.
    pub fn charted(leaf: &'a dyn Leaf, chart: Chart<'a>) -> Self {
        Self { chart: Some(chart), ..Self::unknown(leaf) }
    }

    pub(crate) fn rate(self, eta: f64) -> Self {
        Self { ln_rate: self.ln_rate + eta.ln(), ..self }
    }

    pub(crate) fn scale_by_ln(self, ln_c: f64) -> Self {
        Self { ln_scale: self.ln_scale + ln_c, ln_tilt: self.ln_tilt - ln_c, ..self }
    }

    pub(crate) fn tilt(self, theta: f64) -> Self {
        Self { ln_tilt: ln_add_exp(self.ln_tilt, theta.ln()), ..self }
    }

    /// Whether it is the simple intensity itself.
    pub(crate) fn is_plain(&self) -> bool {
        self.ln_rate == 0.0 && self.ln_scale == 0.0 && self.ln_tilt == f64::NEG_INFINITY
    }

    /// Charts the simple intensity; if it is smooth, only in outline unless `in_full`.
    pub(crate) fn survey(&self, in_full: bool) -> Result<Chart<'static>, Error> {
        let (evaluate, landmarks) =
            (|xs: &[f64], out: &mut [f64]| self.leaf.evaluate(xs, out), self.leaf.declared()?);
        match self.search {
            Search::Smooth { end_power, .. } if !in_full => {
                Chart::sketch(Formula(&evaluate), &landmarks, end_power)
            }
            search => Chart::survey(Formula(&evaluate), &landmarks, search),
        }
    }
}
