//! Power products as dense rows. All power products of one component share their columns, so that multiplying them by a
//! term of a generator is one map of columns, found once.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_control::unstable::steps::{DIGIT_PRODUCTS, product_steps};
use sagbi_control::unstable::{Arrange, Metered, grouped, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Planes, Spread};
use sagbi_poly::unstable::{Columns, Terms};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Int, Ring};

use super::chunk::Chunk;
use super::symmetry::Symmetry;
use super::{Exponents, lead};
use crate::element::Element;
use sagbi_poly::unstable::{Multidegree, Multigrading};

/// Columns that one thread adds up at a time.
const CHUNK: usize = 256;

/// The power products of one component that are at hand. A row may end before the last column.
#[derive(Debug)]
pub(super) struct Layer<R: Ring> {
    /// One column for each orbit of monomials.
    columns: Columns,
    symmetry: Arc<Symmetry>,
    rows: FxHashMap<Exponents, Row<R::Elem>>,
}

/// The coefficients of a power product. All rows of one algebra have the same variant.
#[derive(Debug)]
enum Row<E> {
    Elements(Vec<E>),
    /// The generators have integers as coefficients, in characteristic 0.
    Whole(Planes),
}

impl<E: Clone> Row<E> {
    /// The entries in some columns. Zeros at the end may be left out.
    fn entries(&self, ring: &impl Ring<Elem = E>, columns: Range<usize>) -> Cow<'_, [E]> {
        match self {
            Self::Elements(row) => {
                row[columns.start.min(row.len())..columns.end.min(row.len())].into()
            }
            Self::Whole(row) => columns.map(|k| ring.integer(&row.get(k))).collect(),
        }
    }

    fn whole(&self) -> Option<&Planes> {
        match self {
            Self::Elements(_) => None,
            Self::Whole(row) => Some(row),
        }
    }
}

/// These coefficients as integers, if they are that in characteristic 0.
pub(super) fn integers<R: Ring>(ring: &R, values: &[R::Elem]) -> Option<Vec<Int>> {
    let modular = ring.as_modular().filter(|m| m.characteristic() == 0)?;
    (values
        .iter()
        .map(|c| modular.fraction(c)?.as_integer().cloned()))
    .collect()
}

/// Whether all these polynomials have such coefficients.
pub(super) fn are_whole<R: Ring>(polys: &[Arc<Element<R>>]) -> bool {
    (polys.iter()).all(|f| integers(f.poly.ring().coefficients(), f.poly.coefficients()).is_some())
}

/// The layers of all components. A power product is built by multiplying a smaller one by its first generator. Among
/// the power products that differ only in the exponent of generator 0, later degrees therefore need only the highest,
/// and the others are dropped.
#[derive(Debug)]
pub(super) struct Layers<R: Ring> {
    layers: FxHashMap<(u64, Multidegree), Layer<R>>,
    symmetry: Arc<Symmetry>,
}

impl<R: Ring> Layers<R> {
    pub(super) fn new(generators: &[Arc<Element<R>>]) -> Self {
        let polys: Vec<_> = generators.iter().map(|f| &f.poly).collect();
        Self {
            layers: FxHashMap::default(),
            symmetry: Arc::new(Symmetry::of(&polys)),
        }
    }

