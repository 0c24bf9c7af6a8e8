use super::{
    check::{Prediction, ranges},
    degrees::Degrees,
};
use crate::diagnostics::{mean, variance};

/// The most graphs of a prediction that are used, as the cost is their number squared.
const MAX_GRAPHS: usize = 1000;

/// How well a model predicted a held-out degree distribution, beside its rivals.
///
/// # Formula
/// For each range of degrees in a [`Check`](crate::Check), take 100 √(share of the nodes); the root
/// makes the ranges about equally noisy. The score is the sum over the ranges of the continuous
/// ranked probability score, E|X − y| − ½ E|X − X′|, for predicted X and X′ and the observed y. It is
/// proper: on average no prediction beats the true law, so a band gains nothing by being wide or
/// narrow. Both means are unbiased at any number of graphs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The score. Lower is better.
    pub value: f64,
    /// How far it is above the best of the rivals' and its own.
    pub behind: f64,
    /// The standard error of `behind`; 0 for the best.
    ///
    /// It combines the Monte Carlo error of both scores with how much their difference varies from
    /// one held-out graph to another, under whichever of the two models makes that larger.
    pub error: f64,
}

/// A prediction's graphs as points, with each one's mean distance from the others.
struct Ensemble {
    points: Vec<Vec<f64>>,
    spreads: Vec<f64>,
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
}

impl Ensemble {
    fn new(points: Vec<Vec<f64>>) -> Self {
        let others = (points.len() - 1) as f64;
        let spread = |a: &Vec<f64>| points.iter().map(|b| distance(a, b)).sum::<f64>() / others;
        Self { spreads: points.iter().map(spread).collect(), points }
    }

    /// The score at y, and its Monte Carlo variance.
    fn score(&self, y: &[f64]) -> (f64, f64) {
        let influence = |(x, spread): (&Vec<f64>, &f64)| distance(x, y) - spread;
        let influences: Vec<_> = self.points.iter().zip(&self.spreads).map(influence).collect();
        (
            mean(&influences) + 0.5 * mean(&self.spreads),
            variance(&influences) / influences.len() as f64,
        )
    }

    /// The variance of the two scores' difference, with each of this ensemble's points as the observed one.
    fn variance_against(&self, rival: &Self) -> f64 {
        let gap = |(y, spread): (&Vec<f64>, &f64)| spread - rival.score(y).0;
        variance(&self.points.iter().zip(&self.spreads).map(gap).collect::<Vec<_>>())
    }
}

impl Score {
    /// Scores rival predictions of the same data. Each rival has one prediction for each observed
    /// distribution: one for a graph, and two for the sides of a two-mode network.
    ///
    /// An entry is `None` if its rival has another number of predictions, or under two graphs within
    /// the size limit. Graphs past that limit are left out, which flatters a model that has many.
    pub fn rank(rivals: &[&[Prediction]], observed: &[Degrees]) -> Vec<Option<Self>> {
        let every = rivals.iter().flat_map(|rival| rival.iter()).flat_map(|side| &side.graphs);
        let largest = every.chain(observed).map(Degrees::max_degree).max().unwrap_or(0);
        let roots = |degrees: &Degrees| -> Vec<f64> {
            ranges(largest).map(|[first, last]| 100.0 * degrees.share(first, last).sqrt()).collect()
        };
        let ensemble = |rival: &&[Prediction]| {
            let count = rival.iter().map(|side| side.graphs.len()).min()?;
            let point = |k: usize| rival.iter().flat_map(|side| roots(&side.graphs[k])).collect();
            (count >= 2 && rival.len() == observed.len()).then(|| {
                Ensemble::new((0..count).step_by(count.div_ceil(MAX_GRAPHS)).map(point).collect())
            })
        };
        let y: Vec<_> = observed.iter().flat_map(roots).collect();
        let scored: Vec<_> =
            rivals.iter().map(|rival| ensemble(rival).map(|c| (c.score(&y), c))).collect();
        let best = scored.iter().flatten().min_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let judge = |entry: &Option<((f64, f64), Ensemble)>| {
            let (((value, noise), own), ((least, best_noise), best)) = (entry.as_ref()?, best?);
            let error = if std::ptr::eq(own, best) {
                0.0
            } else {
                (own.variance_against(best).max(best.variance_against(own)) + noise + best_noise)
                    .sqrt()
            };
            Some(Self { value: *value, behind: value - least, error })
        };
        scored.iter().map(judge).collect()
    }

    /// Whether it is over two standard errors behind the best. The error itself is rough with under
    /// about 40 graphs.
    pub fn is_clearly_behind(&self) -> bool {
        self.behind > 2.0 * self.error
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::{mean_and_error, rng};
    use rand::RngExt;

    /// Graphs of 10,000 nodes, of which 5,000 give or take `spread` have degree 1 and the rest degree 2.
    fn graphs(count: usize, spread: usize, rng: &mut impl RngExt) -> [Prediction; 1] {
        let graph = |_| {
            let leaves = rng.random_range(5000 - spread..=5000 + spread);
            Degrees::from_counts([(1, leaves), (2, 10_000 - leaves)])
        };
        [Prediction { graphs: (0..count).map(graph).collect(), over_limit: 0, limit: 0 }]
    }

    #[test]
    fn a_small_score_matches_arithmetic() {
        // As 100 √share: (60, 80) and (80, 60), against (100, 0).
        let graphs = [[(1, 36), (2, 64)], [(1, 64), (2, 36)]].map(Degrees::from_counts).to_vec();
        let rival = [Prediction { graphs, over_limit: 0, limit: 0 }];
        let scores = Score::rank(&[&rival, &[]], &[Degrees::from_counts([(1, 7)])]);
        approx::assert_relative_eq!(scores[0].unwrap().value, (120.0 + 80.0) / 2.0 - 40.0 / 2.0);
        assert_eq!((scores[0].unwrap().behind, scores[1]), (0.0, None));
    }

    #[test]
    fn the_true_law_beats_a_wider_and_a_narrower_one_and_seldom_clearly_loses() {
        let mut rng = rng();
        let trial = |_| {
            let rivals = [300, 900, 60].map(|spread| graphs(40, spread, &mut rng));
            let scores = Score::rank(
                &[&rivals[0], &rivals[1], &rivals[2]],
                &graphs(1, 300, &mut rng)[0].graphs,
            );
            scores.into_iter().flatten().collect::<Vec<_>>()
        };
        let trials: Vec<_> = (0..1000).map(trial).collect();
        for rival in [1, 2] {
            let (gap, error) = mean_and_error(trials.iter().map(|s| s[rival].value - s[0].value));
            assert!(gap > 4.5 * error, "{rival}: {gap} ± {error}");
        }
        let losses = trials.iter().filter(|scores| scores[0].is_clearly_behind()).count();
        assert!(losses <= 25, "{losses}");
    }
}
