//! Versions 1 and 2 of the format, which held the private state of each route. This module knows their bytes, and
//! takes from them what is a fact about the problem. It changes only when the facts do.
//!
//! Version 1 has the states of the constructions alone. In version 2, blocks of further work follow each of them.

mod groebner;
mod pure_powers;
mod reader;

use std::cell::LazyCell;

use sagbi::subduction::construction::BasisFacts;
use sagbi::unstable::{AlgebraFacts, IntersectionFacts, LowerRelations, RelationFacts};
use sagbi_control::Control;
use sagbi_groebner_r::Ideal;
use sagbi_poly::unstable::Give;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, Ring};
use sagbi_sg_basis::unstable::{IdealFacts, PresentedFacts};
use sagbi_syzygy_a::unstable::SyzygyFacts;

use self::groebner::Generators;
use self::pure_powers::PurePowers;
use self::reader::Reader;
use super::polynomial::{Polynomial, Storable, Terms, Value, terms_of};
use super::{Known, Lists, Reached, RingNames};

type Packed<R> = Polynomial<'static, R>;

fn packed<R: Ring>(polys: &[Terms]) -> Vec<Packed<R>> {
    polys.iter().map(Packed::of_terms).collect()
}

/// The vector that a polynomial stood for, in which `place` tells the entry of a term from the exponents after the `n`th.
fn vector<R: Ring>(
    f: Terms,
    n: usize,
    rank: usize,
    place: &dyn Fn(&[u32]) -> Option<usize>,
) -> Option<Vec<Packed<R>>> {
    let mut entries = Vec::from_iter((0..rank).map(|_| Vec::new()));
    for (mut m, c) in f {
        entries.get_mut(place(&m.split_off(n))?)?.push((m, c));
    }
    Some(packed(&entries))
}

/// A monomial in the parameters times an element of the ring's basis.
fn element<R: Ring>(ring: &R, powers: &[u32], index: usize) -> Option<R::Elem> {
    let basis = ring.as_coordinates().filter(|basis| index < basis.rank())?;
    Some(basis.sum_of_terms(&[(powers.to_vec(), index, Int::ONE.into())]))
}

/// The names at the start of a body, and a reader of the lists that follow them.
fn problem(body: &[u8]) -> Option<(RingNames, Reader<'_>)> {
    let mut reader = Reader(Reader(body).bytes()?);
    let mut text = || Some(str::from_utf8(reader.bytes()?).ok()?.to_owned());
    let (ring, order) = (text()?, text()?);
    let grading = reader.list(|reader| reader.number()?.try_into().ok())?;
    Some((
        RingNames {
            ring,
            order,
            grading,
        },
        reader,
    ))
}

pub(super) fn ring_names(body: &[u8]) -> Option<RingNames> {
    Some(problem(body)?.0)
}

pub(super) fn lists<R: Storable>(body: &[u8], ring: &PolyRing<R>) -> Option<[Vec<Packed<R>>; 3]> {
    let (mut reader, one) = (
        problem(body)?.1,
        ring.coefficients().value(&ring.coefficients().one()),
    );
    let mut next = || Some(packed(&reader.polys(ring.variables().len(), &one)?));
    Some([next()?, next()?, next()?])
}

