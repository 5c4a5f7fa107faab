//! Sparse multivariate polynomials with packed exponents over any ring.
