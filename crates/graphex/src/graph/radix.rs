use crate::Node;
use crm_numerics::counting::counts_to_starts;

/// A digit's counters and the ends of its runs stay in cache up to this width.
const MAX_DIGIT_BITS: u32 = 9;

/// Sorts pairs of nodes below `node_count`, by least-significant-digit radix sort if there are many.
pub(crate) fn sort_edges(edges: &mut Vec<[Node; 2]>, node_count: usize) {
    let node_bits = usize::BITS - node_count.leading_zeros();
    let key = |&[a, b]: &[Node; 2]| (a.index() as u64) << node_bits | b.index() as u64;
    if edges.is_sorted_by_key(key) {
        return;
    }
    if edges.len() < 1000 {
        return edges.sort_unstable_by_key(key);
    }
    let passes = (2 * node_bits).div_ceil(MAX_DIGIT_BITS);
    let width = (2 * node_bits).div_ceil(passes);
    let digit = |key: u64, pass: u32| {
        (key >> (pass * width) & ((1 << width) - 1)) as usize % (1 << MAX_DIGIT_BITS)
    };
    let mut counts = vec![[0_u32; 1 << MAX_DIGIT_BITS]; passes as usize];
    for key in edges.iter().map(key) {
        (0..passes).zip(&mut counts).for_each(|(pass, counts)| counts[digit(key, pass)] += 1);
    }
    let mut spare = vec![[Node::new(0); 2]; edges.len()];
    for (pass, slots) in (0..passes).zip(&mut counts) {
        counts_to_starts(slots);
        for edge in &*edges {
            let slot = &mut slots[digit(key(edge), pass)];
            spare[*slot as usize] = *edge;
            *slot += 1;
        }
        std::mem::swap(edges, &mut spare);
    }
}
