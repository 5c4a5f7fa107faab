//! The term orders in which the generators are a SAGBI basis (Borovik, Duff and Shehu, arXiv:2404.16796).

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_control::unstable::{Meter, Metered, guard, keep_watch, parallel};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_linear::unstable::Hermite;
use sagbi_poly::{Poly, PolyRing, TermOrder};
use sagbi_polyhedra::unstable::{Group, Orbit, Point, Sum, Walk, symmetries};
use sagbi_ring_traits::Ring;

use super::{ending, narrowed, newton_sum};
use crate::{Error, Subalgebra};
use sagbi_subduction::Subductor;

/// So many orbits of term orders are tested at once. That keeps many threads busy, and is a constant so that the answer
/// does not depend on their number.
const ORBITS_AT_ONCE: usize = 256;
/// The same in a search for one class, where all tests after the first success are wasted.
const ORBITS_IN_A_SEARCH: usize = 8;

/// Which classes of term orders to list. The default is each one in which the generators are a basis.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OrderOptions {
    pub(super) first: bool,
    up_to_symmetry: bool,
    pub(super) untested: bool,
}

impl OrderOptions {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to search for one class, starting at the ring's own order.
    pub fn first(mut self, first: bool) -> Self {
        self.first = first;
        self
    }

    /// Whether to list only one class of each orbit.
    pub fn up_to_symmetry(mut self, up_to_symmetry: bool) -> Self {
        self.up_to_symmetry = up_to_symmetry;
        self
    }

    /// Whether to list the classes without testing them, for work that is done elsewhere.
    pub fn untested(mut self, untested: bool) -> Self {
        self.untested = untested;
        self
    }
}

/// The term orders that give each generator the same leading term. Modulo an ideal they also give the same initial ideal, and
/// the terms are those of the normal forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct OrderClass {
    /// A small positive weight for each variable. In each generator, the leading term alone has the largest weight.
    pub weights: Vec<u32>,
    /// Its position in [`Orders::orbit_sizes`].
    pub orbit: usize,
}

impl OrderClass {
    /// One order of the class.
    pub fn term_order(&self) -> TermOrder {
        weighted(&self.weights)
    }
}

/// The classes of term orders in which some generators are a SAGBI basis.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// The number of all classes, with a basis or without, if all were examined.
    pub classes: Option<u64>,
    /// The number of classes that were decided.
    pub examined: u64,
    /// False if the classes are listed whether or not they give a basis.
    pub is_tested: bool,
    /// The order of the group that was used. It permutes the variables, and the generators up to units.
    pub symmetries: u64,
    /// The number of classes in each of its orbits that is listed.
    pub orbit_sizes: Vec<u64>,
    /// The classes that were asked for, an orbit after another.
    pub orders: Vec<OrderClass>,
}

fn weighted(weights: &[u32]) -> TermOrder {
    TermOrder::degrevlex().weighted(weights.iter().map(|&w| i64::from(w)))
}

impl<R: Ring> Subalgebra<R> {
    /// The classes of term orders in which the generators as given are a SAGBI basis. No degree bound applies. The
    /// watcher is told the classes with a basis as `elements`, and all that were examined as `candidates`.
    ///
    /// ```
    /// # use sagbi::{Control, OrderOptions, Subalgebra, poly::{PolyRing, TermOrder}, rings::Rationals};
    /// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::lex())?;
    /// let algebra = Subalgebra::new(&ring, ["x", "xy - y^2", "x^2y"].map(|f| ring.parse(f).unwrap()));
    /// let found = algebra.orders(&OrderOptions::new(), &Control::new())?.complete()?;
    /// assert_eq!((found.classes, found.orders.len()), (Some(2), 1));
    /// assert_eq!(found.orders[0].weights, [1, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "SAGBI detection", alias = "weightVectorsRealizingSAGBI")]
    pub fn orders(
        &self,
        options: &OrderOptions,
        control: &Control,
    ) -> Result<Outcome<Orders>, Error> {
        let mut found = Orders {
            is_tested: !options.untested,
            symmetries: 1,
            ..Orders::default()
        };
        let mut work = || {
            if !self.modulus().is_empty() {
                return self.classify_modulo(options, &mut found, control);
            }
            let distinct = guard(control, || Ok(Associates::new(self.generators())))?;
            let sum = newton_sum(&distinct.polys, self.ring().variables().len());
            let group = guard(control, || {
                symmetries(&sum, &|images| distinct.are_permuted_by(images), control)
            })?;
            let quiet = &control.clone().max_degree(None).watch(|_| {});
            let test = |weights: &[u32]| is_basis(self.ring(), &distinct.polys, weights, quiet);
            guard(control, || {
                Ok(classify(&sum, &group, options, &test, &mut found, control))
            })?
        };
        let end = ending(work())?;
        Ok(Outcome::new(found, end))
    }
}

/// A set of non-constant polynomials, in which multiples by a unit count as one.
struct Associates<R: Ring> {
    polys: Vec<Poly<R>>,
    /// The positions in `polys`, grouped by [`Associates::key`].
    alike: FxHashMap<String, Vec<usize>>,
}

impl<R: Ring> Associates<R> {
    fn new(generators: &[Poly<R>]) -> Self {
        let mut set = Self {
            polys: Vec::new(),
            alike: FxHashMap::default(),
        };
        for f in generators.iter().filter(|f| !f.is_constant()) {
            let key = Self::key(f);
            if !set.contains_at(&key, f) {
                set.alike.entry(key).or_default().push(set.polys.len());
                set.polys.push(f.clone());
            }
        }
        set
    }