/// The facts in a body of this version, which belongs to this problem.
pub(super) fn facts<R: Storable>(
    version: u32,
    body: &[u8],
    ring: &PolyRing<R>,
    [algebra, ideal, modulo]: Lists<R>,
) -> Option<Known<Packed<R>>> {
    // Work on a quotient began with this basis, so it is computed only where an earlier run has computed it.
    let modulus = LazyCell::new(|| {
        Ideal::new(ring, modulo.to_vec())
            .basis(&Control::new())
            .so_far()
    });
    let old = Old {
        ring,
        n: ring.variables().len(),
        one: ring.coefficients().value(&ring.coefficients().one()),
        algebra,
        ideal,
        modulus: &|| &modulus,
    };
    let further = |reader: &mut Reader, read: &mut dyn FnMut(&mut Reader) -> Option<()>| {
        let blocks = if version == 1 {
            Vec::new()
        } else {
            reader.blocks()?
        };
        let rest = &mut Reader(&blocks);
        (blocks.is_empty() || (read(rest).is_some() && rest.0.is_empty())).then_some(())
    };
    let (reader, mut known) = (&mut Reader(body), Known::default());
    reader.bytes()?;
    known.algebra = reader.option(|reader| {
        let (bound, mut work) = (reader.number()?, of_basis(old.state(reader)?));
        further(reader, &mut |reader| {
            old.algebra(reader, &mut work).map(drop)
        })?;
        Some(Reached { bound, work })
    })?;
    known.ideal = reader.option(|reader| {
        let bound = reader.number()?;
        let mut work = IdealFacts {
            algebra: of_basis(old.state(reader)?),
            basis: reader.option(|reader| old.state(reader))?,
            with_cofactors: None,
            expressions: Vec::new(),
            presented: None,
        };
        further(reader, &mut |reader| {
            old.ideal(reader, &mut work, &mut known.syzygies)
        })?;
        Some(Reached { bound, work })
    })?;
    if version > 1 {
        known.groebner = reader.option(|reader| {
            let (bound, mut work) = (reader.number()?, Default::default());
            let polys = ideal.iter().chain(&*modulus).map(terms_of).collect();
            let generators = old.generators(polys, old.grading().collect());
            let count = generators.polys.len();
            further(reader, &mut |reader| {
                generators.ideal(reader, count).map(|facts| work = facts)
            })?;
            Some(Reached { bound, work })
        })?;
        known.checked = [reader.number()?, reader.number()?];
    }
    reader.0.is_empty().then_some(known)
}

/// The problem that is being read.
struct Old<'a, R: Ring> {
    ring: &'a PolyRing<R>,
    /// The number of variables.
    n: usize,
    one: Value,
    algebra: &'a [Poly<R>],
    ideal: &'a [Poly<R>],
    /// The reduced Gröbner basis of `modulo`.
    modulus: &'a dyn Fn() -> &'a [Poly<R>],
}

/// Joins what a second construction on the same generators had found. With a grading the further of the two has all.
fn join<P>(own: &mut BasisFacts<P>, other: BasisFacts<P>, is_graded: bool) {
    if !is_graded {
        own.pending.extend(other.basis);
    } else if other.next_degree > own.next_degree {
        *own = other;
    }
}

fn of_basis<P>(basis: BasisFacts<P>) -> AlgebraFacts<P> {
    AlgebraFacts {
        basis,
        relations: RelationFacts::default(),
        intersection: None,
    }
}

fn unbegun<P>(pending: Vec<P>) -> BasisFacts<P> {
    BasisFacts {
        basis: Vec::new(),
        pending,
        next_degree: 0,
    }
}

impl<'a, R: Storable> Old<'a, R> {
    fn grading(&self) -> impl Iterator<Item = u64> {
        self.ring.grading().iter().map(|&w| w.into())
    }

    fn is_graded(&self) -> bool {
        self.algebra
            .iter()
            .chain((self.modulus)())
            .all(Poly::is_homogeneous)
    }

