//! From the text of a file of counts to its cells.

use crate::{
    Column, Delimiter, Error, Header, Report, WarningKind,
    cell::{is_integer, is_missing, is_number},
    error::show,
    flags::HEADER_NO,
    options::Options,
    source::text::Text,
    table::{
        cells::CellTable,
        dialect, matrix, names,
        preamble::Preamble,
        row::{Dialect, LineStart, Row},
        sample::{self, MAX_TITLE_ROWS, SampleRows},
    },
};

/// Where the words of a label are, in a file whose columns are also separated by blanks.
#[derive(Clone, Copy, PartialEq)]
enum Phrase {
    /// As in `Apis mellifera 12`.
    BeforeCount,
    /// As in `12 Apis mellifera`, which `uniq -c` writes.
    AfterCount,
}

pub(super) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<CellTable, Error> {
    refuse_other_formats(text)?;
    let mut preamble = Preamble::default();
    if let Some(delimiter) = text.peek_line()?.and_then(Preamble::separator) {
        preamble.delimiter = Some(delimiter);
        text.next_line()?;
    }
    let Some(dialect) = find_dialect(text, &preamble, options, report)? else {
        return read_whole_lines(text, options, report);
    };
    let mut rows = sample::rows(text, dialect)?;
    // Only a first `#word` row can be a header.
    rows.retain(|row| row.start != LineStart::Comment);
    let first = rows.first().map_or(text.line() + 1, |row| row.line);
    let later_width = SampleRows(&rows[rows.len() / 2..]).width();
    rows.retain(|row| {
        !is_comment(row, options) || (row.line == first && row.width() == later_width)
    });
    let above = rows_above(&rows, dialect.delimiter, options);
    if above > 1 {
        let message = format!("the title {} was passed over", show(&rows[0].raw));
        report.warn(WarningKind::SkippedLines, Some(first), message);
    }
    let mut header = above.checked_sub(1).map(|at| rows[at].clone());
    let (last_skipped, rows) = (header.as_ref().map_or(0, |row| row.line), &mut rows[above..]);
    if rows.is_empty() {
        return Err(Error::malformed(first, "the file has no counts; give one on each row"));
    }
    let phrase = find_phrase(rows, options).filter(|_| dialect.delimiter == Delimiter::SPACE);
    rows.iter_mut().chain(&mut header).for_each(|row| join_phrase(row, phrase));
    let mut width = SampleRows(rows).width();
    if let Some(header) = &mut header {
        if header.width() + 1 == width {
            header.prepend_empty_cell();
        } else if dialect.delimiter != Delimiter::SPACE {
            width = header.width();
        }
    }
    report.delimiter = Some(dialect.delimiter).filter(|_| width > 1);
    report.header_line = header.as_ref().map(|header| header.line);
    text.limits.check_nodes(width.saturating_sub(2) as u64, first)?;

    let numbered: Vec<_> = (0..width).filter(|&at| SampleRows(rows).all(at, is_number)).collect();
    let fits = |row: &Row| {
        width > 1 && row.width() == width && numbered.iter().all(|&at| is_number(row.cell(at)))
    };
    let (mut table, mut row) = (CellTable::new(header, width), Row::default());
    let (mut skipped, mut counted, mut spanning) = (None, None, None);
    while row.read(text, dialect)? {
        if row.line <= last_skipped {
            continue;
        }
        if is_comment(&row, options) {
            // Below the top of a word list, `# 7` is the count of a token.
            let is_inside = row.line > first.min(last_skipped.max(first) + 1) || last_skipped > 0;
            if !(fits(&row) && (is_inside || options.header == Some(Header::No))) {
                if row.raw.ends_with(|c: char| c.is_ascii_digit()) && (is_inside || fits(&row)) {
                    skipped.get_or_insert((row.clone(), fits(&row)));
                }
                continue;
            }
            counted.get_or_insert_with(|| row.clone());
        }
        join_phrase(&mut row, phrase);
        if row.filled_width() > width {
            let message = format!(
                "{} has more cells than the table's {width} (delimiter: {}); quote a label that \
                 holds the delimiter, and write counts as digits alone",
                show(&row.raw),
                dialect.delimiter
            );
            return Err(Error::malformed(row.line, message));
        }
        if row.spans_lines {
            spanning.get_or_insert_with(|| row.clone());
        }
        table.push_row(&row, &text.limits)?;
    }
    let mut warn = |row: Row, kind, what: &str, advice: Option<_>| {
        report.advise(kind, Some(row.line), format!("{} {what}", show(&row.raw)), advice);
    };
    match skipped {
        Some((row, true)) => {
            let what = format!("was read as a comment; {HEADER_NO} counts it");
            warn(row, WarningKind::SkippedLines, &what, Some(HEADER_NO));
        }
        Some((row, false)) => {
            let what = "was read as a comment; to count it, quote its label";
            warn(row, WarningKind::SkippedLines, what, None);
        }
        None => {}
    }
    if let Some(row) = counted.filter(|_| options.header != Some(Header::No)) {
        let what = "fits the table, so it was read as a row; remove it if it is a comment";
        warn(row, WarningKind::Layout, what, None);
    }
    if let Some(row) = spanning {
        let what = "has a quoted value that runs over a line end; check that the quote is meant";
        warn(row, WarningKind::Layout, what, None);
    }
    Ok(table)
}

