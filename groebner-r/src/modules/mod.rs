//! Maps between free modules over a quotient of a polynomial ring: kernels, needless generators and cokernels.
//!
//! Each question has two routes. `buchberger` works over any ring, with or without a grading. `graded` needs a field and homogeneous
//! input, and reduces all critical pairs of a multidegree as one sparse matrix.

mod betti;
mod buchberger;
mod graded;
mod map;
mod torsion;

use std::sync::Arc;

use sagbi_control::unstable::{Bid, Dispatcher, Ending, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::{Monomial, Numerator, Poly, PolyRing};
use sagbi_ring_traits::Ring;

pub use self::betti::BettiNumbers;
use self::graded::{Context, Level, Shadow};
pub use self::map::{Column, Map};
use crate::Ideal;

/// A polynomial ring modulo an ideal, as the ring of the entries of a [`Map`].
#[derive(Clone, Debug)]
pub struct QuotientRing<R: Ring> {
    ideal: Ideal<R>,
}

/// A computation by either route. Each keeps its work, so a stopped call can be repeated.
type Either<'a, T> = [&'a mut dyn FnMut(&Control) -> Result<T, Stop>; 2];

/// The answer of `graded` if it `applies` and its exponents suffice, and else that of `buchberger`.
fn either<T>(applies: bool, mut routes: Either<T>, control: &Control) -> Result<T, Stop> {
    fn graded<T>(routes: &mut Either<T>, control: &Control) -> Ending<T> {
        match routes[0](control) {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            found => found.map(Turn::Answered),
        }
    }
    let list = |_: &Either<T>| {
        [
            Route::new("graded", Bid::LIKELY.only_if(applies), graded),
            Route::new(
                "buchberger",
                Bid::RESERVE,
                |routes: &mut Either<T>, control| routes[1](control).map(Turn::Answered),
            ),
        ]
    };
    Dispatcher::new("modules")
        .run(&mut routes, list, control)?
        .ok_or(Stop::DegreeLimit)
}

impl<R: Ring> QuotientRing<R> {
    /// `ring` modulo the ideal of `relations`.
    pub fn new(ring: &PolyRing<R>, relations: impl IntoIterator<Item = Poly<R>>) -> Self {
        Self {
            ideal: Ideal::new(ring, relations),
        }
    }

    /// The polynomial ring.
    pub fn ring(&self) -> &PolyRing<R> {
        self.ideal.ring()
    }

    /// The relations, as given.
    pub fn relations(&self) -> &[Poly<R>] {
        self.ideal.generators()
    }

    /// Whether the relations and the map are homogeneous.
    pub fn grades(&self, map: &Map<R>) -> bool {
        self.relations().iter().all(Poly::is_homogeneous) && map.is_homogeneous()
    }

    fn suits_graded(&self, map: &Map<R>) -> bool {
        self.ring().coefficients().is_field() && self.grades(map)
    }

    /// A Gröbner basis of the relations, as far as work up to this degree needs it, and whether it is whole.
    fn modulus(
        &mut self,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<(Vec<Poly<R>>, bool), Stop> {
        let basis = self.ideal.basis(&control.clone().max_degree(bound));
        match basis.end() {
            end @ (Ok(()) | Err(Stop::MaxDegree)) => Ok((basis.so_far(), end.is_ok())),
            Err(stop) => Err(stop),
        }
    }

    /// The positions of some columns from `first` on that generate the image, together with all columns before `first`.
    /// None of them can be left out, and those of low degree and early position are preferred. No degree bound applies.
    pub fn needed(
        &mut self,
        map: &Map<R>,
        first: usize,
        control: &Control,
    ) -> Result<Vec<usize>, Stop> {
        let Some(&top) = map.degrees[first..].iter().max() else {
            return Ok(Vec::new());
        };
        let (control, this) = (&control.clone().max_degree(None), self.clone());
        let bound = self.grades(map).then_some(top);
        let graded = &mut |control: &Control| {
            let context = Context::new(this.ring(), this.relations(), map, bound, control)?;
            let mut level = Level::offered(&Arc::new(context), map, top)?;
            level.find_generators(control)?;
            Ok(Vec::from_iter(level.chosen().filter(|&k| k >= first)))
        };
        let plain = &mut |control: &Control| {
            buchberger::needed(
                this.ring(),
                &self.modulus(bound, control)?.0,
                map,
                first,
                bound.is_some(),
                control,
            )
        };
        let mut needed = either(this.suits_graded(map), [graded, plain], control)?;
        needed.sort_by_key(|&k| (map.degrees[k], k));
        Ok(needed)
    }

    /// The numerator of the Hilbert series of the cokernel of a homogeneous map, over the degrees of all variables. Over a ring it counts ranks.
    /// Under a degree bound the series may be right only up to that degree, and then ends with [`Stop::MaxDegree`].
    pub fn cokernel_numerator(
        &mut self,
        map: &Map<R>,
        control: &Control,
    ) -> Result<Outcome<Numerator>, Stop> {
        let (bound, this) = (control.degree_bound(), self.clone());
        let graded = &mut |control: &Control| {
            let context = Context::new(this.ring(), this.relations(), map, bound, control)?;
            let mut level = Level::spanned(&Arc::new(context), map)?;
            let is_whole = level.run(bound, control)?;
            Ok((level.leading_monomials(), is_whole))
        };
        let plain = &mut |control: &Control| {
            let (modulus, is_whole) = self.modulus(bound, control)?;
            let mut span = buchberger::Span::new(this.ring(), &modulus, &map.shifts, 0)?;
            span.add(map.columns.iter())?;
            let is_whole = span.run(bound, control)? && is_whole;
            let leads = span.leading_terms().into_iter();
            Ok((
                leads
                    .map(|terms| terms.into_iter().map(|term| term.0).collect())
                    .collect(),
                is_whole,
            ))
        };
        let (leads, is_whole): (Vec<Vec<Monomial>>, _) =
            either(this.suits_graded(map), [graded, plain], control)?;
        let sum = map::numerator(this.ring().grading(), leads, &map.shifts, control)?;
        Ok(Outcome::new(
            sum,
            is_whole.then_some(()).ok_or(Stop::MaxDegree),
        ))
    }
}

/// The kernel of a map, then the kernel of a map onto that, and so on: the steps of a free resolution.
#[derive(Clone)]
pub struct Kernels<R: Ring> {
    quotient: QuotientRing<R>,
    /// The map whose kernel comes next.
    last: Map<R>,
    /// The degree bound, if all is homogeneous.
    bound: Option<u64>,
    /// Whether the bound has cut nothing off so far.
    is_whole: bool,
    /// The work of `graded` on the image of `last`, and on its kernel.
    levels: [Option<Level<R>>; 2],
    /// The image of `last` modulo a prime, once that was looked for.
    shadow: Option<Option<Shadow>>,
    /// The work of `buchberger` on the graph of `last`.
    graph: Option<buchberger::Span<R>>,
}

impl<R: Ring> std::fmt::Debug for Kernels<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "kernels from {:?}", self.last)
    }
}

