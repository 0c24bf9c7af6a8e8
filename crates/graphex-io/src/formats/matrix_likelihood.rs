//! Whether a table whose header names no ends is a matrix, from the description of its first rows.

use super::adjacency_matrix;
use crate::{
    Argument, Report,
    flags::FORMAT_MATRIX,
    options::Options,
    table::{cells::CellTable, matrix::Matrix, row::Row, sample::SampleRows, summary::ColumnType},
};

pub(super) enum Likelihood {
    Unlikely,
    /// It could be a matrix or an edge list. These options read it as a matrix.
    Possible(Vec<Argument>),
    Sure,
}

/// Zeros and blanks that make up this share of a column are more than a node called 0 explains.
const SPARSE: f64 = 0.15;

pub(super) fn judge(rows: &[Row], options: &Options) -> Likelihood {
    let (header, body) = adjacency_matrix::split_header(rows, options);
    let table = CellTable::of_rows(header.as_ref(), body);
    let options = Options { drop_rows: Vec::new(), ..options.clone() };
    // What is left of a matrix is still one, however few its columns.
    let whole = Options { drop_columns: Vec::new(), ..options.clone() };
    let Ok(matrix) = Matrix::of(&table, &whole, &mut Report::default()) else {
        return Likelihood::Unlikely;
    };
    let (height, width) = (table.height(), matrix.columns.len());
    let summaries = || matrix.columns.iter().map(|&at| table.summary(at));
    if width < 2 || summaries().all(|column| column.filled == 0) {
        return Likelihood::Unlikely;
    }
    let sparse = summaries().filter(|column| column.absences as f64 >= SPARSE * height as f64);
    let is_sparse = 2 * sparse.count() > width && height > 1;
    let has_names = matrix.label_column.is_some_and(|at| table.summary(at).is_text());
    let is_named = has_names && matrix.label_column.is_some_and(|at| table.summary(at).is_distinct);
    // Words before the entries may be a second end, as in `plant,bee,may,june`.
    let text_columns =
        (0..matrix.columns[2.min(width - 1)]).filter(|&at| table.summary(at).is_text()).count();
    let has_corner = matrix.label_column.is_some_and(|at| table.is_row_names(at));
    // The two ends of an edge are seldom equal, but two sparse columns are often both zero.
    let agree =
        |a: usize, b: usize| table.keys(a).zip(table.keys(b)).filter(|(a, b)| a == b).count();
    let lack_ends =
        matrix.columns.windows(2).take(2).all(|pair| 10 * agree(pair[0], pair[1]) > height);

    let [a, b] = [0, 1].map(|place| table.summary(matrix.columns[place]));
    let starts_with_ends = [a, b].iter().all(|end| end.kind == ColumnType::WholeNumbers)
        && 20 * agree(matrix.columns[0], matrix.columns[1]) < height
        && 4 * b.distinct > height
        && a.range.1 <= 4.0 * b.range.1
        && summaries()
            .skip(2)
            .all(|other| other.kind == ColumnType::Fractions || 4 * other.absences > height);

    // In `child,parent,…` the first column numbers the rows, and is an end all the same.
    let may_be_an_end =
        !options.bipartite && !has_corner && height != width && matrix.label_column.is_some();
    let is_sure = match is_named && text_columns == 1 {
        true => {
            (width > 2 && is_sparse) || width > 8 || (has_corner && options.bipartite && width > 2)
        }
        false => {
            text_columns == 0 && width > 3 && height > 2 && is_sparse && lack_ends && !may_be_an_end
        }
    };
    let is_possible = match text_columns {
        // Two long rows without zeros are more likely an edge list on its side.
        0 if height < 4 && !is_sparse && !options.bipartite => false,
        0 if options.bipartite => {
            let repeats = 4 * SampleRows(body).pairs(0, 1) < 3 * height;
            is_sparse
                || (lack_ends && repeats && height > 8)
                || width > 4
                || (width > 3 && summaries().all(|column| column.range.1 < 1e4))
        }
        0 => ((is_sparse && width > 2) || width > 7) && !starts_with_ends,
        1 => is_named && height > 1 || (is_sparse && width > 2),
        _ => is_named && (is_sparse || width > 3),
    };
    if is_sure {
        Likelihood::Sure
    } else if is_possible {
        let options = Options { format: Some(crate::Format::AdjacencyMatrix), ..options };
        let more = adjacency_matrix::advice(&table, &options);
        Likelihood::Possible([FORMAT_MATRIX].into_iter().chain(more).collect())
    } else {
        Likelihood::Unlikely
    }
}
