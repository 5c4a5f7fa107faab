//! The numbers behind `orders` and `primes`, with their reasons. None of them can make an answer wrong.

/// The steps of the search for symmetries: about a second. Beyond it a subgroup is used.
pub const SYMMETRY_SEARCH: u64 = 100_000_000;
/// The permutations that may keep the monomials and not the coefficients, before the search ends at a subgroup.
/// Generic coefficients would have it try them all.
pub const REFUSED_SYMMETRIES: usize = 200;
/// The largest group that is used, so that the classes of all orbits that fit in memory are counted in a word.
pub const LARGEST_GROUP: u64 = 1 << 32;
/// The orbits of term orders that are tested at once. It keeps many threads busy, and depends on no count of them.
pub const ORBITS_AT_ONCE: usize = 256;
/// The same for a search, where all after the first success is wasted.
pub const ORBITS_IN_A_SEARCH: usize = 8;
/// Trial division goes up to here. Beyond it Pollard's method is quicker.
pub const TRIAL_DIVISION: u64 = 1 << 12;
/// The steps of Pollard's method for one list of numbers: about a second, which finds factors of twelve digits.
pub const FACTORING: u64 = 100_000_000;