impl<R: Ring> Kernels<R> {
    /// The start. If all is homogeneous, only what lies within `bound` is found.
    pub fn new(quotient: QuotientRing<R>, map: Map<R>, bound: Option<u64>) -> Self {
        Self {
            bound: bound.filter(|_| quotient.grades(&map)),
            quotient,
            last: map,
            is_whole: true,
            levels: [None, None],
            shadow: None,
            graph: None,
        }
    }

    /// The degree bound.
    pub fn bound(&self) -> Option<u64> {
        self.bound
    }

    /// Whether the degree bound has cut nothing off.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The next map. Its columns ascend by degree and generate the kernel of the last, and none of them can be left out.
    /// It is quicker if the caller says that this `is_last`. After a stop, the next call goes on with the same step.
    pub fn next(&mut self, is_last: bool, control: &Control) -> Result<Map<R>, Stop> {
        let Self {
            quotient,
            last,
            bound,
            levels: [image, kernel],
            shadow,
            graph,
            ..
        } = self;
        let (control, bound, this) = (&control.clone().max_degree(None), *bound, quotient.clone());
        let graded = &mut |control: &Control| {
            if image.is_none() && kernel.is_none() {
                let context = Context::new(this.ring(), this.relations(), last, bound, control)?;
                *image = Some(Level::given(&Arc::new(context), last)?);
            }
            if let Some(level) = image {
                if !level.run_while_short(bound, control)? {
                    if shadow.is_none() {
                        *shadow = Some(Shadow::new(
                            this.ring(),
                            this.relations(),
                            last,
                            bound,
                            control,
                        )?);
                    }
                    if shadow
                        .iter()
                        .flatten()
                        .next()
                        .map(|shadow| level.follow(shadow, bound, control))
                        .transpose()?
                        != Some(true)
                    {
                        level.run(bound, control)?;
                    }
                }
                *kernel = image.take().map(|level| level.into_kernel(!is_last, bound));
            }
            let level = kernel.as_mut().expect("just made");
            level.find_generators(control)?;
            let found = (level.generators(last.degrees.clone()), level.is_whole());
            *image = kernel.take().filter(Level::is_tracking);
            Ok(found)
        };
        let plain = &mut |control: &Control| {
            let (modulus, is_whole) = quotient.modulus(bound, control)?;
            if graph.is_none() {
                *graph = Some(buchberger::Span::of_graph(this.ring(), &modulus, last)?);
            }
            let span = graph.as_mut().expect("just made");
            let is_whole = span.run(bound, control)? && is_whole;
            let all = span.kernel(last, control)?;
            let needed =
                buchberger::needed(this.ring(), &modulus, &all, 0, this.grades(last), control)?;
            Ok((all.select(&needed), is_whole))
        };
        let (map, is_whole) = either(this.suits_graded(last), [graded, plain], control)?;
        if self.graph.take().is_some() {
            self.levels = [None, None];
        }
        (self.last, self.shadow) = (map.clone(), None);
        self.is_whole &= is_whole;
        Ok(map)
    }
}
