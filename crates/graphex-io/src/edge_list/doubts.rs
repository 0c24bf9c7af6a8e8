//! Signs that a table's rows are not simply edges between the two chosen columns.

use super::{head::TableHead, header::is_default_names, list_cells};
use crate::{
    Argument, Column, Delimiter, Error, Report, WarningKind,
    cell::{entry, is_date, is_id_number, is_number},
    error::show,
    flags::{BIPARTITE, COLUMNS, HEADER_NO, HEADER_YES, columns_at},
    options::Options,
    table::{names, row::Row, sample::SampleRows},
};

/// Names of a column that says whether there is an edge.
const TIES: [&str; 12] = [
    "tie",
    "edge",
    "link",
    "linked",
    "connected",
    "exists",
    "present",
    "label",
    "y",
    "adjacent",
    "isedge",
    "hasedge",
];

struct ChosenEnds<'a> {
    names: Option<&'a Row>,
    body: SampleRows<'a>,
    ends: [usize; 2],
    delimiter: Delimiter,
}

/// What may be wrong, and the option that reads the table in the other way.
type Doubt = (String, Option<Argument>);

/// `uses_weights` says that the user has named the column whose zeros are no edges.
pub(crate) fn check(
    head: &TableHead,
    ends: [usize; 2],
    uses_weights: bool,
    options: &Options,
    report: &mut Report,
) -> Result<(), Error> {
    let (names, body) = (head.names(), head.body());
    let table = ChosenEnds { names, body, ends, delimiter: head.dialect.delimiter };
    let top = names.unwrap_or(&body.0[0]);
    let is_chosen = options.columns.is_some();
    let is_guessed = !is_chosen && head.only_ends.is_none() && (!head.is_fixed || names.is_some());
    let about_top = |cause: String| format!("{}: {cause}", show(&top.raw));
    let unadvised = |cause| (cause, None);

    // What is refused when the columns are a guess is a warning when the user chose them.
    let fault = table.not_nodes().filter(|_| is_guessed);
    if let Some((cause, advice)) =
        fault.or_else(|| list_cells::find(names, body, ends).map(unadvised))
    {
        if is_guessed && !head.is_frame {
            return Err(Error::ambiguous(top.line, about_top(cause)).advising(advice));
        }
        report.advise(WarningKind::Layout, Some(top.line), about_top(cause), advice);
    }
    if !uses_weights {
        table.zeros(is_guessed && !head.is_frame, report)?;
    }
    let doubt = if is_guessed {
        table.kinds(options.bipartite)
    } else {
        table.cut_labels().filter(|_| is_chosen && head.header.is_none()).map(unadvised)
    };
    let doubt = list_cells::find_run_on(names, body, ends).map(unadvised).or(doubt);
    let by_position = options
        .columns
        .iter()
        .any(|columns| matches!(columns.0, [Column::Position(_), Column::Position(_)]));
    let guessed_header = head.header.as_ref().filter(|_| options.header.is_none());
    let false_header = |header| table.false_header(header, by_position && !head.is_frame);
    let doubt = guessed_header.and_then(false_header).or(doubt);
    let is_from_comment = is_guessed
        && head.header.is_none()
        && names.is_some()
        && ends[0].max(ends[1]) > 1
        && table.delimiter == Delimiter::SPACE;
    let doubt = doubt.or_else(|| {
        let [a, b] = ends.map(|at| at + 1);
        let cause = format!("this comment chose columns {a},{b}; {COLUMNS} chooses others");
        is_from_comment.then(|| (cause, Some(columns_at(ends))))
    });
    // One warning about the top of the table is enough.
    let is_said = report
        .warnings
        .iter()
        .any(|warning| warning.kind == WarningKind::Layout && warning.line == Some(top.line));
    if let Some((cause, advice)) = doubt.filter(|_| !is_said) {
        report.advise(WarningKind::Layout, Some(top.line), about_top(cause), advice);
    }
    Ok(())
}

/// The option that keeps only the rows without a zero in this column.
fn nonzero(names: Option<&Row>, at: usize) -> Argument {
    match names.map_or("", |names| names.cell(at)) {
        name if name.is_empty() || is_number(name) => Argument::number("nonzero", at + 1),
        name => Argument::label("nonzero", name),
    }
}

