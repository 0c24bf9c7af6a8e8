use crate::Graph;
use crm_numerics::counting::counts_to_starts;

impl Graph {
    /// The transitivity: the share of the paths of two edges whose ends are also joined. It is
    /// `None` if there is no such path.
    ///
    /// ```
    /// // A triangle with a tail: three of its five paths are closed.
    /// let graph = graphex::Graph::from_pairs([(0, 1), (1, 2), (0, 2), (2, 3)])?;
    /// assert_eq!(graph.transitivity(), Some(0.6));
    /// # Ok::<(), graphex::Error>(())
    /// ```
    ///
    /// # Complexity
    /// At worst E^1.5 for E edges, and far less on a sparse graph.
    pub fn transitivity(&self) -> Option<f64> {
        let degrees = self.degrees();
        let paths: f64 = degrees.iter().map(|&d| 0.5 * f64::from(d) * (f64::from(d) - 1.0)).sum();
        (paths > 0.0).then(|| 3.0 * self.count_triangles(&degrees) as f64 / paths)
    }

    /// Each edge points to its end of higher degree, so that a triangle is met once and no list is long.
    fn count_triangles(&self, degrees: &[u32]) -> u64 {
        let pointed = self
            .edges()
            .iter()
            .map(|&[a, b]| if degrees[a.index()] <= degrees[b.index()] { [a, b] } else { [b, a] });
        let mut starts = vec![0; degrees.len() + 1];
        pointed.clone().for_each(|[from, _]| starts[from.index()] += 1);
        counts_to_starts(&mut starts);
        let (mut next, mut heads) = (starts.clone(), vec![0; self.edge_count()]);
        for [from, to] in pointed {
            heads[next[from.index()]] = u32::from(to);
            next[from.index()] += 1;
        }
        let above = |node: usize| heads[starts[node]..starts[node + 1]].iter().map(|&k| k as usize);
        let (mut is_marked, mut triangles) = (vec![false; degrees.len()], 0);
        for node in 0..degrees.len() {
            above(node).for_each(|other| is_marked[other] = true);
            for other in above(node) {
                triangles += above(other).map(|third| u64::from(is_marked[third])).sum::<u64>();
            }
            above(node).for_each(|other| is_marked[other] = false);
        }
        triangles
    }
}
