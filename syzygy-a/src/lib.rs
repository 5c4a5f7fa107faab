//! Syzygies over a subalgebra of a polynomial ring.