    fn generators(&self, polys: Vec<Terms>, weights: Vec<u64>) -> Generators<'a, R> {
        let ring = self.ring.coefficients();
        Generators {
            ring,
            polys,
            weights,
        }
    }

    /// An ideal of the ring whose variables stand for the generators of the algebra.
    fn in_generators(&self, polys: Vec<Terms>) -> Generators<'a, R> {
        let weights = self
            .algebra
            .iter()
            .map(|f| f.degree().clamp(1, i32::MAX as u64));
        self.generators(polys, weights.collect())
    }

    /// The ideal of the modulus and of all `f_k - y_k`, with the tags `y_k` after the variables.
    fn graph(&self) -> Generators<'a, R> {
        let (ring, width) = (self.ring.coefficients(), self.n + self.algebra.len());
        let mut polys = Vec::from_iter(self.algebra.iter().chain((self.modulus)()).map(terms_of));
        polys
            .iter_mut()
            .flatten()
            .for_each(|term| term.0.resize(width, 0));
        for (f, y) in polys.iter_mut().zip(self.n..width) {
            let tag = (0..width).map(|x| u32::from(x == y)).collect();
            f.push((tag, ring.value(&ring.neg(&ring.one()))));
        }
        let weights = self.grading().chain(self.algebra.iter().map(Poly::degree));
        self.generators(polys, weights.collect())
    }

    fn polys(&self, reader: &mut Reader, variables: usize) -> Option<Vec<Packed<R>>> {
        reader.list(|reader| Some(Packed::of_terms(&reader.terms(variables, &self.one)?)))
    }

    fn state(&self, reader: &mut Reader) -> Option<BasisFacts<Packed<R>>> {
        Some(BasisFacts {
            basis: self.polys(reader, self.n)?,
            pending: self.polys(reader, self.n)?,
            next_degree: reader.number()?,
        })
    }

    /// A state, and the straight-line program that followed it, which is passed over.
    fn recorded_state(&self, reader: &mut Reader) -> Option<BasisFacts<Packed<R>>> {
        let (state, mut factors) = (self.state(reader)?, 0);
        reader.list(|reader| match reader.number()? {
            kind @ 0..=2 => reader.skip(kind as usize),
            3 => (reader.list(|r| r.value(&self.one).and(r.number()))).map(drop),
            _ => (reader.list(|reader| {
                reader.value(&self.one).and(reader.number())?;
                // A factor was written out where it was first used.
                if reader.number()? > factors {
                    factors += 1;
                    reader.terms(self.n, &self.one)?;
                }
                Some(())
            }))
            .map(drop),
        })?;
        let roots = reader.list(Reader::number)?.len();
        reader.skip(roots.checked_sub(state.basis.len() + state.pending.len())?)?;
        Some(state)
    }

    /// Adds the further work on an algebra to `facts`. The result has the pure powers that it had found.
    fn algebra(
        &self,
        reader: &mut Reader,
        facts: &mut AlgebraFacts<Packed<R>>,
    ) -> Option<Option<PurePowers<'a, R>>> {
        let powers = reader.option(|reader| PurePowers::read(reader, self.ring, self.algebra))?;
        let members = reader.option(|reader| powers.as_ref()?.members(reader))?;
        if let Some(recorded) = reader.option(|reader| self.recorded_state(reader))? {
            join(&mut facts.basis, recorded, self.is_graded());
        }
        facts.basis.pending.extend(members.into_iter().flatten());
        facts.relations = self.relations(reader)?;
        facts.intersection = reader.option(|reader| {
            Some(IntersectionFacts {
                other: self.polys(reader, self.n)?,
                generators: self.polys(reader, self.n)?,
                degree: reader.number()?,
            })
        })?;
        Some(powers)
    }

    fn relations(&self, reader: &mut Reader) -> Option<RelationFacts<Packed<R>>> {
        let (count, mut facts) = (self.algebra.len(), RelationFacts::default());
        facts.lower = reader.list(|reader| {
            let mut lower = LowerRelations {
                most_factors: reader.option(Reader::number)?,
                over_fractions: reader.flag()?,
                next: reader.option(Reader::number)?,
                are_all: reader.flag()?,
                relations: self.polys(reader, count)?,
            };
            // Where one relation could be all, the stages may have been degrees under weights that were not stored.
            let varying = self.algebra.iter().filter(|f| !f.is_constant()).count();
            if lower.most_factors.is_none() && varying <= self.n + 1 && !self.is_graded() {
                lower.next = Some(0);
            }
            Some(lower)
        })?;
        let all = reader.option(|reader| reader.polys(count, &self.one))?;
        facts.all = all.as_deref().map(packed);
        facts.ideal = reader.option(|reader| {
            let ideal = self.in_generators(all?);
            ideal.ideal(reader, ideal.polys.len())
        })?;
        let graph = LazyCell::new(|| self.graph());
        facts.elimination = reader.option(|reader| {
            let mut facts = graph.construction(reader)?;
            graph
                .over_integers(reader, &mut facts.ideal)
                .map(|()| facts)
        })?;
        facts.graph = reader.option(|reader| graph.construction(reader))?;
        if reader.flag()? {
            // The relations over ZZ were being found from those over the fractions, one prime after another.
            let known = &mut facts.elimination.get_or_insert_default().ideal;
            if !reader.flag()? {
                return graph.modulo_primes(reader, known).map(|()| facts);
            }
            facts.over_fractions = Some(self.polys(reader, count)?);
            reader.list(Reader::bytes)?;
            known.members.extend(reader.list(|reader| {
                let (_, mut f, _) = (
                    reader.number()?,
                    reader.terms(count, &self.one)?,
                    reader.bytes()?,
                );
                f.iter_mut()
                    .for_each(|term| drop(term.0.splice(..0, vec![0; self.n])));
                Some(Packed::of_terms(&f))
            })?);
        }
        Some(facts)
    }

    /// Adds the further work on an ideal to `facts` and `syzygies`.
    fn ideal(
        &self,
        reader: &mut Reader,
        facts: &mut IdealFacts<Packed<R>>,
        syzygies: &mut Option<SyzygyFacts<Packed<R>>>,
    ) -> Option<()> {
        let (powers, count) = (self.algebra(reader, &mut facts.algebra)?, self.ideal.len());
        let is_graded = self.is_graded() && self.ideal.iter().all(Poly::is_homogeneous);
        let start = || unbegun(Packed::owned(self.ideal.to_vec()));
        if let Some(recorded) = reader.option(|reader| self.recorded_state(reader))? {
            join(facts.basis.get_or_insert_with(start), recorded, is_graded);
        }
        // Of three more variables, the first marked the value, and the exponent of the second told the cofactor. The
        // degrees that were settled belong to an order on those, so the vectors are only members now.
        facts.with_cofactors = reader.option(|reader| {
            let forms = [
                reader.polys(self.n + 3, &self.one)?,
                reader.polys(self.n + 3, &self.one)?,
            ];
            reader.number()?;
            let place = |marks: &[u32]| {
                Some(if marks[0] > 0 {
                    0
                } else {
                    marks[1] as usize + 1
                })
            };
            let vectors = forms
                .into_iter()
                .flatten()
                .map(|f| vector(f, self.n, count + 1, &place));
            vectors.collect::<Option<_>>().map(unbegun)
        })?;
        let mut polys = reader.polys(self.algebra.len(), &self.one)?;
        facts.expressions = packed(&polys);
        facts.presented = reader.option(|reader| {
            let up_to = reader.option(Reader::number)?;
            polys.extend(reader.polys(self.algebra.len(), &self.one)?);
            let relations = packed(polys.get(count..)?);
            let ideal = self.in_generators(polys).ideal(reader, count)?;
            Some(PresentedFacts {
                up_to,
                relations,
                ideal,
            })
        })?;
        if let Some(members) = reader.option(|reader| powers.as_ref()?.members(reader))? {
            facts
                .basis
                .get_or_insert_with(start)
                .pending
                .extend(members);
        }
        if reader.flag()? {
            let (found, vectors) = powers?.syzygies(reader, self.ideal, is_graded)?;
            let given = |k: usize| {
                let mut entries = vec![self.ring.zero(); count + 1];
                (entries[0], entries[k + 1]) = (self.ideal[k].clone(), self.ring.one());
                Packed::owned(entries)
            };
            let start = || unbegun((0..count).map(given).collect());
            facts
                .with_cofactors
                .get_or_insert_with(start)
                .pending
                .extend(vectors);
            *syzygies = Some(found);
        }
        Some(())
    }
}
