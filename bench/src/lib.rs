//! Benchmarks and the race against other systems.
