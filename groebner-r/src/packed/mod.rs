//! Monomials as words of four exponents. The top bit of each exponent is clear, so a product is a sum of
//! words, and one subtraction compares four exponents.

mod colon;
mod leads;

pub(crate) use self::colon::Colon;
pub(crate) use self::leads::Leads;

/// The top bit of each exponent.
pub(crate) const GUARDS: u64 = 0x8000_8000_8000_8000;
const ONES: u64 = GUARDS >> 15;
/// The largest exponent.
pub(crate) const LARGEST: u32 = 0x7fff;

/// The word that holds the exponent at a place, and its shift. Earlier places are more significant.
pub(crate) fn field(place: usize) -> (usize, usize) {
    (place / 4, 48 - 16 * (place % 4))
}

/// The exponent at a place.
#[inline]
pub(crate) fn exponent(monomial: &[u64], place: usize) -> u32 {
    let (word, shift) = field(place);
    (monomial[word] >> shift) as u32 & LARGEST
}

#[inline]
pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    (a.iter().zip(b)).all(|(a, b)| ((b | GUARDS) - a) & GUARDS == GUARDS)
}

/// By how much each exponent of `a` exceeds that of `b`: a word of `lcm(a, b) / b`.
#[inline]
pub(crate) fn excess(a: u64, b: u64) -> u64 {
    let difference = (a | GUARDS) - b;
    let guards = difference & GUARDS;
    difference & (guards - (guards >> 15))
}

/// The top bits of those exponents that exceed `level`.
#[inline]
pub(crate) fn above(word: u64, level: u64) -> u64 {
    (word + (u64::from(LARGEST) - level) * ONES) & GUARDS
}

/// Bits that a monomial shares with all its multiples, from the variables that occur in it.
#[inline]
pub(crate) fn support(monomial: &[u64]) -> u64 {
    (monomial.iter().enumerate()).fold(0, |bits, (k, &word)| bits | above(word, 0) >> (k % 16))
}

/// The bits of [`support`], and as many as there is room for that tell which exponents exceed 1, 2 and so on.
pub(crate) fn mask(monomial: &[u64]) -> u64 {
    let words = monomial.len();
    let mut bits = support(monomial);
    for level in 1..16 / words {
        for (k, &word) in monomial.iter().enumerate() {
            bits |= above(word, level as u64) >> (level * words + k);
        }
    }
    bits
}