/// Warns that a column holds `cell`, a zero or negative weight.
pub(crate) fn warn_of_zeros(
    names: Option<&Row>,
    at: usize,
    cell: &str,
    line: Option<u64>,
    report: &mut Report,
) {
    let advice = Some(nonzero(names, at)).filter(|_| entry(cell) == Some(0.0));
    let fix = advice.as_ref().map_or(String::new(), |advice| format!(", as {advice} does"));
    let message = format!(
        "column {} holds {}; every row was read as an edge, even with a zero or negative weight, \
         so remove any that stand for none{fix}",
        show(&names::title(names, at)),
        show(cell)
    );
    report.advise(WarningKind::Weights, line, message, advice);
}

impl ChosenEnds<'_> {
    fn name(&self, at: usize) -> &str {
        self.names.map_or("", |names| names.cell(at))
    }

    /// Whether the header calls the chosen columns an edge's ends.
    fn are_named(&self) -> bool {
        let is_ours = |[a, b]: [usize; 2]| self.ends == [a, b] || self.ends == [b, a];
        self.names.is_some_and(|names| {
            names::ends(names)
                .into_iter()
                .chain(names::twins(names).map(|twins| twins.0))
                .any(is_ours)
        })
    }

    /// Two other neighbouring columns that share many values, as the ends of edges do.
    fn rival_ends(&self) -> Option<[usize; 2]> {
        let body = self.body;
        let others: Vec<_> = body.others(self.ends).take(24).collect();
        let share_values = |&[a, b]: &[usize; 2]| {
            let are_ids = !body.is_fractional(a) && !body.all(a, is_date);
            are_ids && body.shared(a, b) > 4 && 4 * body.shared(a, b) > body.distinct(a).len()
        };
        others.windows(2).map(|pair| [pair[0], pair[1]]).find(share_values)
    }

    fn not_nodes(&self) -> Option<Doubt> {
        let (body, ends) = (self.body, self.ends);
        let cause = if self.are_named() {
            return None;
        } else if ends.iter().any(|&at| names::is_attribute(self.name(at))) {
            "no two columns are named like nodes"
        } else if body.others(ends).next().is_some()
            && ends.iter().any(|&at| body.is_fractional(at))
        {
            "one of the likeliest columns holds fractions, as weights do"
        } else if body
            .all(ends[0], |cell| cell.starts_with(['(', '[']) && !cell.contains([')', ']']))
        {
            return Some((
                "the labels have brackets that the delimiter splits; quote them".into(),
                None,
            ));
        } else {
            return None;
        };
        let fix = format!("if this is a table of edges, name its ends with {COLUMNS}");
        Some((format!("{cause}; {fix}"), Some(columns_at(self.rival_ends().unwrap_or(ends)))))
    }

    /// Reports values that may mean "no edge", and refuses them if every pair has a row and the
    /// header says that they do.
    fn zeros(&self, may_refuse: bool, report: &mut Report) -> Result<(), Error> {
        let (body, [a, b]) = (self.body, self.ends);
        let (sources, targets) = (body.distinct(a), body.distinct(b));
        // A triangle has half the pairs, less the diagonal.
        let possible =
            sources.len() * targets.len() - sources.intersection(&targets).count().pow(2) / 2;
        let is_complete = body.0.len() >= 6 && 10 * body.pairs(a, b) >= 8 * possible;
        for at in body.others(self.ends) {
            let is_flag = body.all(at, |cell| matches!(entry(cell), Some(0.0 | 1.0)));
            let is_tie = is_flag && TIES.contains(&names::simplify(self.name(at)).as_str());
            let is_weight =
                if self.names.is_some() { names::is_weight(self.name(at)) } else { at == 2 };
            let is_none = |row: &&Row| {
                entry(row.cell(at)).is_some_and(|x| x == 0.0 || (x < 0.0 && is_weight))
            };
            let Some(row) = body.0.iter().find(is_none) else { continue };
            let is_mostly_zero = 4 * body.0.iter().filter(is_none).count() > body.0.len();
            let holds = format!(
                "column {} holds {}",
                show(&names::title(self.names, at)),
                show(row.cell(at))
            );
            let varies = body.distinct(at).len() > 1;
            let marks_pairs =
                is_complete && is_flag && varies && sources.len().min(targets.len()) > 4;
            if may_refuse && marks_pairs && is_tie {
                let advice = nonzero(self.names, at);
                let message = format!(
                    "nearly every pair has a row, and {holds} for some, so the rows are not all \
                     edges; keep only those that are, as {advice} does"
                );
                return Err(Error::ambiguous(row.line, message).advising([advice]));
            }
            if is_weight || is_tie || marks_pairs || (is_complete && is_mostly_zero) {
                warn_of_zeros(self.names, at, row.cell(at), Some(row.line), report);
            }
        }
        Ok(())
    }

    /// Doubts that the two columns are nodes of one kind.
    fn kinds(&self, bipartite: bool) -> Option<Doubt> {
        let (body, [a, b]) = (self.body, self.ends);
        let has_others = body.others(self.ends).any(|at| at > b);
        let has_meaning = |names: &Row| has_others || !is_default_names(names);
        let cause = if self.are_named() {
            return None;
        } else if self.names.is_some_and(has_meaning) {
            "the header does not say which columns hold the ends"
        } else if a > 0 && self.names.is_none() && body.counts_up(0) {
            "the first column was taken for row numbers"
        } else if body.is_fractional(a) || body.is_fractional(b) {
            "some ids are fractions, as weights would be"
        } else if !body.0[0].has_dictionary
            && !body.all(b, is_number)
            && body.others(self.ends).any(|at| body.is_text(at))
        {
            "more than two columns hold text"
        } else if has_others && body.is_text(a) != body.is_text(b) {
            "one column holds words and the other numbers"
        } else if self.delimiter == Delimiter::DOUBLE_COLON
            && !bipartite
            && body.all(a, is_id_number)
            && body.shared(a, b) > 0
        {
            "in files like MovieLens's, users and items share ids"
        } else {
            return None;
        };
        let kinds = if bipartite {
            String::new()
        } else {
            format!(" as nodes of one kind; if they are of two, pass {BIPARTITE}")
        };
        // Users and items are numbered apart, and their table has a rating or the like beside them.
        let are_ids = |at| names::simplify(self.name(at)).ends_with("id");
        let are_two_kinds = self.delimiter == Delimiter::DOUBLE_COLON
            || (are_ids(a) && are_ids(b) && has_others)
            || (body.0.len() > 8 && body.shared(a, b) == 0 && self.names.is_some());
        let advice = match self.rival_ends() {
            Some(rivals) => columns_at(rivals),
            None if are_two_kinds && !bipartite => BIPARTITE,
            None => columns_at(self.ends),
        };
        Some((format!("{cause}; columns {},{} were read{kinds}", a + 1, b + 1), Some(advice)))
    }

    /// Doubts that a header which nobody asked for is one.
    fn false_header(&self, header: &Row, by_position: bool) -> Option<Doubt> {
        let is_label = |at| {
            self.ends.iter().any(|&end| {
                self.body
                    .0
                    .iter()
                    .any(|row| row.cell(end) == header.cell(at) && row.raw != header.raw)
            })
        };
        let echoes = self.ends.into_iter().any(|at| !is_number(header.cell(at)) && is_label(at));
        let is_plain = self.are_named()
            || header.cells.iter().any(|name| name.is_empty() || names::is_property(name))
            || self
                .ends
                .iter()
                .any(|&at| self.body.all(at, is_number) && !is_number(header.cell(at)));
        (echoes || (by_position && !is_plain)).then(|| {
            let cause = format!(
                "this was taken for a header; pass {HEADER_NO} if it is an edge, or else \
                 {HEADER_YES}"
            );
            (cause, Some(HEADER_NO))
        })
    }

    /// Finds words after the ends that may be the rest of their labels.
    fn cut_labels(&self) -> Option<String> {
        let (body, next) = (self.body, self.ends[0].max(self.ends[1]) + 1);
        let is_word = |cell: &str| {
            !cell.is_empty() && !is_number(cell) && !is_date(cell) && !cell.starts_with('{')
        };
        let is_cut = self.delimiter == Delimiter::SPACE
            && self.names.is_none()
            && body.0.iter().all(|row| row.width() == body.0[0].width())
            && !body.all(next - 1, is_number)
            && body.0.iter().any(|row| is_word(row.cell(next)) && !row.raw.contains('"'));
        is_cut.then(|| {
            "more words follow the two ends, so labels that hold spaces may have been \
            cut; quote such labels, or separate the columns by tabs"
                .into()
        })
    }
}
