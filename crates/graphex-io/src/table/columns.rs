//! Chooses the two columns that hold the ends of the edges.
//!
//! The usual pair is the one that the header names, or else the first. [`Scales`] ranks every pair,
//! and the leader is given as advice. It is read instead of the usual pair only if the values are
//! conclusive, since a weight or a count can look like an id by chance.

use super::{
    names,
    profile::{Kind, Profile},
    record::Record,
    sample::Body,
    scales::{Pair, Scales, positions, same},
};
use crate::{Columns, Error, Report, WarningKind, error::show};

/// Pairs within this many points of one another are rivals.
const MARGIN: f64 = 1.5;
/// Columns past these are weighed only if the header names them as ends.
const WEIGHED: usize = 24;
/// In fewer rows, or in fewer values, columns of numbers agree by chance.
const CONVINCING: usize = 8;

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
    let named = header.and_then(|header| {
        names::ends(header).or_else(|| names::twins(header).next().map(|(pair, _)| pair))
    });
    let columns = candidates(header, body, named);
    let first = columns.first_chunk().map(|[a, b]| [a.at, b.at]);
    let usual = named.or(first).unwrap_or([0, 1]);
    if columns.len() < 3 || body.0.is_empty() {
        return Ok(usual);
    }
    let contest = Contest::new(Scales::new(header, body, &columns, usual), usual);
    let top = header.unwrap_or(&body.0[0]);
    let is_overruled = contest.has_clear_lead() && contest.is_conclusive();
    let chosen = if is_overruled { contest.best } else { contest.usual };

    if let Some(rivals) = contest.rivals(chosen) {
        let advice = format!("{}: {}", show(&top.raw), contest.advice());
        if is_overruled && !contest.has_one_winner() {
            return Err(Error::ambiguous(top.line, format!("{advice}, but they may be {rivals}")));
        }
        let read = if same(contest.best.pair, positions(chosen.pair)) {
            "these".into()
        } else {
            format!("but {}", spell(chosen.pair))
        };
        let message = format!("{advice}; {read} were read, and not {rivals}");
        report.warn(WarningKind::Layout, Some(top.line), message);
    }
    Ok(if is_overruled { positions(chosen.pair) } else { usual })
}

/// The columns that are neither empty nor, by their names, row numbers.
fn candidates<'a>(
    header: Option<&'a Record>,
    body: Body<'a>,
    named: Option<[usize; 2]>,
) -> Vec<Profile<'a>> {
    let name = |at: usize| header.map_or("", |header| header.cell(at));
    let width = header.map_or(body.width(), Record::width).min(256);
    let is_index =
        |at| names::is_index(name(at)) || (names::may_be_index(name(at)) && body.counts_up(at));
    (0..width)
        .filter(|&at| !(header.is_some() && width - at > 2 && is_index(at)))
        .filter(|&at| !(body.is_empty(at) && name(at).is_empty()))
        .filter(|at| *at < WEIGHED || named.is_some_and(|named| named.contains(at)))
        .map(|at| Profile::of(at, name(at), body))
        .collect()
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    pair: Pair<'a>,
    points: f64,
}

struct Contest<'a> {
    scales: Scales<'a>,
    /// Every pair, the likeliest first.
    ranked: Vec<Entry<'a>>,
    usual: Entry<'a>,
    /// The usual pair wins a tie.
    best: Entry<'a>,
}

impl<'a> Contest<'a> {
    fn new(scales: Scales<'a>, usual: [usize; 2]) -> Self {
        let mut ranked: Vec<_> =
            scales.pairs().map(|pair| Entry { pair, points: scales.weigh(pair) }).collect();
        ranked.sort_by(|x, y| y.points.total_cmp(&x.points));
        let usual = *ranked.iter().find(|entry| same(entry.pair, usual)).unwrap_or(&ranked[0]);
        let best = if ranked[0].points > usual.points { ranked[0] } else { usual };
        Self { scales, ranked, usual, best }
    }

    fn is_short(&self) -> bool {
        self.scales.body.0.len() < CONVINCING
    }

    fn has_clear_lead(&self) -> bool {
        self.best.points >= self.usual.points + MARGIN
    }

    /// Whether the values rule out the usual pair, and do not merely favour the best.
    fn is_conclusive(&self) -> bool {
        let (usual, best @ [a, b]) = (self.usual.pair, self.best.pair);
        if usual.iter().any(|column| matches!(column.kind, Kind::Fractions | Kind::Signs)) {
            return true;
        }
        if best.iter().all(|column| column.kind == Kind::Words) {
            return a.shared(b) > 0;
        }
        if !self.is_short() && self.scales.describes_nodes(usual) {
            return true;
        }
        // A layer and one end repeat, where a hub and its neighbours do not.
        let edges = |[a, b]: Pair<'_>| self.scales.body.pairs(a.at, b.at);
        let repeats = 4 * edges(usual) <= 3 * edges(best);
        // Ends that share no value yield to ones that share most, unless they may be a list of hubs.
        let may_be_hubs = usual[0].is_grouped || usual[0].values.len() < CONVINCING;
        let are_strangers = !may_be_hubs
            && usual[0].shared(usual[1]) == 0
            && 2 * a.shared(b) >= a.values.len().max(b.values.len());
        let is_faulty = usual.iter().any(|column| !column.is_sound());
        a.shared(b) >= CONVINCING
            && (is_faulty || (self.scales.loops(best) == 0 && (repeats || are_strangers)))
    }

    /// Whether the best pair leads all others. A few rows show this only of words after row numbers.
    fn has_one_winner(&self) -> bool {
        let are_words = self.best.pair.iter().all(|column| column.kind == Kind::Words);
        let is_numbered = self.scales.body.counts_up(self.scales.first[0].at);
        self.ranked[1].points <= self.best.points - MARGIN
            && (!self.is_short() || (are_words && is_numbered))
    }

    /// The pairs to name beside the chosen one. In a few rows, near misses are not worth a warning.
    fn rivals(&self, chosen: Entry<'_>) -> Option<String> {
        let is_usual = |entry: &Entry<'_>| same(entry.pair, positions(self.usual.pair));
        let rivals: Vec<_> = (self.ranked.iter())
            .filter(|entry| !same(entry.pair, positions(chosen.pair)))
            .filter(|entry| entry.points > chosen.points - MARGIN || is_usual(entry))
            .take(3)
            .map(|entry| spell(entry.pair))
            .collect();
        let is_trifle = self.is_short() && is_usual(&self.best);
        (!rivals.is_empty() && !is_trifle).then(|| rivals.join(" or "))
    }

    /// What speaks against the usual pair and for the best, and the flag that reads the best.
    fn advice(&self) -> String {
        let best @ [a, b] = self.best.pair;
        let losers =
            self.usual.pair.into_iter().filter(|column| ![a.at, b.at].contains(&column.at));
        let mut advice: String = losers
            .filter_map(|column| {
                Some(format!("column {} {}; ", column.at + 1, self.scales.objection(column)?))
            })
            .collect();
        if a.shared(b) > 0 {
            advice += &format!("columns {} and {} share values; ", a.at + 1, b.at + 1);
        }
        format!("{advice}the likeliest ends are --columns {}", spell(best))
    }
}

fn spell([a, b]: Pair<'_>) -> String {
    match a.name {
        "" => format!("{},{}", a.at + 1, b.at + 1),
        _ => format!("{},{} ({} and {})", a.at + 1, b.at + 1, show(a.name), show(b.name)),
    }
}
