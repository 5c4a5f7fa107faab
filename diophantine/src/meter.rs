//! Counting work against the budget, polling for a stop, and sharing work among threads.

use crate::{Error, Options};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// Steps between two polls.
const POLL: u64 = 20_000;
/// Work of fewer steps than this is not worth waking another thread.
const SHARE: u64 = 20_000;

/// The work of one computation. The total of a finished computation does not depend on the
/// threads, and the count only grows, so neither does whether it passes the budget.
pub(crate) struct Ledger<'a> {
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
    budget: u64,
    spent: AtomicU64,
}

/// One thread's share of a [`Ledger`].
pub(crate) struct Meter<'a> {
    ledger: &'a Ledger<'a>,
    unreported: u64,
}

impl Meter<'_> {
    /// Runs `work` within the limits of `options`.
    pub(crate) fn run<T>(
        options: &Options,
        work: impl FnOnce(&mut Meter) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let ledger = Ledger {
            stop: options.stop,
            budget: options.budget,
            spent: AtomicU64::new(0),
        };
        let mut meter = Meter {
            ledger: &ledger,
            unreported: 0,
        };
        meter.report()?;
        let answer = work(&mut meter)?;
        meter.report()?;
        Ok(answer)
    }

    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) -> Result<(), Error> {
        self.unreported += steps as u64;
        if self.unreported < POLL {
            Ok(())
        } else {
            self.report()
        }
    }

    #[cold]
    fn report(&mut self) -> Result<(), Error> {
        let steps = std::mem::take(&mut self.unreported);
        if self.ledger.spent.fetch_add(steps, Ordering::Relaxed) + steps > self.ledger.budget {
            Err(Error::OverBudget)
        } else if self.ledger.stop.is_some_and(|stop| stop()) {
            Err(Error::Stopped)
        } else {
            Ok(())
        }
    }

    /// What `work` pushes for each index below `count`, in order. An index takes about `cost`
    /// steps. This thread works in `scratch`, and others in copies of it; neither the results nor
    /// the steps charged may depend on what an earlier index left there.
    pub(crate) fn flat_map<S: Clone + Sync, T: Send>(
        &mut self,
        count: usize,
        cost: usize,
        scratch: &mut S,
        work: impl Fn(usize, &mut S, &mut Vec<T>, &mut Meter) -> Result<(), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let total = count as u64 * cost as u64;
        if count < 2 || total < SHARE || rayon::current_num_threads() == 1 {
            let mut found = Vec::new();
            (0..count).try_for_each(|i| work(i, scratch, &mut found, self))?;
            return Ok(found);
        }
        let ledger = self.ledger;
        let size = count.div_ceil((total * 8 / SHARE) as usize);
        let parts = (0..count.div_ceil(size))
            .into_par_iter()
            .with_max_len(1)
            .map(|part| {
                let (mut scratch, mut found) = (scratch.clone(), Vec::new());
                let mut meter = Meter {
                    ledger,
                    unreported: 0,
                };
                for i in part * size..count.min((part + 1) * size) {
                    work(i, &mut scratch, &mut found, &mut meter)?;
                }
                meter.report().map(|()| found)
            });
        let parts: Vec<Vec<T>> = parts.collect::<Result<_, Error>>()?;
        Ok(parts.into_iter().flatten().collect())
    }
}
