//! Zeros, repeats and units. The tests against reference algorithms are in the workspace's `tests`.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::PrimeField;
use sagbi::{Control, Subalgebra};
use sagbi_sg_basis::Ideal;

/// Over GF(2), where no sign or scalar is left to choose.
fn syzygies(generators: &str) -> Vec<String> {
    let ring = PolyRing::new(PrimeField::new(2).unwrap(), ["t"], TermOrder::lex()).unwrap();
    let parse = |list: &str| {
        list.split_terminator(',')
            .map(|f| ring.parse(f).unwrap())
            .collect::<Vec<_>>()
    };
    let mut cusp = Subalgebra::new(&ring, parse("t^2, t^3"));
    let mut ideal = Ideal::new(&mut cusp, parse(generators), &Control::new()).unwrap();
    let found = sagbi_syzygy_a::syzygies(&mut ideal, &Control::new())
        .complete()
        .unwrap();
    let mut found: Vec<_> = found.iter().map(|vector| format!("{vector:?}")).collect();
    found.sort();
    found
}

#[test]
fn zeros_and_repeats() {
    assert!(syzygies("").is_empty());
    assert_eq!(syzygies("0, 0"), ["[0, 1]", "[1, 0]"]);
    assert_eq!(syzygies("t^2, 0, t^2"), ["[0, 1, 0]", "[1, 0, 1]"]);
    assert_eq!(syzygies("t^2 + 1, 0, t^2 + 1"), ["[0, 1, 0]", "[1, 0, 1]"]);
}

#[test]
fn a_unit_leaves_one_syzygy() {
    assert_eq!(syzygies("1, t^3"), ["[t^3, 1]"]);
}

#[test]
fn the_maximal_ideal_of_the_cusp_has_two() {
    assert_eq!(syzygies("t^2, t^3"), ["[t^3, t^2]", "[t^4, t^3]"]);
}
