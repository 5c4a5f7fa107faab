//! Free resolutions over the algebra. They are found in the ring of its generators modulo their relations, and so need no finite basis.

use sagbi::groebner::unstable::{Kernels, Map, QuotientRing};
use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop};
use sagbi_control::unstable::{Metered, guard};
use sagbi_sg_basis::unstable::{Work, presentation};
use sagbi_sg_basis::{Ideal, Module};

use crate::presentation::{needed_generators, syzygy_map};
use crate::table::BettiTable;

/// The entries of a column that are not zero, each with its row.
type Column<P> = Vec<(usize, P)>;

/// The first steps `F_0 <- F_1 <- ...` of a free resolution over an algebra.
///
/// For homogeneous input over a field it is minimal. Otherwise it is exact, and no generator of a step can be left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resolution<R: Ring> {
    /// The positions of the generators of the module that the unit vectors of `F_0` go to. For a quotient of the algebra there are none,
    /// and the one unit vector goes to 1.
    pub generators: Vec<usize>,
    /// For each step, the degrees of its unit vectors, ascending. No step is zero. Unless all is homogeneous, only their number has a meaning.
    pub shifts: Vec<Vec<u64>>,
    /// For each step but the first, the image of each unit vector in the step before: its entries that are not zero, each with its position.
    /// They are polynomials of [`Subalgebra::generator_ring`](sagbi::Subalgebra::generator_ring), which [`Poly::evaluate`] takes to the algebra.
    pub maps: Vec<Vec<Column<Poly<R>>>>,
    /// Whether the next step is known to be zero, so that these are all.
    pub is_whole: bool,
}

impl<R: Ring> Default for Resolution<R> {
    fn default() -> Self {
        let (generators, shifts, maps, is_whole) = Default::default();
        Self {
            generators,
            shifts,
            maps,
            is_whole,
        }
    }
}

impl<R: Ring> Resolution<R> {
    /// The rank of each step.
    pub fn betti_numbers(&self) -> Vec<usize> {
        self.shifts.iter().map(Vec::len).collect()
    }

    /// The number of generators of each step in each degree.
    pub fn betti_table(&self) -> BettiTable {
        BettiTable::of_shifts(&self.shifts)
    }
}

/// A free resolution of an ideal or a submodule, up to step `length`. After a stop it has the steps that are finished. For homogeneous input, a
/// degree bound gives exactly the part up to that degree.
///
/// ```
/// use sagbi_syzygy_a::poly::{PolyRing, TermOrder};
/// use sagbi_syzygy_a::{Control, Ideal, Subalgebra, resolve, resolve_quotient, rings::Rationals};
///
/// // A line on the quadric cone has a periodic resolution.
/// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::degrevlex())?;
/// let ([x, y], control) = (&ring.gens(), Control::new());
/// let mut cone = Subalgebra::new(&ring, [x * x, x * y, y * y]);
/// let mut line = Ideal::new(&mut cone, [x * x, x * y], &control)?;
/// assert_eq!(resolve(&mut line, 2, &control).complete()?.shifts, [[2, 2], [4, 4], [6, 6]]);
/// assert_eq!(resolve_quotient(&mut line, 3, &control).complete()?.betti_numbers(), [1, 2, 2, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "res", alias = "free resolution")]
pub fn resolve<R: Ring>(
    module: &mut impl Module<R>,
    length: usize,
    control: &Control,
) -> Outcome<Resolution<R>> {
    Resolver::new(module.work(), false).run(module.work_mut(), length, control)
}

/// The same for the algebra modulo an ideal.
pub fn resolve_quotient<R: Ring>(
    ideal: &mut Ideal<R>,
    length: usize,
    control: &Control,
) -> Outcome<Resolution<R>> {
    Resolver::new(ideal.work(), true).run(ideal.work_mut(), length, control)
}

/// The steps of a resolution that are finished.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ResolutionFacts<P> {
    /// The degree up to which they are exact, unless they are in all degrees.
    pub bound: Option<u64>,
    /// Whether that bound may have cut something off.
    pub is_cut: bool,
    /// As in a [`Resolution`].
    pub generators: Vec<usize>,
    /// As there, but the last step may be zero.
    pub shifts: Vec<Vec<u64>>,
    /// As there.
    pub maps: Vec<Vec<Vec<(usize, P)>>>,
}

