//! A posterior draw of every node's colours and weight.

use crate::rows::Rows;
use graphex::Node;
use std::cmp::Ordering;

/// A community as one chain numbers it. The background's number is the number of communities.
pub(crate) type Colour = u16;

/// The chance that two new ends are paired with each other, among those of this many other edges.
#[inline]
pub(crate) fn pairing_chance(edges: u32) -> f64 {
    (2.0 * f64::from(edges) + 1.0).recip()
}

/// One state of a chain, kept whole. Nodes have their numbers in the caller's graph.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct State {
    /// Each node's number of edge ends of each colour that it has, in order of colour.
    pub ends: Rows<(Colour, u32)>,
    /// Each node's mean weight, given its latent degree.
    pub weights: Vec<f32>,
    /// That of a node with no edge. It is taken to be the atom that a new edge would hit, whose
    /// weight has the law of a node of degree one.
    pub newcomer_weight: f32,
    pub concentrations: Vec<f64>,
    /// ε, and the number of background edges.
    pub background: (f64, u32),
    /// Σ aₖ.
    pub concentration: f64,
    /// For each colour, (1 − ε)² (2D + 1)/(2Dₖ + 1).
    pub densities: Vec<f64>,
    /// The background's ε² (2D + 1)/(2D₀ + 1).
    pub background_density: f64,
    /// Σ aₖ² times the density.
    common: f64,
}

impl State {
    /// Every colour in `ends` must have a concentration.
    pub(crate) fn new(
        ends: Rows<(Colour, u32)>,
        (weights, newcomer_weight): (Vec<f32>, f32),
        concentrations: Vec<f64>,
        background: (f64, u32),
    ) -> Self {
        let mut sizes = vec![0.0; concentrations.len()];
        ends.items().iter().for_each(|&(k, count)| sizes[usize::from(k)] += f64::from(count));
        let all = sizes.iter().sum::<f64>() + 2.0 * f64::from(background.1) + 1.0;
        let density = |size: &f64| (1.0 - background.0).powi(2) * all / (size + 1.0);
        let densities: Vec<_> = sizes.iter().map(density).collect();
        Self {
            concentration: concentrations.iter().sum(),
            common: concentrations.iter().zip(&densities).map(|(a, density)| a * a * density).sum(),
            background_density: background.0.powi(2) * all * pairing_chance(background.1),
            densities,
            ends,
            weights,
            newcomer_weight,
            concentrations,
            background,
        }
    }

    fn row(&self, node: Node) -> &[(Colour, u32)] {
        if node.index() < self.ends.len() { &self.ends[node.index()] } else { &[] }
    }

    /// The number of a node's ends that are not background, plus Σ aₖ. Its mean share of colour k is
    /// its ends of that colour plus aₖ, over this.
    pub(crate) fn urn(&self, row: &[(Colour, u32)]) -> f64 {
        row.iter().map(|entry| f64::from(entry.1)).sum::<f64>() + self.concentration
    }

    /// How many times as often two nodes meet as they would with no communities.
    pub(crate) fn affinity(&self, pair: [Node; 2]) -> f64 {
        let rows = pair.map(|node| self.row(node));
        let mut sum = self.common;
        for &(k, count) in rows.into_iter().flatten() {
            let k = usize::from(k);
            sum += f64::from(count) * self.concentrations[k] * self.densities[k];
        }
        let [mut left, mut right] = rows;
        while let ([(k, m), left_rest @ ..], [(l, n), right_rest @ ..]) = (left, right) {
            match k.cmp(l) {
                Ordering::Less => left = left_rest,
                Ordering::Greater => right = right_rest,
                Ordering::Equal => {
                    sum += f64::from(*m) * f64::from(*n) * self.densities[usize::from(*k)];
                    (left, right) = (left_rest, right_rest);
                }
            }
        }
        sum / (self.urn(rows[0]) * self.urn(rows[1])) + self.background_density
    }

    /// The chance that two different nodes are joined, at the mean rate that this state gives them.
    pub(crate) fn link_chance(&self, pair: [Node; 2]) -> f64 {
        let weight = |node: Node| *self.weights.get(node.index()).unwrap_or(&self.newcomer_weight);
        let [a, b] = pair.map(|node| f64::from(weight(node)));
        -(-2.0 * a * b * self.affinity(pair)).exp_m1()
    }
}
