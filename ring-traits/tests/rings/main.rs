//! The rings against their contract, and against num-bigint and num-rational.

mod algebraic;
mod conformance;
mod numbers;
