//! Pottier's completion for one more column.
//!
//! The *value* of a kernel vector is its entry in that column. Its *lifted* entries are those that are already required
//! to be non-negative, and its *degree* is their sum. It is *irreducible* if it is not a sum of two vectors,
//! non-negative where lifted, whose values do not have opposite signs. Every irreducible vector is an old generator, or
//! the sum of two irreducible ones with values of opposite signs.

use super::index::{BLOCK, Bits, Index, both, level, pop_first, without};
use crate::Stop;
use crate::int::Int;
use crate::word::{Abort, Word};
use rustc_hash::FxHashSet;
use sagbi_control::unstable::Meter;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// Irreducible kernel vectors. In the column of the right-hand side, the homogeneous ones have the entry 0 and the
/// particular ones 1.
pub(super) struct Generators {
    pub(super) homogeneous: Vec<Vec<Int>>,
    pub(super) particular: Vec<Vec<Int>>,
}

/// The generators once `column` must be non-negative too.
pub(super) fn lift<W: Word>(
    old: &Generators,
    lifted: &[usize],
    column: usize,
    meter: &mut Meter,
) -> Result<Generators, Abort> {
    let width = old
        .homogeneous
        .iter()
        .chain(&old.particular)
        .next()
        .map_or(0, Vec::len);
    let mut layout = [lifted, &[column]].concat();
    let later: Vec<usize> = (0..width).filter(|j| !layout.contains(j)).collect();
    layout.extend(later);
    let pack = |vector: &Vec<Int>| -> Result<Point<W>, Abort> {
        let degree = lifted.iter().map(|&j| vector[j].clone()).sum::<Int>();
        let entries = layout.iter().map(|&j| &vector[j]).chain([&degree]);
        entries.map(W::from_int).collect()
    };
    let unpack = |point: &[W]| {
        let mut vector = vec![Int::ZERO; width];
        layout
            .iter()
            .zip(point)
            .for_each(|(&j, a)| vector[j] = a.to_int());
        vector
    };
    meter.charge((old.homogeneous.len() + old.particular.len()) * (width + 10))?;
    let homogeneous = old.homogeneous.iter().map(pack).collect::<Result<_, _>>()?;
    let particular = old.particular.iter().map(pack).collect::<Result<_, _>>()?;

    let mut basis = Basis::new(lifted.len(), width + 1);
    basis.complete(homogeneous, meter)?;
    let particular = basis.complete_particular(particular, meter)?;
    let kept = [Ordering::Equal, Ordering::Greater].map(|sign| basis.class(sign));
    let homogeneous = kept.iter().flat_map(|class| class.points.chunks(width + 1));
    let particular = particular.iter().filter(|point| basis.sign(point).is_ge());
    Ok(Generators {
        homogeneous: homogeneous.map(unpack).collect(),
        particular: particular.map(|point| unpack(point)).collect(),
    })
}

/// A kernel vector in the layout of the inner loops: the lifted entries, the value, the other entries, and last the
/// degree.
type Point<W> = Box<[W]>;

fn degree<W>(point: &[W]) -> &W {
    &point[point.len() - 1]
}

fn magnitude<W: Word>(value: &W) -> W {
    W::ZERO.minus(value).max(value.clone())
}

/// The irreducible homogeneous vectors whose values have one sign, by ascending degree.
struct Class<W> {
    points: Vec<W>,
    len: usize,
    /// An index of the points by their lifted entries and the magnitude of their value.
    index: Index,
}

/// The irreducible homogeneous vectors so far, in a class for each sign of the value.
struct Basis<W> {
    /// The number of lifted entries, and so the place of the value.
    value: usize,
    width: usize,
    classes: [Class<W>; 3],
}

/// The buffers of one thread: the partners that are not yet ruled out, a sum, and names of sets of the [`Index`].
#[derive(Clone)]
struct Scratch<W> {
    alive: Vec<Bits>,
    sum: Vec<W>,
    names: Vec<usize>,
}

impl<W: Word> Basis<W> {
    fn new(value: usize, width: usize) -> Self {
        let class = |_| Class {
            points: Vec::new(),
            len: 0,
            index: Index::new(value + 1),
        };
        Self {
            value,
            width,
            classes: std::array::from_fn(class),
        }
    }

