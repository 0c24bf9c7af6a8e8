use crate::Graph;

/// A graph's sizes, degrees and components. Loops count in `self_loops` only, and a node without
/// a neighbour counts nowhere else.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stats {
    /// Nodes that have a neighbour.
    pub nodes: usize,
    /// Distinct undirected edges.
    pub edges: usize,
    /// Nodes that have a loop.
    pub self_loops: usize,
    /// The largest degree.
    pub max_degree: usize,
    /// Nodes of degree one.
    pub degree_one: usize,
    /// Connected components.
    pub components: usize,
    /// Nodes in the largest component.
    pub largest_component: usize,
}

pub(crate) fn count_by_degree(degrees: &[u32]) -> Vec<usize> {
    let mut counts = vec![0; degrees.iter().max().map_or(1, |&d| d as usize + 1)];
    for &degree in degrees {
        counts[degree as usize] += 1;
    }
    counts[0] = 0;
    counts
}

impl Graph {
    /// Sizes, degrees and components, in nearly linear time.
    pub fn stats(&self) -> Stats {
        let counts = self.degree_counts();
        let sizes = self.component_sizes();
        Stats {
            nodes: counts.iter().sum(),
            edges: self.edge_count(),
            self_loops: self.loops().len(),
            max_degree: counts.len() - 1,
            degree_one: counts.get(1).copied().unwrap_or(0),
            components: sizes.len(),
            largest_component: sizes.first().copied().unwrap_or(0),
        }
    }

    /// The number of nodes of each degree, indexed by degree up to the largest. Entry 0 is 0:
    /// isolated nodes are not counted.
    pub fn degree_counts(&self) -> Vec<usize> {
        count_by_degree(&self.degrees())
    }

    /// The sizes of the connected components of two nodes or more, largest first.
    pub fn component_sizes(&self) -> Vec<usize> {
        // Union–find by size, with path halving.
        let mut parents: Vec<u32> = (0..self.node_count() as u32).collect();
        let mut sizes = vec![1_u32; self.node_count()];
        for edge in self.edges() {
            let [a, b] = edge.map(|node| {
                let mut at = node.index();
                while parents[at] as usize != at {
                    parents[at] = parents[parents[at] as usize];
                    at = parents[at] as usize;
                }
                at
            });
            if a != b {
                let (root, child) = if sizes[a] < sizes[b] { (b, a) } else { (a, b) };
                parents[child] = root as u32;
                sizes[root] += std::mem::take(&mut sizes[child]);
            }
        }
        let mut sizes: Vec<_> = sizes.iter().filter(|&&n| n > 1).map(|&n| n as usize).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes
    }
}
