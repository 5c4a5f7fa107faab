//! The tests across layers are in `tests/`.
