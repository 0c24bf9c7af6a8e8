//! Lists made from counts: the offsets of a counting sort, and a shuffled list with given multiplicities.
//!
//! ```
//! use crm_numerics::counting::counts_to_starts;
//!
//! let mut counts = [3, 0, 2];
//! counts_to_starts(&mut counts);
//! assert_eq!(counts, [0, 3, 3]);
//! ```

use crate::simd::{BATCH, Lanes};
use rand::Rng;

/// About how many items are shuffled together, so that they fit in cache.
const PILE: usize = 1 << 16;

/// Replaces each count by the sum of those before it: where its run starts in a counting sort.
pub fn counts_to_starts<T: Copy + Default + std::ops::AddAssign>(counts: &mut [T]) {
    let mut total = T::default();
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

/// Fills `out` with each index `i` repeated `counts[i]` times, passed through `label`, in random
/// order.
///
/// Items are dealt into random piles and each pile is shuffled, which is a uniform shuffle.
///
/// # Panics
/// If the counts add up to more than the length of `out`. They must add up to exactly that.
pub fn expand_shuffled<T: Copy, R: Rng + ?Sized>(
    counts: &[u32],
    label: impl Fn(u32) -> T,
    out: &mut [T],
    rng: &mut R,
) {
    let (mut lanes, mut uniforms) = (Lanes::new(rng), [0.0; BATCH]);
    let mask = ((out.len() / PILE).next_power_of_two().min(256) - 1) as u8;
    let mut piles = vec![0; out.len()];
    if mask > 0 {
        rng.fill_bytes(&mut piles);
    }
    let mut ends = [0; 256];
    piles.iter().for_each(|pile| ends[usize::from(pile & mask)] += 1);
    counts_to_starts(&mut ends);
    let mut rest = &piles[..];
    for (index, &count) in (0..u32::MAX).zip(counts) {
        let (run, tail) = rest.split_at(count as usize);
        for pile in run {
            let end = &mut ends[usize::from(pile & mask)];
            out[*end] = label(index);
            *end += 1;
        }
        rest = tail;
    }
    let mut start = 0;
    for &end in &ends[..=usize::from(mask)] {
        let pile = &mut out[std::mem::replace(&mut start, end)..end];
        for first in (0..pile.len()).step_by(BATCH) {
            let uniforms = &mut uniforms[..BATCH.min(pile.len() - first)];
            lanes.fill(uniforms);
            for (k, uniform) in (first as u32..).zip(uniforms) {
                let partner = ((*uniform * f64::from(k + 1)) as u32).min(k);
                pile.swap(k as usize, partner as usize);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_mean, assert_uniform, rng};

    #[test]
    fn shuffles_are_uniform_with_one_pile_and_with_many() {
        let mut rng = rng();
        let orders: Vec<_> = (0..60_000)
            .map(|_| {
                let mut order = [0; 3];
                expand_shuffled(&[1; 3], |index| index, &mut order, &mut rng);
                order
            })
            .collect();
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            assert_mean(order, orders.iter().map(|found| f64::from(*found == order)), 1.0 / 6.0);
        }
        let mut out = vec![0.0; 9 * PILE];
        expand_shuffled(
            &vec![3; 3 * PILE],
            |index| (f64::from(index) + 0.5) / (3 * PILE) as f64,
            &mut out,
            &mut rng,
        );
        assert_uniform("the first places", out[..20_000].iter().copied());
        assert_mean("neighbours", out.chunks(2).map(|pair| (pair[0] - pair[1]).abs()), 1.0 / 3.0);
    }
}
