//! Scores over several splits of one network.

use super::{check::Prediction, degrees::Degrees, score::Score};
use crate::diagnostics::{mean, variance};

impl Score {
    /// As [`rank`](Self::rank), averaged over splits of one network whose training sides are
    /// p-samples. Each split has the two arguments of `rank`, with the rivals in one order. An entry
    /// is `None` unless its rival has a score on every split, and p is from 0 to 1.
    ///
    /// # Formula
    /// Two test sides share 1 − p of their nodes, which is taken as the correlation r of their
    /// results. So over n splits the variance of `behind` is v (r + (1 − r)/n), and no number of
    /// splits takes it to 0. Here v is the mean of the splits' own variances, or the variance between
    /// the splits over 1 − r if that is larger.
    pub fn rank_over_splits(
        splits: &[(&[&[Prediction]], &[Degrees])],
        p: f64,
    ) -> Vec<Option<Self>> {
        let ranks: Vec<_> =
            splits.iter().map(|(rivals, observed)| Self::rank(rivals, observed)).collect();
        let of_rival =
            |k: usize| ranks.iter().map(|rank| Some(rank.get(k)?.as_ref()?.value)).collect();
        let values: Vec<Option<Vec<f64>>> =
            (0..ranks.first().map_or(0, Vec::len)).map(of_rival).collect();
        let scored =
            values.iter().enumerate().filter_map(|(k, values)| Some((k, values.as_ref()?)));
        let best = scored.min_by(|a, b| mean(a.1).total_cmp(&mean(b.1)));
        let judge = |(k, own): (usize, &Option<Vec<f64>>)| {
            let own = own.as_ref().filter(|_| (0.0..=1.0).contains(&p))?;
            let (best, least) = best?;
            let gaps: Vec<_> = own.iter().zip(least).map(|(own, least)| own - least).collect();
            // Whichever of the pair is behind on a split carries the error of their difference.
            let within = splits.iter().filter(|_| k != best).map(|(rivals, observed)| {
                let pair = Self::rank(&[rivals[k], rivals[best]], observed);
                pair.iter().flatten().map(|score| score.error.powi(2)).sum::<f64>()
            });
            // An empty sum of floats is −0, which the best rival would have for its error.
            let within = within.fold(0.0, |sum, variance| sum + variance) / splits.len() as f64;
            Some(Self {
                value: mean(own),
                behind: mean(&gaps),
                error: pooled_error(&gaps, within, p),
            })
        };
        values.iter().enumerate().map(judge).collect()
    }
}

fn pooled_error(gaps: &[f64], within: f64, p: f64) -> f64 {
    (within.max(variance(gaps) / p) * (1.0 - p + p / gaps.len() as f64)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    fn degrees(leaves: usize) -> Degrees {
        Degrees::from_counts([(1, leaves), (2, 100 - leaves)])
    }

    fn prediction(leaves: [usize; 3]) -> [Prediction; 1] {
        [Prediction { graphs: leaves.map(degrees).into(), over_limit: 0, limit: 999 }]
    }

    #[test]
    fn the_error_is_that_of_one_split_and_then_falls_only_as_far_as_splits_differ() {
        let (near, far, observed) =
            (prediction([48, 50, 53]), prediction([70, 75, 77]), [degrees(51)]);
        let rivals: [&[Prediction]; 3] = [&far, &near, &[]];
        let single = Score::rank(&rivals, &observed);
        for (count, factor) in [(1, 1.0_f64), (4, 0.7)] {
            let pooled = Score::rank_over_splits(&vec![(&rivals[..], &observed[..]); count], 0.4);
            let (own, expected) = (pooled[0].unwrap(), single[0].unwrap());
            assert_relative_eq!(own.behind, expected.behind, max_relative = 1e-12);
            assert_relative_eq!(own.error, expected.error * factor.sqrt(), max_relative = 1e-12);
            assert!(pooled[1].unwrap().error.to_bits() == 0 && pooled[2].is_none());
        }
        assert_eq!(Score::rank_over_splits(&[(&rivals[..], &observed[..])], f64::NAN), [None; 3]);
        // Gaps of 1 and 3 have variance 2, and 2/0.5 × (0.5 + 0.25) = 3.
        assert_relative_eq!(
            pooled_error(&[1.0, 3.0], 0.1, 0.5),
            3_f64.sqrt(),
            max_relative = 1e-12
        );
    }

    #[test]
    fn rivals_that_win_in_turn_are_not_separated() {
        let (low, high) = (prediction([48, 50, 53]), prediction([70, 75, 77]));
        let (rivals, observed): ([&[Prediction]; 2], _) =
            ([&low, &high], [[degrees(51)], [degrees(74)]]);
        let splits = [0, 1].map(|k| (&rivals[..], &observed[k][..]));
        let any_behind = |splits| {
            Score::rank_over_splits(splits, 0.5).iter().flatten().any(Score::is_clearly_behind)
        };
        assert!(any_behind(&splits[..1]) && any_behind(&splits[1..]) && !any_behind(&splits));
    }
}