fn refuse_other_formats(text: &mut Text<'_>) -> Result<(), Error> {
    let head = text.head()?;
    let mut lines = head.split(['\n', '\r']).map(str::trim_ascii).filter(|line| !line.is_empty());
    let (first, second) = (lines.next().unwrap_or(""), lines.next().unwrap_or(""));
    let packed: String = head.split_ascii_whitespace().flat_map(str::chars).take(3).collect();
    let is_sequence = second.len() > 3 && second.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_json = (packed.starts_with("{\"") && first.ends_with(['{', '}', ',']))
        || (packed.starts_with('[') && head.contains(',') && head.trim_end().ends_with(']'));
    Err(Error::unsupported(if first.starts_with('>') && is_sequence {
        "FASTA; write a row for each sequence with its count, as `jellyfish dump -c` does"
    } else if is_json {
        "JSON, which is not read as counts; write a row for each species with its count"
    } else {
        return Ok(());
    }))
}

/// How the lines are cut; `None` if each is one observation, whatever it holds.
fn find_dialect(
    text: &mut Text<'_>,
    preamble: &Preamble,
    options: &Options,
    report: &mut Report,
) -> Result<Option<Dialect>, Error> {
    let mut said = Report::default();
    let found =
        Dialect { has_counts: true, ..dialect::recognise(text, preamble, options, &mut said)? };
    let is_known = text.delimiter.or(options.delimiter).or(preamble.delimiter).is_some();
    let lines = dialect::lines(text)?;
    let most_have_a_number = |delimiter, at_an_end: bool| {
        let has_number = |line: &&String| {
            let row = Row::unquoted(line, delimiter);
            let ends = [row.cell(0), row.cell(row.width().saturating_sub(1))];
            match at_an_end {
                true => row.width() > 1 && ends.into_iter().any(is_integer),
                false => row.filled().any(|cell| is_number(cell.trim_matches('"'))),
            }
        };
        2 * lines.iter().filter(has_number).count() >= lines.len()
    };
    let is_spaced = found.delimiter == Delimiter::SPACE;
    let has_numbers = found.wrapper.is_some() || most_have_a_number(found.delimiter, false);
    if is_known || has_numbers {
        report.warnings.extend(said.warnings);
        return Ok(Some(found));
    }
    // In `216 Bacteria;Firmicutes` the semicolon belongs to the label.
    if !is_spaced && options.tally.is_none() && most_have_a_number(Delimiter::SPACE, true) {
        return Ok(Some(Dialect { delimiter: Delimiter::SPACE, ..found }));
    }
    let names_a_cell = match (&options.tally, lines.first()) {
        (Some(Column::Position(position)), _) => *position > 1,
        (Some(Column::Name(name)), Some(top)) => top.trim_ascii().trim_matches('"') != name,
        _ => false,
    };
    let is_quoted = |line: &String| line.starts_with('"') && line.contains("\" \"");
    let is_table = !is_spaced || names_a_cell || lines.iter().all(is_quoted);
    Ok(Some(found).filter(|_| is_table))
}

