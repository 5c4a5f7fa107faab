//! Polynomials over a ring as those over ZZ, QQ or GF(p).
//!
//! If some coefficient lies outside that, the parameters and the elements `w_1, w_2, ...` of a basis become further
//! variables, which come last in the order. The table of products of the basis joins the ideal.

use sagbi_control::unstable::keep_watch;
use sagbi_poly::unstable::Columns;
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder, TieBreak};
use sagbi_ring_traits::{Coordinates, Int, Rational, Ring};

use crate::facts::Members;
use crate::modular::{Input, Output};

/// The highest rank of a ring whose basis becomes variables. Its table of products has about half the square of that.
const FLAT_DEGREE: usize = 8;

type Terms = Vec<(Monomial, Rational)>;

/// The ideal of `generators`, unless their ring has no such basis of moderate size.
pub(crate) fn input<R: Ring>(
    ring: &PolyRing<R>,
    generators: &[Poly<R>],
    known: &Members<&Poly<R>>,
    degrees: &[u64],
    eliminated: usize,
) -> Option<Input> {
    let (field, count) = (ring.coefficients(), degrees.len());
    let modular = field.as_modular()?;
    let mut input = Input {
        characteristic: modular.characteristic(),
        order: ring.order().clone(),
        degrees: degrees.to_vec(),
        eliminated,
        roots: 0,
        weightless: 0,
        generators: Vec::new(),
        known: Members::default(),
    };
    let mut coefficients = generators.iter().flat_map(Poly::coefficients);
    let basis = match coefficients.all(|c| modular.fraction(c).is_some()) {
        true => None,
        false => Some(field.as_coordinates()?),
    };
    if let Some(basis) = basis {
        if basis.rank() > FLAT_DEGREE {
            return None;
        }
        input.roots = basis.parameter_count() + basis.rank() - 1;
        input.order = with_roots_last(ring.order(), count, input.roots)?;
        input.degrees.resize(count + basis.parameter_count(), 1);
        input.degrees.resize(count + input.roots, 0);
        input.weightless = basis.rank() - 1;
    }
    let width = input.degrees.len();
    let spread = |monomial: &[u32], c: &R::Elem, terms: &mut Terms| {
        match basis {
            Some(basis) => (basis.coordinates(c).into_iter())
                .filter(|term| term.2 != Rational::default())
                .for_each(|(powers, k, value)| {
                    terms.push((times(&[monomial, &powers].concat(), width, &[k]), value))
                }),
            None => terms.push((monomial.into(), modular.fraction(c)?)),
        }
        Some(())
    };
    let flattened = |f: &Poly<R>| {
        keep_watch(f.term_count() * width);
        let mut terms = Vec::new();
        for (monomial, c) in f.terms() {
            spread(&monomial, c, &mut terms)?;
        }
        Some(terms)
    };
    for f in generators.iter().filter(|f| !f.is_zero()) {
        input.generators.push(flattened(f)?);
    }
    let (rank, parameters) = basis.map_or((1, 0), |basis| (basis.rank(), basis.parameter_count()));
    // A lifting from primes would only inherit the long coefficients of known members.
    if input.characteristic > 0 && parameters == 0 {
        let members = known.members.iter().map(|f| flattened(f));
        input.known.members = members.collect::<Option<_>>()?;
        input.known.settled = if rank == 1 { known.settled } else { 0 };
    }
    let one = Monomial::one(count + parameters);
    for j in 1..rank {
        for k in j..rank {
            let mut terms = vec![(times(&one, width, &[j, k]), Int::ONE.into())];
            let product = field.mul(
                &further(basis?, parameters + j - 1),
                &further(basis?, parameters + k - 1),
            );
            spread(&one[..count], &field.neg(&product), &mut terms)?;
            input.generators.push(terms);
        }
    }
    Some(input)
}

/// The polynomials of `ring` that `output` stands for, up to units. The table of products is zero there, and is left out.
pub(crate) fn polys<R: Ring>(ring: &PolyRing<R>, output: Output) -> Vec<Poly<R>> {
    let (field, count) = (ring.coefficients(), ring.variables().len());
    let (mut table, mut polys) = (Columns::new(ring), Vec::new());
    let place = |m: &Monomial| table.locate_monomial(&m[..count].into());
    let places = Vec::from_iter(output.monomials.iter().map(place));
    for (mut columns, values) in output.polys {
        let mut values = Vec::from_iter(values.iter().map(|c| field.integer(c)));
        for (column, c) in columns.iter_mut().zip(&mut values) {
            let roots = (0..).zip(&output.monomials[*column as usize][count..]);
            for (k, &e) in roots.filter(|(_, e)| **e > 0) {
                let basis = field.as_coordinates().expect("the input had roots");
                *c = field.mul(c, &field.pow(&further(basis, k), e.into()));
            }
            *column = places[*column as usize];
        }
        let f = table.terms(&columns, values).into_poly(ring);
        polys.extend((!f.is_zero()).then_some(f));
    }
    polys
}

/// What a further variable stands for: the parameters come first.
fn further<E>(basis: &dyn Coordinates<E>, k: usize) -> E {
    let count = basis.parameter_count();
    let powers = (0..count).map(|j| u32::from(j == k)).collect();
    basis.sum_of_terms(&[(powers, (k + 1).saturating_sub(count), Int::ONE.into())])
}

/// `monomial` times these elements of the basis, among so many variables in all.
fn times(monomial: &[u32], width: usize, factors: &[usize]) -> Monomial {
    let mut product = Monomial::one(width);
    product[..monomial.len()].copy_from_slice(monomial);
    (factors.iter().filter(|&&k| k > 0)).for_each(|k| product[monomial.len() + k - 1] += 1);
    product
}

/// The order that compares the first `count` variables as `order` does, and then the others by degree.
fn with_roots_last(order: &TermOrder, count: usize, roots: usize) -> Option<TermOrder> {
    let unit = |k: usize, sign: i64| Vec::from_iter((0..count).map(|j| sign * i64::from(j == k)));
    let mut rows = order.weights().to_vec();
    rows.extend((order.tie_break() != TieBreak::Lex).then(|| vec![1; count]));
    match order.tie_break() {
        TieBreak::Lex | TieBreak::DegLex => rows.extend((0..count).map(|k| unit(k, 1))),
        TieBreak::DegRevLex => rows.extend((1..count).rev().map(|k| unit(k, -1))),
        _ => return None,
    }
    let padded = |row: Vec<i64>| row.into_iter().chain(vec![0; roots]);
    Some(
        (rows.into_iter().rev()).fold(TermOrder::degrevlex(), |order, row| {
            order.weighted(padded(row))
        }),
    )
}
