//! Linear systems over the natural numbers: Hilbert bases, minimal solutions and Markov bases.
