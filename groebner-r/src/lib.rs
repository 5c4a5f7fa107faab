//! Gröbner bases over a ring, with cofactors, syzygies and kernels.

mod control;

pub use control::{CancelToken, Control, Outcome, Progress, Stop};
