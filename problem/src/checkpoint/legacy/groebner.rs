//! The work on a Gröbner basis in version 2: Buchberger's algorithm, F4 modulo a prime, and a lifting from primes.
//!
//! F4 and the elimination over ZZ worked on *flat* polynomials. Unless all coefficients of the generators lay in the
//! prime field, the parameters and the elements `w_1, w_2, ...` of a basis of the ring were further variables.

use sagbi_groebner_r::unstable::{GroebnerFacts, Members};
use sagbi_ring_traits::{Int, Integers, Rational};

use super::reader::Reader;
use super::{Packed, element, packed, vector};
use crate::checkpoint::polynomial::{Storable, Terms, Value};

/// A flat polynomial, whose coefficients are integers unless they are passed over.
type Flat<C = Int> = Vec<(Vec<u32>, C)>;

/// The ideal that some stored work belongs to.
pub(super) struct Generators<'a, R> {
    pub(super) ring: &'a R,
    pub(super) polys: Vec<Terms>,
    /// The degree of each variable.
    pub(super) weights: Vec<u64>,
}

fn degree(exponents: &[u32], weights: &[u64]) -> u64 {
    let products = exponents.iter().zip(weights);
    products.fold(0, |sum, (&e, w)| {
        sum.saturating_add(w.saturating_mul(e.into()))
    })
}

fn is_form<C>(f: &[(Vec<u32>, C)], weights: &[u64]) -> bool {
    (f.iter()).all(|term| degree(&term.0, weights) == degree(&f[0].0, weights))
}

/// The elements that Buchberger's algorithm still used, and the least degree of a relation that it had not reduced.
fn buchberger(reader: &mut Reader, variables: usize, one: &Value) -> Option<Members<Terms>> {
    let mut elements = reader.list(|reader| {
        let f = reader.terms(variables, one)?;
        reader.skip(2)?;
        let is_in_basis = reader.number()? == 1;
        reader.option(Reader::number)?;
        Some((f, is_in_basis))
    })?;
    reader.list(Reader::number)?;
    let degrees = reader.list(|reader| {
        let sugar = reader.number()?;
        reader.skip(variables + 1)?;
        // A pair has two places and one coefficient, and a sum has a coefficient after each place.
        let (places, parts) = match reader.number()? {
            0 => (2, 1),
            parts => (1, parts),
        };
        for _ in 0..parts {
            for _ in 0..places {
                elements.get_mut(reader.number()? as usize)?.1 = true;
            }
            reader.value(one)?;
        }
        Some(sugar)
    })?;
    reader.option(Reader::number)?;
    Some(Members {
        members: (elements.into_iter().filter(|e| e.1).map(|e| e.0)).collect(),
        settled: degrees.into_iter().min().unwrap_or(u64::MAX),
    })
}