impl<P> ResolutionFacts<P> {
    fn new(bound: Option<u64>) -> Self {
        let (generators, shifts, maps) = Default::default();
        Self {
            bound,
            is_cut: false,
            generators,
            shifts,
            maps,
        }
    }
}

/// The work on a resolution, for those who ask more than once or store what was found.
#[derive(Clone, Debug)]
pub struct Resolver<R: Ring> {
    tags: PolyRing<R>,
    is_of_quotient: bool,
    known: ResolutionFacts<Poly<R>>,
    /// The work on the first step of a module whose entries do not all lie in the algebra.
    fewer: Option<Work<R>>,
    kernels: Option<Kernels<R>>,
}

impl<R: Ring> Resolver<R> {
    /// The start, for a module or else for the quotient by an ideal.
    pub fn new(work: &Work<R>, is_of_quotient: bool) -> Self {
        let tags = work.algebra().generator_ring().clone();
        Self {
            tags,
            is_of_quotient,
            known: ResolutionFacts::new(None),
            fewer: None,
            kernels: None,
        }
    }

    /// [`resolve`], which goes on from the earlier calls. `work` must be that of the same module in all of them.
    pub fn run(
        &mut self,
        work: &mut Work<R>,
        length: usize,
        control: &Control,
    ) -> Outcome<Resolution<R>> {
        let bound = control.degree_bound().filter(|_| work.is_graded());
        if bound != self.known.bound {
            (self.known, self.fewer, self.kernels) = (ResolutionFacts::new(bound), None, None);
        }
        let (control, mut end) = (&control.clone().max_degree(bound), Ok(()));
        while end.is_ok()
            && self.known.shifts.len() <= length
            && !self.known.shifts.last().is_some_and(Vec::is_empty)
        {
            let ResolutionFacts { shifts, .. } = &self.known;
            let last = shifts.last().map_or(&[][..], |last| last);
            control.report(
                "resolution",
                last.last().copied().unwrap_or(0),
                shifts.iter().map(Vec::len).sum(),
                last.len(),
            );
            let is_last = shifts.len() == length;
            end = guard(control, || self.step(work, is_last, control));
        }
        let ResolutionFacts {
            is_cut,
            generators,
            shifts,
            maps,
            ..
        } = &self.known;
        let asked = &shifts[..shifts.len().min(length.saturating_add(1))];
        let steps = asked.iter().take_while(|step| !step.is_empty()).count();
        let resolution = Resolution {
            generators: generators.clone(),
            shifts: shifts[..steps].to_vec(),
            maps: maps[..steps.saturating_sub(1)].to_vec(),
            is_whole: steps < asked.len() && !is_cut,
        };
        Outcome::new(
            resolution,
            end.and((!is_cut).then_some(()).ok_or(Stop::MaxDegree)),
        )
    }

    /// The algebra as a quotient, as far as the bound needs it.
    fn ring(&mut self, work: &mut Work<R>, control: &Control) -> Result<QuotientRing<R>, Stop> {
        let ring = presentation(work.algebra_mut(), control)?;
        self.known.is_cut |= !ring.is_complete();
        Ok(ring.so_far())
    }

    /// Those of some positions whose degrees lie within the bound.
    fn within(&mut self, mut positions: Vec<usize>, degrees: &[u64]) -> Vec<usize> {
        let (all, bound) = (positions.len(), self.known.bound);
        positions.retain(|&k| bound.is_none_or(|bound| degrees[k] <= bound));
        self.known.is_cut |= positions.len() < all;
        positions
    }

