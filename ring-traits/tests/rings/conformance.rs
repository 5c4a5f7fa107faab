use std::fmt;

use sagbi_ring_traits::conformance::check;
use sagbi_ring_traits::{
    FiniteField, GaussianIntegers, Int, Integers, NumberField, NumberOrder, PrimeField, Principal,
    Rationals, Ring,
};

#[test]
fn the_principal_rings_conform() {
    check(&Integers).unwrap();
    check(&GaussianIntegers).unwrap();
    check(&Rationals).unwrap();
    for p in crate::numbers::PRIMES {
        check(&PrimeField::new(p).unwrap()).unwrap();
    }
}

#[test]
fn orders_and_number_fields_conform() {
    let equations: [&[i64]; 8] = [
        &[-3, 1],
        &[5, 0, 1],
        &[3, 0, 1],
        &[-1, -1, 1],
        &[-2, 0, 0, 1],
        &[-8, -2, -1, 1],
        &[1, 0, -10, 0, 1],
        &[-1, -1, 0, 0, 0, 1],
    ];
    for f in equations {
        check(&NumberOrder::new("w", f.to_vec()).unwrap()).unwrap();
        check(&NumberField::new("w", f.to_vec()).unwrap()).unwrap();
    }
}

#[test]
fn finite_fields_conform() {
    for (p, degree) in [
        (2, 1),
        (2, 2),
        (2, 8),
        (3, 5),
        (32003, 3),
        ((1 << 61) - 1, 2),
    ] {
        check(&FiniteField::of_degree(PrimeField::new(p).unwrap(), "a", degree).unwrap()).unwrap();
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    Wraps,
    KoszulSyzygies,
    NeighbourSyzygies,
    NoSyzygyOfZero,
    FalseSyzygy,
    /// Of a list of this length, the syzygy at this position is missing.
    DropsASyzygy(usize, usize),
    SeesEightGenerators,
    OneGeneratorAtATime,
    ShortCofactors,
    ClaimsToBeAField,
    BezoutIsNoGcd,
    KernelSkipsTheLast,
    TidyDividesByContent,
}

/// The integers, with one fault.
impl Ring for Fault {
    type Elem = Int;

    fn integer(&self, n: &Int) -> Int {
        n.clone()
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        a + b
    }

    fn neg(&self, a: &Int) -> Int {
        -a
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        match (self, a.to_i64(), b.to_i64()) {
            (Self::Wraps, Some(a), Some(b)) => a.wrapping_mul(b).into(),
            _ => a * b,
        }
    }

    fn ideal_membership(&self, c: &Int, generators: &[Int]) -> Option<Vec<Int>> {
        let mut cofactors = Integers.ideal_membership(c, generators)?;
        match self {
            Self::SeesEightGenerators if generators.len() > 8 => {
                Integers.ideal_membership(c, &generators[..8])?;
            }
            Self::ShortCofactors => drop(cofactors.pop_if(|c| c.is_zero())),
            Self::OneGeneratorAtATime if !c.is_zero() => {
                generators.iter().find_map(|g| Integers.divide(c, g))?;
            }
            _ => {}
        }
        Some(cofactors)
    }

    fn syzygies(&self, elements: &[Int]) -> Vec<Vec<Int>> {
        let mut all = Integers.syzygies(elements);
        match self {
            _ if elements.iter().any(Int::is_zero) => {
                all.retain(|s| {
                    *self != Self::NoSyzygyOfZero || s.iter().filter(|c| !c.is_zero()).count() > 1
                });
            }
            Self::KoszulSyzygies => {
                return of_pairs(elements, |j, k| {
                    vec![vec![elements[k].clone(), -&elements[j]]]
                });
            }
            Self::NeighbourSyzygies => {
                return of_pairs(elements, |j, k| {
                    Integers.syzygies(&elements[j..=k][..if k == j + 1 { 2 } else { 0 }])
                });
            }
            &Self::DropsASyzygy(length, k) if elements.len() == length => drop(all.remove(k)),
            Self::FalseSyzygy => all.push(vec![Int::ONE; elements.len()]),
            _ => {}
        }
        all
    }

    fn format(&self, a: &Int) -> String {
        a.to_string()
    }

    fn is_field(&self) -> bool {
        *self == Self::ClaimsToBeAField
    }

    fn as_principal(&self) -> Option<&dyn Principal<Int>> {
        Some(self)
    }

    fn tidy(&self, row: &mut [Int]) -> Int {
        if *self == Self::TidyDividesByContent {
            let content = row.iter().fold(Int::ZERO, |gcd, c| gcd.gcd(c));
            row.iter_mut()
                .for_each(|c| *c = Integers.divide(c, &content).unwrap_or(Int::ZERO));
        }
        Int::ONE
    }

    fn add_scaled(&self, row: &mut [Int], factor: &Int, columns: &[u32], values: &[Int]) {
        let skipped = usize::from(*self == Self::KernelSkipsTheLast && columns.len() > 16);
        Integers.add_scaled(row, factor, &columns[..columns.len() - skipped], values);
    }
}

impl Principal<Int> for Fault {
    fn bezout(&self, a: &Int, b: &Int) -> (Int, Int, Int) {
        match self {
            Self::BezoutIsNoGcd => (a + b, Int::ONE, Int::ONE),
            _ => Integers.bezout(a, b),
        }
    }

    fn div_rem(&self, a: &Int, b: &Int) -> (Int, Int) {
        Integers.div_rem(a, b)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ZZ with {self:?}")
    }
}

fn of_pairs(elements: &[Int], syzygies: impl Fn(usize, usize) -> Vec<Vec<Int>>) -> Vec<Vec<Int>> {
    let mut found = Vec::new();
    for (j, k) in (0..elements.len()).flat_map(|k| (0..k).map(move |j| (j, k))) {
        for pair in syzygies(j, k) {
            let mut syzygy = vec![Int::ZERO; elements.len()];
            (syzygy[j], syzygy[k]) = (pair[0].clone(), pair[1].clone());
            found.push(syzygy);
        }
    }
    found
}

#[test]
fn planted_faults_are_caught_by_name() {
    check(&Fault::None).unwrap();
    let incomplete = "generate all syzygies";
    for (fault, law) in [
        (Fault::Wraps, "keeps products"),
        (Fault::KoszulSyzygies, incomplete),
        (Fault::NeighbourSyzygies, incomplete),
        (Fault::NoSyzygyOfZero, incomplete),
        (Fault::DropsASyzygy(7, 0), incomplete),
        (Fault::DropsASyzygy(7, 3), incomplete),
        (Fault::DropsASyzygy(7, 5), incomplete),
        (Fault::DropsASyzygy(12, 10), incomplete),
        (Fault::DropsASyzygy(33, 20), incomplete),
        (Fault::SeesEightGenerators, "member"),
        (Fault::FalseSyzygy, "sum to zero"),
        (Fault::OneGeneratorAtATime, "is a member"),
        (Fault::ShortCofactors, "cofactors give the member"),
        (Fault::ClaimsToBeAField, "is_unit"),
        (Fault::BezoutIsNoGcd, "common divisor"),
        (Fault::KernelSkipsTheLast, "add_scaled"),
        (Fault::TidyDividesByContent, "tidy"),
    ] {
        let Err(violation) = check(&fault) else {
            panic!("{fault} passes");
        };
        assert!(violation.to_string().contains(law), "{violation}");
    }
}
