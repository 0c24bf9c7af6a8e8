//! The parsers of networks, and the choice between them.
//!
//! `detect` recognises a format from the start of the text, and `lookalikes` refuses those that
//! would pass for edge lists. Most other files here parse the format that they are named for.
//! Tables go to `tabular`, which asks `table_kind` and `matrix_likelihood` whether one is an
//! edge list, an `adjacency_matrix` or an `adjacency_list`. Edge lists have a folder of their own.

mod adjacency_list;
mod adjacency_matrix;
mod detect;
mod gexf;
mod gml;
mod gml_tokens;
mod graphml;
#[cfg(feature = "json")]
mod json;
mod lookalikes;
mod matrix_likelihood;
mod matrix_market;
mod matrix_market_header;
mod pajek;
mod quoting;
mod table_kind;
mod tabular;
mod xml;

use crate::{
    Error, Format, Report, WarningKind,
    flags::{
        BIPARTITE, BLANK_AS_ZERO, COLUMNS, DELIMITER, DROP_COLUMNS, DROP_ROWS, EITHER_ORDER,
        HEADER, LABEL_COLUMN, NONZERO,
    },
    labels::parsed::Parsed,
    options::Options,
    source::text::Text,
};

pub(crate) use tabular::read_frame;

pub(crate) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let format = match options.format {
        Some(format) => format,
        None if text.delimiter.is_some() => Format::EdgeList,
        None => detect::format(text.head()?)?,
    };
    if text.delimiter.is_none()
        && (options.format.is_none() && format == Format::EdgeList
            || format == Format::AdjacencyList)
    {
        lookalikes::refuse(text.head()?)?;
    }
    report.format = format;
    let parsed = match format {
        Format::EdgeList
        | Format::Snap
        | Format::Konect
        | Format::Sif
        | Format::AdjacencyList
        | Format::AdjacencyMatrix => tabular::read(text, options, report),
        Format::MatrixMarket => matrix_market::read(text, options, report),
        Format::Pajek => pajek::read(text, report),
        Format::Gml => gml::read(text, report),
        Format::GraphMl => graphml::read(text, report),
        Format::Gexf => gexf::read(text, report),
        #[cfg(feature = "json")]
        Format::Json => json::read(text, report),
        #[cfg(not(feature = "json"))]
        Format::Json => Err(Error::needs_feature("JSON", "json", "export an edge list or GraphML")),
    }?;
    let is_table = report.delimiter.is_some() || parsed.edges.is_empty();
    let is_matrix = report.format == Format::AdjacencyMatrix;
    let is_list = !report.columns.is_empty() || parsed.edges.is_empty();
    for (flag, ignored) in [
        (DROP_ROWS, !options.drop_rows.is_empty() && !is_list && !is_matrix),
        (DROP_COLUMNS, !options.drop_columns.is_empty() && !is_list && !is_matrix),
        (LABEL_COLUMN, options.label_column.is_some() && !is_matrix),
        (BLANK_AS_ZERO, options.blank_as_zero && !is_matrix),
        (NONZERO, options.nonzero.is_some() && !is_list),
        (EITHER_ORDER, options.either_order && !is_list),
        (DELIMITER, options.delimiter.is_some() && !is_table),
        (
            COLUMNS,
            options.columns.is_some() && report.columns.is_empty() && !parsed.edges.is_empty(),
        ),
        (HEADER, options.header.is_some() && !is_table),
        (BIPARTITE, options.bipartite && !is_table && !parsed.labels.is_bipartite()),
    ] {
        if ignored {
            let message = format!("{flag} was ignored: it does not apply to {}", report.format);
            report.warn(WarningKind::UnusedOption, None, message);
        }
    }
    Ok(parsed)
}
