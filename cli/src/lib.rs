//! The sagbi command: SAGBI bases, SAGBI-Gröbner bases and subalgebra syzygies.
