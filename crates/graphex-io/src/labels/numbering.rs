//! Numbers an edge list's nodes in the order of their labels: plain numbers by value, then other
//! text by code point. The result does not depend on the order of the rows.

use graphex::Node;
use hashbrown::HashMap;

use super::{
    Labels, Side,
    keys::{FIRST_TEXT, Texts, is_plain_number},
    parsed::Parsed,
};

/// Turns edges between label keys into edges between nodes, in place.
pub(crate) fn number(mut edges: Vec<[Node; 2]>, texts: Texts, bipartite: bool) -> Parsed {
    let mut labels = Labels { texts, ..Labels::default() };
    if bipartite {
        for (end, side) in [Side::First, Side::Second].into_iter().enumerate() {
            let ranks = Ranks::of(edges.iter().map(|edge| edge[end]), &mut labels);
            edges.iter_mut().for_each(|edge| edge[end] = ranks.node(edge[end]));
            labels.sides.resize(labels.len(), side);
        }
    } else {
        let ranks = Ranks::of(edges.as_flattened().iter().copied(), &mut labels);
        edges.as_flattened_mut().iter_mut().for_each(|end| *end = ranks.node(*end));
    }
    Parsed { edges, labels }
}

/// The number of distinct numeric keys in `edges`.
pub(crate) fn count_numbers(edges: &[[Node; 2]]) -> usize {
    let mut keys = Vec::new();
    Numbers::of(edges.as_flattened().iter().copied(), &mut keys);
    keys.len()
}

/// The node of each key.
struct Ranks {
    numbers: Numbers,
    texts: Vec<u32>,
}

impl Ranks {
    /// Ranks the keys in `ends` after the nodes that `labels` has already, and adds them to it.
    fn of(ends: impl ExactSizeIterator<Item = Node> + Clone, labels: &mut Labels) -> Self {
        let numbers = Numbers::of(ends.clone(), &mut labels.keys);
        let mut texts = vec![0; labels.texts.len()];
        if !texts.is_empty() {
            for index in ends.filter_map(|end| u32::from(end).checked_sub(FIRST_TEXT)) {
                texts[index as usize] = 1;
            }
        }
        let mut used: Vec<_> = (labels.texts.iter().zip(0..))
            .filter(|&(_, index)| texts[index as usize] == 1)
            .map(|(text, index)| {
                (if is_plain_number(text) { text.len() } else { usize::MAX }, text, index)
            })
            .collect();
        used.sort_unstable();
        for (_, _, index) in used {
            texts[index as usize] = labels.keys.len() as u32;
            labels.keys.push(FIRST_TEXT | index);
        }
        Self { numbers, texts }
    }

    #[inline]
    fn node(&self, key: Node) -> Node {
        let key = u32::from(key);
        Node::new(match (key.checked_sub(FIRST_TEXT), &self.numbers) {
            (Some(index), _) => self.texts[index as usize],
            (None, Numbers::Dense(words)) => {
                let (bits, before) = words[key as usize / 32];
                before + (bits & ((1 << (key % 32)) - 1)).count_ones()
            }
            (None, Numbers::Sparse(nodes)) => nodes[&key],
        })
    }
}

enum Numbers {
    /// A bit for each number up to the largest, with the rank at the start of each word. It stays
    /// in cache where a table of ranks would not.
    Dense(Vec<(u32, u32)>),
    Sparse(HashMap<u32, u32>),
}

impl Numbers {
    fn of(ends: impl ExactSizeIterator<Item = Node> + Clone, keys: &mut Vec<u32>) -> Self {
        let count = ends.len();
        let numbers = ends.map(u32::from).filter(|&key| key < FIRST_TEXT);
        let words = numbers.clone().max().map_or(0, |largest| largest as usize / 32 + 1);
        // The bits may take up to half the memory of the edges, so gaps add nothing to the peak.
        if words <= count / 4 + 1024 {
            let mut words = vec![(0_u32, 0); words];
            numbers.for_each(|key| words[key as usize / 32].0 |= 1 << (key % 32));
            for (word, (bits, before)) in (0..).zip(&mut words) {
                *before = keys.len() as u32;
                let mut left = *bits;
                while left != 0 {
                    keys.push(word * 32 + left.trailing_zeros());
                    left &= left - 1;
                }
            }
            return Self::Dense(words);
        }
        let mut nodes = HashMap::new();
        for key in numbers {
            nodes.insert(key, 0);
        }
        let start = keys.len();
        keys.extend(nodes.keys());
        keys[start..].sort_unstable();
        for (node, &key) in keys.iter().enumerate().skip(start) {
            nodes.insert(key, node as u32);
        }
        Self::Sparse(nodes)
    }
}
