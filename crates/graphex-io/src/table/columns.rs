//! Chooses the two columns that hold the ends of the edges.
//!
//! Every pair of columns gets points, in [`Scales::weigh`]. The usual pair, which the header names
//! or which comes first, is read unless another leads it, and a leader is read only if it is clear.

use super::{
    names,
    profile::{Kind, Profile},
    record::Record,
    sample::Body,
};
use crate::{Columns, Error, Report, WarningKind, error::show};

/// Pairs within this many points of one another are rivals.
const MARGIN: f64 = 1.5;
/// Columns past these are weighed only if the header names them as ends.
const WEIGHED: usize = 24;
/// Fewer rows are too few to overrule the usual pair.
const CONVINCING_ROWS: usize = 8;

type Pair<'a> = [&'a Profile<'a>; 2];

pub(super) fn requested(
    columns: &Columns,
    header: Option<&Record>,
    line: u64,
) -> Result<[usize; 2], Error> {
    match (names::find(&columns.0[0], header), names::find(&columns.0[1], header)) {
        (Ok(a), Ok(b)) if a != b => Ok([a, b]),
        (Err(message), _) | (_, Err(message)) => Err(Error::malformed(line, message)),
        _ => Err(Error::malformed(line, "--columns names one column twice; name two")),
    }
}

pub(super) fn recognise(
    header: Option<&Record>,
    body: Body<'_>,
    report: &mut Report,
) -> Result<[usize; 2], Error> {
    let name = |at: usize| header.map_or("", |header| header.cell(at));
    let ends = header.and_then(names::ends);
    let twins: Vec<_> = header.into_iter().flat_map(names::twins).map(|(pair, _)| pair).collect();
    let named = ends.or(twins.first().copied());
    let width = header.map_or(body.width(), Record::width).min(256);
    let is_index =
        |at| names::is_index(name(at)) || (names::may_be_index(name(at)) && body.counts_up(at));
    let columns: Vec<_> = (0..width)
        .filter(|&at| !(header.is_some() && width - at > 2 && is_index(at)))
        .filter(|&at| !(body.is_empty(at) && name(at).is_empty()))
        .filter(|at| *at < WEIGHED || named.is_some_and(|named| named.contains(at)))
        .map(|at| Profile::of(at, name(at), body))
        .collect();
    let ([a, b, _, ..], Some(top)) = (&columns[..], body.0.first()) else {
        return Ok(named.or(columns.first_chunk().map(|[a, b]| [a.at, b.at])).unwrap_or([0, 1]));
    };
    let find = |pair: [usize; 2]| {
        Some([columns.iter().find(|c| c.at == pair[0])?, columns.iter().find(|c| c.at == pair[1])?])
    };
    let scales =
        Scales { body, columns: &columns, first: [a, b], named: named.and_then(find), ends, twins };
    let pairs =
        columns.iter().enumerate().flat_map(|(i, a)| columns[i + 1..].iter().map(move |b| [a, b]));
    let mut ranked: Vec<_> = pairs.map(|pair| (scales.weigh(pair), pair)).collect();
    ranked.sort_by(|x, y| y.0.total_cmp(&x.0));

    let is_usual = |pair| same(pair, named.or(Some([a.at, b.at])));
    let usual = *ranked.iter().find(|(_, pair)| is_usual(*pair)).unwrap_or(&ranked[0]);
    let best = if ranked[0].0 > usual.0 { ranked[0] } else { usual };
    // In a few rows, numbers agree by chance.
    let are_words = best.1.iter().all(|column| column.kind == Kind::Words);
    let is_short = body.0.len() < CONVINCING_ROWS;
    let is_unfit =
        usual.1.iter().any(|column| matches!(column.kind, Kind::Fractions | Kind::Signs));
    let is_overruled = best.0 >= usual.0 + MARGIN && (!is_short || are_words || is_unfit);
    let (points, chosen) = if is_overruled { best } else { usual };
    let positions = chosen.map(|column| column.at);
    let spell = |pair: Pair<'_>| match pair.map(|column| (column.at + 1, name(column.at))) {
        [(i, ""), (j, _)] => format!("{i},{j}"),
        [(i, x), (j, y)] => format!("{i},{j} ({} and {})", show(x), show(y)),
    };
    let rivals: Vec<_> = (ranked.iter().filter(|(_, pair)| !same(*pair, Some(positions))))
        .filter(|&&(other, pair)| other > points - MARGIN || is_usual(pair))
        .take(3)
        .map(|&(_, pair)| spell(pair))
        .collect();
    if !rivals.is_empty() && (!is_short || best.0 > usual.0) {
        let (top, why, rivals) =
            (header.unwrap_or(top), scales.reason(usual.1, best.1), rivals.join(" or "));
        let doubt =
            format!("{}: {why}the likeliest ends are --columns {}", show(&top.raw), spell(best.1));
        let is_clear =
            ranked[1].0 <= points - MARGIN && (!is_short || (are_words && body.counts_up(a.at)));
        if is_overruled && !is_clear {
            return Err(Error::ambiguous(top.line, format!("{doubt}, but they may be {rivals}")));
        }
        let read = if same(best.1, Some(positions)) {
            "these".into()
        } else {
            format!("but {}", spell(chosen))
        };
        report.warn(
            WarningKind::Layout,
            Some(top.line),
            format!("{doubt}; {read} were read, and not {rivals}"),
        );
    }
    Ok(named.filter(|_| !is_overruled).unwrap_or(positions))
}

