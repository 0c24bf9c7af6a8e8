use crm_numerics::quadrature::{GAUSS_NODES, gauss_legendre};

/// Past this many e-foldings from its peak, an integrand over s is below rounding.
const DEPTH: f64 = 44.0;

/// The part of (τ, α) that matters to a slowly changing function times e^{λs}.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Window {
    /// The end of (τ, α) at which e^{λs} is largest.
    pub anchor: f64,
    /// The window's extent from the anchor, negative if the anchor is α.
    pub extent: f64,
}

impl Window {
    /// The window that serves every λ between the two `slopes`.
    pub(crate) fn new([tau, alpha]: [f64; 2], slopes: [f64; 2]) -> Self {
        let gentlest = 0_f64.max(slopes[0]).min(slopes[1]);
        let width = (alpha - tau).min(DEPTH / gentlest.abs());
        if slopes[0] + slopes[1] > 0.0 {
            Self { anchor: alpha, extent: -width }
        } else {
            Self { anchor: tau, extent: width }
        }
    }

    /// The index at this share of the way from the anchor.
    #[inline]
    pub(crate) fn at(&self, share: f64) -> Index {
        let offset = share * self.extent;
        Index { s: self.anchor + offset, complement: (1.0 - self.anchor) - offset, offset }
    }
}

/// A value of the index s, with 1 − s and s − anchor each to full relative accuracy.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Index {
    pub s: f64,
    pub complement: f64,
    pub offset: f64,
}

/// A Gauss–Legendre rule for the mean over s uniform on (τ, α):
/// mean f(s) e^{λs} = e^{λ·anchor} Σ weight · f(s) e^{λ·offset}.
#[derive(Debug, Clone)]
pub(crate) struct IndexRule {
    pub anchor: f64,
    pub nodes: [(Index, f64); GAUSS_NODES],
}

impl IndexRule {
    /// The rule that is right to rounding for λ between the two `slopes`, at most 35 apart.
    pub(crate) fn new(interval: [f64; 2], slopes: [f64; 2]) -> Self {
        let window = Window::new(interval, slopes);
        let share = window.extent.abs() / (interval[1] - interval[0]);
        let nodes = gauss_legendre().map(|(node, weight)| (window.at(node), share * weight));
        Self { anchor: window.anchor, nodes }
    }

    /// ln mean f(s) e^{λs}.
    pub(crate) fn ln_mean(&self, slope: f64, f: impl Fn(Index) -> f64) -> f64 {
        let term =
            |&(index, weight): &(Index, f64)| weight * f(index) * (slope * index.offset).exp();
        slope * self.anchor + self.nodes.iter().map(term).sum::<f64>().ln()
    }
}
