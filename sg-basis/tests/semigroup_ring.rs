//! Ideals of `k[t^3, t^5]`. The tests against reference algorithms are in the workspace's `tests`.

use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::PrimeField;
use sagbi::{Control, Subalgebra};
use sagbi_sg_basis::{Error, Ideal};

fn polys(list: &str) -> Vec<Poly<PrimeField>> {
    let ring = PolyRing::new(PrimeField::new(7).unwrap(), ["t"], TermOrder::lex()).unwrap();
    list.split(',').map(|f| ring.parse(f).unwrap()).collect()
}

fn ideal(generators: &str) -> Result<Ideal<PrimeField>, Error> {
    let f = polys("t^3, t^5");
    Ideal::new(
        &mut Subalgebra::new(f[0].ring(), f.clone()),
        polys(generators),
        &Control::new(),
    )
}

#[test]
fn a_multiple_in_the_polynomial_ring_need_not_be_one_in_the_algebra() {
    let basis = ideal("t^3, t^5, t^6, t^10").unwrap().basis(&Control::new());
    assert_eq!(basis.complete(), Ok(polys("t^3, t^5")));
}

#[test]
fn reduction_by_the_generators_comes_with_its_representation() {
    let division = ideal("t^3")
        .unwrap()
        .reduce(&polys("t^10 + t^8")[0], &Control::new())
        .unwrap();
    assert_eq!(
        (division.cofactors, vec![division.remainder]),
        (polys("t^5"), polys("t^10"))
    );
}

#[test]
fn without_a_common_zero_the_ideal_is_everything() {
    let basis = ideal("t^3 - 1, t^5 - 3").unwrap().basis(&Control::new());
    assert_eq!(basis.complete(), Ok(polys("1")));
}

#[test]
fn a_gap_is_refused() {
    assert_eq!(ideal("t^3, 0, t^7").unwrap_err(), Error::NotInAlgebra(2));
}
