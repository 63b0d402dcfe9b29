//! A heapsort. The standard library's sort would add 15 KB to the C library for each type sorted.

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    // Tables list nearly everything in order.
    if items.is_sorted_by_key(&key) {
        return;
    }
    let len = items.len();
    // The first `len / 2` steps build the heap; each later one moves its greatest item to the end.
    for step in (0..len + len / 2).rev() {
        let mut parent = step.saturating_sub(len);
        if step < len {
            items.swap(0, step);
        }
        let heap = &mut items[..step.min(len)];
        while let Some(child) =
            (2 * parent + 1..heap.len()).take(2).max_by_key(|&it| key(&heap[it]))
            && key(&heap[parent]) < key(&heap[child])
        {
            heap.swap(parent, child);
            parent = child;
        }
    }
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in (0..70).cycle().take(700) {
        let mut items: alloc::vec::Vec<u8> = (0..len).map(|_| random.u8(..40)).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        sort_by_key(&mut items, |&item| item);
        assert_eq!(items, expected);
    }
}
