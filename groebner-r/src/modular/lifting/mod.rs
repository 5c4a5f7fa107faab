//! A candidate for a basis over QQ, from its images modulo primes.

use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;
use sagbi_linear::unstable::{Prime, Row, SplitIntegers, small_fraction};
use sagbi_ring_traits::PrimeField;

use super::image::{Image, Reduced};
use super::matrix::{Residues, Stage, spread};
use super::monomials::NONE;
use super::system::System;

/// The bits by which a lifted fraction must be shorter than the modulus. A false one only fails its proof.
const LIFT_MARGIN_BITS: u64 = 24;
/// If so many primes in a row take another course than the first, that one was unlucky.
const FAILED_PRIMES: usize = 4;

/// Polynomials with integer coefficients.
#[derive(Clone, Debug)]
pub(super) struct Integral {
    pub(super) system: System,
    pub(super) lists: Vec<Vec<Int>>,
}

/// The whole computation modulo the first prime, which the others follow.
#[derive(Clone, Debug)]
struct Model {
    reduced: Reduced,
    trace: Option<Vec<Stage>>,
    /// The bound under which it was made.
    bound: Option<u64>,
    primes: Vec<u64>,
    /// For each element that is not lifted yet, its monic image modulo each prime.
    images: Vec<Vec<Vec<u32>>>,
    lifted: Vec<Vec<Int>>,
    /// The primes in a row that took another course.
    failures: usize,
    /// The primes that there must be before the next attempt to lift.
    wanted: usize,
}

#[derive(Clone, Debug)]
enum State {
    Idle,
    Learning(Box<Image>, Residues),
    Following(Box<Model>),
}

/// Proposes bases. Each has the leading monomials of the true reduced basis modulo a prime that divides no
/// coefficient of the input, and only such monomials as that has.
#[derive(Clone, Debug)]
pub(super) struct Lifting {
    pub(super) start: Image,
    /// The coefficients of its input.
    input: Vec<SplitIntegers>,
    state: State,
    /// The last prime that was a model. These are large, so that a coefficient rarely vanishes by chance.
    leader: u64,
    /// The last that followed one. These have the size at which the kernel is fastest.
    follower: u64,
}

/// The primes below `n`, descending.
pub(super) fn primes_below(n: u64) -> impl Iterator<Item = u64> {
    (3..n).rev().filter(|&p| PrimeField::new(p).is_ok())
}

fn monic(prime: &Prime, list: &[u64]) -> Option<Vec<u32>> {
    let unit = (list[0] != 0).then(|| prime.inverse(list[0]))?;
    Some(
        prime
            .scaled(unit, list)
            .into_iter()
            .map(|c| c as u32)
            .collect(),
    )
}

impl Lifting {
    pub(super) fn new(start: Image, input: &[Vec<Int>]) -> Self {
        Self {
            start,
            input: input.iter().map(|list| SplitIntegers::new(list)).collect(),
            state: State::Idle,
            leader: 1 << 32,
            follower: 1 << 24,
        }
    }

    /// Works on. After a proposal it begins again with other primes. Running out of
    /// primes is a [`Stop::DegreeLimit`].
    pub(super) fn step(
        &mut self,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<(Integral, bool)>, Stop> {
        let residues = |p| Residues::of_integers(p, self.input.iter().map(Some), control);
        match &mut self.state {
            State::Idle => {
                let p = primes_below(self.leader).next().ok_or(Stop::DegreeLimit)?;
                let mut residues = residues(p)?;
                self.leader = p;
                if !residues.lists.iter().flatten().any(|&c| c == 0) {
                    residues.trace = Some(Vec::new());
                    self.state = State::Learning(Box::new(self.start.clone()), residues);
                }
            }
            State::Learning(image, residues) => {
                if let Some(reduced) = image.step(residues, bound, control)? {
                    let first = |source: usize| {
                        Vec::from_iter(monic(&residues.prime, &residues.lists[source]))
                    };
                    self.state = State::Following(Box::new(Model {
                        images: reduced
                            .basis
                            .polys
                            .iter()
                            .map(|f| first(f.source))
                            .collect(),
                        reduced,
                        trace: residues.trace.take(),
                        bound,
                        primes: vec![self.leader],
                        lifted: Vec::new(),
                        failures: 0,
                        wanted: 1,
                    }));
                }
            }
            State::Following(model) if model.failures >= FAILED_PRIMES => self.state = State::Idle,
            State::Following(model) if model.primes.len() < model.wanted => {
                let count = (model.wanted - model.primes.len())
                    .next_multiple_of(2)
                    .min(8);
                let primes = Vec::from_iter(primes_below(self.follower).take(count));
                let follow = |&p: &u64| model.follow(&self.start, residues(p)?, control);
                let images = parallel::try_map(&primes, control, follow)?;
                self.follower = *primes.last().ok_or(Stop::DegreeLimit)?;
                for (p, image) in primes.into_iter().zip(images) {
                    model.add(p, image);
                }
            }
            State::Following(model) => {
                if model.lift(control)? {
                    let (mut system, is_complete) =
                        (model.reduced.basis.clone(), model.reduced.is_complete);
                    (system.polys.iter_mut().zip(0..)).for_each(|(f, k)| f.source = k);
                    let lists = std::mem::take(&mut model.lifted);
                    self.state = State::Idle;
                    return Ok(Some((Integral { system, lists }, is_complete)));
                }
                model.wanted = model.primes.len() + 1 + model.primes.len() / 8;
            }
        }
        Ok(None)
    }
}

impl Model {
    /// The monic images of the elements not yet lifted, unless this prime takes another course.
    fn follow(
        &self,
        start: &Image,
        mut residues: Residues,
        control: &Control,
    ) -> Result<Option<Vec<Vec<u32>>>, Stop> {
        let (model, prime) = (&self.reduced.basis, residues.prime);
        let open = model.polys.iter().skip(self.lifted.len());
        if let Some(trace) = &self.trace {
            let is_alike = residues.replay(trace, control)?;
            let image = |source: usize| monic(&prime, &residues.lists[source]);
            return Ok(is_alike
                .then(|| open.map(|f| image(f.source)).collect())
                .flatten());
        } else if residues.lists.iter().any(|list| list[0] == 0) {
            return Ok(None);
        }
        let (mut image, control) = (start.clone(), &control.clone().watch(|_| {}));
        let basis = loop {
            match image.step(&mut residues, self.bound, control) {
                Ok(None) => {}
                Ok(Some(reduced)) => break reduced.basis,
                Err(Stop::MaxDegree) => return Ok(None),
                Err(stop) => return Err(stop),
            }
        };
        let one = vec![0; model.layout().words];
        let images = open
            .zip(basis.polys.iter().skip(self.lifted.len()))
            .map(|(expected, f)| {
                let columns = model.table.find_products(&one, &basis.table, &f.monomials);
                let values = residues.lists[f.source].clone();
                let row = (!columns.contains(&NONE)).then_some(Row { columns, values })?;
                monic(&prime, &spread(row, &expected.monomials)?)
            });
        Ok((basis.polys.len() == model.polys.len())
            .then(|| images.collect())
            .flatten())
    }

