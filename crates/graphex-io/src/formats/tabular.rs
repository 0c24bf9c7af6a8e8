//! Reads a network from a table, of whichever kind it is.

use super::{adjacency_list, adjacency_matrix, table_kind};
use crate::{
    Error, Format, Report, WarningKind,
    edge_list::{first_row, head::TableHead, plan::EdgeListPlan, rows},
    flags::FORMAT_EDGELIST,
    labels::parsed::Parsed,
    options::Options,
    source::text::Text,
    table::{
        dialect,
        preamble::{DeclaredRows, Preamble},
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
    report.format = table_kind::recognise(&head, &preamble, options)?.unwrap_or(report.format);
    match report.format {
        Format::Sif => {
            report.warnings.truncate(warnings);
            adjacency_list::read(text, options, report)
        }
        Format::AdjacencyMatrix => {
            report.warnings.truncate(warnings + usize::from(head.titles > 0));
            adjacency_matrix::read(text, dialect, &head.rows[head.titles..], options, report)
        }
        _ => {
            let plan = EdgeListPlan::decide(&head, &preamble, options, report)?;
            let mut keyed = rows::read(text, &plan, report)?;
            first_row::settle(&mut keyed.edges, &plan, report)?;
            if let Some(declared) = preamble.declared {
                check_count(keyed.edges.rows() as u64, declared, text.line(), options, report)?;
            }
            let parsed =
                keyed.finish(plan.verbatim, options.bipartite || preamble.bipartite, report)?;
            options.limits.check_nodes(parsed.labels.len() as u64, text.line())?;
            Ok(parsed)
        }
    }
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
