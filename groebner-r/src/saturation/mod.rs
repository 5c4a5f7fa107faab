//! The relations among polynomials over ZZ, or a ring of finite rank over it, from those over its field of fractions.
//!
//! A Gröbner basis over the fractions generates them at all primes but those of its leading coefficients. At each of
//! these, more relations are found by dividing by the prime. No Gröbner basis over the ring is made, whose leading
//! coefficients would have to serve all primes at once. docs/theory.md has the proof.

mod local;
mod row;
mod space;

use sagbi_control::unstable::{Metered, uninterrupted};
use sagbi_control::{Control, Stop};

use sagbi_linear::unstable::factors;
use sagbi_poly::unstable::Flattening;
use sagbi_poly::unstable::Take;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, Ring, Scalars};

use self::local::{End, Local};
use self::space::{Space, Vector};
use crate::elimination::KernelOverFractions;

/// The steps in which the leading coefficients are factored. What is left is split when an element shows a divisor.
const STEPS_FOR_MODULI: u64 = 200_000;

/// The kernel of a map of polynomial rings over ZZ, or over a ring of finite rank over ZZ, by saturating the ideal of
/// the kernel over the fractions at one prime after another. The work continues after a stop.
///
/// ```
/// use sagbi_groebner_r::poly::{PolyRing, TermOrder};
/// use sagbi_groebner_r::unstable::Saturation;
/// use sagbi_groebner_r::{Control, Ideal, rings::Integers};
///
/// let target = PolyRing::new(Integers, ["t"], TermOrder::lex())?;
/// let source = PolyRing::new(Integers, ["a", "b", "c"], TermOrder::lex())?;
/// let images = [target.parse("2t")?, target.parse("3t")?, target.parse("t")?];
/// let relations = Saturation::new(&source, &target, &images).run(&source, &Control::new())?;
/// let mut kernel = Ideal::new(&source, relations);
/// assert!(kernel.contains(&source.parse("b - a - c")?, &Control::new())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Saturation<R: Ring>(Stage<R>);

#[derive(Clone, Debug)]
enum Stage<R: Ring> {
    OverFractions(Box<KernelOverFractions<R>>),
    AtPrimes(Box<AtPrimes<R>>),
}

/// The work once the basis over the fractions is known.
#[derive(Clone, Debug)]
struct AtPrimes<R: Ring> {
    basis: Vec<Poly<R>>,
    /// Coprime numbers that hold all primes still to be treated. The last is taken first.
    moduli: Vec<Int>,
    further: Vec<Further<R>>,
    /// The basis as vectors, and the work on the next modulus.
    space: Option<(Space, Vec<Vector>)>,
    local: Option<Local>,
}

/// A relation that is a unit multiple of a needed one modulo each of several moduli.
#[derive(Clone, Debug)]
struct Further<R: Ring> {
    degree: u64,
    relation: Poly<R>,
    /// The product of those moduli.
    product: Int,
}

impl<R: Ring> Saturation<R> {
    /// Whether the coefficients are of finite rank over ZZ, and no image is a constant.
    pub fn applies(target: &PolyRing<R>, images: &[Poly<R>]) -> bool {
        let is_finite = |flat: Flattening<R>| {
            flat.scalars() == Some(Scalars::Integers) && flat.parameters() == 0
        };
        Flattening::of(target.coefficients()).is_some_and(is_finite)
            && !images.iter().any(Poly::is_constant)
    }

    /// The start, for the map that sends variable `k` of `source` to `images[k]` in `target`.
    ///
    /// # Panics
    /// Unless it [applies](Self::applies), and there is one image for each variable.
    pub fn new(source: &PolyRing<R>, target: &PolyRing<R>, images: &[Poly<R>]) -> Self {
        assert!(
            Self::applies(target, images),
            "saturation does not apply to this map"
        );
        Self(Stage::OverFractions(Box::new(KernelOverFractions::new(
            source, target, images,
        ))))
    }

    /// Generators of the kernel in `ring`, which is the source graded by the degrees of the images. The stop is
    /// [`Stop::DegreeLimit`] if the problem is too large for this method.
    pub fn run(&mut self, ring: &PolyRing<R>, control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let work = loop {
            match &mut self.0 {
                Stage::AtPrimes(work) => break work,
                Stage::OverFractions(work) => {
                    self.0 = Self::at_primes(work.basis(control)?, control)?
                }
            }
        };
        work.run(ring, control)?;
        let all = (work.basis.iter()).chain(work.further.iter().map(|f| &f.relation));
        Ok(all
            .map(|f| f.map_terms(ring, |m, c| (m, c.clone())))
            .collect())
    }