/// Reads a label from each line. None is a comment, and a quote counts only around a whole line.
fn read_whole_lines(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<CellTable, Error> {
    let row_of = |text: &str, line| {
        let quoted = Row::of_line(text.trim_ascii(), Delimiter::TAB).filter(|row| row.width() == 1);
        Row::of_cells([quoted.as_ref().map_or(text.trim_ascii(), |row| row.cell(0))], line)
    };
    let first: Vec<_> = text.head()?.split(['\n', '\r']).map(|line| row_of(line, 0)).collect();
    let mut awaits_header = heads_labels(&first, options);
    let (mut table, limits) = (CellTable::new(None, 1), text.limits);
    while let Some(line) = text.next_line()? {
        let row = row_of(line.text, line.number);
        if std::mem::take(&mut awaits_header) {
            (report.header_line, table.header) = (Some(row.line), Some(row));
        } else if !line.text.trim_ascii().is_empty() {
            table.push_row(&row, &limits)?;
        }
    }
    Ok(table)
}

/// Whether the first row is a header, in a table that holds only words.
fn heads_labels(rows: &[Row], options: &Options) -> bool {
    let [top, below @ ..] = rows else { return false };
    let is_asked_for = |column: &Column| match column {
        Column::Name(name) => names::position(top, name).is_some(),
        Column::Position(_) => false,
    };
    let below = SampleRows(below);
    let is_new = |at| below.column(at).all(|cell| cell != top.cell(at));
    // In a column of a few sites, every one of them recurs.
    let has_few = |at| top.width() > 1 && 5 * below.distinct(at).len() < below.0.len();
    let is_found = [&options.tally, &options.sum_by].into_iter().flatten().any(is_asked_for)
        || ((0..top.width()).all(is_new)
            && (top.filled().any(names::is_heading) || (0..top.width()).any(has_few)));
    options.header.map_or(is_found, |header| header == Header::Yes)
}

/// `#word` is a label, such as a hashtag, if a number stands beside it or labels are counted.
fn is_comment(row: &Row, options: &Options) -> bool {
    let is_label = || options.tally.is_some() || row.filled().skip(1).any(is_number);
    row.start == LineStart::Comment || (row.start == LineStart::Marked && !is_label())
}

/// The number of rows that are titles or the header.
fn rows_above(rows: &[Row], delimiter: Delimiter, options: &Options) -> usize {
    let width = SampleRows(&rows[rows.len() / 2..]).width();
    let is_name = |cell: &str| {
        !is_missing(cell) && !cell.starts_with(|c: char| c.is_ascii_digit()) && !is_number(cell)
    };
    // A row with a gap where the counts are is a species that lacks its count.
    let is_header = |at: usize| {
        let (row, below) = (&rows[at], SampleRows(&rows[at + 1..]));
        let is_short = row.width() + 1 == width
            && (width > 2 || row.raw.starts_with('"') || row.filled().any(names::is_count));
        // A last column of totals may have no name.
        let is_full = row.width() >= width
            && (1..width - usize::from(width > 4))
                .all(|at| !is_missing(row.cell(at)) || !below.all(at, is_number));
        let has_corner =
            width > 1 && row.cell(0).is_empty() && below.column(0).all(|cell| !cell.is_empty());
        let is_spaced = delimiter == Delimiter::SPACE && row.filled().any(names::is_count);
        // Among several samples, some may be named like `10A`.
        let are_names = row.filled().all(is_name)
            || ((width > 2 || names::is_heading(row.cell(0)))
                && row.filled().all(|cell| !is_number(cell) && !is_missing(cell)));
        has_corner
            || (row.filled().next().is_some() && are_names && (is_short || is_full || is_spaced))
    };
    let has_number =
        |row: &Row| row.width() >= width && row.filled().any(is_number) && !row.cell(0).is_empty();
    let words = rows.iter().take(MAX_TITLE_ROWS).take_while(|row| !has_number(row)).count();
    // Titles are narrower than the table, so a table of one column can have none.
    let titles = rows[..words].iter().take_while(|row| row.filled_width() < width).count();
    let (is_matrix, groups) = (options.species_in.is_some(), matrix::grouping_rows(rows));
    match (options.header, rows) {
        (Some(Header::No), _) | (_, []) => 0,
        _ if !rows.iter().any(has_number) && rows.len() > 1 && !is_matrix => {
            usize::from(heads_labels(rows, options))
        }
        _ if groups > 0 => groups + 1,
        _ if words > 1 && rows[words - 1].filled().any(names::is_count) && is_header(words - 1) => {
            words
        }
        _ if titles < words && is_header(titles) => titles + 1,
        (Some(Header::Yes), _) => 1,
        _ if is_matrix => usize::from(matrix::has_header(rows, None)),
        _ => usize::from((words > 0 && is_header(0)) || matrix::has_numbered_names(rows)),
    }
}

/// Finds rows of one number at one end, and otherwise words, of which some rows have several.
fn find_phrase(rows: &[Row], options: &Options) -> Option<Phrase> {
    let chooses_others = options.columns.is_some()
        || options.spectrum
        || options.species_in.is_some()
        || options.tally.is_some()
        || options.label_column.is_some()
        || options.sample_column.is_some()
        || options.count_column.as_ref().is_some_and(|column| *column != Column::Position(1));
    let is_long = |row: &Row| row.width() > 2 && !row.raw.contains("\" ");
    let sample = SampleRows(rows);
    let is_middle = |at| sample.all(at, is_number);
    if chooses_others
        || !rows.iter().any(is_long)
        || (1..sample.width().saturating_sub(1)).any(is_middle)
    {
        return None;
    }
    let most = |cell: fn(&Row) -> &str| {
        2 * rows.iter().filter(|row| is_number(cell(row))).count() > rows.len()
    };
    let has_words = rows.iter().any(|row| is_long(row) && !is_number(row.cell(1)));
    match (most(|row| row.cell(0)), most(|row| row.cell(row.width().saturating_sub(1)))) {
        (true, false) if has_words => Some(Phrase::AfterCount),
        (false, true) if has_words && options.sum_by.is_none() => Some(Phrase::BeforeCount),
        _ => None,
    }
}

fn join_phrase(row: &mut Row, phrase: Option<Phrase>) {
    let Some(phrase) = phrase.filter(|_| row.width() > 2) else { return };
    let words: Vec<_> = row.cells.iter().collect();
    let (first, second) =
        words.split_at(if phrase == Phrase::AfterCount { 1 } else { words.len() - 1 });
    row.cells = Row::of_cells([first.join(" "), second.join(" ")], row.line).cells;
}
