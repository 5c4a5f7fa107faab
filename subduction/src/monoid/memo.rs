//! A map from monomials that threads share.

use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use sagbi_control::unstable::is_memory_tight;
use sagbi_poly::Monomial;

const SHARDS: usize = 16;
/// What a shard may hold however tight memory is, since work that forgets all makes no headway.
const LEAST_RATION: usize = 1 << 18;

/// Remembers values that are functions of the basis and the monomial alone, so that neither the
/// timing of threads nor forgetting can change a result.
#[derive(Debug)]
pub(crate) struct Memo<V> {
    shards: Box<[Mutex<Shard<V>>]>,
    capacity: usize,
}

#[derive(Debug)]
#[repr(align(128))]
struct Shard<V> {
    /// Each with its weight.
    entries: FxHashMap<Monomial, (V, usize)>,
    weight: usize,
    /// While memory is tight, half of the weight that it had when that began.
    ration: Option<usize>,
}

impl<V: Clone> Memo<V> {
    /// A memo that forgets entries once their weights add up to `capacity`, or sooner if memory is tight.
    pub(crate) fn new(capacity: usize) -> Self {
        let shard = |_| {
            let entries = FxHashMap::default();
            Mutex::new(Shard {
                entries,
                weight: 0,
                ration: None,
            })
        };
        Self {
            shards: (0..SHARDS).map(shard).collect(),
            capacity,
        }
    }

    fn shard(&self, monomial: &[u32]) -> MutexGuard<'_, Shard<V>> {
        let index = (FxBuildHasher.hash_one(monomial) >> 32) as usize % SHARDS;
        self.shards[index]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, monomial: &[u32]) -> Option<V> {
        self.shard(monomial)
            .entries
            .get(monomial)
            .map(|(value, _)| value.clone())
    }

    /// Remembers `value`, unless another thread came first. Returns the one that is remembered.
    pub(crate) fn insert(&self, monomial: Monomial, value: V, weight: usize) -> V {
        let mut shard = self.shard(&monomial);
        if let Some((first, _)) = shard.entries.get(&monomial) {
            return first.clone();
        }
        let half = (shard.weight / 2).max(LEAST_RATION);
        shard.ration = is_memory_tight().then(|| shard.ration.unwrap_or(half));
        if shard.weight + weight > shard.ration.unwrap_or(self.capacity / SHARDS) {
            shard.entries.clear();
            shard.weight = 0;
        }
        shard.weight += weight;
        shard.entries.insert(monomial, (value.clone(), weight));
        value
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&Monomial) -> bool) {
        for shard in &mut self.shards {
            let shard = shard.get_mut().unwrap_or_else(PoisonError::into_inner);
            shard.entries.retain(|monomial, _| keep(monomial));
            shard.weight = shard.entries.values().map(|(_, weight)| weight).sum();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_forgotten_no_longer_weighs() {
        let (mut memo, monomial) = (Memo::new(100 * SHARDS), |e| Monomial::from(&[e][..]));
        memo.insert(monomial(0), 0, 1);
        for e in 1..1000 {
            memo.insert(monomial(e), e, 60);
            memo.retain(Monomial::is_one);
        }
        assert_eq!(memo.get(&[0]), Some(0));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn tight_memory_halves_what_is_kept() {
        let memo = Memo::new(usize::MAX);
        let fill = |range: std::ops::Range<u32>| {
            range.for_each(|e| _ = memo.insert(Monomial::from(&[e][..]), e, 1 << 12));
            Ok((0..9000).filter_map(|e| memo.get(&[e])).count())
        };
        assert_eq!(fill(0..4000), Ok(4000));
        let tight = sagbi_control::Control::new().max_memory(0);
        let kept = sagbi_control::unstable::guard(&tight, || fill(4000..9000));
        assert!(matches!(kept, Ok(1..=2000)), "{kept:?}");
    }
}
