//! Ideals on which other systems once stopped too early. The bases over ZZ are Singular's, with
//! tails reduced.

use sagbi_groebner_r::{Control, Ideal};
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{GaussianIntegers, Integers, NumberOrder, Ring};

use crate::parse;
use crate::reference::{is_groebner_basis, reduces_to_zero};

/// The basis, which has passed the plain criterion.
fn basis<R: Ring>(base: R, order: TermOrder, generators: &str) -> Vec<Poly<R>> {
    let ring = PolyRing::new(base, ["x", "y", "z"], order).unwrap();
    let generators = parse(&ring, generators);
    let basis = Ideal::new(&ring, generators.clone()).basis(&Control::new());
    let basis = basis.complete().unwrap();
    assert!(is_groebner_basis(&ring, &basis));
    assert!(generators.into_iter().all(|f| reduces_to_zero(f, &basis)));
    basis
}

#[test]
fn bases_over_the_integers() {
    let (lex, degrevlex) = (TermOrder::lex, TermOrder::degrevlex);
    for (order, generators, expected) in [
        (
            lex(),
            "-6x^3 + 10x - 10, -2x^2 - x, -x^3, -4x^3 + 8x^2",
            "10, x",
        ),
        (lex(), "32, 16x^2y - 10xy + x", "32, x"),
        (degrevlex(), "-5z + 4, 6y - 1, 9z + 8", "19, z + 3, y + 3"),
        (
            degrevlex(),
            "-19xy + 7y^2 - 12x, -5y^3",
            "5040y^2 - 8640x, xy + 2387y^2 - 4092x, 8640x^2, 5y^3",
        ),
        (degrevlex(), "x^2 + 1, x^3 + 1", "2, x + 1"),
        (
            degrevlex(),
            "-x^4 + 2x^2 + y^4 - y^2, -4x^3y - 4xy^3 + 6xy",
            "6xy, 2x^3y + 2xy^3, x^4 - y^4 - 2x^2 + y^2, 6y^5 - 6y^3, 2x^2y^3 + 2y^5 - 2x^2y - 2y^3",
        ),
        // The two together generate xy, so it needs no element.
        (lex(), "2x, 3y, 0, 2x", "3y, 2x"),
        (lex(), "2xy, 3x", "3x, xy"),
    ] {
        let basis = basis(Integers, order, generators);
        assert_eq!(basis, parse(basis[0].ring(), expected));
    }
}

#[test]
fn falling_degrees_leave_coefficients_small() {
    let cubics = "-x^2y + 7x^2z + 3yz + 5y, -3x^2 - 6xy + 4xz, -2y^2z + 8z";
    let ring = PolyRing::new(Integers, ["x", "y", "z"], TermOrder::lex()).unwrap();
    let basis = Ideal::new(&ring, parse(&ring, cubics)).basis(&Control::new());
    let basis = basis.complete().unwrap();
    assert!(
        parse(&ring, cubics)
            .into_iter()
            .all(|f| reduces_to_zero(f, &basis))
    );
    assert!(
        basis
            .iter()
            .flat_map(Poly::coefficients)
            .all(|c| c.bits() < 128)
    );
}

#[test]
fn a_basis_over_the_gaussian_integers() {
    let generators = "(1 + i)x^2 + yz, (2 + i)xy - z^2, 5y^2";
    let basis = basis(GaussianIntegers, TermOrder::degrevlex(), generators);
    // It is (2 - i)y * ((2 + i)xy - z^2) - x * 5y^2, up to a unit.
    assert!(basis.contains(&basis[0].ring().parse("(1 + 2i)yz^2").unwrap()));
}

#[test]
fn an_ideal_that_is_not_principal_keeps_two_elements_at_one_monomial() {
    let order = NumberOrder::new("w", [5, 0, 1]).unwrap();
    basis(
        order.clone(),
        TermOrder::lex(),
        "2xy + w*y^2, (1 + w)x^2 - xy",
    );
    assert_eq!(
        basis(order, TermOrder::lex(), "2x, (1 + w)x, (1 - w)x").len(),
        2
    );
}
