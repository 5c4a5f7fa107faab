//! A map from monomials that threads share.

use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use sagbi_poly::Monomial;

const SHARDS: usize = 16;

/// Remembers values that are functions of the basis and the monomial alone, so that neither the
/// timing of threads nor forgetting can change a result.
#[derive(Debug)]
pub(crate) struct Memo<V> {
    shards: [Mutex<Shard<V>>; SHARDS],
    capacity: usize,
}

#[derive(Debug)]
#[repr(align(128))]
struct Shard<V> {
    entries: FxHashMap<Monomial, V>,
    weight: usize,
}

impl<V: Clone> Memo<V> {
    /// A memo that forgets entries once their weights add up to `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        let shard = |_| {
            let entries = FxHashMap::default();
            Mutex::new(Shard { entries, weight: 0 })
        };
        Self {
            shards: std::array::from_fn(shard),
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
        self.shard(monomial).entries.get(monomial).cloned()
    }

    pub(crate) fn insert(&self, monomial: Monomial, value: V, weight: usize) {
        let mut shard = self.shard(&monomial);
        if shard.weight + weight > self.capacity / SHARDS {
            shard.entries.clear();
            shard.weight = 0;
        }
        shard.weight += weight;
        shard.entries.insert(monomial, value);
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&Monomial) -> bool) {
        for shard in &mut self.shards {
            let shard = shard.get_mut().unwrap_or_else(PoisonError::into_inner);
            shard.entries.retain(|monomial, _| keep(monomial));
        }
    }
}
