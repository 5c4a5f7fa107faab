//! The field that some fractions generate, and membership in it.

use itertools::Itertools;
use sagbi_control::unstable::{Bid, Dispatcher, Ending, Route, Turn, guard};
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_poly::unstable::multiply;
use sagbi_poly::{Fraction, Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use super::quotients::Quotients;
use super::{Localization, in_lowest_terms, split};
use crate::Subalgebra;
use crate::generated::generator_ring;

/// The field of fractions of an algebra, inside that of the polynomial ring.
///
/// Its questions always end, and no degree bound applies. Over a ring they are about its field of fractions, and are
/// much quicker over that field.
///
/// ```
/// use sagbi::poly::{PolyRing, TermOrder};
/// use sagbi::{Control, Subfield, rings::Rationals};
///
/// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::lex())?;
/// let field = Subfield::new(&ring, ["x + y", "x^3 + y^3"].map(|f| ring.parse_fraction(f).unwrap()));
/// let degrees = field.degrees(&Control::new())?;
/// assert_eq!((degrees.transcendence_degree, degrees.index), (2, Some(2.into())));
/// let quotient = field.member(&ring.parse_fraction("3xy")?, &Control::new())?;
/// assert_eq!(format!("{:#}", quotient.unwrap()), "(f1^3 - f2)/f1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subfield<R: Ring> {
    pub(super) ring: PolyRing<R>,
    pub(super) generators: Vec<Fraction<R>>,
    generator_ring: PolyRing<R>,
}

impl<R: Ring> Subfield<R> {
    /// The field that these generate over the coefficients.
    ///
    /// # Panics
    /// Here and in every method, if a fraction belongs to another ring.
    pub fn new(ring: &PolyRing<R>, generators: impl IntoIterator<Item = Fraction<R>>) -> Self {
        let generators = Vec::from_iter(generators);
        assert!(
            generators.iter().all(|f| f.numerator().ring() == ring),
            "a fraction of another ring"
        );
        Self {
            generator_ring: generator_ring(ring, &vec![ring.one(); generators.len()]),
            ring: ring.clone(),
            generators,
        }
    }

    /// The ring `R[f1, f2, ...]` of the numerators and denominators of witnesses.
    pub fn generator_ring(&self) -> &PolyRing<R> {
        &self.generator_ring
    }

    /// A quotient in the [generators](Subfield::generator_ring) whose value is `g`, or `None` if there is none.
    pub fn member(&self, g: &Fraction<R>, control: &Control) -> Result<Option<Fraction<R>>, Stop> {
        assert!(
            *g.numerator().ring() == self.ring,
            "a fraction of another ring"
        );
        let question = &mut Member {
            field: self,
            g,
            quotients: None,
            algebra: None,
            ideal: None,
        };
        let routes = |_: &_| {
            [
                Route::new("products", Bid::POSSIBLE, Member::by_products),
                Route::new("relations", Bid::POSSIBLE, Member::by_relations),
            ]
        };
        let found = Dispatcher::new("field membership").run(
            question,
            routes,
            &control.clone().max_degree(None),
        )?;
        let reduced = |[above, below]: [Poly<R>; 2]| {
            in_lowest_terms(Fraction::new(&above, &below).expect("its value is not zero"))
        };
        guard(control, || Ok(found.ok_or(Stop::DegreeLimit)?.map(reduced)))
    }

    /// The generators, if all are polynomials.
    pub(super) fn polynomials(&self) -> Option<Vec<Poly<R>>> {
        self.generators
            .iter()
            .map(|f| f.as_poly().cloned())
            .collect()
    }

    /// The numerators of the generators over a common denominator, and then that.
    pub(super) fn cleared(&self, control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let factors = Localization::new(&self.ring, &self.generators, control)?.factors;
        let (mut top, mut common) = (Monomial::one(factors.len()), self.ring.one());
        for f in &self.generators {
            top = top.lcm(&split(&f.denominator(), &factors, control)?.0);
        }
        for (d, &e) in factors.iter().zip(top.iter()) {
            common = multiply(
                &common,
                &sagbi_poly::unstable::power(d, e, control)?,
                control,
            )?;
        }
        let above = |f: &Fraction<R>| {
            multiply(
                f.numerator(),
                &common
                    .exact_div(&f.denominator())
                    .expect("a common multiple"),
                control,
            )
        };
        self.generators
            .iter()
            .map(above)
            .chain([Ok(common.clone())])
            .try_collect()
    }
}

/// The numerator and the denominator of a witness, or `None` for what is no member.
type Witness<R> = Option<[Poly<R>; 2]>;

/// The question of one element, and the work on it.
struct Member<'a, R: Ring> {
    field: &'a Subfield<R>,
    g: &'a Fraction<R>,
    quotients: Option<Quotients<R>>,
    /// That of the element and the generators, and then the ideal of their relations.
    algebra: Option<Subalgebra<R>>,
    ideal: Option<Ideal<R>>,
}

impl<R: Ring> Member<'_, R> {
    /// A quotient of ever longer products. It never says no.
    fn by_products(&mut self, control: &Control) -> Ending<Witness<R>> {
        let search = match &mut self.quotients {
            Some(search) => search,
            none => none.insert(Quotients::new(self.field, self.g, control)?),
        };
        search
            .advance(control)?
            .and_then(|witness| Ok(Turn::Answered(Some(witness))))
    }

    /// A member has a relation `Q(f) g = P(f)` in which `Q` is no relation.
    fn by_relations(&mut self, control: &Control) -> Ending<Witness<R>> {
        let Subfield {
            ring,
            generators,
            generator_ring: tags,
        } = self.field;
        if self.algebra.is_none() {
            let all = [std::slice::from_ref(self.g), generators].concat();
            let localization = Localization::new(ring, &all, control)?;
            self.algebra = Some(
                localization
                    .algebra(&all, control)
                    .map_err(crate::Error::into_stop)?,
            );
        }
        if let (Some(algebra), None) = (&mut self.algebra, &self.ideal) {
            let relations = algebra.relations(control).complete()?;
            let given = algebra.generator_ring();
            let order = TermOrder::degrevlex().weighted(given.grading().iter().map(|&d| d.into()));
            let first = (0..given.variables().len()).map(|k| i64::from(k == 0));
            let ordered = given
                .extended(0, order.weighted(first))
                .or(Err(Stop::DegreeLimit))?;
            self.ideal = Some(Ideal::new(
                &ordered,
                relations.iter().map(|p| p.moved_to(&ordered)),
            ));
        }
        let basis = self
            .ideal
            .as_mut()
            .expect("just made")
            .basis(control)
            .complete()?;
        let linear = basis
            .iter()
            .find(|p| p.leading_monomial().is_some_and(|lead| lead[0] == 1));
        let coefficient = |p: &Poly<R>, power: u32| {
            let terms = p.terms().filter(|(m, _)| m[0] == power);
            tags.sum_of_terms(terms.map(|(m, c)| (Monomial::from(&m[1..]), c.clone())))
        };
        Ok(Turn::Answered(
            linear.map(|p| [-coefficient(p, 0), coefficient(p, 1)]),
        ))
    }
}
