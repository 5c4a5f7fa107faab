//! Gröbner bases over a ring, with cofactors, syzygies and kernels.