impl<R: Storable> Generators<'_, R> {
    fn one(&self) -> Value {
        self.ring.value(&self.ring.one())
    }

    /// The work on an ideal whose first `count` generators have cofactors.
    pub(super) fn ideal(
        &self,
        reader: &mut Reader,
        count: usize,
    ) -> Option<GroebnerFacts<Packed<R>>> {
        let (mut facts, n) = (self.construction(reader)?, self.weights.len());
        if reader.flag()? {
            // The vectors were linear forms in one more variable for each entry.
            let forms = buchberger(reader, n + 1 + count, &self.one())?.members;
            let place = |marks: &[u32]| marks.iter().position(|&e| e > 0);
            let vectors = forms.into_iter().map(|f| vector(f, n, 1 + count, &place));
            facts.with_cofactors.members = vectors.collect::<Option<_>>()?;
        }
        Some(facts)
    }

    /// The work on a basis without cofactors.
    pub(super) fn construction(&self, reader: &mut Reader) -> Option<GroebnerFacts<Packed<R>>> {
        let (n, one) = (self.weights.len(), &self.one());
        let mut facts = GroebnerFacts {
            reduced: reader
                .option(|r| Some((r.option(Reader::number)?, packed(&r.polys(n, one)?))))?,
            ..GroebnerFacts::default()
        };
        let Members { members, settled } = buchberger(reader, n, one)?;
        let is_graded = self.polys.iter().all(|f| is_form(f, &self.weights));
        facts.ideal = Members {
            members: packed(&members),
            settled: if is_graded || settled == u64::MAX {
                settled
            } else {
                0
            },
        };
        self.modulo_primes(reader, &mut facts.ideal)?;
        Some(facts)
    }

    /// Adds to `known` what an elimination over ZZ had found, if it had begun.
    pub(super) fn over_integers(
        &self,
        reader: &mut Reader,
        known: &mut Members<Packed<R>>,
    ) -> Option<()> {
        if reader.flag()? {
            let (width, one) = (self.flat()?.weights.len(), &Value::Integer(1));
            let reduced = reader.option(|r| r.option(Reader::number).and(r.polys(width, one)))?;
            let members = buchberger(reader, width, one)?.members;
            (!reader.flag()?).then_some(())?;
            for f in reduced.into_iter().flatten().chain(members) {
                let whole = f.into_iter().map(|(m, c)| Some((m, Integers.read(&c)?)));
                known
                    .members
                    .push(self.unflattened(whole.collect::<Option<_>>()?, width)?);
            }
        }
        Some(())
    }

    /// Adds to `known` what the work modulo primes had proved, if it had begun.
    pub(super) fn modulo_primes(
        &self,
        reader: &mut Reader,
        known: &mut Members<Packed<R>>,
    ) -> Option<()> {
        if reader.flag()? {
            let flat = self.flat()?;
            let found = match self.ring.as_modular()?.characteristic() {
                0 => flat.lifting(reader)?,
                _ => flat.f4(reader, flat.weights.len())?,
            };
            if flat.weights.len() == self.weights.len() {
                known.settled = known.settled.max(found.settled);
            }
            for f in found.members {
                known.members.push(self.unflattened(f, flat.weights.len())?);
            }
        }
        Some(())
    }

    fn flat(&self) -> Option<FlatIdeal> {
        let (ring, mut weights) = (self.ring, self.weights.clone());
        let fraction = |c| ring.as_modular()?.fraction(&ring.read(c)?);
        let basis = match self
            .polys
            .iter()
            .flatten()
            .all(|term| fraction(&term.1).is_some())
        {
            true => None,
            false => Some(ring.as_coordinates()?),
        };
        if let Some(basis) = basis {
            weights.extend(vec![1; basis.parameter_count()]);
            weights.extend(vec![0; basis.rank() - 1]);
        }
        let mut supports = Vec::new();
        for f in self.polys.iter().filter(|f| !f.is_empty()) {
            let mut support = Vec::new();
            for (m, c) in f {
                let Some(basis) = basis else {
                    support.push((m.clone(), ()));
                    continue;
                };
                for (powers, index, value) in basis.coordinates(&ring.read(c)?) {
                    let marks = (1..basis.rank()).map(|k| u32::from(k == index));
                    let monomial = m.iter().copied().chain(powers).chain(marks).collect();
                    support.extend((value != Rational::default()).then_some((monomial, ())));
                }
            }
            supports.push(support);
        }
        Some(FlatIdeal { supports, weights })
    }

    /// The polynomial that a flat one in `width` variables stands for. A further, homogenizing variable is set to 1.
    fn unflattened(&self, f: Flat, width: usize) -> Option<Packed<R>> {
        let (ring, n, mut terms) = (self.ring, self.weights.len(), Vec::new());
        for (m, c) in f {
            let mut c = ring.integer(&c);
            if width > n {
                let (powers, marks) =
                    m[n..width].split_at(ring.as_coordinates()?.parameter_count());
                c = ring.mul(&c, &element(ring, powers, 0)?);
                for (index, &e) in (1..).zip(marks) {
                    let root = element(ring, &vec![0; powers.len()], index)?;
                    c = ring.mul(&c, &ring.pow(&root, e.into()));
                }
            }
            terms.push((m[..n].to_vec(), ring.value(&c)));
        }
        Some(Packed::of_terms(&terms))
    }
}

/// The monomials of the flat generators, which decided whether the stored polynomials have a homogenizing variable.
struct FlatIdeal {
    supports: Vec<Flat<()>>,
    weights: Vec<u64>,
}

fn system<'a, C>(
    reader: &mut Reader<'a>,
    width: usize,
    coefficient: fn(&mut Reader<'a>) -> Option<C>,
) -> Option<Vec<Flat<C>>> {
    let term = |reader: &mut Reader<'a>| Some((reader.exponents(width)?, coefficient(reader)?));
    reader.list(|reader| reader.list(term).filter(|terms| !terms.is_empty()))
}

