//! SAGBI bases of subalgebras of polynomial rings over a ring.