fn same([a, b]: Pair<'_>, positions: Option<[usize; 2]>) -> bool {
    positions == Some([a.at, b.at]) || positions == Some([b.at, a.at])
}

struct Scales<'a> {
    body: Body<'a>,
    columns: &'a [Profile<'a>],
    first: Pair<'a>,
    /// The pair that `ends` or else `twins` gives.
    named: Option<Pair<'a>>,
    ends: Option<[usize; 2]>,
    twins: Vec<[usize; 2]>,
}

impl Scales<'_> {
    fn weigh(&self, pair @ [a, b]: Pair<'_>) -> f64 {
        let (body, rows) = (self.body, self.body.0.len());
        let is = |other: Pair<'_>| same(pair, Some(other.map(|column| column.at)));
        let (is_first, is_named) = (is(self.first), self.named.is_some_and(is));
        let is_adjacent = is_first || is_named || b.at == a.at + 1;
        let words = pair.iter().filter(|column| column.kind == Kind::Words).count();
        // A sorted list starts with a few hubs, each with its neighbours once.
        let is_sorted = is_adjacent && a.is_grouped && 20 * body.pairs(a.at, b.at) >= 19 * rows;
        let handfuls =
            usize::from(self.is_handful(a) && !is_sorted) + usize::from(self.is_handful(b));
        let kinship = match a.kinship(b, rows) {
            _ if handfuls == 2 && a.values.len() <= 4 => 0.0,
            kinship if is_sorted && words == 0 && a.range.1 <= b.range.1 => kinship.max(0.7),
            kinship => kinship,
        };
        let has_other_words =
            self.columns.iter().filter(|column| column.kind == Kind::Words).count() > words;
        let loops = body.0.iter().filter(|row| row.cell(a.at) == row.cell(b.at)).count();
        let points = [
            (5.0 * kinship - a.fault().0 - b.fault().0 - 3.0 * handfuls as f64, true),
            (4.0, same(pair, self.ends)),
            (2.5, self.twins.iter().any(|&twins| same(pair, Some(twins)))),
            (2.0, is_first),
            (1.0, is_first || b.at == a.at + 1),
            (2.5, (is_first || is_named) && words == 2 && handfuls == 0 && !has_other_words),
            (
                1.5,
                is_first && kinship > 0.6 && self.named.is_some_and(|[x, y]| b.at < x.at.min(y.at)),
            ),
            // Ends avoid loops, and numbers that only coincide do not.
            (0.7 * a.chance_loops(b, rows).min(3.0), words == 0 && loops == 0),
            // Ids may lie where years or times do.
            (
                4.0,
                is_first
                    && words == 0
                    && a.kind == b.kind
                    && matches!(a.kind, Kind::Years | Kind::Stamps),
            ),
            (-1.5, words == 1),
            // Two measures of an edge are often alike.
            (-1.5, words == 0 && !is_named && (!is_adjacent || a.at > self.first[1].at)),
            (-6.0, !is_first && 2 * loops > rows),
            (-4.0, self.describes_nodes(pair)),
        ];
        points.iter().filter(|(_, holds)| *holds).map(|(points, _)| points).sum()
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
    fn describes_nodes(&self, pair: Pair<'_>) -> bool {
        let rows = self.body.0.len();
        let follows = |pair: Pair<'_>, nodes: Pair<'_>| {
            pair.iter().zip(nodes).all(|(column, node)| {
                let count = self.body.distinct(node.at).len();
                nodes.iter().all(|node| node.at != column.at)
                    && (count < rows || column.values.len() == count)
                    && self.body.pairs(node.at, column.at) == count
            })
        };
        let is_sound = |pair: &Pair<'_>| pair.iter().all(|column| column.fault().0 == 0.0);
        let is_named = is_sound(&pair) && same(pair, self.named.map(|named| named.map(|c| c.at)));
        let earlier = self.columns.windows(2).map(|pair| [&pair[0], &pair[1]]).filter(|[a, b]| {
            b.at < pair[0].at && pair[1].at == pair[0].at + 1 && 10 * a.values.len() <= 9 * rows
        });
        let mut others = [self.first].into_iter().chain(self.named).chain(earlier).filter(is_sound);
        others.any(|nodes| follows(pair, nodes) && !(is_named && follows(nodes, pair)))
    }

    /// What speaks against the usual pair, as the start of a sentence.
    fn reason(&self, usual: Pair<'_>, best @ [a, b]: Pair<'_>) -> String {
        let losers = usual.iter().filter(|column| best.iter().all(|other| other.at != column.at));
        let faults = losers.filter_map(|column| match column.fault() {
            (0.0, _) => self.is_handful(column).then_some((column.at, "has few values")),
            (_, fault) => Some((column.at, fault)),
        });
        let mut reasons: String =
            faults.map(|(at, fault)| format!("column {} {fault}; ", at + 1)).collect();
        if a.shared(b) > 0 {
            reasons += &format!("columns {} and {} share values; ", a.at + 1, b.at + 1);
        }
        reasons
    }
}
