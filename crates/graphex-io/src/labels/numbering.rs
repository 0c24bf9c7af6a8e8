//! Numbers an edge list's nodes in the order of their labels: plain numbers by value, then other
//! text by code point. The result does not depend on the order of the rows.

use graphex::Node;
use hashbrown::HashMap;

use super::{
    Labels, Side,
    keys::{FIRST_TEXT, Texts, is_plain_number},
    parsed::Parsed,
};
use crate::{
    Error,
    edges::Edges,
    memory::{self, MemoryWatch},
};

/// Turns edges between label keys into edges between nodes, in place. The `lone` nodes have no
/// edge, and belong to the first side.
pub(crate) fn number(
    mut edges: Edges,
    lone: &[[Node; 2]],
    texts: Texts,
    bipartite: bool,
) -> Result<Parsed, Error> {
    let mut labels = Labels { texts, ..Labels::default() };
    if bipartite {
        for (end, (side, lone)) in
            [(Side::First, lone), (Side::Second, &[])].into_iter().enumerate()
        {
            let ranks = Ranks::of(edges.iter().chain(lone).map(|edge| edge[end]), &mut labels)?;
            edges.iter_mut().for_each(|edge| edge[end] = ranks.node(edge[end]));
            labels.sides.resize(labels.len(), side);
        }
    } else {
        let ranks = Ranks::of(
            edges.as_flattened().iter().chain(lone.as_flattened()).copied(),
            &mut labels,
        )?;
        edges.as_flattened_mut().iter_mut().for_each(|end| *end = ranks.node(*end));
    }
    Ok(Parsed { edges, labels })
}

/// The number of distinct numeric keys in `edges`.
pub(crate) fn count_numbers(edges: &[[Node; 2]]) -> Result<usize, Error> {
    let mut keys = Vec::new();
    Numbers::of(edges.as_flattened().iter().copied(), &mut keys)?;
    Ok(keys.len())
}

/// The indices of some texts, in the order of the nodes.
fn sorted<'a>(texts: &'a Texts, indices: impl Iterator<Item = usize>) -> impl Iterator<Item = u32> {
    // Most comparisons are settled by the first bytes that differ, which spares fetching the texts.
    let common = |stem: &'a [u8], text: &'a [u8]| {
        &stem[..stem.iter().zip(text).take_while(|(a, b)| a == b).count()]
    };
    let stem = texts.iter().map(str::as_bytes).reduce(common).map_or(0, <[u8]>::len);
    let start = |text: &str| {
        let mut bytes = [0; 16];
        bytes[0] = if is_plain_number(text) { text.len().min(254) as u8 } else { u8::MAX };
        if bytes[0] != 254 {
            let rest = &text.as_bytes()[stem..];
            bytes[1..12].iter_mut().zip(rest).for_each(|(slot, &byte)| *slot = byte);
        }
        u128::from_be_bytes(bytes)
    };
    let mut order: Vec<_> = indices.map(|index| start(texts.get(index)) | index as u128).collect();
    order.sort_unstable();
    for ties in order.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|ties| ties.len() > 1) {
        ties.sort_by_cached_key(|&entry| {
            let text = texts.get(entry as u32 as usize);
            (if is_plain_number(text) { text.len() } else { 0 }, text)
        });
    }
    order.into_iter().map(|entry| entry as u32)
}

/// The node of each key.
struct Ranks {
    numbers: Numbers,
    texts: Vec<u32>,
}

impl Ranks {
    /// Ranks the keys in `ends` after the nodes that `labels` has already, and adds them to it.
    fn of(ends: impl Iterator<Item = Node> + Clone, labels: &mut Labels) -> Result<Self, Error> {
        let numbers = Numbers::of(ends.clone(), &mut labels.keys)?;
        let (mut texts, mut used) = (vec![0; labels.texts.len()], vec![false; labels.texts.len()]);
        if !texts.is_empty() {
            let indices = ends.filter_map(|end| u32::from(end).checked_sub(FIRST_TEXT));
            indices.for_each(|index| used[index as usize] = true);
        }
        for index in sorted(&labels.texts, (0..used.len()).filter(|&index| used[index])) {
            texts[index as usize] = labels.keys.len() as u32;
            labels.keys.push(FIRST_TEXT | index);
        }
        Ok(Self { numbers, texts })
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
    fn of(ends: impl Iterator<Item = Node> + Clone, keys: &mut Vec<u32>) -> Result<Self, Error> {
        let count = ends.size_hint().0;
        let numbers = ends.map(u32::from).filter(|&key| key < FIRST_TEXT);
        let words = numbers.clone().max().map_or(0, |largest| largest as usize / 32 + 1);
        // The bits may take up to half the memory of the edges, so gaps add nothing to the peak.
        if words <= count / 4 + 1024 {
            let mut words = vec![(0_u32, 0); words];
            numbers.for_each(|key| words[key as usize / 32].0 |= 1 << (key % 32));
            let nodes: usize = words.iter().map(|word| word.0.count_ones() as usize).sum();
            memory::ensure(8 * nodes, || format!("{nodes} nodes"))?;
            for (word, (bits, before)) in (0..).zip(&mut words) {
                *before = keys.len() as u32;
                let mut left = *bits;
                while left != 0 {
                    keys.push(word * 32 + left.trailing_zeros());
                    left &= left - 1;
                }
            }
            return Ok(Self::Dense(words));
        }
        let (mut nodes, mut watch) = (HashMap::new(), MemoryWatch::default());
        for key in numbers {
            nodes.insert(key, 0);
            watch.check(16 * nodes.len(), nodes.len(), "nodes")?;
        }
        let start = keys.len();
        keys.extend(nodes.keys());
        keys[start..].sort_unstable();
        for (node, &key) in keys.iter().enumerate().skip(start) {
            nodes.insert(key, node as u32);
        }
        Ok(Self::Sparse(nodes))
    }
}