    fn add(&mut self, p: u64, image: Option<Vec<Vec<u32>>>) {
        self.failures += 1;
        if let Some(image) = image {
            self.failures = 0;
            self.primes.push(p);
            for (known, image) in self.images[self.lifted.len()..].iter_mut().zip(image) {
                known.push(image);
            }
        }
    }

    /// Lifts the elements in order, as far as the primes suffice. True if all are lifted.
    fn lift(&mut self, control: &Control) -> Result<bool, Stop> {
        let modulus: Int = self.primes.iter().map(|&p| Int::from(p)).product();
        control.charge(self.primes.len() * (30 + self.primes.len() / 4))?;
        let idempotent = |&p: &u64| {
            let others = modulus.div_floor(&p.into());
            &others * &Int::from(Prime::new(p).inverse(others.residue(p)))
        };
        let idempotents = Vec::from_iter(self.primes.iter().map(idempotent));
        let mut count = 1;
        while self.lifted.len() < self.images.len() {
            let done = self.lifted.len();
            let next = &self.images[done..self.images.len().min(done + count)];
            let lift = |images: &Vec<Vec<u32>>| lift(images, &idempotents, &modulus, control);
            for list in parallel::try_map(next, control, lift)? {
                let Some(list) = list else {
                    return Ok(false);
                };
                self.images[self.lifted.len()] = Vec::new();
                self.lifted.push(list);
            }
            count = 16.min(2 * count);
        }
        Ok(true)
    }
}

/// Integers that are proportional to the images, if there are such with room to spare.
///
/// Each residue is multiplied by the denominator found so far. Mostly it is then small, and only otherwise is a
/// fraction sought.
fn lift(
    images: &[Vec<u32>],
    idempotents: &[Int],
    modulus: &Int,
    control: &Control,
) -> Result<Option<Vec<Int>>, Stop> {
    let (bits, mut denominator) = (modulus.bits(), Int::ONE);
    let centered = |n: &Int| n.div_rem_nearest(modulus).1;
    let mut list: Vec<Int> = Vec::new();
    let price = product_steps(bits, bits);
    // The last coefficients tend to be the longest, so a failure comes early.
    for k in (0..images[0].len()).rev() {
        control.charge(10 + 4 * price)?;
        let mut sum = Int::ZERO;
        for (image, idempotent) in images.iter().zip(idempotents) {
            sum.add_product(idempotent, &u64::from(image[k]).into());
        }
        let mut c = centered(&(&sum * &denominator));
        if c.bits() + denominator.bits().min(LIFT_MARGIN_BITS) + LIFT_MARGIN_BITS > bits {
            control.charge(100 + 32 * price)?;
            let Some((numerator, factor)) = small_fraction(&c, modulus) else {
                return Ok(None);
            };
            list.iter_mut()
                .for_each(|earlier| *earlier = &*earlier * &factor);
            (c, denominator) = (numerator, &denominator * &factor);
        }
        list.push(c);
    }
    list.reverse();
    // The leading coefficient is the denominator itself, however long that has grown.
    Ok((list[0] == denominator).then_some(list))
}
