use super::degrees::Degrees;
use crate::diagnostics::{quantile, sorted};

/// The degree distributions of posterior predictive graphs, from [`Predictor::run`](crate::Predictor::run).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The graphs that were within the limit.
    pub graphs: Vec<Degrees>,
    /// How many were past it. Report this number with any band.
    pub over_limit: usize,
    /// The limit on multigraph edges.
    pub limit: u64,
}

/// A statistic of an observed graph beside its central 95% predictive interval.
///
/// With fewer than 39 predictive graphs the interval is their range, and covers less than 95%.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The observed value.
    pub observed: f64,
    /// The 2.5% quantile.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% quantile.
    pub upper: f64,
}

/// The 2.5%, 50% and 97.5% points for a new value, given at least two.
pub(super) fn interval(predicted: impl Iterator<Item = f64>) -> [f64; 3] {
    let predicted = sorted(predicted);
    // A new value falls below order statistic k of n with probability k/(n + 1).
    let n = predicted.len() as f64;
    [0.025, 0.5, 0.975]
        .map(|p| quantile(&predicted, ((p * (n + 1.0) - 1.0) / (n - 1.0)).clamp(0.0, 1.0)))
}

/// An observed value beside the interval of at least two predicted ones.
pub fn band(observed: f64, predicted: &[f64]) -> Band {
    Band::new(observed, predicted.iter().copied())
}

impl Band {
    fn new(observed: f64, predicted: impl Iterator<Item = f64>) -> Self {
        let [lower, median, upper] = interval(predicted);
        Self { observed, lower, median, upper }
    }

    /// Whether the observed value is in the interval.
    pub fn covers(&self) -> bool {
        (self.lower..=self.upper).contains(&self.observed)
    }
}

/// The share of the nodes per unit of degree, over a range of degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DegreeBand {
    /// The first degree of the range.
    pub first: usize,
    /// The last degree of the range.
    pub last: usize,
    /// The share of the nodes in the range, divided by its number of degrees.
    pub band: Band,
}

/// An observed graph against a [`Prediction`]. All bands are over the graphs within the size limit.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// The number of nodes.
    pub nodes: Band,
    /// The number of edges.
    pub edges: Band,
    /// The share of the nodes that have degree one.
    pub degree_one: Band,
    /// The largest degree.
    pub max_degree: Band,
    /// The reweighted Kolmogorov–Smirnov distance, max |S(d) − P(d)|/√(P(d) (1 − P(d))) over degrees d.
    ///
    /// S is the observed distribution function and P the mean predicted one; P (1 − P) is taken as
    /// at least 1/nodes. The band is of each predicted graph's distance from the mean of the
    /// others, so only a distance above it speaks against the model.
    pub ks: Band,
    /// The degree distribution, in ranges that each grow by half.
    pub degrees: Vec<DegreeBand>,
}

impl Check {
    /// The names of the statistics that the model does not reproduce, of `"nodes"`, `"edges"`,
    /// `"degree_one"`, `"max_degree"` and `"ks"`. Each is a test at about the 5% level, or 2.5% for the last.
    pub fn misfits(&self) -> Vec<&'static str> {
        let tests = [
            ("nodes", self.nodes.covers()),
            ("edges", self.edges.covers()),
            ("degree_one", self.degree_one.covers()),
            ("max_degree", self.max_degree.covers()),
            ("ks", self.ks.observed <= self.ks.upper),
        ];
        tests.into_iter().filter(|(_, passes)| !passes).map(|(name, _)| name).collect()
    }
}

/// The first and last degrees of ranges that each grow by half, as far as `largest`.
pub(super) fn ranges(largest: usize) -> impl Iterator<Item = [usize; 2]> {
    let next = |first: usize| first.saturating_add((first / 2).max(1));
    std::iter::successors(Some(1), move |&first| Some(next(first)))
        .take_while(move |&first| first <= largest && first < usize::MAX)
        .map(move |first| [first, next(first) - 1])
}

impl Prediction {
    /// Compares a graph, or its [`Degrees`], with the prediction; `None` if fewer than two predictive
    /// graphs were within the limit.
    pub fn check(&self, observed: impl Into<Degrees>) -> Option<Check> {
        let observed = observed.into();
        if self.graphs.len() < 2 {
            return None;
        }
        let band = |statistic: &dyn Fn(&Degrees) -> f64| {
            Band::new(statistic(&observed), self.graphs.iter().map(statistic))
        };
        let largest = self.graphs.iter().chain([&observed]).map(Degrees::max_degree).max()?;
        let range = |[first, last]: [usize; 2]| DegreeBand {
            first,
            last,
            band: band(&|graph| graph.share(first, last) / (last - first + 1) as f64),
        };
        Some(Check {
            nodes: band(&|graph| graph.nodes() as f64),
            edges: band(&|graph| graph.edges() as f64),
            degree_one: band(&|graph| graph.share(1, 1)),
            max_degree: band(&|graph| graph.max_degree() as f64),
            ks: self.ks(&observed),
            degrees: ranges(largest).map(range).collect(),
        })
    }

    fn ks(&self, observed: &Degrees) -> Band {
        let every = self
            .graphs
            .iter()
            .chain([observed])
            .flat_map(|graph| graph.counts().iter().map(|&(degree, _)| degree));
        let degrees: Vec<_> =
            every.collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        let mut sums = vec![0.0; degrees.len()];
        for graph in &self.graphs {
            sums.iter_mut().zip(graph.cumulative(&degrees)).for_each(|(sum, share)| *sum += share);
        }
        let least_variance = (observed.nodes().max(1) as f64).recip();
        let distance = |graph: &Degrees, own_part: f64| {
            let gap = |(share, sum): (f64, &f64)| {
                let predicted = (sum - own_part * share) / (self.graphs.len() as f64 - own_part);
                (share - predicted).abs()
                    / (predicted * (1.0 - predicted)).max(least_variance).sqrt()
            };
            graph.cumulative(&degrees).into_iter().zip(&sums).map(gap).fold(0.0, f64::max)
        };
        Band::new(distance(observed, 0.0), self.graphs.iter().map(|graph| distance(graph, 1.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_of_39_graphs_is_the_95_percent_band() {
        let band = Band::new(0.0, (1..=39).map(f64::from));
        approx::assert_abs_diff_eq!(
            &[band.lower, band.median, band.upper][..],
            &[1.0, 20.0, 39.0][..],
            epsilon = 1e-12
        );
    }

    #[test]
    fn a_small_check_matches_arithmetic() {
        let graphs = [[(1, 8), (2, 2)], [(1, 6), (4, 4)]].map(Degrees::from_counts).to_vec();
        let check = Prediction { graphs, over_limit: 0, limit: 99 }
            .check(Degrees::from_counts([(1, 50), (3, 50)]))
            .unwrap();
        // The predicted distribution function is 0.7, 0.8, 0.8, 1, and the observed one 0.5, 0.5, 1, 1.
        approx::assert_relative_eq!(check.ks.observed, 0.3 / 0.4, max_relative = 1e-12);
        assert_eq!(
            (check.edges.observed, check.edges.median, check.nodes.upper),
            (100.0, 8.5, 10.0)
        );
        assert_eq!(
            check.degrees.iter().map(|range| (range.last, range.band.observed)).collect::<Vec<_>>(),
            [(1, 0.5), (2, 0.0), (3, 0.5), (5, 0.0)]
        );
        assert_eq!(check.misfits(), ["nodes", "edges", "degree_one"]);
    }
}
