//! Edge lists that are given in memory.

use super::{head::TableHead, plan::EdgeListPlan, rows::EdgeRows};
use crate::{
    Error, Frame, Report, WarningKind,
    cell::is_number,
    error::show,
    labels::keyed::KeyedEdges,
    options::Options,
    table::{
        cells::{BLANK, CellTable},
        names,
        preamble::Preamble,
        row::Row,
    },
};

/// The ends, if only two of a frame's columns can be meant. Its index can be, if it repeats.
pub(crate) fn only_ends(table: &CellTable, row_names: usize) -> Option<[usize; 2]> {
    let is_other = |at: usize| {
        let name = table.name(at);
        let is_index = names::is_index(name) || name.eq_ignore_ascii_case("index");
        is_index || names::is_property(name) || (at < row_names && table.summary(at).is_distinct)
    };
    let only = |columns: Vec<usize>| <[usize; 2]>::try_from(columns).ok();
    let named = table.header.as_ref().and_then(names::ends);
    let has_index = (0..row_names).any(|at| !is_other(at));
    let unnamed = only((0..table.width()).filter(|&at| !is_other(at)).collect());
    let data = only((row_names..table.width()).collect()).filter(|_| !has_index);
    unnamed.or(data).filter(|ends| named.is_none_or(|named| named == *ends))
}

pub(crate) fn read(
    frame: &Frame,
    table: &CellTable,
    head: &TableHead,
    options: &Options,
    report: &mut Report,
) -> Result<KeyedEdges, Error> {
    let plan = EdgeListPlan::decide(head, &Preamble::default(), options, report)?;
    (report.delimiter, report.label_columns) = (None, plan.columns.into());
    for (_, text) in frame.rounded.iter().filter(|entry| plan.columns.contains(&entry.0)).take(1) {
        let message = format!(
            "the id {} is too large for single precision and may have been rounded, so different \
             nodes may have become one; keep the ids as integers or text",
            show(text)
        );
        report.warn(WarningKind::Labels, None, message);
    }
    // The plan saw only the first rows, and a frame can be seen whole.
    let is_weight = |&at: &usize| names::is_weight(table.name(at)) && !plan.columns.contains(&at);
    let has_zero = |&at: &usize| table.summary(at).range.0 <= 0.0;
    let is_said = report.warnings.iter().any(|warning| warning.kind == WarningKind::Weights);
    if let Some(at) = (0..table.width()).filter(is_weight).find(has_zero)
        && !is_said
        && plan.counts.or(plan.nonzero).is_none()
    {
        super::doubts::warn_of_zeros(
            table.header.as_ref(),
            at,
            &table.summary(at).range.0.to_string(),
            None,
            report,
        );
    }

    let (mut rows, mut row) = (EdgeRows::default(), Row::default());
    let used =
        plan.columns.into_iter().chain(plan.counts).chain(plan.possible_counts).chain(plan.nonzero);
    let mut columns: Vec<_> = used.map(|at| (at, table.keys(at))).collect();
    let mut keys =
        vec![
            BLANK;
            columns.iter().map(|column| column.0 + 1).max().unwrap_or(0).min(table.width())
        ];
    for (index, &line) in table.lines.iter().enumerate() {
        for (at, cells) in &mut columns {
            if let (Some(slot), Some(key)) = (keys.get_mut(*at), cells.next()) {
                *slot = key;
            }
        }
        row.refill(keys.iter().map(|&key| table.text(key)), line);
        if let Some(at) =
            plan.columns.into_iter().find(|&at| keys.get(at).is_none_or(|&key| key == BLANK))
            && !plan.drops(&row)
        {
            let message = format!(
                "the label in column {} of {} is missing; drop such rows, or fill in their labels",
                show(&table.title(at)),
                show(&table.row(index).raw)
            );
            return Err(Error::malformed(line, message));
        }
        rows.push(&row, &plan, report)?;
        rows.keyed.check(&options.limits, line)?;
    }
    let is_fraction = |label: &str| is_number(label) && !crate::cell::is_id_number(label);
    if head.only_ends.is_some() && rows.keyed.interner.texts.iter().any(is_fraction) {
        let message = "some node labels are fractions; check that they are not weights";
        report.warn(WarningKind::Labels, None, message);
    }
    Ok(rows.finish(&plan, report))
}
