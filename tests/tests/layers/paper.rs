//! The paper's three examples.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::Integers;
use sagbi_sg_basis::{Error, Ideal};
use sagbi_syzygy_a::{change_of_basis, syzygies};

use crate::linear::{algebra_pieces, leading_terms, module_piece, syzygy_piece};
use crate::support::{algebra, all, dot, ideal, polys, ring};

const F: &str = "2x^2 + xy, 2y^2, 3xy";
const H: &str = "4x^2y^2 + 2xy^3, 10x^2y^4 - 4xy^5, 36xy^5";

fn plane() -> PolyRing<Integers> {
    ring(Integers, "x y", TermOrder::deglex())
}

#[test]
fn sagbi_example() {
    let r = plane();
    let mut given = algebra(&r, "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2");
    assert_eq!(
        given.check(&all()).map(|check| check.witness),
        Ok(Some(r.parse("3xy").unwrap()))
    );
    assert_eq!(
        given.basis(&all()).complete(),
        Ok(polys(&r, "2y^2, 3xy, 2x^2 + xy"))
    );
    let printed = algebra(&r, "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2, 3xy");
    assert_eq!(printed.check(&all()).map(|check| check.witness), Ok(None));
}

#[test]
fn sg_example() {
    let r = plane();
    let mut given = ideal(&r, F, "4x^2y^2 + 2xy^3, 18x^2y^4");
    assert_eq!(
        given.check(&all()).map(|check| check.witness),
        Ok(Some(r.parse("36xy^5").unwrap()))
    );
    let reduced = polys(&r, "4x^2y^2 + 2xy^3, 36xy^5, 2x^2y^4 - 8xy^5");
    assert_eq!(given.basis(&all()).complete(), Ok(reduced));
    let mut printed = ideal(&r, F, "4x^2y^2 + 2xy^3, 18x^2y^4, 36xy^5");
    assert_eq!(printed.check(&all()).map(|check| check.witness), Ok(None));
}

#[test]
fn lt_generating_set_generates_the_syzygies_of_the_leading_terms() {
    let r = plane();
    let mut g = ideal(&r, F, "4x^2y^2 + 2xy^3, 18x^2y^4, 36xy^5");
    let lead = |q: &sagbi::poly::Poly<_>| {
        leading_terms(std::slice::from_ref(q))
            .pop()
            .unwrap_or(r.zero())
    };
    let set = g.lt_generating_set(&all()).unwrap();
    let leads: Vec<Vec<_>> = set.iter().map(|q| q.iter().map(lead).collect()).collect();
    let (pieces, terms) = (
        algebra_pieces(&r, &leading_terms(&polys(&r, F)), 16),
        leading_terms(g.generators()),
    );
    for degree in 0..=16 {
        assert_eq!(
            module_piece(&pieces, &terms, &leads, degree).rows(),
            syzygy_piece(&pieces, &terms, degree)
        );
    }
}

#[test]
fn syzygy_example() {
    let r = plane();
    let (f, h) = (polys(&r, F), polys(&r, H));
    let tags = ring(Integers, "f1 f2 f3", TermOrder::lex());
    let printed = [
        "f3^2 - f1*f2, -f1, 0",
        "3f2*f3, 0, -f1",
        "3f2^2, 3f2, -f3",
        "-5f2, 4, 1",
    ]
    .map(|row| {
        polys(&tags, row)
            .iter()
            .map(|p| p.evaluate(&r, &f))
            .collect::<Vec<_>>()
    });
    let ours = syzygies(&mut ideal(&r, F, H), &all()).complete().unwrap();
    assert!(ours.len() <= printed.len() && ours.iter().all(|v| dot(v, &h).is_zero()));
    let pieces = algebra_pieces(&r, &f, 16);
    for degree in 0..=16 {
        let span = |vectors: &[_]| module_piece(&pieces, &h, vectors, degree).rows();
        assert_eq!(span(&ours), span(&printed));
    }
}

#[test]
fn the_matrices_change_the_basis() {
    let r = plane();
    let change = change_of_basis(&mut ideal(&r, F, H), &all()).unwrap();
    let h = polys(&r, H);
    assert_eq!(
        change
            .w
            .iter()
            .map(|row| dot(row, &change.basis))
            .collect::<Vec<_>>(),
        h
    );
    assert_eq!(
        change.u.iter().map(|row| dot(row, &h)).collect::<Vec<_>>(),
        change.basis
    );
    for entry in change.w.iter().chain(&change.u).flatten() {
        assert_eq!(algebra(&r, F).contains(entry, &all()), Ok(true));
    }
}

#[test]
fn the_misprint_is_refused_by_name() {
    let r = plane();
    let printed = polys(&r, "4x^2y^2 + 2xy^3, 10x^2y^4 + 4xy^5, 36xy^5");
    let error = Ideal::new(&mut algebra(&r, F), printed, &all()).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error),
        ("h2 is not in the algebra", Error::NotInAlgebra(1))
    );
}
