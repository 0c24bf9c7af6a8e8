//! Edge lists: tables with a row per edge, SNAP's and KONECT's among them.

mod adjacency;
mod columns;
mod delimiter;
pub(crate) mod dialect;
pub(crate) mod fast;
mod first_row;
mod header;
mod layout;
mod marked;
pub(crate) mod names;
pub(crate) mod preamble;
pub(crate) mod record;
mod rows;
pub(crate) mod sample;
mod size_line;

use crate::{
    Error, Format, Report, WarningKind,
    labels::parsed::Parsed,
    labels::{audit, numbering},
    options::Options,
    source::text::Text,
};
use layout::Layout;
use preamble::{Declared, Preamble};
use rows::Rows;

pub(crate) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let mut preamble = Preamble::read(text)?;
    if report.format == Format::EdgeList && options.format.is_none() {
        report.format = preamble.format;
    }
    let layout = Layout::decide(text, &mut preamble, options, report)?;
    let Rows { mut edges, mut interner, mut lines, .. } = Rows::read(text, &layout, report)?;
    first_row::settle(&mut edges, &layout, report)?;
    if let Some(declared) = preamble.declared {
        check_count(edges.len() as u64, declared, text.line(), options, report)?;
    }
    if !layout.verbatim {
        audit::respell_floats(&mut edges, &mut interner, &mut lines, report);
    }
    let parsed = numbering::number(edges, interner.texts, options.bipartite || preamble.bipartite);
    options.limits.check_nodes(parsed.labels.len() as u64, text.line())?;
    if !layout.verbatim {
        audit::check(&parsed.labels, &lines, report)?;
    }
    Ok(parsed)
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
             --format edgelist to read it as it is"
        );
        return Err(Error::truncated(last, message));
    }
    if count != rows {
        let message = format!("the file declares {rows} edges but has {count} rows; all were read");
        report.warn(WarningKind::DeclaredCount, Some(line), message);
    }
    Ok(())
}
