//! Limits for a computation, and an account of how it went. Every layer of `sagbi` takes a
//! [`Control`] and answers with an [`Outcome`], and re-exports both.
//!
//! Most questions have several sound methods, called *routes*. They take turns under budgets of
//! counted work, and an [`Explanation`] tells which ran and what each cost.
//!
//! ```
//! use sagbi_control::{CancelToken, Control, Stop};
//!
//! let token = CancelToken::new();
//! let control = Control::new().max_degree(20).cancel_with(&token);
//! assert_eq!(control.check(), Ok(()));
//! token.cancel();
//! assert_eq!(control.check(), Err(Stop::Cancelled));
//! ```

mod control;
mod dispatch;
mod explanation;
mod forcing;
mod geometry_thresholds;
mod guard;
mod memory;
mod meter;
mod outcome;
mod parallel;
mod sorting;
mod thresholds;

pub use control::{CancelToken, Control, Progress};
pub use explanation::{Explanation, RouteCost};
pub use outcome::{Outcome, Stop};

/// Shared with the other crates of this workspace. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::dispatch::{Bid, Dispatcher, Route, Turn};
    pub use crate::forcing::{Trial, force, is_forced};
    pub use crate::guard::{
        abandon, cancelled_in_arithmetic, guard, guarding, is_memory_tight, keep_watch,
        uninterrupted,
    };
    pub use crate::memory::{
        is_memory_full, memory_left, missing_memory_guard, most_threads, parse_size,
    };
    pub use crate::meter::{Meter, Metered};
    pub use crate::sorting::{Arrange, ascending, grouped};

    /// Work shared among rayon's threads.
    pub mod parallel {
        pub use crate::parallel::*;
    }

    /// The numbers by which routes are chosen and work is split.
    pub mod thresholds {
        pub use crate::geometry_thresholds::*;
        pub use crate::thresholds::*;
    }
}
