//! What all levels share: the ring, a Gröbner basis of its relations, and the finest grading.

use std::sync::Arc;

use sagbi_control::unstable::{grouped, keep_watch};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::{Multidegree, Multigrading};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::level::Level;
use super::terms::{Free, Layout, Vector, position};
use crate::modules::map::{Column, Map};
use crate::packed::Leads;

#[derive(Clone, Debug)]
pub(in crate::modules) struct Context<R: Ring> {
    pub(super) ring: PolyRing<R>,
    pub(super) layout: Layout,
    /// A Gröbner basis of the relations. The last word of each key is 0, so a shift puts them in any position.
    pub(super) modulus: Vec<Vector<R::Elem>>,
    pub(super) leads: Leads,
    /// Whether no degree bound has cut that basis short.
    pub(super) is_whole: bool,
    /// Its variables are those of the ring, and then the positions of the first free module.
    multigrading: Multigrading,
    positions: usize,
}

/// With more positions than this, they all count as one for the finest grading. Finding that is cubic in their number.
const GRADED_POSITIONS: usize = 200;

impl<R: Ring> Context<R> {
    /// The polynomial ring in the `used` variables, for the ideal of `relations` and for the columns of `map`.
    pub(in crate::modules) fn free(
        ring: &PolyRing<R>,
        used: &[usize],
        relations: &[Poly<R>],
        map: &Map<R>,
    ) -> Self {
        let positions = Some(map.shifts.len())
            .filter(|&rank| rank <= GRADED_POSITIONS)
            .unwrap_or(0);
        let mut multigrading = Multigrading::new(ring.variables().len() + positions);
        for f in relations {
            multigrading.join(&mut f.terms().map(|(m, _)| marked(&m, 0, positions)));
        }
        for column in &map.columns {
            multigrading.join(
                &mut column
                    .iter()
                    .flat_map(|(j, f)| f.terms().map(|(m, _)| marked(&m, *j, positions))),
            );
        }
        Self {
            ring: ring.clone(),
            layout: Layout::new(ring.grading(), used.iter().copied()),
            modulus: Vec::new(),
            leads: Leads::default(),
            is_whole: true,
            multigrading,
            positions,
        }
    }

    /// The ring modulo `relations`, for work on `map` up to a degree.
    pub(in crate::modules) fn new(
        ring: &PolyRing<R>,
        relations: &[Poly<R>],
        map: &Map<R>,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut context = Self::free(
            ring,
            &Vec::from_iter(0..ring.variables().len()),
            relations,
            map,
        );
        let mut ideal = Level::of_ideal(&Arc::new(context.clone()), relations)?;
        context.is_whole = ideal.run(bound, control)?;
        let words = context.layout.words;
        for (k, g) in ideal.elements.into_iter().enumerate() {
            let keys = (0..g.length)
                .flat_map(|term| g.key(term, words)[..words - 1].iter().copied().chain([0]));
            context.leads.push(&g.key(0, words)[..words - 1], k);
            context.modulus.push(Vector {
                table: keys.collect(),
                terms: (0..g.length as u32).collect(),
                ..g
            });
        }
        Ok(context)
    }

    /// The multidegree of a term whose position has this root.
    pub(super) fn multidegree(&self, key: &[u64], root: u32) -> Multidegree {
        self.multigrading.degree(&marked(
            &self.layout.unpack(key),
            root as usize,
            self.positions,
        ))
    }

    /// The multidegree of a variable.
    pub(in crate::modules) fn class_of(&self, variable: usize) -> Multidegree {
        let monomial = (0..self.ring.variables().len()).map(|x| u32::from(x == variable));
        self.multigrading
            .degree(&marked(&Vec::from_iter(monomial), 0, self.positions))
    }

    /// The terms of a column in a free module.
    pub(super) fn terms(&self, column: &Column<R>, free: &Free) -> Vec<(Vec<u64>, R::Elem)> {
        let mut terms = Vec::new();
        for (j, f) in column {
            keep_watch(f.term_count() * self.ring.variables().len());
            for (monomial, c) in f.terms() {
                let mut key = free.unit(*j, self.layout.words).to_vec();
                self.layout.multiply(&mut key, &monomial);
                terms.push((key, c.clone()));
            }
        }
        terms
    }

    /// The entries of a vector of a free module, without its cofactors.
    pub(super) fn column(&self, vector: &Vector<R::Elem>, free: &Free) -> Column<R> {
        let mut monomial = Vec::new();
        let terms = (0..vector.length).map(|term| {
            let key = vector.key(term, self.layout.words);
            free.monomial(key, &mut monomial);
            (
                position(key),
                (self.layout.unpack(&monomial), vector.values[term].clone()),
            )
        });
        Vec::from_iter(
            grouped(terms.collect())
                .into_iter()
                .map(|(j, terms)| (j, self.ring.sum_of_terms(terms))),
        )
    }
}

/// A monomial times the variable of one of so many positions.
fn marked(monomial: &[u32], position: usize, positions: usize) -> Monomial {
    monomial
        .iter()
        .copied()
        .chain((0..positions).map(|j| u32::from(j == position)))
        .collect()
}
