//! How likely a pair of columns is to hold the ends of the edges, in points.
//!
//! The points were set on tables made around known graphs, such as those of the tests.

use super::candidate::{Candidate, IdKind, Pair, pairs, positions};
use crate::table::sample::SampleRows;

/// Fewer rows than this say little.
pub(crate) const CONVINCING_ROWS: usize = 8;

/// How a header names the usual pair.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Naming {
    /// Like `source,target`.
    Ends,
    /// Like `gene1,gene2` or `size1,size2`.
    Twins,
}

pub(crate) struct PairScorer<'a> {
    body: SampleRows<'a>,
    columns: &'a [Candidate<'a>],
    /// The pair that the header names, or else the first.
    usual: Pair<'a>,
    naming: Option<Naming>,
    /// The pairs with no flaw that share words.
    word_pairs: Vec<Pair<'a>>,
}

fn is_flawless(pair: Pair<'_>) -> bool {
    pair.iter().all(|column| column.flaw.is_none())
}

fn are_words(pair: Pair<'_>) -> bool {
    pair.iter().all(|column| column.kind == IdKind::Words)
}

fn are_numbers(pair: Pair<'_>) -> bool {
    pair.iter().all(|column| column.kind == IdKind::Numbers)
}

/// Two columns of a few codes agree whatever they mean, so they do not count.
fn share_words(pair @ [a, b]: Pair<'_>) -> bool {
    let are_codes = pair.iter().all(|column| column.has_few_values && column.values.len() <= 4);
    are_words(pair) && !are_codes && a.shared(b) > 0
}

