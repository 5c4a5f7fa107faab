//! New modules from old ones. Each is read off some syzygies, and no degree bound applies.

use sagbi::groebner::unstable::Map;
use sagbi::poly::{FreeModule, ModuleOrder, Poly};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop, Subalgebra};
use sagbi_control::unstable::guard;
use sagbi_sg_basis::unstable::{Work, presentation};
use sagbi_sg_basis::{Ideal, Module, Submodule};

use crate::presentation::needed_generators;
use crate::routes::search;

/// Generators of the syzygies of some vectors over the algebra of `work`, in the free module with these shifts.
fn syzygies_of<R: Ring>(
    work: &Work<R>,
    shifts: Vec<u64>,
    vectors: &[Vec<Poly<R>>],
    control: &Control,
) -> Result<Vec<Vec<Poly<R>>>, Stop> {
    let free = FreeModule::new(work.ring(), shifts, ModuleOrder::degree_first())?;
    let forms = vectors
        .iter()
        .map(|entries| free.form(entries))
        .collect::<Result<_, _>>()?;
    let mut work = Work::new(work.algebra().clone(), Some(free), forms);
    search(
        &mut work,
        &mut None,
        &control.clone().max_degree(None),
        &mut |_| Ok(()),
    )
    .complete()
}

/// The module of `work`, with only generators of which none can be left out.
fn trimmed<R: Ring, M: Module<R>>(mut work: Work<R>, control: &Control) -> Result<M, Stop> {
    let needed = guard(control, || needed_generators(&mut work, control))?;
    Ok(M::of_work(
        work.with_generators(
            needed
                .iter()
                .map(|&k| work.generators()[k].clone())
                .collect(),
        ),
    ))
}

/// The same module with only those of its generators that are needed, by ascending degree. For homogeneous input over a field they are the fewest.
#[doc(alias = "mingens", alias = "minimal generators")]
pub fn trim<R: Ring, M: Module<R>>(module: &M, control: &Control) -> Result<M, Stop> {
    trimmed(module.work().clone(), control)
}

/// The intersection of two ideals, or of two submodules, over the same algebra.
///
/// ```
/// use sagbi_syzygy_a::poly::{PolyRing, TermOrder};
/// use sagbi_syzygy_a::{Control, Ideal, Module, Subalgebra, colon, intersection, rings::Integers};
///
/// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex())?;
/// let ([x, y], control) = (&ring.gens(), &Control::new());
/// let mut cone = Subalgebra::new(&ring, [x * x, x * y, y * y]);
/// let (first, second) = (Ideal::new(&mut cone, [x * x], control)?, Ideal::new(&mut cone, [x * y], control)?);
/// assert_eq!(intersection(&first, &second, control)?.generators(), [x * x * x * y, x * x * y * y]);
/// assert!(colon(&first, &second, control)?.equals(&mut Ideal::new(&mut cone, [x * x, x * y], control)?, control)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
/// Here and in [`colon`], if the two have different ranks or rings.
pub fn intersection<R: Ring, M: Module<R>>(
    first: &M,
    second: &M,
    control: &Control,
) -> Result<M, Stop> {
    let (work, own) = (first.work(), first.vectors());
    let syzygies = syzygies_of(
        work,
        work.shifts(),
        &[&own[..], &second.vectors()].concat(),
        control,
    )?;
    let member = |cofactors: &Vec<Poly<R>>| {
        let entry = |j: usize| {
            work.normal_form(
                &work
                    .ring()
                    .sum(cofactors.iter().zip(&own).map(|(a, h)| a * &h[j])),
                control,
            )
        };
        Ok(work
            .form(
                &(0..work.shifts().len())
                    .map(entry)
                    .collect::<Result<Vec<_>, Stop>>()?,
            )?
            .normalized())
    };
    let members = guard(control, || syzygies.iter().map(member).collect())?;
    trimmed(work.with_generators(members), control)
}