    /// What associates share: the leading monomial, and the ratio of the last coefficient to the first if it lies in the ring.
    fn key(f: &Poly<R>) -> String {
        let (ring, all) = (f.ring().coefficients(), f.coefficients());
        let ratio = ring.divide(&all[all.len() - 1], &all[0]);
        format!(
            "{:?} {:?}",
            f.leading_monomial(),
            ratio.map(|c| ring.format(&c))
        )
    }

    fn contains(&self, f: &Poly<R>) -> bool {
        self.contains_at(&Self::key(f), f)
    }

    fn contains_at(&self, key: &str, f: &Poly<R>) -> bool {
        let ring = f.ring().coefficients();
        self.alike.get(key).into_iter().flatten().any(|&k| {
            let g = &self.polys[k];
            keep_watch(64 * g.term_count());
            let ratio = || ring.divide(&f.coefficients()[0], &g.coefficients()[0]);
            f.term_count() == g.term_count()
                && ratio().is_some_and(|u| ring.is_unit(&u) && g.scale(&u) == *f)
        })
    }

    fn are_permuted_by(&self, images: &[usize]) -> bool {
        self.polys.iter().all(|f| {
            self.contains(&f.map_terms(f.ring(), |m, c| {
                (images.iter().map(|&x| m[x]).collect(), c.clone())
            }))
        })
    }
}

/// The same ring in the order of a class.
pub(super) fn in_order<R: Ring>(ring: &PolyRing<R>, weights: &[u32]) -> PolyRing<R> {
    PolyRing::new(
        ring.coefficients().clone(),
        ring.variables(),
        weighted(weights),
    )
    .and_then(|ordered| ordered.with_grading(ring.grading().iter().copied()))
    .expect("names and degrees that were valid, and narrow weights")
}

fn is_basis<R: Ring>(
    ring: &PolyRing<R>,
    polys: &[Poly<R>],
    weights: &[u32],
    control: &Control,
) -> Result<bool, Stop> {
    let ordered = &in_order(ring, weights);
    let polys = Vec::from_iter(polys.iter().map(|f| f.moved_to(ordered)));
    guard(control, || {
        Ok(Subductor::new(ordered)
            .with(&polys, control)?
            .obstruction(&mut 0, None, control)?
            .is_none())
    })
}

/// Tests one class of each orbit.
fn classify(
    sum: &Sum,
    group: &Group,
    options: &OrderOptions,
    is_basis: &(dyn Fn(&[u32]) -> Result<bool, Stop> + Sync),
    found: &mut Orders,
    control: &Control,
) -> Result<(), Error> {
    found.symmetries = group.order();
    let (mut walk, most) = match options.first {
        true => (
            Walk::new(sum, group, &promise, control)?,
            ORBITS_IN_A_SEARCH,
        ),
        false => (
            Walk::new(sum, group, &|_, _| Ok(0), control)?,
            ORBITS_AT_ONCE,
        ),
    };
    let (mut batch, mut good) = (1, 0);
    loop {
        let orbits = walk.advance(batch, control)?;
        if orbits.is_empty() {
            found.classes = Some(found.examined);
            return Ok(());
        }
        let verdicts = parallel::map(&orbits, |orbit: &Orbit| {
            control.check()?;
            let weights = narrowed(&orbit.weight)?;
            Ok::<_, Error>((options.untested || is_basis(&weights)?).then_some(weights))
        });
        // Which of the tests fit into a budget depends on the timing of threads, so none of this batch may be used
        // unless all did.
        if control.check() == Err(Stop::Budget) {
            return Err(Stop::Budget.into());
        }
        let mut end = Ok(());
        for (orbit, verdict) in orbits.iter().zip(verdicts) {
            found.examined += if verdict.is_ok() { orbit.size } else { 0 };
            let Ok(Some(weights)) = verdict else {
                end = end.and(verdict.map(drop));
                continue;
            };
            let images = match options.first || options.up_to_symmetry {
                false => group.images(&orbit.vertex, &weights, &mut Meter::new(control)),
                true => Ok(vec![weights.clone()]),
            };
            let images = images.unwrap_or_else(|stop| {
                end = Err(stop.into());
                vec![weights]
            });
            let place = found.orbit_sizes.len();
            found
                .orders
                .extend(images.into_iter().map(|weights| OrderClass {
                    weights,
                    orbit: place,
                }));
            found.orbit_sizes.push(orbit.size);
            good += orbit.size;
            if options.first {
                return Ok(());
            }
        }
        end?;
        control.report("orders", 0, good as usize, found.examined as usize);
        batch = most.min(2 * batch);
    }
}

/// The priority of a class in a search. The generators are a basis where their leading monomials generate as much as
/// possible. So it prefers a high rank of their exponents, and then many distinct products of at most two of them,
/// which are told apart by hashes.
fn promise(leads: &[&Point], meter: &mut Meter) -> Result<u64, Stop> {
    let mut lattice = Hermite::new(leads.first().map_or(0, |lead| lead.len()));
    let mut hashes = vec![0u64];
    for lead in leads {
        lattice.include(lead.iter().map(|&e| u64::from(e).into()).collect());
        meter.charge(lattice.take_steps() + leads.len())?;
        let step = |hash: u64, &e: &u32| {
            hash.wrapping_add(e.into())
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        hashes.push(lead.iter().fold(0, step));
    }
    let products = (0..hashes.len()).flat_map(|k| (0..=k).map(move |j| (j, k)));
    let products = FxHashSet::from_iter(products.map(|(j, k)| hashes[j].wrapping_add(hashes[k])));
    Ok((lattice.into_rows().len() as u64) << 40 | products.len() as u64)
}