impl<'a> PairScorer<'a> {
    pub(crate) fn new(
        body: SampleRows<'a>,
        columns: &'a [Candidate<'a>],
        usual: Pair<'a>,
        naming: Option<Naming>,
    ) -> Self {
        let word_pairs = pairs(columns).filter(|&pair| is_flawless(pair) && share_words(pair));
        Self { body, columns, usual, naming, word_pairs: word_pairs.collect() }
    }

    pub(crate) fn score(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let (sample_weight, similarity) = (self.sample_weight(), self.similarity(pair));
        let is_usual = positions(pair) == positions(self.usual);
        let is_first = b.at == self.columns[1].at;
        let is_flawless = is_flawless(pair);
        let is_named = is_usual && self.naming.is_some();
        let mut between = self.columns.iter().filter(|column| a.at < column.at && column.at < b.at);
        let are_neighbours = between.all(|column| column.flaw.is_some());
        let earlier = self.columns.iter().take_while(|column| column.at < a.at);
        let earlier = earlier.filter(|column| column.flaw.is_none() && !column.follows);
        let is_aside = earlier.count() >= 2 || (are_numbers(pair) && !are_neighbours);
        let signs = [
            // The two ends draw on one set of nodes, but are seldom the same node.
            (5.0 * similarity, true),
            (self.by_loops(pair), is_flawless && are_numbers(pair)),
            (2.5, are_words(pair)),
            (-3.0, !is_usual && (a.kind == IdKind::Words) != (b.kind == IdKind::Words)),
            (-9.0, self.another_pair_shares_words(pair)),
            // A layer has few values and repeats beside an end. A hub has each neighbour once.
            (-2.5 * sample_weight, a.has_few_values && self.repeats(pair)),
            (-2.5 * sample_weight, b.has_few_values),
            // Times, weights and the properties of nodes.
            (-4.0, !is_flawless),
            (-3.5 * similarity, a.flaw.and(b.flaw).is_some()),
            (-5.0, pair.iter().any(|column| column.kind == IdKind::Other)),
            // A name never outweighs the values.
            (if self.naming == Some(Naming::Ends) { 1.5 } else { 0.5 }, is_named && is_flawless),
            // The ends come early and together. Other columns are measures, which are often alike.
            (3.5, is_first && (is_usual || are_words(pair) || similarity > 0.5)),
            (5.0, are_neighbours),
            (-6.0, is_aside && !(is_named && is_flawless)),
        ];
        signs.iter().filter(|(_, holds)| *holds).map(|(points, _)| points).sum()
    }

    /// Whether the usual pair owes its lead to its place or to twin names, where other columns
    /// could be the ends.
    pub(crate) fn is_contested(&self) -> bool {
        let (usual @ [a, b], is_declared) = (self.usual, self.naming == Some(Naming::Ends));
        let is_backed = self.naming.is_some()
            || self.similarity(usual) >= 0.5 * self.sample_weight()
            || (self.is_sorted(usual) && 4 * a.shared(b) >= a.values.len());
        let could_replace = |other: &Candidate<'_>, end: &Candidate<'_>| {
            let is_scant = end.has_few_values && 4 * end.values.len() < other.values.len();
            let is_weak = (is_scant && !end.is_grouped && !is_declared)
                || (!is_backed && (end.kind == other.kind || end.has_few_values));
            end.flaw.is_some() || (is_weak && !other.has_few_values)
        };
        let is_other =
            |column: &Candidate<'_>| ![a.at, b.at].contains(&column.at) && column.flaw.is_none();
        let is_rival = |other: &Candidate<'_>| {
            is_other(other) && (could_replace(other, a) || could_replace(other, b))
        };
        let are_rivals = |pair: Pair<'_>| {
            pair.into_iter().all(is_other)
                && !pair.iter().all(|column| column.has_few_values)
                && (pair[1].at < a.at || share_words(pair))
        };
        a.follows
            || (!is_declared && pairs(self.columns).any(are_rivals))
            || (self.body.0.len() >= CONVINCING_ROWS && self.columns.iter().any(is_rival))
    }

    /// From 0 to 1, how far the rows are enough for counts and ranges to mean anything.
    pub(crate) fn sample_weight(&self) -> f64 {
        (self.body.0.len() as f64 / 24.0).min(1.0)
    }

    /// From 0 to 1, how much two columns look like draws from one set. Words seldom agree by
    /// chance. Numbers do, so theirs must agree in the main, in value or in range.
    fn similarity(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let shared = a.shared(b) as f64;
        let [x, y] = pair.map(|column| shared / column.values.len() as f64);
        if share_words(pair) {
            0.5 + 0.5 * x.max(y)
        } else if are_numbers(pair) {
            let overlap = a.range.1.min(b.range.1) - a.range.0.max(b.range.0) + 1.0;
            let span = a.range.1.max(b.range.1) - a.range.0.min(b.range.0) + 1.0;
            // A sorted column 1 may hold steps instead.
            let least = if a.at > 0 && self.is_sorted(pair) { 0.8 } else { 0.0 };
            (overlap / span).max(x.min(y)).max(least) * self.sample_weight()
        } else {
            0.0
        }
    }

    /// Whether these are like the first rows of a sorted list of numbers, which show only a few hubs.
    fn is_sorted(&self, pair @ [a, b]: Pair<'_>) -> bool {
        let is_nested = b.range.0 <= a.range.1 && a.range.1 <= b.range.1;
        a.is_grouped && is_nested && !self.repeats(pair)
    }

    fn repeats(&self, [a, b]: Pair<'_>) -> bool {
        20 * self.body.pairs(a.at, b.at) < 19 * self.body.0.len()
    }

    /// Points for each loop that unrelated columns would give, if there is none, and otherwise
    /// against each that chance explains. A column that mostly copies the other loses its similarity.
    fn by_loops(&self, [a, b]: Pair<'_>) -> f64 {
        let products = a.values.iter().filter_map(|(value, n)| Some(n * b.values.get(value)?));
        let by_chance = products.sum::<f64>() / self.body.0.len() as f64;
        match self.body.0.iter().filter(|row| row.cell(a.at) == row.cell(b.at)).count() {
            0 => 1.8 * by_chance.min(3.0),
            loops if 2 * loops > self.body.0.len() => -5.0,
            loops => -0.75 * by_chance.min(loops as f64).min(2.0),
        }
    }

    /// Whether the columns share nothing where another pair shares words. If the header names the
    /// ends, that pair must keep one column and replace one of few values.
    fn another_pair_shares_words(&self, [a, b]: Pair<'_>) -> bool {
        let counts = |other: Pair<'_>| {
            let keeps = |column: &Candidate<'_>| positions(other).contains(&column.at);
            self.naming.is_none()
                || (keeps(a) && b.has_few_values)
                || (keeps(b) && a.has_few_values)
        };
        a.shared(b) == 0 && self.word_pairs.iter().copied().any(counts)
    }
}
