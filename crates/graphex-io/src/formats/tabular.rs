//! Reads a network from a table, of whichever kind it is.

use super::{
    adjacency_list, adjacency_matrix,
    matrix_likelihood::{self, Likelihood},
    table_kind,
};
use crate::{
    Argument, Column, Error, Format, Frame, Report, Warning, WarningKind,
    argument::join,
    edge_list::{self, first_row, head::TableHead, plan::EdgeListPlan, rows},
    error::show,
    flags::{FORMAT_EDGELIST, FORMAT_MATRIX},
    labels::{
        keyed::{KeyedEdges, LabelSource},
        parsed::Parsed,
        sides,
    },
    options::Options,
    source::text::Text,
    table::{
        cells::CellTable,
        dialect, matrix, names,
        preamble::{DeclaredRows, Preamble},
        row::{LineStart, Row},
        sample,
    },
};

pub(crate) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let mut preamble = Preamble::read(text)?;
    if report.format == Format::EdgeList && options.format.is_none() {
        report.format = preamble.format;
    }
    if matches!(report.format, Format::AdjacencyList | Format::Sif) {
        return adjacency_list::read(text, options, report);
    }
    let dialect = dialect::recognise(text, &preamble, options, report)?;
    let warnings = report.warnings.len();
    let head = TableHead::read(text, dialect, &mut preamble, options, report)?;
    // A row such as `#OTU ID` above numbers is a comment to an edge list, and a matrix's header.
    let mut top = head.rows[head.titles..].to_vec();
    if let Some(first) = top.first().filter(|_| head.header.is_none() && !head.marked_labels) {
        let heads = |row: &Row| {
            row.start == LineStart::Marked
                && row.line + 1 == first.line
                && row.width() == first.width()
        };
        top.splice(..0, sample::rows(text, dialect)?.into_iter().find(heads));
    }
    let groups: Vec<_> = top.drain(..matrix::grouping_rows(&top)).collect();
    let (format, matrix_advice) = recognise(&head, &top, &preamble, options)?;
    report.format = format.unwrap_or(report.format);
    match report.format {
        Format::Sif => {
            report.warnings.truncate(warnings);
            adjacency_list::read(text, options, report)
        }
        Format::AdjacencyMatrix => {
            refuse_counts(options, report)?;
            report.warnings.truncate(warnings + usize::from(head.titles > 0));
            if let Some(row) = groups.first() {
                let message =
                    format!("{} only groups the columns, and was passed over", show(&row.raw));
                report.warn(WarningKind::SkippedLines, Some(row.line), message);
            }
            let table = adjacency_matrix::load(text, dialect, &top, options, report)?;
            adjacency_matrix::read(&table, options, report)
        }
        _ => unless_matrix(matrix_advice, options, report, |report| {
            let plan = EdgeListPlan::decide(&head, &preamble, options, report)?;
            let (mut keyed, left_out) = rows::read(text, &plan, report)?;
            first_row::settle(&mut keyed.edges, left_out, &plan, report)?;
            if let Some(declared) = preamble.declared {
                let rows = (keyed.edges.rows() + left_out) as u64;
                check_count(rows, declared, text.line(), options, report)?;
            }
            let source = if plan.verbatim { LabelSource::Exact } else { LabelSource::Text };
            finish(keyed, source, preamble.bipartite, text.line(), options, report)
        }),
    }
}

pub(crate) fn read_frame(
    frame: &Frame,
    table: &CellTable,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    if let Some(format) = options
        .format
        .filter(|format| !matches!(format, Format::EdgeList | Format::AdjacencyMatrix))
    {
        return Err(Error::Unsupported(format!(
            "a table in memory is an edge list or a matrix, not {format}"
        )));
    }
    let options = &names_first(table, options.clone());
    let head = TableHead::of_frame(table, frame.row_names);
    let header = Options { header: Some(head.header.is_some().into()), ..options.clone() };
    let (format, matrix_advice) = recognise(&head, &head.rows, &Preamble::default(), &header)?;
    report.format = format.or(options.format).unwrap_or_default();
    if report.format == Format::AdjacencyMatrix {
        refuse_counts(options, report)?;
        return adjacency_matrix::read(table, options, report);
    }
    unless_matrix(matrix_advice, options, report, |report| {
        let keyed = edge_list::frame::read(frame, table, &head, options, report)?;
        finish(keyed, LabelSource::Frame, false, table.height() as u64 + 1, options, report)
    })
}

/// Makes each number that is the name of a frame's column mean that column, and not a position.
fn names_first(table: &CellTable, mut options: Options) -> Options {
    let ends = options.columns.iter_mut().flat_map(|columns| &mut columns.0);
    let others = options.count_column.iter_mut().chain(&mut options.nonzero);
    for column in ends.chain(others).chain(&mut options.drop_columns) {
        if table.header.iter().any(|header| names::position(header, &column.to_string()).is_some())
        {
            *column = Column::Name(column.to_string());
        }
    }
    options
}

