//! Bases that are theorems.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::PrimeField;
use sagbi::{Control, Subalgebra};

#[track_caller]
fn assert_basis(p: u64, generators: &str, expected: &str) {
    let ring = PolyRing::new(
        PrimeField::new(p).unwrap(),
        ["x", "y", "z"],
        TermOrder::lex(),
    )
    .unwrap();
    let parse = |list: &str| {
        list.split_terminator(',')
            .map(|f| ring.parse(f).unwrap())
            .collect::<Vec<_>>()
    };
    let basis = Subalgebra::new(&ring, parse(generators)).basis(&Control::new());
    assert_eq!(basis.complete(), Ok(parse(expected)));
}

#[test]
fn power_sums_give_the_elementary_symmetric_polynomials() {
    assert_basis(
        5,
        "x + y + z, x^2 + y^2 + z^2, x^3 + y^3 + z^3",
        "x + y + z, xy + xz + yz, xyz",
    );
}

#[test]
fn a_triangular_automorphism_gives_the_variables() {
    assert_basis(7, "x + y^5z^2 + 1, y + z^9, z", "z, y, x");
}

#[test]
fn a_monomial_algebra_loses_its_redundant_generators() {
    assert_basis(
        3,
        "x^6, x^10, x^15, x^16, x^31, x^29",
        "x^6, x^10, x^15, x^29",
    );
}

#[test]
fn constants_generate_nothing() {
    assert_basis(3, "0, 1, 2", "");
    assert_basis(3, "", "");
}

#[test]
fn long_chains_of_factors_need_no_deep_stack() {
    assert_basis(2, "x, x^200000 + y", "y, x");
}

/// As in the first release.
#[test]
fn a_name_is_taken_however_its_number_is_written() {
    for (variable, first) in [("f01", "ff1"), ("f1", "ff1"), ("f2", "f1")] {
        let ring = sagbi::poly::PolyRing::new(
            sagbi::rings::Integers,
            [variable],
            sagbi::poly::TermOrder::lex(),
        )
        .unwrap();
        let algebra = sagbi::Subalgebra::new(&ring, [ring.variable(0)]);
        assert_eq!(algebra.generator_ring().variables(), [first]);
    }
}
