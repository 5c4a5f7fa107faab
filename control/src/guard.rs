//! Stopping from inside the arithmetic of a ring.
//!
//! The methods of a ring return plain values, yet one of them can overflow a degree in the parameters, or
//! outlast the time-out: a gcd of long numbers, an inverse in a number field, a Gröbner basis in a ring of
//! parameters. Such a method unwinds to the nearest [`guard`], which returns the [`Stop`] as an error.
//!
//! Code under a guard must therefore keep its state sound at every call into a ring or an `Int`, as it does at
//! every `?`. It computes first and assigns afterwards, or else makes its changes [`uninterrupted`].

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::control::Interrupts;
use crate::{CancelToken, Control, Stop};

/// The products of words between two looks at the control: about a millisecond.
const WORK_BETWEEN_LOOKS: usize = 1 << 20;
/// For so long after a stop, arithmetic goes on. Nearly all work reaches a `?` by then, and a short partial
/// answer is still put in order.
const PATIENCE: Duration = Duration::from_millis(60);

thread_local! {
    static GUARDING: RefCell<Option<Arc<Interrupts>>> = const { RefCell::new(None) };
    static WORK_UNTIL_LOOK: Cell<usize> = const { Cell::new(0) };
}

/// What unwinds. No other code can make one, so a guard lets every panic through.
struct Abandoned(Stop);

/// Runs `work`, in which a ring may [`abandon`] an operation.
pub fn guard<T>(control: &Control, work: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    let (mut work, mut result) = (Some(work), None);
    catch(control, &mut || result = work.take().map(|work| work()))?;
    result.expect("the work has returned")
}

fn catch(control: &Control, work: &mut dyn FnMut()) -> Result<(), Stop> {
    let _scope = Scope::enter(cfg!(panic = "unwind").then(|| Arc::clone(&control.interrupts)));
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Abandoned>() {
        Ok(abandoned) => abandoned.0,
        Err(payload) => resume_unwind(payload),
    })
}

/// Runs short `work` to its end, even if the time is up meanwhile.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    static NONE: LazyLock<Arc<Interrupts>> = LazyLock::new(Arc::default);
    let _scope = Scope::enter(GUARDING.with_borrow(|own| own.as_ref().map(|_| Arc::clone(&NONE))));
    work()
}

/// The control for a long operation of a ring: it stops when that of the nearest guard is cancelled, or
/// out of time or memory. Rings remember such results, so the work is not charged.
pub fn guarding() -> Control {
    Control::of(GUARDING.with_borrow(Clone::clone).unwrap_or_default())
}

/// Announces arithmetic of so many products of words, and abandons it if the nearest guard has been stopped.
#[inline]
pub fn keep_watch(work: usize) {
    match WORK_UNTIL_LOOK.get().checked_sub(work) {
        Some(left) => WORK_UNTIL_LOOK.set(left),
        None => look(),
    }
}

#[cold]
fn look() {
    WORK_UNTIL_LOOK.set(WORK_BETWEEN_LOOKS);
    let overdue = GUARDING.with_borrow(|interrupts| {
        let interrupts = interrupts.as_ref()?;
        if let Some(fuse) = &interrupts.fuse {
            WORK_UNTIL_LOOK.set(0);
            let shorter = |left: u64| left.checked_sub(1);
            fuse.fetch_update(Ordering::Relaxed, Ordering::Relaxed, shorter)
                .err()?;
            interrupts.token.cancel();
            return Some(Stop::Cancelled);
        }
        let stop = interrupts.check().err()?;
        (interrupts.noticed.get_or_init(Instant::now).elapsed() > PATIENCE).then_some(stop)
    });
    if let Some(stop) = overdue {
        abandon(stop);
    }
}

/// For tests: `control`, cancelled at once in the middle of the arithmetic after so many calls of [`keep_watch`].
#[must_use]
pub fn cancelled_in_arithmetic(control: Control, calls: u64) -> Control {
    control.interrupted_by(|own| {
        (own.token, own.fuse) = (CancelToken::new(), Some(AtomicU64::new(calls)))
    })
}

/// [`Control::is_memory_tight`] for the nearest guard, in code that is handed no control.
pub fn is_memory_tight() -> bool {
    GUARDING.with_borrow(|own| own.as_deref().is_some_and(Interrupts::is_memory_tight))
}

/// Makes the nearest guard return `stop`.
///
/// # Panics
/// Outside every guard, with `stop` as the message.
pub fn abandon(stop: Stop) -> ! {
    assert!(GUARDING.with_borrow(Option::is_some), "{stop}");
    resume_unwind(Box::new(Abandoned(stop)))
}

/// Puts this thread under a guard, or under none, until it is dropped.
pub(crate) struct Scope(pub(crate) Option<Arc<Interrupts>>);

impl Scope {
    pub(crate) fn enter(interrupts: Option<Arc<Interrupts>>) -> Self {
        Self(install(interrupts))
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        install(self.0.take());
    }
}

/// Returns the interrupts that this thread had before.
fn install(interrupts: Option<Arc<Interrupts>>) -> Option<Arc<Interrupts>> {
    if interrupts.as_ref().is_some_and(|own| own.fuse.is_some()) {
        WORK_UNTIL_LOOK.set(0);
    }
    GUARDING.replace(interrupts)
}
