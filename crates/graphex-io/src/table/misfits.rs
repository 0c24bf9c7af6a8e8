//! Rows or columns that are unlike the rest of a matrix: ids, covariates, sampling effort, or the
//! reads that a program could not assign.
//!
//! People put such lines before or after the entries, so only the lines near each edge are tested.

use super::{
    matrix::{Matrix, Totals},
    names,
};
use crate::Axis;

/// How many lines at each edge are tested.
const NEAR_THE_EDGE: usize = 16;

/// What most lines of a matrix are like.
struct Usual {
    /// The number of entries in a line.
    length: u32,
    are_counts: bool,
    are_zero_or_one: bool,
    /// A quarter or more of the entries are zero.
    is_sparse: bool,
    /// The mean of each line's entries that are not zero, in rising order.
    sizes: Vec<f64>,
    /// The form of two thirds or more of the labels, if they have one.
    form: Option<LabelForm>,
}

/// How a label is built, which tells `Trap nights 2` from `Apis mellifera` or `OTU7`.
#[derive(Clone, Copy, PartialEq)]
struct LabelForm {
    is_species_name: bool,
    starts_with_capital: bool,
    has_lower_case: bool,
    has_digit: bool,
}

impl LabelForm {
    fn of(label: &str) -> Self {
        let is_species_name = names::is_species_name(label);
        Self {
            is_species_name,
            starts_with_capital: label.starts_with(char::is_uppercase),
            has_lower_case: label.contains(char::is_lowercase),
            has_digit: !is_species_name && label.contains(|c: char| c.is_ascii_digit()),
        }
    }
}

/// The place of each misfit, with what is odd about it.
pub(super) fn find(matrix: &Matrix<'_>, axis: Axis) -> Vec<(usize, &'static str)> {
    let totals = matrix.totals(axis);
    let count = totals.len();
    if count < 3 {
        return Vec::new();
    }
    let usual = Usual::of(matrix, axis, &totals);
    let oddity = |place| usual.oddity(matrix, axis, place, totals[place]);
    let reach = NEAR_THE_EDGE.min(count);
    let mut found = Vec::new();
    for edge in [Vec::from_iter(0..reach), Vec::from_iter((count - reach..count).rev())] {
        // A covariate of small whole numbers shows only by standing among others.
        let mut between = Vec::new();
        for place in edge {
            let is_usual = || usual.form == Some(LabelForm::of(&matrix.label(axis, place)));
            match oddity(place) {
                Some(cause) => found.extend(between.drain(..).chain([(place, cause)])),
                None if axis == Axis::Columns && between.len() < 2 && count > 8 && !is_usual() => {
                    between.push((place, "stands among such columns"));
                }
                None => break,
            }
        }
    }
    found.sort_unstable();
    found.dedup_by_key(|entry| entry.0);
    // If most lines are odd, that is how this matrix is.
    if found.len() + 2 > count || 3 * found.len() > 2 * count {
        found.clear();
    }
    found
}

impl Usual {
    fn of(matrix: &Matrix<'_>, axis: Axis, totals: &[Totals]) -> Self {
        let length = matrix.lines(axis.across()).len() as u32;
        let used = || totals.iter().filter(|line| line.nonzero > 0);
        let most = |holds: fn(&&Totals) -> bool| 2 * used().filter(holds).count() > used().count();
        let mut sizes: Vec<_> = used().map(|line| line.sum / f64::from(line.nonzero)).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let nonzero: f64 = totals.iter().map(|line| f64::from(line.nonzero)).sum();
        let forms: Vec<_> =
            matrix.labels(axis).take(60).map(|label| LabelForm::of(&label)).collect();
        let is_usual = |form: &&LabelForm| {
            3 * forms.iter().filter(|other| other == form).count() >= 2 * forms.len()
        };
        Self {
            length,
            are_counts: most(|line| line.not_counts == 0),
            are_zero_or_one: used().filter(|line| line.not_ones > 0).count() * 3 <= used().count(),
            is_sparse: nonzero <= 0.75 * f64::from(length) * totals.len() as f64,
            sizes,
            form: forms.iter().find(is_usual).copied(),
        }
    }

    fn oddity(
        &self,
        matrix: &Matrix<'_>,
        axis: Axis,
        place: usize,
        line: Totals,
    ) -> Option<&'static str> {
        let label = matrix.label(axis, place);
        if names::is_unassigned(&label) {
            return Some("is named like a summary of what was not assigned");
        } else if self.length < 2 {
            return None;
        }
        let is_full = self.length > 2 && 10 * line.nonzero >= 9 * self.length;
        let column = (axis == Axis::Columns).then(|| matrix.table.summary(matrix.columns[place]));
        let has_odd_label = self.form.is_some_and(|form| form != LabelForm::of(&label));
        // The commonest species may be everywhere too, but its numbers vary widely and dip among
        // those of the next commonest.
        let size = |share: f64| self.sizes.get((share * (self.sizes.len() as f64 - 2.0)) as usize);
        let least = if line.nonzero == self.length { line.range.0 } else { 0.0 };
        let is_above = |bound: Option<f64>| bound.is_some_and(|bound| least > bound);
        let is_large = is_above(size(0.5).map(|median| 4.0 * median));
        let is_even = line.range.1 < 10.0 * least;
        let are_years = least >= 1800.0 && line.range.1 <= 2100.0;
        Some(if self.are_counts && 2 * line.not_counts > line.nonzero {
            "holds fractions or negative numbers, where the others hold counts"
        } else if names::is_covariate(&label) && 2 * line.nonzero > self.length {
            "is named like an id or a measurement"
        } else if !is_full {
            return None;
        } else if self.are_zero_or_one && line.not_ones == line.nonzero {
            "holds other numbers, where the rest hold 0 and 1"
        } else if self.length > 3 && line.not_ones > 0 && least == line.range.1 {
            "holds one number throughout"
        } else if self.length > 4 && column.is_some_and(|column| column.counts_up) {
            "counts up, as ids do"
        } else if is_large && are_years {
            "holds years"
        } else if is_large
            && (has_odd_label || (is_even && self.length > 4 && is_above(size(0.95).copied())))
        {
            "holds only numbers far above the others'"
        } else if self.is_sparse && has_odd_label && self.length > 4 {
            "has no zeros, and is not named as the others are"
        } else {
            return None;
        })
    }
}
