//! A proof that some graded relations are all: they write each generator as a fraction in independent ones, and no
//! denominator divides zero modulo them.
//!
//! It needs no basis, and suits Cox rings and cluster algebras, whose bases are often infinite. All is done modulo a
//! prime, which can only make it fail. `docs/theory.md` has the argument.

use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::add_generator;
use sagbi_poly::unstable::ModuloPrime;
use sagbi_poly::{Monomial, MonomialIdeal, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{PrimeField, Ring};

use super::dimension::jacobian_rank;

type Residues = Poly<PrimeField>;

/// Whether these homogeneous `relations` among the `generators` are proved to be all.
pub(super) fn are_all<R: Ring>(
    relations: &[Poly<R>],
    generators: &[Poly<R>],
    control: &Control,
) -> Result<bool, Stop> {
    let is_open = Vec::from_iter(generators.iter().map(|f| !f.is_constant()));
    let images = |list: &[Poly<R>]| ModuloPrime::choose(list.first()?.ring())?.images(list);
    let Some((relations, generators)) = images(relations).zip(images(generators)) else {
        return Ok(false);
    };
    let control = &control.clone().max_degree(None);
    match denominators(&relations, &generators, is_open, control)? {
        Some(denominators) => are_regular(&denominators, &relations, control),
        None => Ok(false),
    }
}

/// Takes generators as independent until the relations can be solved for another, and so on until none is open. The
/// answer has the factors by which that divides.
#[inline]
fn denominators(
    relations: &[Residues],
    generators: &[Residues],
    mut is_open: Vec<bool>,
    control: &Control,
) -> Result<Option<Vec<Residues>>, Stop> {
    let (ring, count) = (relations[0].ring(), generators.len());
    let mut is_dependent = vec![false; count];
    let (mut independent, mut denominators) = (Vec::new(), Vec::new());
    while is_open.contains(&true) {
        let mut basis = with_open_variables_first(relations, &is_open, control)?;
        let open_in = |f: &Residues| {
            let mut found = Vec::new();
            for (monomial, _) in f.terms() {
                found.extend((0..count).filter(|&k| is_open[k] && monomial[k] > 0));
            }
            found.sort_unstable();
            found.dedup();
            found
        };
        control.charge(count * basis.iter().map(Poly::term_count).sum::<usize>())?;
        basis.arrange_by(|f, g| f.term_count().cmp(&g.term_count()));
        let mut equations = Vec::from_iter(basis.iter().map(|f| (open_in(f), f)));
        equations.arrange_by(|a, b| a.0.len().cmp(&b.0.len()));

        let mut is_stuck = true;
        for (open, f) in &equations {
            if let [k] = open[..]
                && is_open[k]
                && f.terms().all(|(monomial, _)| monomial[k] <= 1)
            {
                denominators.extend(factors(&f.derivative(k).moved_to(ring)));
                (is_open[k], is_stuck) = (false, false);
            }
        }

        // The next independent generator is one that leaves the least open in some relation.
        let mut candidates = equations.into_iter().flat_map(|e| e.0).chain(0..count);
        while is_stuck {
            let Some(k) = candidates.find(|&k| is_open[k] && !is_dependent[k]) else {
                return Ok(None);
            };
            independent.push(generators[k].clone());
            if jacobian_rank(&independent, control)? == independent.len() {
                (is_open[k], is_stuck) = (false, false);
            } else {
                independent.pop();
                is_dependent[k] = true;
            }
        }
    }
    Ok(Some(denominators))
}

/// A Gröbner basis up to the highest degree of a relation, in an order that first counts the open variables.
#[inline]
fn with_open_variables_first(
    relations: &[Residues],
    is_open: &[bool],
    control: &Control,
) -> Result<Vec<Residues>, Stop> {
    let given = relations[0].ring();
    let order = TermOrder::degrevlex()
        .weighted(is_open.iter().map(|&open| i64::from(open)))
        .weighted(given.grading().iter().map(|&degree| i64::from(degree)));
    let ring = PolyRing::new(*given.coefficients(), given.variables(), order)
        .and_then(|ring| ring.with_grading(given.grading().iter().copied()))
        .expect("the same names and degrees");
    let top = relations.iter().map(Poly::degree).max();
    let mut ideal = Ideal::new(&ring, relations.iter().map(|f| f.moved_to(&ring)));
    match ideal.basis(&control.clone().max_degree(top)) {
        Outcome::Partial(basis, Stop::MaxDegree) => Ok(basis),
        basis => basis.complete(),
    }
}

/// The variables that divide a polynomial, and what is left of it unless that is constant.
fn factors(f: &Residues) -> Vec<Residues> {
    let ring = f.ring();
    let least = |k: usize| {
        f.terms()
            .map(|(monomial, _)| monomial[k])
            .min()
            .unwrap_or(0)
    };
    let common = Vec::from_iter((0..ring.variables().len()).map(least));
    let rest = ring.sum_of_terms(f.terms().map(|(monomial, &c)| {
        let exponents = monomial.iter().zip(&common).map(|(e, least)| e - least);
        (exponents.collect::<Monomial>(), c)
    }));
    let variables = (0..common.len()).filter(|&k| common[k] > 0);
    (variables.map(|k| ring.variable(k)))
        .chain(Some(rest).filter(|rest| !rest.is_constant()))
        .collect()
}

/// Whether none of these forms divides zero modulo the relations. One of degree d then multiplies the series by `1 - t^d`.
#[inline]
fn are_regular(
    forms: &[Residues],
    relations: &[Residues],
    control: &Control,
) -> Result<bool, Stop> {
    let ring = relations[0].ring().in_graded_order();
    let degrees = Vec::from_iter(ring.grading().iter().map(|&d| u64::from(d)));
    let numerator = |ideal: &mut Ideal<PrimeField>| {
        let basis = ideal.basis(control).complete()?;
        let leads = Vec::from_iter(basis.iter().filter_map(Poly::leading_monomial));
        MonomialIdeal::new(degrees.len(), leads).hilbert_numerator(&degrees, &0, control)
    };
    let mut ideal = Ideal::new(&ring, relations.iter().map(|f| f.moved_to(&ring)));
    let whole = numerator(&mut ideal)?;
    for (k, form) in forms.iter().enumerate() {
        if !forms[..k].contains(form) {
            let mut larger = ideal.clone();
            add_generator(&mut larger, form.moved_to(&ring));
            if numerator(&mut larger)? != whole.times_one_minus(&form.degree()) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use sagbi_ring_traits::Rationals;

    fn proved(generators: &str, degrees: &[u32], relations: &str) -> bool {
        let read = |ring: PolyRing<_>, list: &str| {
            Vec::from_iter(list.split(',').map(|f| ring.parse(f).unwrap()))
        };
        let ring =
            |names: &[&str]| PolyRing::new(Rationals, names.to_vec(), TermOrder::degrevlex());
        let tags = ring(&["a", "b", "c", "d"][..degrees.len()]).unwrap();
        let relations = read(tags.with_grading(degrees.to_vec()).unwrap(), relations);
        let generators = read(ring(&["x", "y"]).unwrap(), generators);
        are_all(&relations, &generators, &Control::new()).unwrap()
    }

    #[test]
    fn two_quadrics_through_the_twisted_cubic_are_not_all() {
        let cubic = |relations| proved("x^3, x^2y, xy^2, y^3", &[3; 4], relations);
        assert!(cubic("b^2 - ac, c^2 - bd, bc - ad"));
        // Each pair gives the cubic and a line, on which a denominator vanishes.
        for pair in [
            "b^2 - ac, c^2 - bd",
            "b^2 - ac, bc - ad",
            "c^2 - bd, bc - ad",
        ] {
            assert!(!cubic(pair), "{pair}");
        }
    }

    #[test]
    fn a_multiple_of_the_relation_is_not_all() {
        let conic = |relation| proved("x^2, xy, y^2", &[2; 3], relation);
        assert!(conic("b^2 - ac"));
        assert!(!conic("(a + b)*(b^2 - ac)") && !conic("(b^2 - ac)^2"));
    }
}
