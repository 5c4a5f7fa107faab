//! Ideals of an order as lattices: the generators `g` span what all `w^j * g` span over ZZ.

use std::cell::{OnceCell, RefCell};
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use sagbi_control::Control;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_linear::unstable::{Hermite, ReducedBasis};

use super::{Algebraic, NumberOrder};
use crate::{Int, Ring};

type Element = Algebraic<Int>;

/// How many ideals each thread remembers. An [`Ideal`] is a function of its generators, so no
/// answer depends on what is remembered.
const REMEMBERED: usize = 1024;

thread_local! {
    static RECENT: RefCell<Vec<Option<Rc<Ideal>>>> = RefCell::new(vec![None; REMEMBERED]);
}

pub(super) struct Ideal {
    order: NumberOrder,
    generators: Vec<Element>,
    /// The generators that smaller ones do not generate.
    essential: Vec<usize>,
    hermite: Hermite,
    /// A reduced basis of the lattice.
    short: OnceCell<ReducedBasis>,
    bases: OnceCell<Bases>,
    syzygies: OnceCell<Vec<Vec<Element>>>,
}

struct Bases {
    /// Elements of the ideal, each followed by its cofactors in the essential generators.
    members: ReducedBasis,
    /// The syzygies of the essential generators.
    kernel: ReducedBasis,
}

impl Ideal {
    pub(super) fn of(order: &NumberOrder, generators: &[Element]) -> Rc<Self> {
        let slot = FxBuildHasher.hash_one(generators) as usize % REMEMBERED;
        RECENT.with_borrow_mut(|recent| {
            recent[slot].take_if(|old| old.order != *order || old.generators != generators);
            Rc::clone(recent[slot].get_or_insert_with(|| Rc::new(Self::new(order, generators))))
        })
    }

    fn new(order: &NumberOrder, generators: &[Element]) -> Self {
        let mut essential: Vec<usize> = (0..generators.len()).collect();
        essential.arrange_by_key(|&k| generators[k].0.iter().map(Int::bits).max());
        let mut hermite = Hermite::new(order.degree());
        essential.retain(|&k| include(order, &mut hermite, &generators[k..=k]));
        Self {
            order: order.clone(),
            generators: generators.to_vec(),
            essential,
            hermite,
            short: OnceCell::new(),
            bases: OnceCell::new(),
            syzygies: OnceCell::new(),
        }
    }

    pub(super) fn contains(&self, c: &Element) -> bool {
        (self.hermite).contains(flatten(&self.order, std::slice::from_ref(c)))
    }

    fn short(&self) -> &ReducedBasis {
        (self.short).get_or_init(|| reduced(self.hermite.clone().into_rows(), self.order.degree()))
    }

    /// The remainder of [`Ideal::reduce`].
    pub(super) fn remainder(&self, c: &Element) -> Element {
        if self.contains(c) {
            return self.order.zero();
        }
        let mut vector = flatten(&self.order, std::slice::from_ref(c));
        self.short().shorten(&mut vector);
        self.order.element(vector)
    }

    /// Those of a reduced basis of the lattice that the shorter ones do not generate.
    pub(super) fn short_generators(&self) -> Vec<Element> {
        let (order, mut span) = (&self.order, Hermite::new(self.order.degree()));
        let rows = self
            .short()
            .rows
            .iter()
            .map(|row| order.element(row.iter().cloned()));
        let needed = rows.filter(|c| include(order, &mut span, std::slice::from_ref(c)));
        needed
            .map(|c| order.mul(&c, &order.normalizing_unit(&c)))
            .collect()
    }

    fn bases(&self) -> &Bases {
        self.bases.get_or_init(|| {
            let (order, n, count) = (&self.order, self.order.degree(), self.essential.len());
            let mut hermite = Hermite::new(n * (1 + count));
            for (place, &k) in self.essential.iter().enumerate() {
                let mut vector = vec![order.zero(); 1 + count];
                (vector[0], vector[1 + place]) = (self.generators[k].clone(), order.one());
                include(order, &mut hermite, &vector);
            }
            // An ideal that is not zero has full rank, so the first n rows are its Hermite form.
            let mut members = hermite.into_rows();
            let kernel = members.split_off(n.min(members.len()));
            let kernel = reduced(
                kernel.iter().map(|row| row[n..].to_vec()).collect(),
                n * count,
            );
            let mut members = reduced(members, n);
            for row in &mut members.rows {
                kernel.shorten(&mut row[n..]);
            }
            Bases { members, kernel }
        })
    }

    /// Short cofactors, and a short remainder that depends only on the ideal and the class of `c`.
    pub(super) fn reduce(&self, c: &Element) -> (Vec<Element>, Element) {
        let (Bases { members, kernel }, n) = (self.bases(), self.order.degree());
        let mut vector = c.0.to_vec();
        vector.resize(n * (1 + self.essential.len()), Int::ZERO);
        members.shorten(&mut vector);
        let (remainder, cofactors) = vector.split_at_mut(n);
        cofactors.iter_mut().for_each(|c| *c = -&*c);
        kernel.shorten(cofactors);
        (
            self.spread(cofactors),
            self.order.element(remainder.iter().cloned()),
        )
    }

    /// One for each generator that is not essential, and short generators of those of the others.
    pub(super) fn syzygies(&self) -> &Vec<Vec<Element>> {
        self.syzygies.get_or_init(|| {
            let order = &self.order;
            let mut span = Hermite::new(order.degree() * self.essential.len());
            let mut found = Vec::new();
            for row in &self.bases().kernel.rows {
                if include(order, &mut span, &unflatten(order, row)) {
                    found.push(self.spread(row));
                }
            }
            for (k, generator) in self.generators.iter().enumerate() {
                if !self.essential.contains(&k) {
                    let mut syzygy = self.reduce(&order.neg(generator)).0;
                    syzygy[k] = order.one();
                    found.push(syzygy);
                }
            }
            found
        })
    }

    /// Cofactors of all generators, from the coordinates of those of the essential ones.
    fn spread(&self, coordinates: &[Int]) -> Vec<Element> {
        let mut cofactors = vec![self.order.zero(); self.generators.len()];
        for (&k, cofactor) in self
            .essential
            .iter()
            .zip(unflatten(&self.order, coordinates))
        {
            cofactors[k] = cofactor;
        }
        cofactors
    }
}

fn reduced(rows: Vec<Vec<Int>>, width: usize) -> ReducedBasis {
    ReducedBasis::new(rows, width, &mut Meter::new(&Control::new())).expect("no limits")
}

/// Adds the multiples of `vector` to a module, and says whether that enlarged it.
fn include(order: &NumberOrder, module: &mut Hermite, vector: &[Element]) -> bool {
    let (root, mut multiple) = (order.0.root(), vector.to_vec());
    let is_new = !module.contains(flatten(order, vector));
    for _ in 0..if is_new { order.degree() } else { 0 } {
        module.include(flatten(order, &multiple));
        multiple.iter_mut().for_each(|c| *c = order.mul(c, &root));
    }
    is_new
}

fn flatten(order: &NumberOrder, vector: &[Element]) -> Vec<Int> {
    let mut coordinates = vec![Int::ZERO; order.degree() * vector.len()];
    for (place, c) in coordinates.chunks_mut(order.degree()).zip(vector) {
        place[..c.0.len()].clone_from_slice(&c.0);
    }
    coordinates
}

fn unflatten(order: &NumberOrder, coordinates: &[Int]) -> Vec<Element> {
    let chunks = coordinates.chunks(order.degree());
    chunks.map(|c| order.element(c.iter().cloned())).collect()
}
