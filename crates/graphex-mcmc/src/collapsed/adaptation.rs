//! What warm-up learns: the shape of the posterior, and how many sweeps make a draw.

use super::ellipse::{Ellipse, Factor, Matrix, dot};
use crate::{
    coordinates::{MAX_PARAMETERS, Point},
    kernel::Weights,
};

const MAX_THIN: usize = 64;
/// The most nodes and edges that automatic thinning may visit for one draw: if the parameters or
/// w_* are slow, and if only the weights are.
const WORK_PER_DRAW: [usize; 2] = [20_000_000, 1_000_000];
/// How many points the previous ellipse counts for.
const MEMORY: f64 = 15.0;

#[derive(Debug)]
pub(super) struct Adaptation {
    /// Sweeps per draw.
    pub thin: usize,
    /// `None` if the user has set `thin`.
    max_thin: Option<[usize; 2]>,
    window: Window,
}

#[derive(Debug, Default)]
struct Window {
    points: f64,
    mean: Point,
    scatter: Matrix,
    /// The parameters, then w_*, Σw and the largest hub's ln w.
    series: [Series; MAX_PARAMETERS + 3],
}

/// A running lag-one autocorrelation.
#[derive(Debug, Default, Clone, Copy)]
struct Series {
    count: f64,
    mean: f64,
    squares: f64,
    last: f64,
    jumps: f64,
}

impl Series {
    fn add(&mut self, value: f64) {
        if self.count > 0.0 {
            self.jumps += (value - self.last).powi(2);
        }
        (self.count, self.last) = (self.count + 1.0, value);
        let step = value - self.mean;
        self.mean += step / self.count;
        self.squares += step * (value - self.mean);
    }

    fn correlation(&self) -> f64 {
        if self.squares > 0.0 { 1.0 - 0.5 * self.jumps / self.squares } else { 0.0 }
    }
}

impl Adaptation {
    pub(super) fn new(thin: Option<usize>, nodes_and_edges: usize) -> Self {
        let max_thin = thin
            .is_none()
            .then(|| WORK_PER_DRAW.map(|work| (work / nodes_and_edges).clamp(1, MAX_THIN)));
        Self { thin: thin.unwrap_or(1), max_thin, window: Window::default() }
    }

    pub(super) fn add_point(&mut self, point: &Point) {
        let Window { points, mean, scatter, .. } = &mut self.window;
        *points += 1.0;
        let step: Point = std::array::from_fn(|i| point[i] - mean[i]);
        for (i, row) in scatter.iter_mut().enumerate() {
            mean[i] += step[i] / *points;
            row.iter_mut()
                .zip(step)
                .for_each(|(entry, other)| *entry += step[i] * other * (1.0 - points.recip()));
        }
    }

    pub(super) fn add_sweep(&mut self, point: &Point, weights: &Weights) {
        let values = point.iter().chain([&weights.w_star, &weights.sum]).chain(weights.ln.last());
        self.window.series.iter_mut().zip(values).for_each(|(series, &value)| series.add(value));
    }

    /// Refits the ellipse and the thinning to the sweeps since the last call.
    pub(super) fn close_window(&mut self, ellipse: &mut Ellipse) {
        let Window { points, mean, scatter, series } = std::mem::take(&mut self.window);
        let rows = &ellipse.factor.rows;
        let covariance = |i: usize, j: usize| {
            (scatter[i][j] + MEMORY * dot(&rows[i], &rows[j])) / (points + MEMORY)
        };
        if let Some(factor) = Factor::new(ellipse.factor.dimension, covariance) {
            *ellipse = Ellipse { centre: mean, factor };
        }
        // A weight needs fewer effective draws than the parameters and w_* do. But a slow weight
        // drags on those in a way that their own lag-one correlations hide, so once anything is slow,
        // draws are spaced until the slowest series is correlated by about 0.3.
        let slowest = |series: &[Series]| {
            series.iter().map(Series::correlation).fold(0.0, f64::max).min(0.999)
        };
        let Some(limits) = self.max_thin.filter(|_| series[0].count >= 20.0) else { return };
        let most = match (slowest(&series[..=MAX_PARAMETERS]), slowest(&series)) {
            (0.45.., _) => limits[0],
            (_, 0.75..) => limits[1],
            _ => 1,
        };
        self.thin = ((-1.2 / slowest(&series).ln()).round() as usize).clamp(1, most);
    }
}
