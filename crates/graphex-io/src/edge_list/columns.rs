//! Chooses the two columns that hold the ends of the edges.
//!
//! Each column gets a [`Candidate`], and [`PairScorer`] gives each pair its points. The usual pair is the
//! one that the header names, or else the first. It is read unless it is far behind, since a weight
//! or a count can look like an id by chance. Only a clear and uncontested lead of that pair goes
//! unremarked.

use super::{
    candidate::{Candidate, Pair, pairs, positions},
    node_properties,
    score::{CONVINCING_ROWS, Naming, PairScorer},
};
use crate::{
    Columns, Error, Report, WarningKind,
    error::show,
    flags::{COLUMNS, columns_at},
    table::{cells::CellTable, names, row::Row, sample::SampleRows},
};

/// A lead of this many points is clear.
const CLEAR: f64 = 2.0;
/// The usual pair is not read if it is this far behind.
const FAR_BEHIND: f64 = 4.0;
/// Columns past these are scored only if the header names them as ends.
const SCORED: usize = 24;

pub(crate) fn requested(
    columns: &Columns,
    header: Option<&Row>,
    line: u64,
) -> Result<[usize; 2], Error> {
    match (names::find(&columns.0[0], header), names::find(&columns.0[1], header)) {
        (Ok(a), Ok(b)) if a != b => Ok([a, b]),
        (Err(message), _) | (_, Err(message)) => Err(Error::malformed(line, message)),
        _ => Err(Error::malformed(line, format!("{COLUMNS} names one column twice; name two"))),
    }
}

pub(crate) fn recognise(
    header: Option<&Row>,
    body: SampleRows<'_>,
    not_ends: &[usize],
    report: &mut Report,
) -> Result<[usize; 2], Error> {
    let ends = header.and_then(names::ends).map(|pair| (pair, Naming::Ends));
    let twins = || names::twins(header?).find(|(_, stem)| !names::is_property(stem));
    let (named, naming) = ends.or_else(|| Some((twins()?.0, Naming::Twins))).unzip();
    let table = CellTable::of_rows(header, body.0);
    let mut columns = candidates(&table, body, named);
    columns.retain(|column| !not_ends.contains(&column.at));
    let first = columns.first_chunk().map(|[a, b]| [a.at, b.at]);
    let usual_at = named.or(first).unwrap_or([0, 1]);
    node_properties::mark(&mut columns, body, usual_at, ends.is_some());
    let is_usual = |pair: &Pair<'_>| pair.iter().all(|column| usual_at.contains(&column.at));
    let Some(usual) = pairs(&columns).find(is_usual).filter(|_| !body.0.is_empty()) else {
        return Ok(usual_at);
    };

    let scorer = PairScorer::new(body, &columns, usual, naming);
    let mut ranked: Vec<_> = pairs(&columns).map(|pair| (scorer.score(pair), pair)).collect();
    ranked.sort_by(|x, y| y.0.total_cmp(&x.0).then(is_usual(&y.1).cmp(&is_usual(&x.1))));
    let (points, best) = ranked[0];
    let within = |margin: f64| {
        ranked.iter().take_while(move |entry| entry.0 > points - margin).map(|entry| entry.1)
    };
    let is_clear = within(CLEAR * scorer.sample_weight()).count() == 1;
    if is_clear && is_usual(&best) && !scorer.is_contested() {
        return Ok(usual_at);
    }

    let is_declared = ends.is_some() && usual.iter().all(|end| end.is_like_an_end());
    let stands = is_declared || within(FAR_BEHIND).any(|pair| is_usual(&pair));
    let rivals =
        ranked[1..].iter().map(|entry| entry.1).take(within(FAR_BEHIND).count().clamp(2, 4) - 1);
    let rivals = rivals.filter(|pair| !is_usual(pair));
    let rivals = rivals.chain((!is_usual(&best)).then_some(usual));
    let rivals = rivals.map(spell).collect::<Vec<_>>().join(" or ");
    let top = header.unwrap_or(&body.0[0]);
    let message =
        format!("{}: {}, but they may be {rivals}", show(&top.raw), evidence(best, usual));
    let read = if stands {
        usual_at
    } else if is_clear && body.0.len() >= CONVINCING_ROWS {
        positions(best)
    } else {
        return Err(Error::ambiguous(top.line, message).advising([columns_at(positions(best))]));
    };
    let message = format!("{message}; columns {},{} were read", read[0] + 1, read[1] + 1);
    report.advise(WarningKind::Layout, Some(top.line), message, [columns_at(positions(best))]);
    Ok(read)
}

/// The columns that are neither empty nor row numbers.
fn candidates<'a>(
    table: &'a CellTable,
    body: SampleRows<'a>,
    named: Option<[usize; 2]>,
) -> Vec<Candidate<'a>> {
    let (header, name) = (table.header.as_ref(), |at| table.name(at));
    let width = header.map_or(body.width(), Row::width).min(256);
    let is_index = |at: usize| {
        let heads_words = || at == 0 && body.0.len() > 1 && body.is_text(1) && body.is_text(2);
        (header.is_some() && names::is_index(name(at)))
            || ((body.0.is_empty() || table.summary(at).numbers_the_rows())
                && (names::may_be_index(name(at)) || heads_words()))
    };
    let is_scored = |at: usize| {
        let is_void = body.is_empty(at) && name(at).is_empty();
        at < SCORED && !is_void && !(width - at > 2 && is_index(at))
    };
    (0..width)
        .filter(|&at| named.is_some_and(|named| named.contains(&at)) || is_scored(at))
        .map(|at| Candidate::of(at, name(at), table.summary(at), body))
        .collect()
}

/// What speaks against the usual pair and for the best, and the flag that reads the best.
fn evidence(best @ [a, b]: Pair<'_>, usual: Pair<'_>) -> String {
    let mut advice = String::new();
    for column in usual.into_iter().filter(|column| !positions(best).contains(&column.at)) {
        if let Some(flaw) = column.flaw.or(column.has_few_values.then_some("has few values")) {
            advice += &format!("column {} {flaw}; ", column.at + 1);
        }
    }
    if a.shared(b) > 0 {
        advice += &format!("columns {} and {} share values; ", a.at + 1, b.at + 1);
    }
    format!("{advice}the likeliest ends are {}{}", columns_at(positions(best)), names_of(best))
}

fn spell(pair @ [a, b]: Pair<'_>) -> String {
    format!("{},{}{}", a.at + 1, b.at + 1, names_of(pair))
}

fn names_of([a, b]: Pair<'_>) -> String {
    match a.name {
        "" => String::new(),
        _ => format!(" ({} and {})", show(a.name), show(b.name)),
    }
}
