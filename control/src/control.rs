//! Bounding, cancelling and watching a construction.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::choice::Choice;
use crate::ledger::Ledger;
use crate::memory::Watch;
use crate::{Explanation, Stop};

/// Stops a construction from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every construction that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelToken::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a construction has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Progress {
    /// What is being computed, such as `SAGBI basis` or `relations`. One question may pass through several
    /// phases, and the numbers start anew in each.
    #[cfg_attr(feature = "serde", serde(skip_deserializing))]
    pub phase: &'static str,
    /// The degree at hand.
    pub degree: u64,
    /// The size of the basis so far.
    pub elements: usize,
    /// The number of candidates in that degree.
    pub candidates: usize,
}

/// The reasons to stop that come from outside the computation.
#[derive(Default)]
pub(crate) struct Interrupts {
    deadline: Option<Instant>,
    pub(crate) token: CancelToken,
    pub(crate) memory: Option<Arc<Watch>>,
    /// When arithmetic first found that it should stop.
    pub(crate) noticed: OnceLock<Instant>,
    /// In tests, the number of operations on long numbers after which the token is cancelled.
    pub(crate) fuse: Option<AtomicU64>,
}

impl Interrupts {
    #[inline]
    pub(crate) fn is_memory_tight(&self) -> bool {
        self.memory.as_deref().is_some_and(Watch::is_tight)
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.token.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stop::Timeout)
        } else if self.memory.as_deref().is_some_and(Watch::is_spent) {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }
}

/// Limits for a construction, and a way to watch it. The default has no limits.
#[derive(Clone, Default)]
pub struct Control {
    max_degree: Option<u64>,
    pub(crate) interrupts: Arc<Interrupts>,
    pub(crate) watcher: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) explanation: Option<Explanation>,
    /// The routes that take the place of all others wherever they apply.
    pub(crate) forced: Option<Arc<[Choice]>>,
    /// Whether a dispatcher made it for the turn of a route.
    pub(crate) is_in_a_turn: bool,
}

impl Control {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this degree; `None` lifts the bound. For homogeneous input the result is exactly
    /// the part of the answer up to it. For other input it bounds the relations that are tried.
    #[must_use]
    pub fn max_degree(mut self, degree: impl Into<Option<u64>>) -> Self {
        self.max_degree = degree.into();
        self
    }

    /// Stops when this much time has passed from now.
    #[must_use]
    pub fn timeout(self, duration: Duration) -> Self {
        self.interrupted_by(|own| own.deadline = Instant::now().checked_add(duration))
    }

    /// Stops after this many steps from now, which clones of the control share. A step takes very
    /// roughly ten nanoseconds. Unlike a time-out, a budget stops at the same point on every machine
    /// and for any number of threads. Another release may count differently.
    #[must_use]
    pub fn budget(mut self, steps: u64) -> Self {
        self.ledger = Arc::new(Ledger::new(steps));
        self
    }

    /// Stops with [`Stop::Memory`] before the resident memory of the process has grown by so many
    /// bytes from now, or has reached a `ulimit`. Caches are shed at half of that, and the work stops
    /// at seven tenths, which leaves room to save and print it.
    ///
    /// A thread watches the memory until the last clone of the control is dropped. After a stop, work
    /// goes on only under a new limit. On systems other than Linux this does nothing.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        self.interrupted_by(|own| own.memory = Watch::start(Some(bytes)))
    }

    /// As [`Control::max_memory`], with nine tenths of what the machine and the control groups of the
    /// process have free. That follows what other processes take meanwhile.
    #[must_use]
    pub fn safe_memory(self) -> Self {
        self.interrupted_by(|own| own.memory = Watch::start(None))
    }

    /// Whether half of the memory that is allowed is in use, so that caches should shrink. This costs
    /// one load. It depends on timing, so it must change no result and no count of steps.
    #[inline]
    pub fn is_memory_tight(&self) -> bool {
        self.interrupts.is_memory_tight()
    }

    /// Stops when the token is cancelled.
    #[must_use]
    pub fn cancel_with(self, token: &CancelToken) -> Self {
        self.interrupted_by(|own| own.token = token.clone())
    }

    /// Calls `watcher` at each step, from the thread that runs the construction.
    #[must_use]
    pub fn watch(mut self, watcher: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.watcher = Some(Arc::new(watcher));
        self
    }

    /// Records in `explanation` which routes run, and what each costs.
    #[must_use]
    pub fn explain_to(mut self, explanation: &Explanation) -> Self {
        self.explanation = Some(explanation.clone());
        self
    }

    /// This control with a change that its clones do not see.
    pub(crate) fn interrupted_by(mut self, change: impl FnOnce(&mut Interrupts)) -> Self {
        let mut own = Interrupts {
            deadline: self.interrupts.deadline,
            token: self.interrupts.token.clone(),
            memory: self.interrupts.memory.clone(),
            ..Interrupts::default()
        };
        change(&mut own);
        self.interrupts = Arc::new(own);
        self
    }

    /// A control with only these time-out, limit on memory and token.
    pub(crate) fn of(interrupts: Arc<Interrupts>) -> Self {
        Self {
            interrupts,
            max_degree: None,
            watcher: None,
            ledger: Arc::default(),
            explanation: None,
            forced: None,
            is_in_a_turn: false,
        }
    }

    /// The bound set by [`Control::max_degree`].
    pub fn degree_bound(&self) -> Option<u64> {
        self.max_degree
    }

    /// An error if the construction was cancelled, or its time, its memory or its budget is up.
    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        self.interrupts.check()?;
        if self.ledger.is_overdrawn() {
            Err(Stop::Budget)
        } else {
            Ok(())
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("max_degree", &self.max_degree)
            .field("deadline", &self.interrupts.deadline)
            .field("token", &self.interrupts.token)
            .finish_non_exhaustive()
    }
}
