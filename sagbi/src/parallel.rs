//! Work shared among rayon's threads.
//!
//! The calls into rayon are not generic, so they are compiled once and not once for each ring.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use sagbi_groebner_r::Stop;

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    if count < 2 {
        return (0..count).for_each(work);
    }
    // Jobs differ widely in size, so they are split finely.
    (0..count)
        .into_par_iter()
        .with_max_len(1 + count / 256)
        .for_each(work);
}

/// The values of `f`, in order. After an error no more items are begun.
pub(crate) fn try_map<'a, T: Sync, U: Send + Sync>(
    items: &'a [T],
    f: impl Fn(&'a T) -> Result<U, Stop> + Sync,
) -> Result<Vec<U>, Stop> {
    let slots: Vec<OnceLock<Result<U, Stop>>> = items.iter().map(|_| OnceLock::new()).collect();
    let failed = AtomicBool::new(false);
    for_each_index(items.len(), &|k| {
        if !failed.load(Ordering::Relaxed) && slots[k].get_or_init(|| f(&items[k])).is_err() {
            failed.store(true, Ordering::Relaxed);
        }
    });
    slots.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// The values of `f`, in order.
pub(crate) fn map<'a, T: Sync, U: Send + Sync>(
    items: &'a [T],
    f: impl Fn(&'a T) -> U + Sync,
) -> Vec<U> {
    try_map(items, |item| Ok(f(item))).expect("no item fails")
}

/// Calls `f` on each item.
pub(crate) fn for_each_mut<T: Send>(items: &mut [T], f: impl Fn(&mut T) + Sync) {
    let cells: Vec<_> = items.iter_mut().map(Mutex::new).collect();
    for_each_index(cells.len(), &|k| {
        f(&mut cells[k].lock().unwrap_or_else(PoisonError::into_inner))
    });
}