/// The ideal of all elements of the algebra that multiply `second` into `first`.
#[doc(alias = "quotient", alias = "annihilator")]
pub fn colon<R: Ring>(
    first: &impl Module<R>,
    second: &impl Module<R>,
    control: &Control,
) -> Result<Ideal<R>, Stop> {
    let (work, own, degrees) = (first.work(), first.vectors(), second.work().degrees());
    // One vector has all generators of `second` in turn, and shifts that make it homogeneous. The others put `first` in each of its blocks.
    let (top, rank) = (
        degrees.iter().max().copied().unwrap_or(0),
        work.shifts().len(),
    );
    let shifts = degrees.iter().flat_map(|degree| {
        work.shifts()
            .into_iter()
            .map(move |shift| shift + top - degree)
    });
    let mut vectors = vec![second.vectors().concat()];
    for block in 0..degrees.len() {
        let zeros = |blocks: usize| vec![work.ring().zero(); blocks * rank];
        vectors.extend(
            own.iter()
                .map(|h| [zeros(block), h.clone(), zeros(degrees.len() - 1 - block)].concat()),
        );
    }
    let syzygies = syzygies_of(work, shifts.collect(), &vectors, control)?;
    trimmed(
        Work::new(
            work.algebra().clone(),
            None,
            syzygies
                .iter()
                .map(|cofactors| cofactors[0].normalized())
                .collect(),
        ),
        control,
    )
}

/// The kernel of the matrix whose columns are the generators of a module: their [`syzygies`](crate::syzygies) as a submodule. Each position
/// has the degree of its generator.
pub fn kernel<R: Ring>(
    columns: &mut impl Module<R>,
    control: &Control,
) -> Result<Submodule<R>, Stop> {
    let found = crate::syzygies::syzygies(columns, &control.clone().max_degree(None)).complete()?;
    let work = columns.work();
    let free = FreeModule::new(work.ring(), work.degrees(), ModuleOrder::term_first())?;
    let vectors: Vec<_> = found
        .iter()
        .map(|entries| free.vector(entries))
        .collect::<Result<_, _>>()?;
    Submodule::new(work.algebra(), &free, vectors)
}

/// Generators of the ideal of those elements of the algebra that lie in the ideal of the *polynomial ring* with these `generators`, by ascending degree.
/// None can be left out. For homogeneous input a degree bound gives exactly those up to it.
///
/// # Panics
/// If a polynomial belongs to another ring.
pub fn contract<R: Ring>(
    algebra: &mut Subalgebra<R>,
    generators: &[Poly<R>],
    control: &Control,
) -> Outcome<Vec<Poly<R>>> {
    match algebra.modulo(generators.iter().cloned(), control) {
        Ok(mut image) => contract_with(algebra, &mut image, control),
        Err(sagbi::Error::Stopped(stop)) => Outcome::Partial(Vec::new(), stop),
        Err(fault) => unreachable!("only a stop can fail it: {fault}"),
    }
}

/// [`contract`], as the kernel of the map onto `image`, which is the algebra modulo that ideal. Both keep their work.
pub fn contract_with<R: Ring>(
    algebra: &mut Subalgebra<R>,
    image: &mut Subalgebra<R>,
    control: &Control,
) -> Outcome<Vec<Poly<R>>> {
    let is_graded = algebra.is_homogeneous() && image.is_homogeneous();
    let found = guard(control, || {
        let kernel = image
            .relations(
                &control
                    .clone()
                    .max_degree(control.degree_bound().filter(|_| is_graded)),
            )
            .unless_cut_short()?;
        let (end, mut relations) = (kernel.end(), kernel.so_far());
        let constants = Vec::from_iter(algebra.generators().iter().map(Poly::is_constant));
        relations.retain(|p| {
            p.terms().all(|(m, _)| {
                m.iter()
                    .zip(&constants)
                    .all(|(&e, &is_constant)| e == 0 || !is_constant)
            })
        });
        let map = Map::of_vectors(vec![0], relations.iter().map(|p| vec![p.clone()]));
        let top = map
            .degrees
            .iter()
            .max()
            .map_or(Some(0), |&top| is_graded.then_some(top));
        let needed = presentation(algebra, &control.clone().max_degree(top))?
            .so_far()
            .needed(&map, 0, control)?;
        let values = Work::new(algebra.clone(), None, Vec::new()).values(
            &Vec::from_iter(needed.iter().map(|&k| relations[k].clone())),
            control,
        )?;
        let mut values = Vec::from_iter(values.iter().map(Poly::normalized));
        values.sort_by_key(Poly::degree);
        Ok(Outcome::new(values, end))
    });
    found.unwrap_or_else(|stop| Outcome::Partial(Vec::new(), stop))
}
