//! SAGBI-Gröbner bases of ideals in subalgebras of polynomial rings.
