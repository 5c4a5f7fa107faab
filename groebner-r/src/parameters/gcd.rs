//! Greatest common divisors of polynomials over a field.
//!
//! A divisor is guessed from values, and accepted if it divides. Where a field has too few points for that,
//! remainders are taken.

use rustc_hash::FxHashMap;
use sagbi_poly::unstable::{ModuloPrime, scattered, tidied};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, PrimeField, Ring};

use super::arithmetic::{divided, times, watch_terms};

/// The highest degree at which a polynomial in one variable is written out in full.
const DENSE_DEGREE: u64 = 1 << 14;

/// The associate of the gcd that is cheapest to compute with. It is exactly 1 if they are coprime.
pub(super) fn gcd<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let ring = f.ring();
    if f.is_zero() || g.is_zero() || f == g {
        return preferred(if f.is_zero() { g } else { f });
    } else if f.is_constant() || g.is_constant() {
        return ring.one();
    }
    watch_terms(f.term_count() + g.term_count());
    let [(low_f, f), (low_g, g)] = [f, g].map(Poly::split_monomial);
    let low: Monomial = low_f
        .iter()
        .zip(low_g.iter())
        .map(|(a, b)| *a.min(b))
        .collect();
    let low = ring.term(low, ring.coefficients().one());
    if f.term_count() == 1 || g.term_count() == 1 {
        return low;
    }
    let degrees = f
        .terms()
        .chain(g.terms())
        .fold(Monomial::one(ring.variables().len()), |top, (m, _)| {
            top.lcm(&m)
        });
    let mut used = (0..degrees.len()).filter(|&x| degrees[x] > 0);
    let (x, is_alone) = (
        used.next_back().expect("neither is constant"),
        used.next().is_none(),
    );
    let found = match (degrees.total_degree() <= DENSE_DEGREE, is_alone) {
        (true, true) => Some(in_one_variable(&f, &g, x)),
        (true, false) => by_degrees([&f, &g]).or_else(|| by_interpolation(&f, &g, x)),
        (false, _) => None,
    };
    times(
        &low,
        &preferred(&found.unwrap_or_else(|| by_remainders(f, g, x))),
    )
}

/// The one associate that is chosen for each polynomial.
pub(super) fn preferred<R: Ring>(f: &Poly<R>) -> Poly<R> {
    if f.is_constant() && !f.is_zero() {
        f.ring().one()
    } else {
        tidied(&f.normalized())
    }
}

/// `f / divisor`.
pub(super) fn over<R: Ring>(f: &Poly<R>, divisor: &Poly<R>) -> Poly<R> {
    match divisor.coefficients() {
        [c] if divisor.is_constant() && f.ring().coefficients().is_one(c) => f.clone(),
        _ => divided(f, divisor).expect("a divisor"),
    }
}

/// The gcd of many polynomials, the shortest first.
pub(super) fn gcd_of_all<R: Ring>(mut list: Vec<&Poly<R>>) -> Poly<R> {
    let shortest = (0..list.len()).min_by_key(|&k| (list[k].term_count(), list[k].total_degree()));
    let mut common = preferred(list.swap_remove(shortest.expect("a polynomial")));
    for f in list {
        if !common.is_constant() && divided(f, &common).is_none() {
            common = gcd(&common, f);
        }
    }
    common
}

fn power<R: Ring>(like: &Poly<R>, x: usize, exponent: usize) -> Monomial {
    let mut monomial = Monomial::one(like.ring().variables().len());
    monomial[x] = exponent as u32;
    monomial
}

/// By Euclid's algorithm on full lists of coefficients, unless these are rational numbers.
fn in_one_variable<R: Ring>(f: &Poly<R>, g: &Poly<R>, x: usize) -> Poly<R> {
    if let Some(found) = by_one_large_value(f, g, x) {
        return found;
    }
    let field = f.ring().coefficients();
    let lists = [f, g].map(|f| {
        let mut list = vec![field.zero(); f.total_degree() as usize + 1];
        f.terms().for_each(|(m, c)| list[m[x] as usize] = c.clone());
        list
    });
    let terms = euclid(field, lists).into_iter().enumerate();
    (f.ring()).sum_of_terms(terms.map(|(e, c)| (power(f, x, e), c)))
}

/// The gcd of two lists of coefficients that begin with the constant term. No list ends in a zero.
fn euclid<R: Ring>(field: &R, [mut upper, mut lower]: [Vec<R::Elem>; 2]) -> Vec<R::Elem> {
    let columns = Vec::from_iter(0..upper.len().max(lower.len()) as u32);
    while let Some(lead) = lower.last() {
        lower = field.scale_row(&lower, &field.normalizing_unit(lead));
        let degree = lower.len() - 1;
        while upper.len() > degree {
            watch_terms(degree / 8);
            let factor = field.neg(&upper.pop().expect("it is longer"));
            let start = upper.len() - degree;
            field.add_scaled(
                &mut upper[start..],
                &factor,
                &columns[..degree],
                &lower[..degree],
            );
        }
        while upper.pop_if(|c| field.is_zero(c)).is_some() {}
        std::mem::swap(&mut upper, &mut lower);
    }
    upper
}

