//! Tables: edge lists, SNAP's and KONECT's among them, adjacency lists and matrices, and SIF.

mod columns;
mod delimiter;
mod descriptions;
pub(crate) mod dialect;
mod doubts;
pub(crate) mod fast;
mod first_row;
mod header;
mod layout;
mod list_cells;
mod lists;
mod marked;
mod matrix;
pub(crate) mod names;
mod opening;
pub(crate) mod preamble;
mod profile;
pub(crate) mod record;
mod rows;
pub(crate) mod sample;
mod scales;
mod shape;
mod size_line;
pub(crate) mod whole;

use crate::{
    Error, Format, Report, WarningKind, flags::FORMAT_EDGELIST, labels::parsed::Parsed,
    options::Options, source::text::Text,
};
use layout::Layout;
use opening::Opening;
use preamble::{Declared, Preamble};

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
        return lists::read(text, options, report);
    }
    let dialect = dialect::recognise(text, &preamble, options, report)?;
    let warnings = report.warnings.len();
    let opening = Opening::read(text, dialect, &mut preamble, options, report)?;
    report.format = shape::recognise(&opening, &preamble, options)?.unwrap_or(report.format);
    match report.format {
        Format::Sif => {
            report.warnings.truncate(warnings);
            lists::read(text, options, report)
        }
        Format::AdjacencyMatrix => {
            report.warnings.truncate(warnings + usize::from(opening.titles > 0));
            matrix::read(text, dialect, &opening.rows[opening.titles..], options, report)
        }
        _ => {
            let layout = Layout::decide(&opening, &preamble, options, report)?;
            let mut keyed = rows::read(text, &layout, report)?;
            first_row::settle(&mut keyed.edges, &layout, report)?;
            if let Some(declared) = preamble.declared {
                check_count(keyed.edges.rows() as u64, declared, text.line(), options, report)?;
            }
            let parsed =
                keyed.finish(layout.verbatim, options.bipartite || preamble.bipartite, report)?;
            options.limits.check_nodes(parsed.labels.len() as u64, text.line())?;
            Ok(parsed)
        }
    }
}

/// Too few rows mean a cut. Too many are common: SNAP counts some files' edges after merging.
fn check_count(
    count: u64,
    declared: Declared,
    last: u64,
    options: &Options,
    report: &mut Report,
) -> Result<(), Error> {
    let Declared { rows, line } = declared;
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
