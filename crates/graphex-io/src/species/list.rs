//! Tables with one column of counts, or with a row for each observation.

use super::{
    columns::{ColumnRoles, species_in},
    spectrum,
    tally::{self, Tally},
};
use crate::{
    Argument, Axis, Error, Report, WarningKind,
    argument::join,
    cell::is_missing,
    error::{list_of, show},
    flags::{COUNT_COLUMN, HEADER_YES, SPECIES_IN, SPECTRUM, TALLY},
    options::Options,
    table::{matrix::Matrix, names},
};

/// Reads a column of counts, summed by their labels if the options say so.
pub(super) fn read(
    roles: &ColumnRoles<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Tally, Error> {
    let table = roles.table;
    let find = |column: Option<_>| column.map(|column| table.find(column)).transpose();
    let pair = |end: usize| options.columns.as_ref().map(|columns| &columns.0[end]);
    let chosen = find(pair(1).or(options.count_column.as_ref()))?;
    let named_labels = find(options.sum_by.as_ref().or(pair(0)).or(options.label_column.as_ref()))?;
    let counts = match chosen {
        Some(counts) => counts,
        None => choose_counts(roles)?,
    };
    let labels = named_labels.or_else(|| roles.labels_for(counts));
    if labels == Some(counts) {
        let message = "the labels and the counts are one column; name two";
        return Err(Error::malformed(table.top_line(), message));
    }
    report.columns = vec![table.title(counts)];

    let mut matrix = Matrix::new(table, labels, vec![counts], options)?;
    let mut later = Report::default();
    matrix.remove_margins(&mut later);
    // The tests of the rows take as much memory as the tally, so they come before it.
    let mut doubts = Report::default();
    doubt_first_row(&matrix, options, &mut doubts);
    matrix.doubt_lines(options, &mut doubts);
    let tally = tally::by_row(&matrix, true, options, &mut later)?;
    if let Some((cause, line)) = tally.repeat.clone() {
        let species = named_labels.or_else(|| roles.repeated_species(None)).or(labels);
        let advice = species.map_or(Vec::new(), |at| roles.long_reading(at, chosen));
        let fix = format!("to add up each species' rows, pass {}", join(&advice));
        if chosen.is_none() && tally.repeats_a_name {
            let fix =
                format!("{fix}; if each row is a species, name the counts with {COUNT_COLUMN}");
            return Err(Error::ambiguous(line, format!("{cause}; {fix}")).advising(advice));
        }
        let message = format!("{cause}; each row was read as a species");
        match tally.repeats_a_name {
            true => report.advise(
                WarningKind::Labels,
                Some(line),
                format!("{message}, so {fix}"),
                advice,
            ),
            false => report.warn(WarningKind::Labels, Some(line), message),
        }
    } else if options.sum_by.is_none() && options.species_in.is_none() {
        doubt_reading(
            roles,
            counts,
            chosen.is_some(),
            labels.filter(|_| named_labels.is_none()),
            report,
        );
    }
    report.warnings.extend(doubts.warnings.into_iter().chain(later.warnings));
    Ok(tally)
}

/// Counts the rows that have each label of a column.
pub(super) fn read_observations(
    roles: &ColumnRoles<'_>,
    labels: usize,
    options: &Options,
    report: &mut Report,
) -> Result<Tally, Error> {
    let matrix = Matrix::new(roles.table, Some(labels), Vec::new(), options)?;
    tally::by_row(&matrix, false, options, report)
}

/// Warns if rows were added up under a label that usually marks a missing value.
pub(super) fn doubt_missing_name(tally: &Tally, options: &Options, report: &mut Report) {
    let is_code = |label: &&String| is_missing(label) && label.len() > 1;
    if let Some(label) = tally.labels.iter().find(is_code) {
        let advice = Argument::list("drop-rows", options.drop_rows.iter().chain([label]));
        let message = format!(
            "{} was counted as a species; if it marks a missing name, pass {advice}",
            show(label)
        );
        report.advise(WarningKind::Misfit, None, message, [advice]);
    }
}

/// The column of counts, if the values single one out or, among several, a name does.
fn choose_counts(roles: &ColumnRoles<'_>) -> Result<usize, Error> {
    let table = roles.table;
    let pool = if roles.counts.is_empty() { &roles.numeric } else { &roles.counts };
    let named: Vec<_> =
        pool.iter().copied().filter(|&at| names::is_count(table.name(at))).collect();
    let are_ids = |at: usize| {
        let summary = table.summary(at);
        let has_no_rival = roles.labels.is_empty() || at == 0 || names::is_id(table.name(at));
        summary.is_distinct && summary.counts == table.height() && has_no_rival
    };
    let cause = match (&roles.numeric[..], &roles.counts[..], &named[..]) {
        (&[counts], ..) | (_, &[counts], _) | (.., &[counts]) => return Ok(counts),
        (&[ids, counts], ..) if are_ids(ids) => return Ok(counts),
        ([], ..) => "no column holds counts".into(),
        (numeric, ..) => {
            let titles: Vec<_> = numeric.iter().map(|&at| table.title(at)).collect();
            format!(
                "the columns {} all hold numbers, where one count on each row was expected",
                list_of(&titles, 4)
            )
        }
    };
    let advice = roles.likeliest_reading();
    let message = format!(
        "{cause}; {}. {COUNT_COLUMN} reads one column, {SPECIES_IN} sums the samples of a matrix, \
         and {TALLY} counts a column of observations",
        suggestion(&advice)
    );
    Err(Error::ambiguous(table.top_line(), message).advising(advice))
}

/// What these options would take the table for.
fn suggestion(advice: &[Argument]) -> String {
    let kind = match advice.first().map(Argument::name) {
        Some("spectrum") => "it looks like a spectrum, of frequencies and numbers of species",
        Some("species-in") => "it looks like a matrix of species and samples, which can be summed",
        Some("sum-by") => "its species repeat, so it looks like a long table",
        Some("tally") => "it looks like a row for each observation",
        Some(_) => "the counts seem to be in one of several columns of numbers",
        None => return "give one count on each row".into(),
    };
    let across =
        [Axis::Rows, Axis::Columns].into_iter().find(|axis| advice[0] == species_in(axis.across()));
    let other = across.map_or(String::new(), |axis| {
        format!(", or {} if the species are its {axis}", species_in(axis))
    });
    format!("{kind}; if so, pass {}{other}", join(advice))
}

/// Warns if the table is likely to be something other than a count for each species. `labels` is
/// the column that was guessed to name them.
fn doubt_reading(
    roles: &ColumnRoles<'_>,
    counts: usize,
    is_chosen: bool,
    labels: Option<usize>,
    report: &mut Report,
) {
    let (table, options) = (roles.table, roles.options);
    // Beside a measurement, any names that repeat are likelier to be the species than ids are.
    let is_measure = !is_chosen && table.height() > 9 && !roles.is_like_counts(counts);
    let repeated =
        labels.and_then(|labels| roles.repeated_species(Some(labels).filter(|_| !is_measure)));
    let is_id = |at: usize| table.summary(at).numbers_the_rows() || names::is_id(table.name(at));
    let is_plain = roles.numeric.iter().all(|&at| at == counts || is_id(at))
        || (roles.counts == [counts] && names::mentions_counts(table.name(counts)));
    let is_one_species = || roles.counts.len() > 2 && roles.species_axis() == Axis::Columns;
    let (kind, advice) = if !is_chosen && spectrum::is_likely(roles) {
        (WarningKind::Spectrum, vec![SPECTRUM])
    } else if is_one_species() {
        let given = [
            ("count-column", options.count_column.is_some()),
            ("columns", options.columns.is_some()),
        ];
        let dropped =
            given.into_iter().filter(|option| option.1).map(|option| Argument::omitted(option.0));
        (WarningKind::Layout, [species_in(Axis::Columns)].into_iter().chain(dropped).collect())
    } else if let Some(species) = repeated.filter(|&at| at != counts) {
        (WarningKind::Layout, roles.long_reading(species, is_chosen.then_some(counts)))
    } else if is_chosen || is_plain {
        return;
    } else if roles.counts.len() > 1 && (table.header.is_some() || roles.counts.len() > 2) {
        (WarningKind::Layout, roles.likeliest_reading())
    } else {
        (WarningKind::Layout, vec![Argument::label("count-column", table.reference(counts))])
    };
    let given: Vec<_> = advice.iter().filter(|argument| !argument.is_omitted()).cloned().collect();
    let confirm = match is_chosen || advice[0].name() == COUNT_COLUMN.name() {
        true => String::new(),
        false => format!("; if the reading is right, {COUNT_COLUMN} confirms it"),
    };
    let message = format!(
        "column {} was read as one count per species, but {}{confirm}",
        show(&table.title(counts)),
        suggestion(&given)
    );
    report.advise(kind, Some(table.top_line()), message, advice);
}

/// Warns of a first row such as `species,2019`, whose number may be the name of a sample.
fn doubt_first_row(matrix: &Matrix<'_>, options: &Options, report: &mut Report) {
    let table = matrix.table;
    let Some(labels) =
        matrix.label_column.filter(|_| table.header.is_none() && options.header.is_none())
    else {
        return;
    };
    let label = table.cell(0, labels);
    let is_year = matches!(&matrix.totals(Axis::Rows)[..], [first, rest @ ..]
        if (1900.0..2100.0).contains(&first.sum) && rest.iter().all(|row| row.sum < 500.0));
    if table.height() > 1 && (is_year || names::is_heading(&label)) {
        let message = format!(
            "{} was read as a species and its count; if it is the header, pass {HEADER_YES}",
            show(&table.row(0).raw)
        );
        report.advise(WarningKind::Layout, Some(table.lines[0]), message, [HEADER_YES]);
    }
}