    /// The layer that holds the rows of `power products`, which lie in one component.
    pub(super) fn build(
        &mut self,
        products: &[Exponents],
        generators: &[Arc<Element<R>>],
        multigrading: &Multigrading,
        control: &Control,
    ) -> Result<&Layer<R>, Stop> {
        let ring = generators[0].poly.ring();
        let place = |product: &Exponents| {
            let lead = lead(generators, product);
            (ring.degree(&lead), multigrading.degree(&lead))
        };
        // The rows that are missing, keyed by their component and by the generator that is split off to build them.
        let (mut missing, mut seen) = (Vec::new(), FxHashSet::default());
        for product in products {
            let mut product = product.clone();
            loop {
                let key = place(&product);
                let layer = self
                    .layers
                    .entry(key.clone())
                    .or_insert_with(|| Layer::new(ring, &self.symmetry));
                if layer.rows.contains_key(&product) {
                    break;
                }
                let Some(k) = product.iter().position(|&e| e > 0) else {
                    layer.columns.locate(Terms::of(&ring.one()));
                    let one = match are_whole(generators) {
                        true => Row::Whole(Planes::of(&[Int::ONE])),
                        false => Row::Elements(vec![ring.coefficients().one()]),
                    };
                    layer.rows.insert(product, one);
                    break;
                };
                if !seen.insert(product.clone()) {
                    break;
                }
                missing.push(((key, k), product.clone()));
                product[k] -= 1;
            }
        }
        for ((key, k), mut products) in grouped(missing) {
            products.arrange();
            let parent = |product: &Exponents| {
                let mut parent = product.clone();
                parent[k] -= 1;
                parent
            };
            let parents: Vec<Exponents> = products.iter().map(parent).collect();
            let below = place(&parents[0]);
            let mut layer = self.layers.remove(&key).expect("made above");
            let rows = layer.multiples(&generators[k], &self.layers[&below], &parents, control);
            let stop = rows.as_ref().err().copied();
            layer
                .rows
                .extend(products.into_iter().zip(rows.unwrap_or_default()));
            self.layers.insert(key, layer);
            stop.map_or(Ok(()), Err)?;
            if k == 0 {
                let rows = &mut self.layers.get_mut(&below).expect("made above").rows;
                rows.retain(|product, _| {
                    product[0] == 0 || parents.binary_search(product).is_err()
                });
            }
        }
        Ok(&self.layers[&place(&products[0])])
    }
}

impl<R: Ring> Layer<R> {
    fn new(ring: &PolyRing<R>, symmetry: &Arc<Symmetry>) -> Self {
        Self {
            symmetry: Arc::clone(symmetry),
            columns: Columns::new(ring),
            rows: FxHashMap::default(),
        }
    }

    /// The coefficients of each power product at these monomials.
    pub(super) fn coefficients(
        &self,
        ring: &R,
        products: &[Exponents],
        monomials: &[Monomial],
    ) -> Vec<Vec<R::Elem>> {
        let place = |monomial: &Monomial| {
            let mut representative = monomial.clone();
            self.symmetry.represent(&mut representative);
            Some((
                self.columns.find(&representative)?,
                self.symmetry.orbit_size(&representative),
            ))
        };
        let places: Vec<_> = monomials.iter().map(place).collect();
        let entry = |row: &Row<R::Elem>, place: &Option<(u32, usize)>| {
            let (column, size) = (*place)?;
            Some(match row {
                Row::Elements(row) => share(ring, row.get(column as usize)?, size),
                Row::Whole(row) => {
                    ring.integer(&row.get(column as usize).div_floor(&(size as u64).into()))
                }
            })
        };
        parallel::map(products, |product| {
            let row = &self.rows[product];
            let entries = places.iter().map(|place| entry(row, place));
            entries.map(|c| c.unwrap_or_else(|| ring.zero())).collect()
        })
    }

    /// The monomials of each column, the leading one first. The columns descend.
    pub(super) fn orbits(&self, ring: &PolyRing<R>) -> Vec<Vec<Monomial>> {
        self.symmetry
            .orbits(&self.columns, &|a, b| ring.compare(a, b))
    }