/// The table's format, if it is not an edge list. If it may be either that or a matrix, the options
/// that read it as a matrix.
fn recognise(
    head: &TableHead,
    top: &[Row],
    preamble: &Preamble,
    options: &Options,
) -> Result<(Option<Format>, Vec<Argument>), Error> {
    if options.label_column.is_some() && options.format.is_none() && options.columns.is_none() {
        return Ok((Some(Format::AdjacencyMatrix), Vec::new()));
    }
    let by_shape = table_kind::recognise(head, preamble, options);
    let is_open = table_kind::is_open(head, options)
        && options.format.is_none()
        && preamble.format == Format::EdgeList
        && preamble.adjacency_stamp.is_none()
        && head.names().and_then(names::ends).is_none();
    if !is_open || matches!(by_shape, Ok(Some(_))) {
        return Ok((by_shape?, Vec::new()));
    }
    match (matrix_likelihood::judge(top, options), by_shape) {
        (Likelihood::Sure, Ok(_)) => Ok((Some(Format::AdjacencyMatrix), Vec::new())),
        (Likelihood::Possible(advice), Ok(_)) => Ok((None, advice)),
        (Likelihood::Sure, Err(error)) if error.advice().is_empty() => {
            Err(or_matrix(error, vec![FORMAT_MATRIX], options))
        }
        (Likelihood::Possible(advice), Err(error)) if error.advice().is_empty() => {
            Err(or_matrix(error, advice, options))
        }
        (_, by_shape) => Ok((by_shape?, Vec::new())),
    }
}

/// Refuses a matrix as a multigraph before it is read, since no advice on reading it could help.
fn refuse_counts(options: &Options, report: &mut Report) -> Result<(), Error> {
    if options.keeps_counts() { crate::multigraph::check_format(options, report) } else { Ok(()) }
}

/// Reads an edge list. If there is `advice` for reading it as a matrix, that leads what is said.
fn unless_matrix(
    advice: Vec<Argument>,
    options: &Options,
    report: &mut Report,
    read: impl FnOnce(&mut Report) -> Result<Parsed, Error>,
) -> Result<Parsed, Error> {
    if advice.is_empty() {
        return read(report);
    }
    let parsed = read(report).map_err(|error| or_matrix(error, advice.clone(), options))?;
    let message = format!(
        "this was read as an edge list, but its columns of numbers may be the entries of a matrix; \
         if so, pass {}, and if not, {FORMAT_EDGELIST}",
        join(&advice)
    );
    let advice = if options.keeps_counts() { Vec::new() } else { advice };
    report.warnings.insert(0, Warning { kind: WarningKind::Layout, line: None, message, advice });
    Ok(parsed)
}

/// Puts the advice for a matrix in place of an error's own, unless a matrix would be refused.
fn or_matrix(mut error: Error, advice: Vec<Argument>, options: &Options) -> Error {
    if options.keeps_counts() {
        return error;
    }
    if let Some((_, advice)) = error.message_and_advice() {
        advice.clear();
    }
    error.adding(&format!("if the table is a matrix, pass {}", join(&advice)), advice)
}

/// Numbers an edge list's nodes, on two sides if it `declares_sides` or the options ask for them.
fn finish(
    mut keyed: KeyedEdges,
    source: LabelSource,
    declares_sides: bool,
    last_line: u64,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    if options.either_order {
        sides::orient(&mut keyed.edges)?;
    }
    let has_sides = options.bipartite || options.either_order || declares_sides;
    let parsed = keyed.finish(source, has_sides, report)?;
    options.limits.check_nodes(parsed.labels.len() as u64, last_line)?;
    if options.bipartite && !declares_sides {
        let later = std::mem::take(&mut report.warnings);
        sides::doubt_order(&parsed, report)?;
        report.warnings.extend(later);
    }
    Ok(parsed)
}

/// Too few rows mean a cut. Too many are common: SNAP counts some files' edges after merging.
fn check_count(
    count: u64,
    declared: DeclaredRows,
    last: u64,
    options: &Options,
    report: &mut Report,
) -> Result<(), Error> {
    let DeclaredRows { rows, line } = declared;
    if count < rows && options.format != Some(Format::EdgeList) {
        let message = format!(
            "line {line} declares {rows} edges but there are {count}; download it again, or pass \
             {FORMAT_EDGELIST} to read it as it is"
        );
        return Err(Error::truncated(last, message).advising([FORMAT_EDGELIST]));
    }
    if count != rows {
        let message = format!("the file declares {rows} edges but has {count} rows; all were read");
        report.warn(WarningKind::DeclaredCount, Some(line), message);
    }
    Ok(())
}
