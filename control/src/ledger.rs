//! The count of steps against a budget.

use std::sync::atomic::{AtomicU64, Ordering};

/// The steps that were charged against one budget.
#[derive(Debug)]
#[repr(align(128))]
pub(crate) struct Ledger {
    pub(crate) budget: u64,
    spent: AtomicU64,
}

/// More than any run spends, and so far below `u64::MAX` that the count cannot wrap.
pub(crate) const UNLIMITED: u64 = 1 << 62;

impl Ledger {
    pub(crate) fn new(budget: u64) -> Self {
        Self {
            budget: budget.min(UNLIMITED),
            spent: AtomicU64::new(0),
        }
    }

    #[inline]
    pub(crate) fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn add(&self, steps: u64) {
        self.spent.fetch_add(steps, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn is_overdrawn(&self) -> bool {
        self.spent() > self.budget
    }
}

impl Default for Ledger {
    fn default() -> Self {
        Self::new(UNLIMITED)
    }
}