/// The gcd from shorter ones, if it lacks a variable of the two or has the full degree of one of them in some variable. With many
/// variables that is nearly always so, and interpolation would take exponential time.
fn by_degrees<R: Ring>(pair: [&Poly<R>; 2]) -> Option<Poly<R>> {
    let (map, ring) = (ModuloPrime::choose(pair[0].ring())?, pair[0].ring());
    let one = || Monomial::one(ring.variables().len());
    let own = pair.map(|f| f.terms().fold(one(), |top, (m, _)| top.lcm(&m)));
    let bounds = degree_bounds([&map.image(pair[0])?, &map.image(pair[1])?], &own);
    let is_lacking = |x: usize| bounds[x] == 0 && own[0][x].max(own[1][x]) > 0;
    if bounds.is_one() {
        return Some(ring.one());
    } else if (0..bounds.len()).any(is_lacking) {
        let parts = pair.map(|f| coefficients_in(f, &is_lacking));
        return Some(gcd_of_all(parts.iter().flatten().map(|(_, c)| c).collect()));
    }
    let has_all = |&(k, x): &(usize, usize)| bounds[x] > 0 && bounds[x] == own[k][x];
    let mut places = (0..2).flat_map(|k| (0..bounds.len()).map(move |x| (k, x)));
    let (k, x) = places.find(has_all)?;
    let (common, primitive, _) = content(pair[k], &|y| y == x);
    Some(times(
        &primitive,
        &gcd(&common, &divided(pair[1 - k], &primitive)?),
    ))
}

/// For each variable, at least the degree in it of the gcd of two polynomials with these images modulo a prime and these degrees.
///
/// Put numbers in for the other variables. If one of the two keeps its degree, then so does each of its factors. So the gcd has no
/// higher degree than that of the values.
fn degree_bounds(images: [&Poly<PrimeField>; 2], degrees: &[Monomial; 2]) -> Monomial {
    let field = images[0].ring().coefficients();
    // The variable that stays is only scaled by its number, so each term is evaluated once.
    let value = |(monomial, c): (Monomial, &u64)| {
        let number = |x: usize| 1 + scattered(x, 1) % (field.characteristic() - 1);
        let powers = monomial
            .iter()
            .enumerate()
            .map(|(x, &e)| field.pow(&number(x), e.into()));
        let value = powers.fold(*c, |a, b| field.mul(&a, &b));
        (monomial, value)
    };
    let values = images.map(|f| Vec::from_iter(f.terms().map(value)));
    let bound = |x: usize| {
        let lists = [0, 1].map(|k| {
            let mut list = vec![0; degrees[k][x] as usize + 1];
            for (monomial, c) in &values[k] {
                list[monomial[x] as usize] = field.add(&list[monomial[x] as usize], c);
            }
            while list.pop_if(|c| *c == 0).is_some() {}
            list
        });
        let least = degrees[0][x].min(degrees[1][x]);
        match (0..2).any(|k| lists[k].len() > degrees[k][x] as usize) {
            true => least.min(euclid(field, lists).len() as u32 - 1),
            false => least,
        }
    };
    (0..degrees[0].len()).map(bound).collect()
}

/// For integer coefficients, the polynomial whose value at a large point is the gcd of theirs. By Char,
/// Geddes and Gonnet it is their gcd if it divides both.
fn by_one_large_value<R: Ring>(f: &Poly<R>, g: &Poly<R>, x: usize) -> Option<Poly<R>> {
    let field = f.ring().coefficients();
    let numbers = field
        .as_modular()
        .filter(|numbers| numbers.characteristic() == 0)?;
    let [first, second] = [f, g].map(|f| {
        let mut list = vec![Int::ZERO; f.total_degree() as usize + 1];
        for (m, c) in tidied(f).terms() {
            list[m[x] as usize] = numbers.fraction(c)?.as_integer()?.clone();
        }
        Some(list)
    });
    let lists = [first?, second?];
    let height = lists
        .iter()
        .filter_map(|list| list.iter().map(Int::abs).max())
        .min()?;
    let mut point = &(&height + &Int::ONE) * &Int::from(1021);
    for _ in 0..6 {
        let [a, b] = lists.each_ref().map(|list| {
            list.iter()
                .rev()
                .fold(Int::ZERO, |sum, c| &(&sum * &point) + c)
        });
        let (mut rest, mut terms) = (a.gcd(&b), Vec::new());
        while !rest.is_zero() {
            let digit;
            (rest, digit) = rest.div_rem_nearest(&point);
            terms.push((power(f, x, terms.len()), field.integer(&digit)));
        }
        let guess = tidied(&f.ring().sum_of_terms(terms));
        if guess.is_constant() || divides_both(&guess, f, g) {
            return Some(guess);
        }
        point = &(&point * &point) + &Int::ONE;
    }
    None
}

