//! The tests across layers are in `tests/`.

/// The examples of the Rust guide, as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct RustGuide;