    fn at_primes(basis: Vec<Poly<R>>, control: &Control) -> Result<Stage<R>, Stop> {
        let leads: Option<Vec<_>> = basis.iter().map(whole_lead).collect();
        Ok(Stage::AtPrimes(Box::new(AtPrimes {
            moduli: moduli_of(&leads.ok_or(Stop::DegreeLimit)?, control),
            basis,
            further: Vec::new(),
            space: None,
            local: None,
        })))
    }

    /// The Gröbner basis of the relations over the field of fractions, once it is proved.
    pub fn over_fractions(&self) -> Option<&[Poly<R>]> {
        match &self.0 {
            Stage::OverFractions(_) => None,
            Stage::AtPrimes(work) => Some(&work.basis),
        }
    }

    /// Goes on from that basis, as earlier work on the same map found it. `None` if it does not fit the map.
    pub fn after<P: Take<R>>(self, basis: &[P]) -> Option<Self> {
        let Stage::OverFractions(work) = &self.0 else {
            return Some(self);
        };
        Self::at_primes(P::all(basis, work.ring())?, &Control::new())
            .ok()
            .map(Self)
    }
}

impl<R: Ring> AtPrimes<R> {
    fn run(&mut self, graded: &PolyRing<R>, control: &Control) -> Result<(), Stop> {
        while let Some(modulus) = self.moduli.last().cloned() {
            if self.space.is_none() {
                let mut space = Space::new(self.basis[0].ring(), graded.grading());
                let vectors = self.basis.iter().map(|g| space.vector(g, control));
                let vectors = vectors.collect::<Result<_, _>>()?;
                self.space = Some((space, vectors));
            }
            let (space, basis) = self.space.as_mut().expect("just made");
            let local = match &mut self.local {
                Some(local) => local,
                none => none.insert(Local::new(modulus.clone(), space, basis, control)?),
            };
            let end = local.run(space, basis, control)?;
            self.local = None;
            self.moduli.pop();
            uninterrupted(|| match end {
                End::Split(divisor) => {
                    let parts = [modulus.div_floor(&divisor), divisor];
                    self.moduli.extend(moduli_of(&parts, control));
                }
                End::Needs(vectors) => {
                    let ring = self.basis[0].ring();
                    let polys = vectors
                        .iter()
                        .map(|(degree, v)| (*degree, space.poly(v, ring)));
                    merge(&mut self.further, polys.collect(), &modulus);
                }
            });
        }
        Ok(())
    }
}

/// The leading coefficient, if that is an integer.
fn whole_lead<R: Ring>(g: &Poly<R>) -> Option<Int> {
    let parts = Flattening::of(g.ring().coefficients())?.parts(g.leading_coefficient()?);
    match &Vec::from_iter(parts)[..] {
        [(_, 0, value)] => value.as_integer().cloned(),
        _ => None,
    }
}

/// Coprime numbers that have the primes of these, and are prime as far as that is quickly found.
fn moduli_of(numbers: &[Int], control: &Control) -> Vec<Int> {
    // A stop would leave other moduli, and so other relations.
    let unstopped = Control::new().budget(STEPS_FOR_MODULI);
    let (found, steps) = unstopped.within(u64::MAX, |control| factors(numbers, control));
    let _ = control.charge(steps as usize);
    [found.unfactored, found.primes].concat()
}

/// Adds the relations that one more modulus needs. Each is combined with an earlier one of its degree while there is one,
/// as in the Chinese remainder theorem, so that one relation serves several moduli.
fn merge<R: Ring>(all: &mut Vec<Further<R>>, needed: Vec<(u64, Poly<R>)>, modulus: &Int) {
    let mut free = Vec::from_iter(0..all.len());
    for (degree, relation) in needed {
        let Some(k) = free.iter().position(|&k| all[k].degree == degree) else {
            all.push(Further {
                degree,
                relation,
                product: modulus.clone(),
            });
            continue;
        };
        let (old, ring) = (&mut all[free.remove(k)], relation.ring().coefficients());
        old.relation = old.relation.scale(&ring.integer(modulus))
            + relation.scale(&ring.integer(&old.product));
        old.product = &old.product * modulus;
    }
}
