//! Subduction, and membership in a subalgebra.

use sagbi_control::unstable::steps::{FIRST_TURN, TERM_MOVE};
use sagbi_control::unstable::{Bid, Dispatcher, Ending, Metered, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::unstable::assert_in;
use sagbi_poly::Poly;
use sagbi_poly::unstable::ModuloPrime;
use sagbi_ring_traits::{PrimeField, Ring, Scalars};
use sagbi_subduction::program::Node;
use sagbi_subduction::quotient::Reducing;
use sagbi_subduction::spans::{is_symmetric, symmetric_member};

use crate::Subalgebra;
use crate::completion::Goal;
use crate::dependences::Combinations;
use crate::generated::Keep;

/// The least budget of a turn in a test of membership. Most small questions end within it by one route, and a loser would cost more than they do.
const FIRST_MEMBER_TURN: u64 = FIRST_TURN / 4;
/// The steps in which subduction with expressions must decide, before the basis without them is asked first.
const SHORT_SUBDUCTION: u64 = 60_000;
/// Both are at least so many steps for each generator. Less could not reduce the generators, and a second route or
/// construction would copy them all in vain.
const MEMBER_STEPS_PER_GENERATOR: u64 = 500;

/// A polynomial split as `expression(f1, f2, ...) + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Subduction<R: Ring> {
    /// A polynomial of [`Subalgebra::generator_ring`].
    pub expression: Poly<R>,
    /// What is left.
    pub remainder: Poly<R>,
}

impl<R: Ring> Eq for Subduction<R> {}

impl<R: Ring> Subalgebra<R> {
    /// The final s-reductum of `f` via the generators as given (Definition 3.2), with its
    /// representation. Unless they are a SAGBI basis, a member may leave a remainder.
    #[doc(alias = "s-reduction", alias = "s-reduce", alias = "subduction")]
    pub fn subduce(&self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        Ok(self
            .subduce_all(std::slice::from_ref(f), control)?
            .remove(0))
    }

    /// [`Subalgebra::subduce`] for many polynomials, which share the products of the generators. A [`Subductor`](crate::Subductor)
    /// is quicker still, as it keeps no expressions.
    pub fn subduce_all(
        &self,
        polys: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<Subduction<R>>, Stop> {
        let given = self.recording_subductor(control)?;
        let (remainders, nodes): (Vec<_>, Vec<_>) =
            given.remainders(polys, control)?.into_iter().unzip();
        let expressions = self
            .generated
            .expand(given.basis().quotient(), &nodes, control)?;
        let split = |(expression, remainder)| Subduction {
            expression,
            remainder,
        };
        Ok(expressions.into_iter().zip(remainders).map(split).collect())
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the algebra. This decides even
    /// where the basis is infinite, so no degree bound applies. For what is no member, the remainder is reduced as
    /// far as that is cheap, and may be `f` itself.
    #[doc(alias = "SAGBI representation")]
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Subduction<R>, Stop> {
        let split = self.decide(f, Keep::Expressions, control)?;
        Ok(split.unwrap_or_else(|| Subduction {
            expression: self.generator_ring().zero(),
            remainder: f.clone(),
        }))
    }

    /// Whether `f` is in the algebra: [`Subalgebra::member`] without the cost of an expression.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        let split = self.decide(f, Keep::Basis, control)?;
        Ok(split.is_some_and(|split| split.remainder.is_zero()))
    }

    fn decide(&mut self, f: &Poly<R>, keep: Keep, control: &Control) -> Result<Decision<R>, Stop> {
        assert_in(self.ring(), f);
        let mut dispatcher =
            Dispatcher::new("membership").starting_with(self.enough_steps(FIRST_MEMBER_TURN));
        let question = &mut Membership {
            algebra: self,
            f,
            keep,
            products: None,
            is_no_combination: false,
            residues: None,
            is_symmetric: None,
        };
        let decision = dispatcher.run(
            question,
            Membership::routes,
            &control.clone().max_degree(None),
        )?;
        decision.ok_or(Stop::DegreeLimit)
    }

    /// So many steps, or more if the generators need them.
    fn enough_steps(&self, steps: u64) -> u64 {
        steps.max(MEMBER_STEPS_PER_GENERATOR * self.generators().len() as u64)
    }
}

/// A split whose remainder is zero exactly for a member, or `None` for what is no member. The expression is zero
/// unless it was asked for.
type Decision<R> = Option<Subduction<R>>;

/// A remainder, and the recorded expression of the rest.
type Split<R> = (Poly<R>, Node);

/// The question of one polynomial, and the work on it.
struct Membership<'a, R: Ring> {
    algebra: &'a mut Subalgebra<R>,
    f: &'a Poly<R>,
    keep: Keep,
    /// Whether the route `orbits` suits the question, once that was looked at.
    is_symmetric: Option<bool>,
    products: Option<Combinations<R>>,
    /// Whether that search has ended in vain.
    is_no_combination: bool,
    /// The algebra and `f` modulo a prime.
    residues: Option<(Subalgebra<PrimeField>, Poly<PrimeField>)>,
}

