//! How likely each pair of columns is to hold the ends of the edges, in points.

use super::{
    names,
    profile::{Kind, Profile},
    record::Record,
    sample::Body,
};

/// The columns draw on one set of values; scaled by [`Profile::kinship`].
const KINSHIP: f64 = 5.0;
/// The kinship granted to a sorted list, whose first rows show only its first few nodes.
const SORTED_KINSHIP: f64 = 0.7;
/// Ends avoid loops, and numbers that only coincide do not. For each loop that chance would give.
const AVOIDED_LOOP: f64 = 0.7;
const MAX_AVOIDED_LOOPS: f64 = 3.0;
/// For each column that sorts the rows into layers, types or steps.
const GROUPING: f64 = -3.0;
/// One column mostly repeats the other.
const COPY: f64 = -6.0;
const NODE_PROPERTIES: f64 = -4.0;
const WORDS_WITH_NUMBERS: f64 = -1.5;

/// Named as `source` and `target` are.
const NAMED_ENDS: f64 = 4.0;
/// Named as `gene1` and `gene2` are.
const NAMED_TWINS: f64 = 2.5;
const FIRST: f64 = 2.0;
const NEIGHBOURS: f64 = 1.0;
/// The first or the named pair has the table's only words, as a two-mode table does.
const ONLY_WORDS: f64 = 2.5;
/// The first pair is akin, and the named pair follows it as its properties would.
const AHEAD_OF_NAMED: f64 = 1.5;
/// Both of the first pair look like years or times, where ids may lie too.
const IDS_LIKE_TIMES: f64 = 4.0;
/// Numbers that stand apart or late are two measures of an edge, which are often alike.
const MEASURES: f64 = -1.5;

pub(super) type Pair<'a> = [&'a Profile<'a>; 2];

pub(super) fn positions(pair: Pair<'_>) -> [usize; 2] {
    pair.map(|column| column.at)
}

pub(super) fn same([a, b]: Pair<'_>, positions: [usize; 2]) -> bool {
    positions == [a.at, b.at] || positions == [b.at, a.at]
}

fn words(pair: Pair<'_>) -> usize {
    pair.iter().filter(|column| column.kind == Kind::Words).count()
}

fn total(signs: &[(f64, bool)]) -> f64 {
    signs.iter().filter(|(_, holds)| *holds).map(|(points, _)| points).sum()
}

pub(super) struct Scales<'a> {
    pub(super) body: Body<'a>,
    columns: &'a [Profile<'a>],
    pub(super) first: Pair<'a>,
    /// The pair that `ends` or else `twins` gives.
    named: Option<Pair<'a>>,
    ends: Option<[usize; 2]>,
    twins: Vec<[usize; 2]>,
}

