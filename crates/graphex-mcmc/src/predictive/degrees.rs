use graphex::{Graph, Side, TwoMode};

/// A graph's degree distribution, loops aside. It also serves for one side of a two-mode network,
/// and for species counts, whose species are its nodes and whose items are its edges.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Degrees {
    /// Each degree that occurs, in increasing order, with its number of nodes.
    counts: Vec<(usize, usize)>,
    /// How many of an edge's ends are among the nodes.
    ends: usize,
}

impl From<&Graph> for Degrees {
    fn from(graph: &Graph) -> Self {
        Self::of_nodes(&graph.degrees())
    }
}

impl Degrees {
    /// From each node's degree.
    pub(crate) fn of_nodes(degrees: &[u32]) -> Self {
        let mut counts = vec![0; degrees.iter().max().map_or(0, |&most| most as usize + 1)];
        degrees.iter().for_each(|&degree| counts[degree as usize] += 1);
        Self::from_counts(counts.into_iter().enumerate())
    }

    /// The distribution of one side of a two-mode network.
    pub fn of_side(network: &TwoMode, side: Side) -> Self {
        Self::of_partition(network.degree_counts(side).into_iter().enumerate())
    }

    /// As [`from_counts`](Self::from_counts), for a side or for species: each edge has one end here.
    pub fn of_partition(counts: impl IntoIterator<Item = (usize, usize)>) -> Self {
        Self { ends: 1, ..Self::from_counts(counts) }
    }

    /// The distribution with these (degree, number of nodes) pairs. Degree 0 is left out.
    pub fn from_counts(counts: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut merged = std::collections::BTreeMap::new();
        for (degree, count) in counts.into_iter().filter(|&(degree, count)| degree > 0 && count > 0)
        {
            *merged.entry(degree).or_insert(0) += count;
        }
        Self { counts: merged.into_iter().collect(), ends: 2 }
    }

    /// Each degree that occurs, in increasing order, with its number of nodes.
    pub fn counts(&self) -> &[(usize, usize)] {
        &self.counts
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.counts.iter().map(|&(_, count)| count).sum()
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.counts.iter().map(|&(degree, count)| degree * count).sum::<usize>() / self.ends
    }

    /// The largest degree; 0 for an empty graph.
    pub fn max_degree(&self) -> usize {
        self.counts.last().map_or(0, |&(degree, _)| degree)
    }

    /// The share of the nodes whose degree is from `first` to `last`; 0 for an empty graph.
    pub fn share(&self, first: usize, last: usize) -> f64 {
        let inside = self.counts.iter().filter(|(degree, _)| (first..=last).contains(degree));
        inside.map(|&(_, count)| count).sum::<usize>() as f64 / self.nodes().max(1) as f64
    }

    /// The share of the nodes with a degree up to each of the increasing `degrees`; 1 for an empty graph.
    pub(super) fn cumulative(&self, degrees: &[usize]) -> Vec<f64> {
        let (nodes, mut counts) = (self.nodes(), self.counts.iter().peekable());
        let mut above = nodes;
        let share = |&limit: &usize| {
            while let Some((_, count)) = counts.next_if(|(degree, _)| *degree <= limit) {
                above -= count;
            }
            1.0 - above as f64 / nodes.max(1) as f64
        };
        degrees.iter().map(share).collect()
    }
}
