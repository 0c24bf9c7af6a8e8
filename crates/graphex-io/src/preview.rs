use std::{cmp::Reverse, fmt};

use graphex::{Node, Side};

use crate::{Labels, error::escape_controls};

/// The number of rows that a preview shows.
pub(crate) const PREVIEW_ROWS: usize = 5;

/// A glimpse of what was read, in which a misreading is easy to see. Labels are cut at 80 characters.
///
/// It displays its largest nodes or species, as in `Total (4,120), Apis (31), Bombus (12)`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Preview {
    /// The three nodes with the most edges or the three commonest species, each with that number.
    /// Empty if the species have no labels.
    pub largest: Vec<(String, u64)>,
    /// What each cell of the rows was taken for, such as `species` and `count`.
    pub headings: Vec<String>,
    /// The first five edges, species or bins of a spectrum, as they were understood.
    pub rows: Vec<Vec<String>>,
}

impl Preview {
    /// That of a network which was not read by this crate. Each edge counts as often as it is listed.
    #[doc(hidden)]
    pub fn of_network(edges: &[[Node; 2]], labels: &Labels) -> Self {
        let between_two = edges.iter().filter(|[a, b]| a != b).map(|&edge| (edge, 1));
        Self::of_edges(edges, labels).with_degrees(between_two, labels)
    }

    /// Whether it shows nothing.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(crate) fn of_edges(edges: &[[Node; 2]], labels: &Labels) -> Self {
        let headings = if labels.is_bipartite() { ["side 1", "side 2"] } else { ["end", "end"] };
        let row = |&[a, b]: &[Node; 2]| {
            let by_side = if labels.side(a) == Some(Side::Second) { [b, a] } else { [a, b] };
            by_side.map(|node| text_of(labels, node)).into()
        };
        Self::new(&headings, edges.iter().map(row))
    }

    /// Keeps the nodes that have the most of these edges, each of which comes with its count.
    pub(crate) fn with_degrees(
        self,
        edges: impl Iterator<Item = ([Node; 2], u64)>,
        labels: &Labels,
    ) -> Self {
        let mut degrees = vec![0; labels.len()];
        for (edge, count) in edges {
            edge.iter().for_each(|end| degrees[end.index()] += count);
        }
        self.with_largest(&degrees, |index| text_of(labels, Node::new(index as u32)))
    }

    pub(crate) fn new(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        let headings = headings.iter().map(ToString::to_string).collect();
        let rows = rows.take(PREVIEW_ROWS).map(|row| row.into_iter().map(shortened).collect());
        Self { largest: Vec::new(), headings, rows: rows.collect() }
    }

    /// Keeps the largest of these sizes. Of equal ones it keeps the first.
    pub(crate) fn with_largest(self, sizes: &[u64], label: impl Fn(usize) -> String) -> Self {
        let mut best = Vec::with_capacity(4);
        for (index, &size) in sizes.iter().enumerate().filter(|entry| *entry.1 > 0) {
            if best.len() < 3 || Reverse(size) < best.last().map_or(Reverse(0), |&(last, _)| last) {
                best.push((Reverse(size), index));
                best.sort_unstable();
                best.truncate(3);
            }
        }
        let largest =
            best.into_iter().map(|(size, index)| (shortened(label(index)), size.0)).collect();
        Self { largest, ..self }
    }
}

fn text_of(labels: &Labels, node: Node) -> String {
    labels.get(node).map_or(String::new(), |label| label.to_string())
}

fn shortened(label: String) -> String {
    label
        .char_indices()
        .nth(80)
        .map_or_else(|| label.clone(), |(end, _)| format!("{}…", &label[..end]))
}

impl fmt::Display for Preview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (label, size)) in self.largest.iter().enumerate() {
            let mut digits = size.to_string();
            for at in (1..digits.len()).rev().skip(2).step_by(3) {
                digits.insert(at, ',');
            }
            let comma = if index > 0 { ", " } else { "" };
            write!(f, "{comma}{} ({digits})", escape_controls(label))?;
        }
        Ok(())
    }
}