fn residues(reader: &mut Reader, width: usize) -> Option<Vec<Flat>> {
    system(reader, width, |reader| reader.number().map(Int::from))
}

impl FlatIdeal {
    fn is_graded(&self) -> bool {
        self.supports.iter().all(|f| is_form(f, &self.weights))
    }

    /// The degrees under which a basis was homogenized for a change of order. A variable that occurred only once, as a
    /// term by itself, had the degree of its generator.
    fn weights_for_a_change_of_order(&self) -> Vec<u64> {
        let (mut weights, terms) = (self.weights.clone(), || self.supports.iter().flatten());
        let occurs_once = |y: usize| terms().map(|(m, ())| u64::from(m[y])).sum::<u64>() == 1;
        let is_tag = Vec::from_iter((0..weights.len()).map(|y| weights[y] > 0 && occurs_once(y)));
        for f in &self.supports {
            let alone = f
                .iter()
                .filter(|(m, ())| m.iter().filter(|&&e| e > 0).count() == 1);
            let tags = alone.filter_map(|(m, ())| m.iter().position(|&e| e > 0));
            let top = f.iter().map(|(m, ())| degree(m, &self.weights)).max();
            if let (Some(y), Some(top @ 1..0x8000_0000)) = (tags.filter(|&y| is_tag[y]).max(), top)
            {
                weights[y] = top;
            }
        }
        weights
    }

    /// The elements of F4 in `width` variables. They are members if the ring has the characteristic of its prime.
    fn f4(&self, reader: &mut Reader, width: usize) -> Option<Members<Flat>> {
        // The basis in a first order, from which the order was being changed.
        let mut members = reader.option(|r| residues(r, width))?.unwrap_or_default();
        let (phase, mut settled) = (reader.number()?, 0);
        if let 1 | 2 = phase {
            let weights = &self.weights_for_a_change_of_order();
            let width = width + usize::from(!members.iter().all(|f| is_form(f, weights)));
            let (basis, new, waiting) = (
                residues(reader, width)?,
                residues(reader, width)?,
                residues(reader, width)?,
            );
            let mut open = reader.list(|reader| {
                let [f, g] = [reader.number()?, reader.number()?].map(|k| basis.get(k as usize));
                let multiple = f?[0].0.iter().zip(&g?[0].0).map(|(&a, &b)| a.max(b));
                Some(degree(&Vec::from_iter(multiple), &self.weights))
            })?;
            open.extend(
                new.iter()
                    .chain(&waiting)
                    .map(|f| degree(&f[0].0, &self.weights)),
            );
            // Only phase 2 was in the order of the question.
            if phase == 2 && self.is_graded() {
                settled = open.into_iter().min().unwrap_or(u64::MAX);
            }
            members.extend([basis, new, waiting].into_iter().flatten());
        } else if phase == 3 {
            members.extend(residues(reader, width)?);
            settled = u64::MAX;
        }
        Some(Members { members, settled })
    }

    /// Of a lifting, only the proved basis in a first order is a fact. Images and candidates are passed over.
    fn lifting(&self, reader: &mut Reader) -> Option<Members<Flat>> {
        reader.option(Reader::number)?;
        let proved = reader.option(|r| system(r, self.weights.len(), Reader::integer))?;
        let width = self.weights.len() + usize::from(proved.is_none() && !self.is_graded());
        reader.skip(2)?;
        match reader.number()? {
            0 => {}
            1 => drop(self.f4(reader, width)?),
            _ => {
                let supports = system(reader, width, |_| Some(()))?;
                reader.skip(3)?;
                let primes = reader.list(Reader::number)?.len();
                let (lifted, rest) = supports.split_at_checked(reader.number()? as usize)?;
                (lifted.iter().flatten()).try_for_each(|_| reader.bytes().map(drop))?;
                (rest.iter().flatten()).try_for_each(|_| reader.skip(primes))?;
            }
        }
        reader.option(|r| system(r, width, Reader::bytes).and(r.skip(2)))?;
        let (members, settled) = (proved.unwrap_or_default(), 0);
        Some(Members { members, settled })
    }
}
