//! The sweep's stationary law on tiny graphs, against an enumeration of their coloured multigraphs.

use super::*;
use crm_numerics::testing::{assert_mean, rng};
use graphex::Graph;
use graphex_mcmc::Loops;

const CONCENTRATIONS: [f64; 2] = [0.15, 0.6];
const BACKGROUND: f64 = 0.3;
/// The laws are compared given that there are at most this many edges.
const MOST_EDGES: usize = 5;

/// For each pair that may have edges, how many it has of colours 0 and 1 and of the background.
type Tallies = Vec<[usize; 3]>;

fn product(count: usize, factor: impl Fn(f64) -> f64) -> f64 {
    (0..count).map(|k| factor(k as f64)).product()
}

/// The Poisson law of the multigraph, times the chance of each node's colours, times the ratio of the
/// numbers of ways to pair the ends without colours and with them.
fn density(pairs: &[[usize; 2]], tallies: &Tallies, weights: &[f64]) -> f64 {
    let (mut ends, mut edges, mut density) = (vec![[0; 3]; weights.len()], [0; 3], 1.0);
    for (&[a, b], tally) in pairs.iter().zip(tallies) {
        let rate = weights[a] * weights[b] * if a == b { 1.0 } else { 2.0 };
        for (colour, &count) in tally.iter().enumerate() {
            density *= product(count, |k| rate / (k + 1.0));
            edges[colour] += count;
            [a, b].iter().for_each(|&node| ends[node][colour] += count);
        }
    }
    for [first, second, background] in ends {
        let [a, b] = CONCENTRATIONS;
        density *= product(first, |k| a + k) * product(second, |k| b + k);
        density *= product(first + second, |k| (1.0 - BACKGROUND) / (a + b + k));
        density *= product(background, |_| BACKGROUND);
    }
    let pairings = |edges: usize| product(edges, |k| 2.0 * k + 1.0);
    density * pairings(edges.iter().sum()) / edges.into_iter().map(pairings).product::<f64>()
}

/// All tallies of at most `most` edges, where each pair has at least its `least`.
fn enumerate(least: &[usize], most: usize) -> Vec<Tallies> {
    let Some((&own, others)) = least.split_last() else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for count in own..=most {
        for (first, second) in (0..=count).flat_map(|a| (0..=count - a).map(move |b| (a, b))) {
            let tally = [[first, second, count - first - second]];
            all.extend(
                enumerate(others, most - count).iter().map(|rest| [rest, &tally[..]].concat()),
            );
        }
    }
    all
}

fn matches_enumeration(graph: &Graph, loops: Loops, weights: &[f64]) {
    use crate::network::NodeLoops::{Absent, Present};
    let network = Network::new(graph, loops);
    let (mut pairs, mut least) = (Vec::new(), Vec::new());
    for (node, others) in network.below.iter().enumerate() {
        pairs.extend(others.iter().map(|&other| [node, other as usize]));
        least.resize(pairs.len(), 1);
        pairs.extend((network.loops[node] != Absent).then_some([node; 2]));
        least.resize(pairs.len(), usize::from(network.loops[node] == Present));
    }
    let states = enumerate(&least, MOST_EDGES);
    let densities: Vec<_> = states.iter().map(|state| density(&pairs, state, weights)).collect();
    let total: f64 = densities.iter().sum();
    // Each pair's edges of each colour, and each state that is common enough to be counted.
    let common: Vec<_> = (0..states.len()).filter(|&k| densities[k] > 0.002 * total).collect();
    assert!(common.len() > 20);
    let statistics = |state: &Tallies| -> Vec<f64> {
        let counts = state.as_flattened().iter().map(|&count| count as f64);
        counts.chain(common.iter().map(|&k| f64::from(states[k] == *state))).collect()
    };
    let mut expected = vec![0.0; statistics(&states[0]).len()];
    for (state, density) in states.iter().zip(&densities) {
        expected.iter_mut().zip(statistics(state)).for_each(|(sum, x)| *sum += x * density / total);
    }

    let (mut counts, mut rng) = (Counts::new(weights.len(), 2), rng());
    let mut edges = ColouredEdges::new(&network, &vec![Some(0); weights.len()], &mut counts);
    counts.nodes.iter_mut().zip(weights).for_each(|(node, &weight)| node.weight = weight);
    counts.colours.iter_mut().zip(CONCENTRATIONS).for_each(|(colour, a)| colour.concentration = a);
    counts.background = BACKGROUND;
    counts.refresh();
    let mut batch = |_| {
        let mut sums = vec![0.0; expected.len()];
        for _ in 0..4000 {
            edges.sweep(&network, &mut counts, &mut rng).unwrap();
            if counts.edges as usize > MOST_EDGES {
                continue;
            }
            let mut lists = edges.lists.iter().map(|&item| usize::from(item));
            let mut state = vec![[0; 3]; pairs.len()];
            for tally in &mut state {
                let count = lists.next().unwrap();
                lists.by_ref().take(count).for_each(|colour| tally[colour] += 1);
            }
            for ((sum, value), mean) in sums.iter_mut().zip(statistics(&state)).zip(&expected) {
                *sum += value - mean;
            }
        }
        sums
    };
    let batches: Vec<_> = (0..200).map(&mut batch).collect();
    (0..expected.len()).for_each(|k| assert_mean(k, batches.iter().map(|sums| sums[k]), 0.0));
}

#[test]
fn a_path_with_unobserved_loops_has_the_enumerated_law() {
    let path = Graph::from_pairs([(0, 1), (1, 2)]).unwrap();
    matches_enumeration(&path, Loops::Ignore, &[0.3, 0.6, 0.9]);
}

#[test]
fn a_triangle_with_an_observed_loop_has_the_enumerated_law() {
    let triangle = Graph::from_pairs([(0, 1), (1, 2), (0, 2), (1, 1)]).unwrap();
    matches_enumeration(&triangle, Loops::Model, &[0.25, 0.7, 0.75]);
}