    /// Finishes one more step.
    fn step(&mut self, work: &mut Work<R>, is_last: bool, control: &Control) -> Result<(), Stop> {
        if self.known.shifts.is_empty() {
            return self.first_step(work, control);
        } else if self.kernels.is_none() {
            let (mut ring, known) = (self.ring(work, control)?, &self.known);
            let last = match (
                &known.shifts[..],
                known.maps.last(),
                work.expressions(control)?,
            ) {
                ([.., shifts, degrees], Some(columns), _) => Map {
                    shifts: shifts.clone(),
                    degrees: degrees.clone(),
                    columns: columns.clone(),
                },
                (_, _, Some(map)) if self.is_of_quotient => {
                    let needed = self.within(ring.needed(&map, 0, control)?, &map.degrees);
                    self.push(map.select(&needed));
                    return Ok(());
                }
                (_, _, Some(map)) => map.select(&known.generators),
                (_, _, None) => return self.present(work, &mut ring, control),
            };
            self.kernels = Some(Kernels::new(ring, last, self.known.bound));
        }
        let kernels = self.kernels.as_mut().expect("just made");
        let map = kernels.next(is_last, control)?;
        self.known.is_cut |= !kernels.is_whole();
        self.push(map);
        Ok(())
    }

    fn first_step(&mut self, work: &mut Work<R>, control: &Control) -> Result<(), Stop> {
        let shifts = if self.is_of_quotient {
            let one = work.ring().one();
            let is_zero = work.divide(&one, false, control)?.remainder.is_zero();
            Vec::from_iter((!is_zero).then_some(0))
        } else {
            let degrees = work.degrees();
            self.known.generators = self.within(needed_generators(work, control)?, &degrees);
            self.known.generators.iter().map(|&k| degrees[k]).collect()
        };
        self.known.shifts.push(shifts);
        Ok(())
    }

    /// The step of the syzygies of the needed generators, where those have entries outside the algebra.
    fn present(
        &mut self,
        work: &mut Work<R>,
        ring: &mut QuotientRing<R>,
        control: &Control,
    ) -> Result<(), Stop> {
        let needed = &self.known.generators;
        let own = match needed.iter().copied().eq(0..work.generators().len()) {
            true => work,
            false => self.fewer.get_or_insert_with(|| {
                work.with_generators(
                    needed
                        .iter()
                        .map(|&k| work.generators()[k].clone())
                        .collect(),
                )
            }),
        };
        let syzygies = syzygy_map(own, control)?;
        self.known.is_cut |= !syzygies.is_complete();
        let map = syzygies.so_far();
        let needed = ring.needed(&map, 0, control)?;
        self.push(map.select(&needed));
        self.fewer = None;
        Ok(())
    }

    fn push(&mut self, map: Map<R>) {
        self.known.shifts.push(map.degrees);
        self.known.maps.push(map.columns);
    }
}

impl<R: Ring> Facts<R> for Resolver<R> {
    type Of<P> = ResolutionFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> ResolutionFacts<P> {
        let ResolutionFacts {
            bound,
            is_cut,
            generators,
            shifts,
            maps,
        } = &self.known;
        let column = |entries: &'a Vec<(usize, Poly<R>)>| {
            Vec::from_iter(
                entries
                    .iter()
                    .map(|entry| entry.0)
                    .zip(P::lent(entries.iter().map(|entry| &entry.1))),
            )
        };
        let maps = maps
            .iter()
            .map(|columns| columns.iter().map(column).collect())
            .collect();
        ResolutionFacts {
            bound: *bound,
            is_cut: *is_cut,
            generators: generators.clone(),
            shifts: shifts.clone(),
            maps,
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &ResolutionFacts<P>) -> Option<()> {
        let ResolutionFacts {
            bound,
            is_cut,
            generators,
            shifts,
            maps,
        } = facts;
        let map = |(columns, ranks): (&Vec<Column<P>>, &[Vec<u64>])| {
            let entry = |(j, f): &(usize, P)| {
                Some((*j, f.take(&self.tags).filter(|_| *j < ranks[0].len())?))
            };
            let columns: Option<Vec<_>> = columns
                .iter()
                .map(|entries| entries.iter().map(entry).collect())
                .collect();
            columns.filter(|columns| columns.len() == ranks[1].len())
        };
        let maps: Vec<_> = maps
            .iter()
            .zip(shifts.windows(2))
            .map(map)
            .collect::<Option<_>>()?;
        (maps.len() == shifts.len().saturating_sub(1)).then(|| {
            self.known = ResolutionFacts {
                bound: *bound,
                is_cut: *is_cut,
                generators: generators.clone(),
                shifts: shifts.clone(),
                maps,
            };
        })
    }
}