    /// `Σ factor * power product`, scaled by the unit that is returned with it.
    pub(super) fn combination(
        &self,
        ring: &PolyRing<R>,
        factors: &[R::Elem],
        products: &[&Exponents],
        control: &Control,
    ) -> Result<(Poly<R>, R::Elem), Stop> {
        let field = ring.coefficients();
        let rows = Vec::from_iter(products.iter().map(|product| &self.rows[*product]));
        let planes = Vec::from_iter(rows.iter().filter_map(|row| row.whole()));
        let whole = integers(field, factors).filter(|_| !planes.is_empty());
        let whole = whole.map(|factors| Planes::of(&factors));
        control.charge(match &whole {
            Some(factors) => factors.cost(&planes) / DIGIT_PRODUCTS + 50 * self.columns.len(),
            None => {
                let size = |row: &[R::Elem]| row.get(row.len() / 2).map_or(0, |c| field.size(c));
                let each = product_steps(size(factors), size(&rows[0].entries(field, 0..CHUNK)))
                    .div_ceil(4);
                (rows.len() * self.columns.len()).saturating_mul(each)
            }
        })?;
        let starts: Vec<usize> = (0..self.columns.len()).step_by(CHUNK).collect();
        let chunks = parallel::try_map(&starts, control, |&start| {
            control.check()?;
            let end = self.columns.len().min(start + CHUNK);
            let sums = match &whole {
                Some(factors) => {
                    let sums = factors.combine(&planes, start..end);
                    sums.iter().map(|sum| field.integer(sum)).collect()
                }
                None => {
                    let parts =
                        Vec::from_iter(rows.iter().map(|row| row.entries(field, start..end)));
                    let parts = Vec::from_iter(parts.iter().map(|part| &part[..]));
                    field.combine_rows(factors, &parts, end - start)
                }
            };
            Ok(self.chunk(ring, start as u32, sums))
        })?;
        Ok(Chunk::joined(ring, chunks.into_iter().flatten().collect()))
    }

    /// The terms with these sums in the columns from `start` on, unless all are zero.
    fn chunk(&self, ring: &PolyRing<R>, start: u32, sums: Vec<R::Elem>) -> Option<Chunk<R::Elem>> {
        let (field, mut orbits, mut values) = (ring.coefficients(), Vec::new(), Vec::new());
        for (column, sum) in (start..).zip(sums).filter(|(_, sum)| !field.is_zero(sum)) {
            let orbit = self.symmetry.orbit(self.columns.monomial(column));
            values.push(share(field, &sum, orbit.len()));
            orbits.push(orbit);
        }
        Chunk::new(ring, orbits, values)
    }

    /// The rows of `f` times some power products of a lower layer.
    fn multiples(
        &mut self,
        f: &Element<R>,
        below: &Self,
        products: &[Exponents],
        control: &Control,
    ) -> Result<Vec<Row<R::Elem>>, Stop> {
        let ring = f.poly.ring().coefficients();
        let maps: Vec<Vec<u32>> = if self.symmetry.is_trivial() {
            self.columns
                .locate_multiples(Terms::of(&f.poly), &below.columns)
        } else {
            let terms = Vec::from_iter(f.poly.terms().map(|(term, _)| term));
            (self.columns)
                .locate_permuted_multiples(&terms, &below.columns, &|m| self.symmetry.represent(m))
        };
        if below.rows[&products[0]].whole().is_some() {
            let factors = integers(ring, f.poly.coefficients()).expect("rows of one kind");
            let spread = Spread::new(&factors, maps, self.columns.len());
            return parallel::try_map(products, control, |product| {
                let lower = below.rows[product].whole().expect("rows of one kind");
                control.charge(factors.len() * lower.size() / 8)?;
                Ok(Row::Whole(lower.spread(&spread)))
            });
        }
        parallel::try_map(products, control, |product| {
            let lower = &below.rows[product].entries(ring, 0..below.columns.len())[..];
            let size = lower.get(lower.len() / 2).map_or(0, |c| ring.size(c));
            control.charge((maps.len() * lower.len()).saturating_mul(product_steps(1, size)))?;
            let mut row: Vec<_> = (0..self.columns.len()).map(|_| ring.zero()).collect();
            for (c, map) in f.poly.coefficients().iter().zip(&maps) {
                ring.add_scaled(&mut row, c, map, lower);
            }
            Ok(Row::Elements(row))
        })
    }
}

/// The common value of `count` equal coefficients that have this sum.
fn share<R: Ring>(ring: &R, sum: &R::Elem, count: usize) -> R::Elem {
    match count {
        1 => sum.clone(),
        _ => ring
            .divide(sum, &ring.integer(&Int::from(count as u64)))
            .expect("a sum of equal terms"),
    }
}