    fn sign(&self, point: &[W]) -> Ordering {
        point[self.value].cmp(&W::ZERO)
    }

    fn class(&self, sign: Ordering) -> &Class<W> {
        &self.classes[(sign as isize + 1) as usize]
    }

    fn point<'a>(&self, class: &'a Class<W>, i: usize) -> &'a [W] {
        &class.points[i * self.width..][..self.width]
    }

    fn insert(&mut self, point: &[W]) {
        let value = magnitude(&point[self.value]);
        let levels = point[..self.value].iter().chain([&value]).map(level);
        let class = &mut self.classes[(self.sign(point) as isize + 1) as usize];
        class.index.push(levels);
        class.points.extend_from_slice(point);
        class.len += 1;
    }

    /// Adds all irreducible homogeneous vectors. A reducible sum has a part of at most half its
    /// degree, so each sum can be judged as soon as the degree of its larger summand is finished.
    fn complete(&mut self, generators: Vec<Point<W>>, meter: &mut Meter) -> Result<(), Abort> {
        let zero = vec![W::ZERO; self.value + 1].into();
        let mut seen = FxHashSet::from_iter([zero]);
        let mut waiting = BTreeMap::<W, Vec<Point<W>>>::new();
        let mut found = generators;
        loop {
            for point in self.unseen(found, &mut seen, meter)? {
                waiting
                    .entry(degree(&point).clone())
                    .or_default()
                    .push(point);
            }
            let Some((_, batch)) = waiting.pop_first() else {
                return Ok(());
            };
            batch.iter().for_each(|point| self.insert(point));
            found = self.sums(&batch, true, &seen, meter)?;
        }
    }

    /// All irreducible particular vectors. Each is a particular plus a homogeneous one, and
    /// is reducible only if a homogeneous one lies below it, so the order does not matter.
    fn complete_particular(
        &self,
        generators: Vec<Point<W>>,
        meter: &mut Meter,
    ) -> Result<Vec<Point<W>>, Abort> {
        let mut seen = FxHashSet::default();
        let mut all = self.unseen(generators, &mut seen, meter)?;
        let mut done = 0;
        while done < all.len() {
            let end = all.len().min(done + 4096);
            let found = self.sums(&all[done..end], false, &seen, meter)?;
            all.extend(self.unseen(found, &mut seen, meter)?);
            done = end;
        }
        Ok(all)
    }

    fn unseen(
        &self,
        points: Vec<Point<W>>,
        seen: &mut FxHashSet<Point<W>>,
        meter: &mut Meter,
    ) -> Result<Vec<Point<W>>, Abort> {
        let mut fresh = Vec::new();
        for point in points {
            meter.charge(5 + self.width / 2)?;
            let key = &point[..=self.value];
            if !seen.contains(key) {
                point.iter().try_for_each(W::guard)?;
                seen.insert(key.into());
                fresh.push(point);
            }
        }
        Ok(fresh)
    }

    /// The new irreducible sums of a point of `batch` and a homogeneous one of the opposite sign.
    fn sums(
        &self,
        batch: &[Point<W>],
        homogeneous: bool,
        seen: &FxHashSet<Point<W>>,
        meter: &mut Meter,
    ) -> Result<Vec<Point<W>>, Stop> {
        let mut scratch = Scratch {
            alive: Vec::new(),
            sum: Vec::new(),
            names: Vec::new(),
        };
        meter.flat_map(batch.len(), &mut scratch, |i, scratch, found, meter| {
            let keep = |sum: &[W]| {
                if !seen.contains(&sum[..=self.value]) {
                    found.push(sum.into());
                }
            };
            self.sieve(&batch[i], homogeneous, scratch, keep, meter)
        })
    }

    /// Passes to `keep` each irreducible sum of `point` and a *partner*, which is a homogeneous vector whose value has
    /// the opposite sign. A *reducer* of a sum is a vector below it. Each one that is found rules out at once all other
    /// partners whose sums it reduces, so that few sums are ever formed.
    fn sieve(
        &self,
        point: &[W],
        homogeneous: bool,
        Scratch { alive, sum, names }: &mut Scratch<W>,
        mut keep: impl FnMut(&[W]),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if self.sign(point).is_eq() {
            return Ok(());
        }
        let partners = self.class(self.sign(point).reverse());
        alive.clear();
        alive.extend((0..partners.len.div_ceil(BLOCK)).map(|block| partners.index.all(block)));
        for block in 0..alive.len() {
            while let Some(place) = pop_first(&mut alive[block]) {
                let partner = self.point(partners, block * BLOCK + place);
                sum.clear();
                sum.extend(point.iter().zip(partner).map(|(a, b)| a.plus(b)));
                let mut limit = degree(sum).clone();
                if homogeneous {
                    limit = limit.over(&W::ONE.plus(&W::ONE));
                }
                match self.reducer(sum, &limit, names, meter)? {
                    Some(reducer) => self.strike(point, reducer, alive, block, names),
                    None => keep(sum),
                }
                meter.charge(4 + self.width / 4 + (alive.len() - block) / 4)?;
            }
        }
        Ok(())
    }

    /// A homogeneous vector below `sum`. `None` means that there is none of degree at most `limit`.
    fn reducer(
        &self,
        sum: &[W],
        limit: &W,
        names: &mut Vec<usize>,
        meter: &mut Meter,
    ) -> Result<Option<&[W]>, Stop> {
        let (lifted, value) = (&sum[..self.value], magnitude(&sum[self.value]));
        let index = &self.classes[0].index;
        names.clear();
        names.extend(lifted.iter().enumerate().map(|(c, a)| index.above(c, a)));
        names.push(index.above(self.value, &value));
        let signs = [Ordering::Equal, self.sign(sum)];
        let signs = &signs[..if value == W::ZERO { 1 } else { 2 }];
        // Low degrees first: such a reducer strikes out the most.
        for block in 0.. {
            let mut exhausted = true;
            for class in signs.iter().map(|&sign| self.class(sign)) {
                let start = block * BLOCK;
                if start >= class.len || degree(self.point(class, start)) > limit {
                    continue;
                }
                exhausted = false;
                meter.charge(1 + self.value / 10)?;
                let mut candidates = class.index.outside(block, names);
                while let Some(place) = pop_first(&mut candidates) {
                    let reducer = self.point(class, start + place);
                    meter.charge(1)?;
                    if reducer.iter().zip(lifted).all(|(r, s)| r <= s)
                        && magnitude(&reducer[self.value]) <= value
                    {
                        return Ok(Some(reducer));
                    }
                }
            }
            if exhausted {
                break;
            }
        }
        Ok(None)
    }

    /// Strikes out, from block `start` on, partners whose sum with `point` lies above `reducer`.
    fn strike(
        &self,
        point: &[W],
        reducer: &[W],
        alive: &mut [Bits],
        start: usize,
        names: &mut Vec<usize>,
    ) {
        let index = &self.class(self.sign(point).reverse()).index;
        names.clear();
        for c in (0..self.value).filter(|&c| reducer[c] > point[c]) {
            names.push(index.above(c, &reducer[c].minus(&point[c]).minus(&W::ONE)));
        }
        // The value of the sum must have the sign of the reducer's value, and at least its magnitude. That bounds the
        // magnitude of the partner's value by `gap`: from above if `point` has that sign too, and otherwise from below.
        let gap = magnitude(&point[self.value].minus(&reducer[self.value]));
        let mut too_large = None;
        if self.sign(reducer) == self.sign(point) {
            let name = index.above(self.value, &gap);
            let ends_its_level = name != index.above(self.value, &gap.plus(&W::ONE));
            too_large = Some(if ends_its_level {
                name
            } else {
                name - (self.value + 1)
            });
        } else if self.sign(reducer).is_ne() {
            names.push(index.above(self.value, &gap.minus(&W::ONE)));
        }
        for (block, alive) in alive.iter_mut().enumerate().skip(start) {
            let mut struck = names
                .iter()
                .fold(*alive, |rest, &name| both(rest, index.set(block, name)));
            if let Some(name) = too_large {
                struck = without(struck, index.set(block, name));
            }
            *alive = without(*alive, struck);
        }
    }
}
