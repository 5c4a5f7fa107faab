//! Counting work against the budget, polling for a stop, and sharing work among threads.

use crate::{Error, Options};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// Steps between two polls.
const POLL: u64 = 20_000;
/// Work of fewer steps than this is not worth waking another thread.
const SHARE: u64 = 8_000;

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
    /// The steps charged here, and how many of them the ledger has.
    charged: u64,
    reported: u64,
}

impl Ledger<'_> {
    fn meter(&self) -> Meter<'_> {
        Meter {
            ledger: self,
            charged: 0,
            reported: 0,
        }
    }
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
        let mut meter = ledger.meter();
        meter.report()?;
        let answer = work(&mut meter)?;
        meter.report()?;
        Ok(answer)
    }

    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) -> Result<(), Error> {
        self.charged += steps as u64;
        if self.charged - self.reported < POLL {
            Ok(())
        } else {
            self.report()
        }
    }

    #[cold]
    fn report(&mut self) -> Result<(), Error> {
        let steps = self.charged - std::mem::replace(&mut self.reported, self.charged);
        if self.ledger.spent.fetch_add(steps, Ordering::Relaxed) + steps > self.ledger.budget {
            Err(Error::OverBudget)
        } else if self.ledger.stop.is_some_and(|stop| stop()) {
            Err(Error::Stopped)
        } else {
            Ok(())
        }
    }

    /// What `work` pushes for each index below `count`, in order. This thread starts in `scratch`,
    /// and shares the rest if it promises to be much. Others work in copies of `scratch`, so neither
    /// the results nor the steps charged may depend on what an earlier index left there.
    pub(crate) fn flat_map<S: Clone + Sync, T: Send>(
        &mut self,
        count: usize,
        scratch: &mut S,
        work: impl Fn(usize, &mut S, &mut Vec<T>, &mut Meter) -> Result<(), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (before, mut found) = (self.charged, Vec::new());
        for done in 1..=count {
            work(done - 1, scratch, &mut found, self)?;
            let (spent, left) = (self.charged - before, count - done);
            if spent < SHARE / 8 || left < 2 {
                continue;
            }
            let expected = (spent / done as u64 + 1).saturating_mul(left as u64);
            if expected < SHARE || rayon::current_num_threads() == 1 {
                continue;
            }
            let (ledger, size) = (self.ledger, left.div_ceil((4 * expected / SHARE) as usize));
            let parts = (done..count)
                .into_par_iter()
                .step_by(size)
                .with_max_len(1)
                .map(|start| {
                    let (mut scratch, mut found, mut meter) =
                        (scratch.clone(), Vec::new(), ledger.meter());
                    for i in start..count.min(start + size) {
                        work(i, &mut scratch, &mut found, &mut meter)?;
                    }
                    meter.report().map(|()| found)
                });
            found.extend(
                parts
                    .collect::<Result<Vec<_>, Error>>()?
                    .into_iter()
                    .flatten(),
            );
            break;
        }
        Ok(found)
    }
}
