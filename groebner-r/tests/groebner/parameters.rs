use std::fmt;
use std::time::Duration;

use sagbi_groebner_r::{Control, Ideal, Parameters, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::conformance::check;
use sagbi_ring_traits::{
    GaussianIntegers, Int, Integers, NumberOrder, PrimeField, Rationals, Ring,
};

use crate::{parameters, parse, ring};

#[test]
fn parameters_over_the_integers_conform() {
    check(&parameters(Integers, "t")).unwrap();
    check(&parameters(Integers, "s t")).unwrap();
}

#[test]
fn parameters_over_fields_conform() {
    check(&parameters(Rationals, "t")).unwrap();
    check(&parameters(Rationals, "s t")).unwrap();
    check(&parameters(PrimeField::new(5).unwrap(), "t")).unwrap();
}

#[test]
fn parameters_over_other_rings_conform() {
    check(&parameters(parameters(Rationals, "s"), "t")).unwrap();
    check(&parameters(GaussianIntegers, "t")).unwrap();
    check(&parameters(NumberOrder::new("w", [5, 0, 1]).unwrap(), "t")).unwrap();
}

#[test]
fn only_one_parameter_over_a_field_is_principal() {
    assert!(parameters(Rationals, "t").as_principal().is_some());
    assert!(parameters(Rationals, "s t").as_principal().is_none());
    assert!(parameters(Integers, "t").as_principal().is_none());
}

#[test]
fn text_reads_back() {
    let nested = parameters(parameters(Rationals, "w s"), "t u");
    assert_eq!(nested.to_string(), "QQ[w, s][t, u]");
    let ring = ring(nested, "x y");
    for f in parse(
        &ring,
        "(w*s*t - x/2 - w + 1)^3, -(1 + w)*s*t*y - (1 - w), -w*u - t*x",
    ) {
        assert_eq!(ring.parse(&f.to_string()).unwrap(), f);
    }
}

#[test]
fn a_regular_sequence_has_its_koszul_syzygies_and_no_more() {
    let ring = parameters(Rationals, "s t u");
    let elements = parse(
        ring.polynomials(),
        "s^2 + t*u, s*t + u^2, t^3 + s*u^2 + u^3",
    );
    assert_eq!(ring.syzygies(&elements).len(), 3);
    assert_eq!(ring.syzygies(&elements[..2]).len(), 1);
}

/// `QQ[s, t]`, with only the syzygies of pairs.
#[derive(Clone, Debug, PartialEq)]
struct Pairwise(Parameters<Rationals>);

type Element = Poly<Rationals>;

impl Ring for Pairwise {
    type Elem = Element;

    fn integer(&self, n: &Int) -> Element {
        self.0.integer(n)
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a + b
    }

    fn neg(&self, a: &Element) -> Element {
        -a
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        a * b
    }

    fn ideal_membership(&self, c: &Element, generators: &[Element]) -> Option<Vec<Element>> {
        self.0.ideal_membership(c, generators)
    }

    fn syzygies(&self, elements: &[Element]) -> Vec<Vec<Element>> {
        if elements.len() < 2 {
            return self.0.syzygies(elements);
        }
        let mut found = Vec::new();
        for (j, k) in (0..elements.len()).flat_map(|k| (0..k).map(move |j| (j, k))) {
            for pair in self.0.syzygies(&[elements[j].clone(), elements[k].clone()]) {
                let mut syzygy = vec![self.zero(); elements.len()];
                (syzygy[j], syzygy[k]) = (pair[0].clone(), pair[1].clone());
                found.push(syzygy);
            }
        }
        found
    }

    fn format(&self, a: &Element) -> String {
        a.to_string()
    }

    fn named_elements(&self) -> Vec<(String, Element)> {
        self.0.named_elements()
    }
}

impl fmt::Display for Pairwise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[test]
fn the_suite_catches_syzygies_that_come_from_pairs_alone() {
    let violation = check(&Pairwise(parameters(Rationals, "s t"))).unwrap_err();
    assert!(
        violation.to_string().contains("generate all syzygies"),
        "{violation}"
    );
    check(&Pairwise(parameters(Rationals, "t"))).unwrap();
}

/// Each of these would take hours. The first is a division with a billion steps, and the second a Gröbner
/// basis of coefficients.
#[test]
fn a_time_out_ends_a_long_operation_of_the_ring() {
    let inner = parameters(Integers, "s t");
    let (base, r) = (inner.polynomials().clone(), ring(inner, "x"));
    let high = base.term([0, 1_000_000_000], Int::ONE);
    let swelling = parse(
        &base,
        "3s^41 + 5t^40 + 7s^9t + 11, 13s^40t + 17t^39 + 19st^7 + 23, 29s^20t^20 + 31s^17 + 37t + 41",
    );
    for leads in [vec![high, base.parse("t - 1").unwrap()], swelling] {
        let generators = leads
            .into_iter()
            .map(|c| r.constant(c) * r.variable(0) + r.one());
        let control = Control::new().timeout(Duration::from_millis(50));
        assert_eq!(
            Ideal::new(&r, generators).basis(&control).stop(),
            Some(Stop::Timeout)
        );
    }
}
