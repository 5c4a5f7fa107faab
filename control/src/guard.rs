//! Stopping from inside the arithmetic of a ring.
//!
//! The methods of a ring return plain values, yet in a ring of parameters one of them can overflow a
//! degree, or be a Gröbner basis that outlasts the time-out. Such a method unwinds to the nearest
//! [`guard`], which returns the [`Stop`] as an error. Code under a guard must therefore keep its state
//! sound at every call into the ring, as it does at every `?`.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{Control, Stop};

thread_local! {
    static GUARDING: RefCell<Option<Control>> = const { RefCell::new(None) };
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
    let _scope = Scope::enter(cfg!(panic = "unwind").then(|| control.clone()));
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Abandoned>() {
        Ok(abandoned) => abandoned.0,
        Err(payload) => resume_unwind(payload),
    })
}

/// The control for a long operation of a ring: it stops when that of the nearest guard is cancelled, or
/// out of time or memory. Rings remember such results, so the work is not charged.
pub fn guarding() -> Control {
    GUARDING.with_borrow(|control| {
        control
            .as_ref()
            .map_or_else(Control::new, Control::interrupts)
    })
}

/// [`Control::is_memory_tight`] for the nearest guard, in code that is handed no control.
pub fn is_memory_tight() -> bool {
    GUARDING.with_borrow(|control| control.as_ref().is_some_and(Control::is_memory_tight))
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
pub(crate) struct Scope(pub(crate) Option<Control>);

impl Scope {
    pub(crate) fn enter(control: Option<Control>) -> Self {
        Self(GUARDING.replace(control))
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        GUARDING.set(self.0.take());
    }
}
