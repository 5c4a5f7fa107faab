//! The Gröbner layer against plain references and known answers.

mod control;
mod functions;
mod known;
mod maps;
mod parameters;
mod primes;
mod random;
mod reference;

use sagbi_groebner_r::Parameters;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

fn ring<R: Ring>(coefficients: R, names: &str) -> PolyRing<R> {
    PolyRing::new(
        coefficients,
        names.split_whitespace(),
        TermOrder::degrevlex(),
    )
    .unwrap()
}

fn parameters<R: Ring>(base: R, names: &str) -> Parameters<R> {
    Parameters::new(ring(base, names))
}

fn parse<R: Ring>(ring: &PolyRing<R>, list: &str) -> Vec<Poly<R>> {
    list.split_terminator(',')
        .map(|f| ring.parse(f).unwrap())
        .collect()
}
