//! The parsers of the formats that are not plain tables, and the choice between all formats.

mod detect;
mod gml;
mod gml_tokens;
mod graphml;
pub(crate) mod matrix_header;
mod matrix_market;
mod pajek;
mod xml;

use crate::{Error, Format, Network, Reader, Report, WarningKind, source::text::Text, table};

pub(crate) fn read(mut text: Text<'_>, options: &Reader) -> Result<Network, Error> {
    skip_blank_lines(&mut text)?;
    let format = match options.format {
        Some(format) => format,
        None => detect::format(text.head()?)?,
    };
    let mut report = Report { format, ..Report::default() };
    let parsed = match format {
        Format::EdgeList | Format::Snap | Format::Konect => {
            table::read(&mut text, options, &mut report)
        }
        Format::MatrixMarket => matrix_market::read(&mut text, options, &mut report),
        Format::Pajek => pajek::read(&mut text, &mut report),
        Format::Gml => gml::read(&mut text, &mut report),
        Format::GraphMl => graphml::read(&mut text, &mut report),
    }?;
    text.report_encoding(&mut report);
    let is_table = !report.columns.is_empty() || parsed.edges.is_empty();
    for (flag, ignored) in [
        ("--delimiter", options.delimiter.is_some() && !is_table),
        ("--columns", options.columns.is_some() && !is_table),
        ("--header", options.header.is_some() && !is_table),
        ("--bipartite", options.bipartite && !is_table && !parsed.labels.is_bipartite()),
    ] {
        if ignored {
            let message = format!("{flag} was ignored: it does not apply to {format}");
            report.warn(WarningKind::UnusedOption, None, message);
        }
    }
    Network::assemble(parsed, report)
}

fn skip_blank_lines(text: &mut Text<'_>) -> Result<(), Error> {
    loop {
        let head = text.head()?;
        if head.is_empty() {
            return Err(Error::Empty);
        }
        let blank = &head.as_bytes()[..head.len() - head.trim_ascii_start().len()];
        let lines = crate::source::text::count_lines(blank) + u64::from(blank.len() == head.len());
        if lines == 0 {
            return Ok(());
        }
        for _ in 0..lines {
            if text.peek_line()?.is_some_and(|line| !line.trim_ascii().is_empty()) {
                return Ok(());
            }
            text.next_line()?;
        }
    }
}