fn divides_both<R: Ring>(divisor: &Poly<R>, f: &Poly<R>, g: &Poly<R>) -> bool {
    divided(f, divisor).is_some() && divided(g, divisor).is_some()
}

/// The coefficients of `f` as a polynomial in the variables that are `outer`, the leading one first.
fn coefficients_in<R: Ring>(
    f: &Poly<R>,
    outer: &dyn Fn(usize) -> bool,
) -> Vec<(Monomial, Poly<R>)> {
    let mut parts: FxHashMap<Monomial, Vec<_>> = FxHashMap::default();
    for (m, c) in f.terms() {
        let own: Monomial = m
            .iter()
            .enumerate()
            .map(|(x, &e)| if outer(x) { e } else { 0 })
            .collect();
        let rest = m.quotient(&own).expect("a divisor");
        parts.entry(own).or_default().push((rest, c.clone()));
    }
    let mut list: Vec<_> = parts
        .into_iter()
        .map(|(m, terms)| (m, f.ring().sum_of_terms(terms)))
        .collect();
    let top = (0..list.len()).max_by(|&j, &k| f.ring().compare(&list[j].0, &list[k].0));
    list.swap(0, top.expect("it is not zero"));
    list
}

/// The gcd of those coefficients, `f` over that, and what is left of the leading one.
fn content<R: Ring>(f: &Poly<R>, outer: &dyn Fn(usize) -> bool) -> (Poly<R>, Poly<R>, Poly<R>) {
    let list = coefficients_in(f, outer);
    let common = gcd_of_all(list.iter().map(|(_, c)| c).collect());
    (common.clone(), over(f, &common), over(&list[0].1, &common))
}

/// Brown's method: gcds at values of `x`, scaled to a known leading coefficient and interpolated.
fn by_interpolation<R: Ring>(f: &Poly<R>, g: &Poly<R>, x: usize) -> Option<Poly<R>> {
    let (ring, field, others) = (f.ring(), f.ring().coefficients(), &|y: usize| y != x);
    let ((common_f, f, lead_f), (common_g, g, lead_g)) = (content(f, others), content(g, others));
    let (common, lead) = (gcd(&common_f, &common_g), gcd(&lead_f, &lead_g));
    // The polynomial through the values so far, the product of their `x - point`, and their leading monomial.
    let (mut guess, mut roots, mut lowest) = (ring.zero(), ring.one(), None::<Monomial>);
    for point in (1u64..)
        .map(|n| field.integer(&n.into()))
        .take_while(|point| !field.is_zero(point))
    {
        watch_terms(f.term_count() + g.term_count());
        let at = |f: &Poly<R>| {
            f.map_terms(ring, |mut m, c| {
                let exponent = std::mem::take(&mut m[x]);
                (m, field.mul(c, &field.pow(&point, exponent.into())))
            })
        };
        if at(&lead_f).is_zero() || at(&lead_g).is_zero() {
            continue;
        }
        let value = gcd(&at(&f), &at(&g)).normalized();
        let monomial = value.leading_monomial()?;
        match lowest
            .as_ref()
            .map(|lowest| ring.compare(&monomial, lowest))
        {
            _ if value.is_constant() => return Some(common),
            Some(std::cmp::Ordering::Greater) => continue,
            Some(std::cmp::Ordering::Equal) => {}
            _ => (guess, roots, lowest) = (ring.zero(), ring.one(), Some(monomial)),
        }
        let error = &times(&at(&lead), &value) - &at(&guess);
        if error.is_zero() {
            let primitive = content(&guess, others).1;
            if divides_both(&primitive, &f, &g) {
                return Some(times(&common, &primitive));
            }
        }
        guess += times(&over(&error, &at(&roots)), &roots);
        roots = times(&roots, &(ring.variable(x) - ring.constant(point)));
    }
    None
}

/// Pseudo-remainders in `x`, each without its content.
fn by_remainders<R: Ring>(f: Poly<R>, g: Poly<R>, x: usize) -> Poly<R> {
    let own = &|y: usize| y == x;
    let ((common_f, mut upper, _), (common_g, mut lower, _)) = (content(&f, own), content(&g, own));
    let leading = |f: &Poly<R>| coefficients_in(f, own).swap_remove(0);
    loop {
        let (divisor, lead) = leading(&lower);
        while !upper.is_zero() {
            watch_terms(upper.term_count());
            let (monomial, c) = leading(&upper);
            let Some(shift) = monomial.quotient(&divisor) else {
                break;
            };
            let factor = times(&c, &f.ring().term(shift, f.ring().coefficients().one()));
            upper = times(&upper, &lead) - times(&factor, &lower);
        }
        if upper.is_zero() {
            return times(&gcd(&common_f, &common_g), &lower);
        }
        (upper, lower) = (lower, tidied(&content(&upper, own).1));
    }
}