impl<'a> Scales<'a> {
    /// There must be two columns or more.
    pub(super) fn new(
        header: Option<&Record>,
        body: Body<'a>,
        columns: &'a [Profile<'a>],
        usual: [usize; 2],
    ) -> Self {
        let ends = header.and_then(names::ends);
        let twins: Vec<_> =
            header.into_iter().flat_map(names::twins).map(|(pair, _)| pair).collect();
        let [a, b] = usual.map(|at| columns.iter().find(|column| column.at == at));
        let named = a.zip(b).map(Pair::from).filter(|_| ends.is_some() || !twins.is_empty());
        Self { body, columns, first: [&columns[0], &columns[1]], named, ends, twins }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair<'a>> {
        let columns = self.columns;
        columns
            .iter()
            .enumerate()
            .flat_map(move |(i, a)| columns[i + 1..].iter().map(move |b| [a, b]))
    }

    pub(super) fn weigh(&self, pair: Pair<'_>) -> f64 {
        self.by_values(pair) + self.by_names(pair) + self.by_place(pair)
    }

    fn by_values(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let (rows, loops) = (self.body.0.len(), self.loops(pair));
        let avoided = a.chance_loops(b, rows).min(MAX_AVOIDED_LOOPS);
        let signs = total(&[
            (GROUPING, self.is_step(a) || (self.is_handful(a) && !self.is_sorted(pair))),
            (GROUPING, self.is_handful(b)),
            (AVOIDED_LOOP * avoided, words(pair) == 0 && loops == 0),
            (COPY, !self.is_first(pair) && 2 * loops > rows),
            (NODE_PROPERTIES, self.describes_nodes(pair)),
            (WORDS_WITH_NUMBERS, words(pair) == 1),
        ]);
        KINSHIP * self.kinship(pair) - a.fault().0 - b.fault().0 + signs
    }

    fn by_names(&self, pair: Pair<'_>) -> f64 {
        total(&[
            (NAMED_ENDS, self.ends.is_some_and(|ends| same(pair, ends))),
            (NAMED_TWINS, self.twins.iter().any(|&twins| same(pair, twins))),
        ])
    }

    fn by_place(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let (is_first, is_named) = (self.is_first(pair), self.is_named(pair));
        let is_ahead = self.named.is_some_and(|[x, y]| b.at < x.at.min(y.at));
        let are_times = a.kind == b.kind && matches!(a.kind, Kind::Years | Kind::Stamps);
        let is_aside = !self.is_adjacent(pair) || a.at > self.first[1].at;
        total(&[
            (FIRST, is_first),
            (NEIGHBOURS, is_first || b.at == a.at + 1),
            (ONLY_WORDS, (is_first || is_named) && self.has_the_only_words(pair)),
            (AHEAD_OF_NAMED, is_first && is_ahead && self.kinship(pair) > 0.6),
            (IDS_LIKE_TIMES, is_first && are_times),
            (MEASURES, words(pair) == 0 && !is_named && is_aside),
        ])
    }

    fn kinship(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let kinship = a.kinship(b, self.body.0.len());
        if self.is_sorted(pair) {
            let may_grow = words(pair) == 0 && a.range.1 <= b.range.1;
            if may_grow { kinship.max(SORTED_KINSHIP) } else { kinship }
        } else if a.values.len() <= 4 && self.is_handful(a) && self.is_handful(b) {
            // Two columns of a few codes agree, whatever they mean.
            0.0
        } else {
            kinship
        }
    }

    pub(super) fn loops(&self, [a, b]: Pair<'_>) -> usize {
        self.body.0.iter().filter(|row| row.cell(a.at) == row.cell(b.at)).count()
    }

    /// What speaks against a column as an end.
    pub(super) fn objection(&self, column: &Profile<'_>) -> Option<&'static str> {
        match column {
            _ if !column.is_sound() => Some(column.fault().1),
            _ if self.is_handful(column) => Some("has few values"),
            _ => self.is_step(column).then_some("groups the rows, as a step or layer does"),
        }
    }

    fn is_first(&self, pair: Pair<'_>) -> bool {
        same(pair, positions(self.first))
    }

    fn is_named(&self, pair: Pair<'_>) -> bool {
        self.named.is_some_and(|named| same(pair, positions(named)))
    }

    fn is_adjacent(&self, pair @ [a, b]: Pair<'_>) -> bool {
        self.is_first(pair) || self.is_named(pair) || b.at == a.at + 1
    }

    fn has_the_only_words(&self, pair: Pair<'_>) -> bool {
        words(pair) == 2
            && self.columns.iter().filter(|column| column.kind == Kind::Words).count() == 2
            && (self.is_sorted(pair) || !self.is_handful(pair[0]))
            && !self.is_handful(pair[1])
    }

    /// A sorted list starts with a few hubs, each with its neighbours once.
    fn is_sorted(&self, pair @ [a, b]: Pair<'_>) -> bool {
        self.is_adjacent(pair)
            && a.is_grouped
            && 20 * self.body.pairs(a.at, b.at) >= 19 * self.body.0.len()
            && !self.is_step(a)
    }

    /// Whether this is a first column that groups the rows, before two that make a better pair:
    /// they are more akin, and have no loops.
    fn is_step(&self, column: &Profile<'_>) -> bool {
        let ([step, a, b, ..], rows) = (self.columns, self.body.0.len()) else { return false };
        column.at == step.at
            && [step, a, b].iter().all(|column| column.kind == Kind::Numbers)
            && (step.is_grouped || 2 * step.values.len() <= a.values.len().min(b.values.len()))
            && a.kinship(b, rows) > step.kinship(a, rows).max(0.6)
            && self.loops([a, b]) == 0
    }

    fn is_handful(&self, column: &Profile<'_>) -> bool {
        let (count, rows) = (column.variety, self.body.0.len());
        let is_wider = |other: &Profile<'_>| {
            matches!(other.kind, Kind::Words | Kind::Numbers | Kind::Years)
                && other.variety >= (3 * count).min(rows)
        };
        count <= 8 && 2 * count <= rows && self.columns.iter().any(is_wider)
    }

    /// Whether each cell of `pair` is fixed by a likelier pair's, as a node's sex or alias is.
    pub(super) fn describes_nodes(&self, pair: Pair<'_>) -> bool {
        let rows = self.body.0.len();
        let follows = |pair: Pair<'_>, nodes: Pair<'_>| {
            pair.iter().zip(nodes).all(|(column, node)| {
                let count = self.body.distinct(node.at).len();
                nodes.iter().all(|node| node.at != column.at)
                    && (count < rows || column.values.len() == count)
                    && self.body.pairs(node.at, column.at) == count
            })
        };
        let is_sound = |pair: &Pair<'_>| pair.iter().all(|column| column.is_sound());
        let is_named = is_sound(&pair) && self.is_named(pair);
        let earlier = self.columns.windows(2).map(|pair| [&pair[0], &pair[1]]).filter(|[a, b]| {
            b.at < pair[0].at && pair[1].at == pair[0].at + 1 && 10 * a.values.len() <= 9 * rows
        });
        let mut others = [self.first].into_iter().chain(self.named).chain(earlier).filter(is_sound);
        others.any(|nodes| follows(pair, nodes) && !(is_named && follows(nodes, pair)))
    }
}
