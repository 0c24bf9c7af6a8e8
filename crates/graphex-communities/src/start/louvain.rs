//! Clusters of high modularity, by the method of Blondel, Guillaume, Lambiotte and Lefebvre (2008).

use crate::{
    network::Network,
    rows::{Rows, Tally},
};
use rand::{Rng, seq::SliceRandom};
use std::collections::VecDeque;

/// A graph whose vertices are clusters of nodes.
#[derive(Debug, Clone)]
pub(super) struct ClusterGraph {
    /// For each cluster, the other clusters that it has edges to, and how many.
    pub links: Rows<(u32, u32)>,
    /// Each cluster's number of edge ends.
    pub volumes: Vec<f64>,
}

impl ClusterGraph {
    /// Every node in a cluster of its own.
    pub(super) fn of_nodes(network: &Network) -> Self {
        let ends = network.edges().flat_map(|[a, b]| [(a, (b as u32, 1)), (b, (a as u32, 1))]);
        let links = Rows::grouped(network.node_count(), ends);
        Self { volumes: links.iter().map(|row| row.len() as f64).collect(), links }
    }

    /// Joins the vertices into clusters, and returns the graph of those with each vertex's cluster.
    /// A higher resolution gives smaller clusters.
    pub(super) fn cluster(&self, resolution: f64, rng: &mut impl Rng) -> (Self, Vec<u32>) {
        let mut labels: Vec<_> = (0..self.volumes.len() as u32).collect();
        self.move_vertices(&mut labels, resolution, rng);
        let count = renumber(&mut labels);
        let joined = self.join(&labels, count);
        if count == self.volumes.len() {
            return (joined, labels);
        }
        let (_, upper) = joined.cluster(resolution, rng);
        // Vertices that were joined too early get another chance on the way back down.
        labels.iter_mut().for_each(|label| *label = upper[*label as usize]);
        self.move_vertices(&mut labels, resolution, rng);
        let count = renumber(&mut labels);
        (self.join(&labels, count), labels)
    }

    /// Moves single vertices between clusters for as long as that raises the modularity.
    fn move_vertices(&self, labels: &mut [u32], resolution: f64, rng: &mut impl Rng) {
        let count = self.volumes.len();
        let penalty = resolution / self.volumes.iter().sum::<f64>().max(1.0);
        let mut volumes = vec![0.0; count];
        labels.iter().zip(&self.volumes).for_each(|(&label, own)| volumes[label as usize] += own);
        let mut order: Vec<_> = (0..count).collect();
        order.shuffle(rng);
        let (mut queue, mut is_queued) = (VecDeque::from(order), vec![true; count]);
        let mut links = Tally::new(count);
        while let Some(vertex) = queue.pop_front() {
            is_queued[vertex] = false;
            let (old, own) = (labels[vertex] as usize, self.volumes[vertex]);
            volumes[old] -= own;
            for &(other, edges) in &self.links[vertex] {
                links.add(labels[other as usize] as usize, edges.into());
            }
            let gain = |label: usize, edges: f64| edges - penalty * own * volumes[label];
            // The margin keeps rounding from moving a vertex back and forth.
            let stay = (old, gain(old, links.get(old)) + 1e-6);
            let offers = links.drain().map(|(label, edges)| (label, gain(label, edges)));
            let (new, _) =
                offers.fold(stay, |best, offer| if offer.1 > best.1 { offer } else { best });
            volumes[new] += own;
            if new != old {
                labels[vertex] = new as u32;
                for other in self.links[vertex].iter().map(|link| link.0 as usize) {
                    if !is_queued[other] && labels[other] != new as u32 {
                        is_queued[other] = true;
                        queue.push_back(other);
                    }
                }
            }
        }
    }

    fn join(&self, labels: &[u32], count: usize) -> Self {
        let members = labels.iter().enumerate().map(|(vertex, &label)| (label as usize, vertex));
        let mut joined = Self { links: Rows::default(), volumes: Vec::with_capacity(count) };
        let mut links = Tally::new(count);
        for (label, members) in Rows::grouped(count, members).iter().enumerate() {
            for &(other, edges) in members.iter().flat_map(|&vertex| &self.links[vertex]) {
                links.add(labels[other as usize] as usize, edges.into());
            }
            let outward = links.drain().filter(|&(other, _)| other != label);
            joined.links.push(outward.map(|(other, edges)| (other as u32, edges as u32)));
            joined.volumes.push(members.iter().map(|&vertex| self.volumes[vertex]).sum());
        }
        joined
    }
}

/// Numbers the labels that are used from 0, and returns how many there are.
fn renumber(labels: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![None; labels.len()], 0);
    for label in labels {
        *label = *numbers[*label as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count as usize
}
