//! How many sweeps make a draw, as warm-up learns it.

const MAX_THIN: usize = 64;
/// The most nodes and edges that automatic thinning may visit for one draw: if a reported quantity
/// is slow, and if only the weights or coefficients are.
const WORK_PER_DRAW: [usize; 2] = [20_000_000, 1_000_000];

#[derive(Debug)]
pub(crate) struct Thinning {
    /// Sweeps per draw.
    pub thin: usize,
    /// `None` if the user has set `thin`.
    max_thin: Option<[usize; 2]>,
    /// Each series, and whether it is reported.
    series: Vec<(Autocorrelation, bool)>,
}

/// A running lag-one autocorrelation.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Autocorrelation {
    count: f64,
    mean: f64,
    squares: f64,
    last: f64,
    jumps: f64,
}

impl Autocorrelation {
    pub(crate) fn add(&mut self, value: f64) {
        if self.count > 0.0 {
            self.jumps += (value - self.last).powi(2);
        }
        (self.count, self.last) = (self.count + 1.0, value);
        let step = value - self.mean;
        self.mean += step / self.count;
        self.squares += step * (value - self.mean);
    }

    pub(crate) fn correlation(&self) -> f64 {
        if self.squares > 0.0 { 1.0 - 0.5 * self.jumps / self.squares } else { 0.0 }
    }
}

impl Thinning {
    pub(crate) fn new(thin: Option<usize>, nodes_and_edges: usize) -> Self {
        let max_thin = thin
            .is_none()
            .then(|| WORK_PER_DRAW.map(|work| (work / nodes_and_edges).clamp(1, MAX_THIN)));
        Self { thin: thin.unwrap_or(1), max_thin, series: Vec::new() }
    }

    /// Adds a sweep's values, each with whether it is reported.
    pub(crate) fn add(&mut self, values: impl Iterator<Item = (f64, bool)>) {
        for (k, (value, is_reported)) in values.enumerate() {
            if k == self.series.len() {
                self.series.push((Autocorrelation::default(), is_reported));
            }
            self.series[k].0.add(value);
        }
    }

    /// Refits the thinning to the sweeps since the last call.
    ///
    /// A weight needs fewer effective draws than a reported quantity does. But a slow weight drags
    /// on those in a way that their own lag-one correlations hide, so once anything is slow, draws
    /// are spaced until the slowest series is correlated by about 0.3.
    pub(crate) fn refit(&mut self) {
        let series = std::mem::take(&mut self.series);
        let [reported, any] = [true, false].map(|only_reported| {
            let chosen = series.iter().filter(|(_, is_reported)| *is_reported || !only_reported);
            chosen.map(|(series, _)| series.correlation()).fold(0.0, f64::max).min(0.999)
        });
        let is_long = series.first().is_some_and(|(series, _)| series.count >= 20.0);
        let Some(limits) = self.max_thin.filter(|_| is_long) else { return };
        let most = match (reported, any) {
            (0.45.., _) => limits[0],
            (_, 0.75..) => limits[1],
            _ => 1,
        };
        self.thin = ((-1.2 / any.ln()).round() as usize).clamp(1, most);
    }
}