impl<R: Ring> Membership<'_, R> {
    fn routes(&self) -> [Route<Self, Decision<R>>; 5] {
        let (algebra, is_graded) = (&*self.algebra, self.algebra.is_homogeneous());
        let basis = algebra.ring().coefficients().as_coordinates();
        let is_whole = basis.is_some_and(|basis| basis.scalars() == Scalars::Integers);
        let has_residues = is_whole && algebra.modulus().is_empty() && !is_graded;
        let is_symmetric = self.is_symmetric == Some(true);
        // Products of the generators are then a much shorter way to a member than all elements up to its degree.
        let (elements, terms) = algebra.generated.basis_size();
        let has_grown = is_graded && elements > 2 * algebra.generators().len();
        // Once the basis is longer than the polynomial itself, reducing by it costs more than those products do.
        let is_swollen = is_graded
            && !self.is_no_combination
            && terms
                > 2 * algebra
                    .generators()
                    .iter()
                    .map(Poly::term_count)
                    .sum::<usize>()
            && terms > self.f.term_count();
        // If the generators are a system of parameters, the ideal with their tags has a short Gröbner basis.
        let may_be_parameters = algebra.generators().len() == algebra.ring().variables().len()
            && algebra.generated.may_hold_parameters();
        // Short questions end before the search for a symmetry would.
        let orbits = if is_symmetric {
            Bid::LIKELY
        } else {
            Bid::POSSIBLE.after(FIRST_MEMBER_TURN / 8)
        };
        [
            // With a grading the basis is needed only up to one degree, and rarely loses.
            Route::new(
                "basis",
                Bid::likely_if(is_graded && !is_symmetric && !is_swollen),
                Self::by_basis,
            ),
            Route::new(
                "orbits",
                orbits.only_if(is_graded && algebra.modulus().is_empty()),
                Self::by_orbits,
            ),
            Route::new(
                "products",
                Bid::likely_if(has_grown || is_swollen),
                Self::by_products,
            ),
            Route::new(
                "elimination",
                Bid::likely_if(is_swollen && may_be_parameters).steady(),
                Self::by_tag_variables,
            ),
            // The question modulo a prime is never the harder one. But it leaves a polynomial unreduced.
            Route::new(
                "residues",
                Bid::likely_if(self.keep == Keep::Basis).only_if(has_residues),
                Self::by_residues,
            ),
        ]
    }

    /// The answer for a member with this expression.
    fn written(&self, expression: Poly<R>) -> Turn<Decision<R>> {
        let remainder = self.f.ring().zero();
        Turn::Answered(Some(Subduction {
            expression,
            remainder,
        }))
    }

    /// Subduction via enough of the basis (Corollary 3.5), unless that looks infinite.
    fn by_basis(&mut self, control: &Control) -> Ending<Decision<R>> {
        let (short, mut first) = (self.algebra.enough_steps(SHORT_SUBDUCTION), Keep::Basis);
        if self.keep == Keep::Expressions {
            // Only what is quickly reduced gets an expression although it is no member.
            if let Some(Some(split)) = control.attempt(short, |control| self.expressed(control))? {
                return Ok(Turn::Answered(Some(split)));
            }
            // The construction without expressions has more routes, but a member is then reduced twice.
            if self.algebra.is_homogeneous() {
                let completion = self.algebra.generated.completion(Keep::Expressions);
                let ready = control
                    .attempt(short, |control| completion.run_to(self.f.degree(), control))?;
                first = ready.map_or(Keep::Basis, |()| Keep::Expressions);
            }
        }
        Ok(match self.remainder(first, control)? {
            None => Turn::GivesUp,
            Some((remainder, _)) if !remainder.is_zero() => Turn::Answered(None),
            Some(_) if self.keep == Keep::Basis => {
                self.written(self.algebra.generator_ring().zero())
            }
            Some(split) if first == Keep::Expressions => {
                Turn::Answered(Some(self.expanded(split, control)?))
            }
            Some(_) => Turn::or_give_up(self.expressed(control)?.map(Some)),
        })
    }

    /// A split whose remainder decides, unless the basis looks infinite.
    fn remainder(&mut self, keep: Keep, control: &Control) -> Result<Option<Split<R>>, Stop> {
        let (f, graded) = (self.f, self.algebra.is_homogeneous());
        let completion = self.algebra.generated.completion(keep);
        completion.run_to(if graded { f.degree() } else { 0 }, control)?;
        // The first products are the longest, and are not charged as they fill a cache.
        control.charge(TERM_MOVE * f.term_count())?;
        let mut split = completion.construction.remainder(f, control)?;
        if !graded && !split.0.is_zero() {
            let finished = completion.reach(Goal::EndIfFinite, control)?;
            split = completion.construction.remainder(f, control)?;
            return Ok((finished || split.0.is_zero()).then_some(split));
        }
        Ok(Some(split))
    }

    /// The same, with the expression multiplied out.
    fn expressed(&mut self, control: &Control) -> Result<Option<Subduction<R>>, Stop> {
        let split = self.remainder(Keep::Expressions, control)?;
        split.map(|split| self.expanded(split, control)).transpose()
    }

    fn expanded(
        &mut self,
        (remainder, node): Split<R>,
        control: &Control,
    ) -> Result<Subduction<R>, Stop> {
        let algebra = &mut self.algebra.generated;
        let quotient = algebra
            .completion(Keep::Expressions)
            .basis()
            .quotient()
            .clone();
        let expression = algebra.expand(&quotient, &[node], control)?.remove(0);
        Ok(Subduction {
            expression,
            remainder,
        })
    }

    /// The same subduction for a form, on one monomial in each orbit of the permutations that fix the generators.
    fn by_orbits(&mut self, control: &Control) -> Ending<Decision<R>> {
        let (f, generators) = (self.f, self.algebra.generators());
        if self.is_symmetric.is_none() {
            let terms: usize = generators.iter().map(Poly::term_count).sum();
            control.charge(f.term_count() + terms * f.ring().variables().len())?;
            self.is_symmetric =
                Some(!f.is_constant() && f.is_homogeneous() && is_symmetric(generators));
            return Ok(if self.is_symmetric == Some(true) {
                Turn::Continues
            } else {
                Turn::GivesUp
            });
        }
        let completion = self.algebra.generated.completion(self.keep);
        completion.run_to(f.degree(), control)?;
        Ok(
            match symmetric_member(&mut completion.construction.basis, f, control)? {
                Turn::Answered(None) => Turn::Answered(None),
                Turn::Answered(_) if self.keep == Keep::Basis => {
                    self.written(self.algebra.generator_ring().zero())
                }
                Turn::Answered(Some(node)) => {
                    Turn::Answered(Some(self.expanded((f.ring().zero(), node), control)?))
                }
                _ => {
                    self.is_symmetric = Some(false);
                    Turn::GivesUp
                }
            },
        )
    }

    /// A combination of power products of ever more factors. It finds short expressions, and never says no.
    fn by_products(&mut self, control: &Control) -> Ending<Decision<R>> {
        let work = match &mut self.products {
            Some(work) => work,
            none => none.insert(Combinations::new(&self.algebra.generated, self.f, control)?),
        };
        Ok(match work.advance(self.algebra.generator_ring(), control) {
            Ok(Turn::Answered(expression)) => self.written(expression),
            Ok(Turn::Continues) => Turn::Continues,
            Ok(Turn::GivesUp) | Err(Stop::DegreeLimit) => {
                self.is_no_combination = true;
                Turn::GivesUp
            }
            Err(stop) => return Err(stop),
        })
    }

    /// A normal form modulo the ideal of all `y_i - f_i`.
    fn by_tag_variables(&mut self, control: &Control) -> Ending<Decision<R>> {
        let Subalgebra {
            generated,
            presentation,
            ..
        } = self.algebra;
        generated.pay_for_tags(control)?;
        match presentation.preimage(generated, self.f, control) {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            found => Ok(found?.map_or(Turn::Answered(None), |expression| self.written(expression))),
        }
    }

    /// What is no member modulo a prime is none, over a ring without denominators. It never says yes.
    fn by_residues(&mut self, control: &Control) -> Ending<Decision<R>> {
        if self.residues.is_none() {
            let all = [self.algebra.generators(), std::slice::from_ref(self.f)].concat();
            let Some(mut images) =
                ModuloPrime::choose(self.f.ring()).and_then(|map| map.images(&all))
            else {
                return Ok(Turn::GivesUp);
            };
            self.residues = images.pop().map(|f| (Subalgebra::new(f.ring(), images), f));
        }
        let (image, f) = self.residues.as_mut().expect("just made");
        Ok(match image.contains(f, control) {
            Ok(false) => Turn::Answered(None),
            Ok(true) | Err(Stop::DegreeLimit) => Turn::GivesUp,
            Err(stop) => return Err(stop),
        })
    }
}
