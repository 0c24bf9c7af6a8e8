/// Replaces each count by the sum of those before it: where its run starts in a counting sort.
pub fn counts_to_starts<T: Copy + Default + std::ops::AddAssign>(counts: &mut [T]) {
    let mut total = T::default();
    for count in counts {
        total += std::mem::replace(count, total);
    }
}
