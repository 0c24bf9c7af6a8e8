//! The degrees that a multigraph has once its repeats are merged, without the sort that merges them.

use crm_numerics::counting::counts_to_starts;
use graphex::Multigraph;

/// Each node's number of neighbours other than itself. It takes 4 more bytes an edge.
///
/// A simulation numbers the hubs first, so each edge is listed under its lower node, and the lists
/// that are written to stay in cache.
pub(crate) fn merged_degrees(graph: &Multigraph) -> Vec<u32> {
    let ordered = graph.edges().iter().map(|&[a, b]| (a.min(b).index(), u32::from(a.max(b))));
    let mut ends = vec![0_u32; graph.node_count()];
    ordered.clone().for_each(|(low, _)| ends[low] += 1);
    counts_to_starts(&mut ends);
    let mut lists = vec![0; graph.edges().len()];
    for (low, high) in ordered {
        lists[ends[low] as usize] = high;
        ends[low] += 1;
    }
    // Each node's degree, and the last list that it was seen in.
    let (mut nodes, mut start) = (vec![(0, u32::MAX); ends.len()], 0);
    for (low, end) in (0..u32::MAX).zip(ends) {
        nodes[low as usize].1 = low;
        let mut neighbours = 0;
        for &high in &lists[std::mem::replace(&mut start, end) as usize..end as usize] {
            let (degree, seen_in) = &mut nodes[high as usize];
            let is_new = u32::from(std::mem::replace(seen_in, low) != low);
            (*degree, neighbours) = (*degree + is_new, neighbours + is_new);
        }
        nodes[low as usize].0 += neighbours;
    }
    nodes.into_iter().map(|(degree, _)| degree).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::rng;
    use graphex::{Graph, Simulator};

    #[test]
    fn they_are_the_degrees_of_the_sorted_graph() {
        let crm = crm_mgg::Mgg::rapid(0.1, 0.3, 100.0).unwrap();
        let multigraph = Simulator::new().multigraph(&crm, &mut rng()).unwrap().graph;
        let graph = Graph::from(multigraph.clone());
        assert!(!graph.loops().is_empty() && 4 * graph.edge_count() < 3 * multigraph.edges().len());
        assert_eq!(merged_degrees(&multigraph), graph.degrees());
        assert_eq!(merged_degrees(&Multigraph::default()), [0; 0]);
    }
}
