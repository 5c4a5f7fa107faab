//! Sorting that is compiled once.
//!
//! The standard library compiles a whole sort for each type and comparison, and a B-tree for each map. Outside the inner
//! loops that buys no speed, and would add a tenth to the build.

use std::cmp::Ordering;

/// Up to this length, items are sorted by insertion, which allocates nothing.
const SHORT: usize = 12;

/// The stable sorts of slices, through one sort of positions.
pub trait Arrange<T> {
    /// As `sort_by`.
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    /// As `sort`.
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        arrange(self.len(), &mut (self, compare));
    }
}

/// Items that are known by their positions.
trait Items {
    fn compare(&self, j: usize, k: usize) -> Ordering;

    fn swap(&mut self, j: usize, k: usize);
}

impl<T, C: Fn(&T, &T) -> Ordering> Items for (&mut [T], C) {
    fn compare(&self, j: usize, k: usize) -> Ordering {
        self.1(&self.0[j], &self.0[k])
    }

    fn swap(&mut self, j: usize, k: usize) {
        self.0.swap(j, k);
    }
}

#[inline(never)]
fn arrange(count: usize, items: &mut dyn Items) {
    if count <= SHORT {
        for mut k in 1..count {
            while k > 0 && items.compare(k - 1, k).is_gt() {
                items.swap(k - 1, k);
                k -= 1;
            }
        }
        return;
    }
    let mut sources = ascending(count, &|j, k| items.compare(j, k));
    for start in 0..count {
        // Round one cycle of the permutation. A place that is settled becomes its own source.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// The positions below `count` in the order of `compare`. Equal ones stay in their order.
#[inline(never)]
pub fn ascending(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&j, &k| compare(j, k));
    order
}

/// The values of each key in their order, by ascending keys.
pub fn grouped<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    pairs.arrange_by(|a, b| a.0.cmp(&b.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_stable_sort() {
        for count in 0..200_u64 {
            let key = |k: u64| (k + count).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 59;
            let mut ours = Vec::from_iter((0..count).map(|k| (key(k), k)));
            let (mut theirs, groups) = (ours.clone(), grouped(ours.clone()));
            ours.arrange_by_key(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);
            let runs = theirs.chunk_by(|a, b| a.0 == b.0);
            let runs = runs.map(|run| (run[0].0, run.iter().map(|pair| pair.1).collect()));
            assert_eq!(groups, Vec::from_iter(runs));
        }
    }
}
