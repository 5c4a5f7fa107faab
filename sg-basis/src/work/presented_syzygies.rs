//! The syzygies of the generators, in terms of the generators of the algebra.

use sagbi::groebner::unstable::{Kernels, Map};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop};

use super::Work;
use super::presented::presentation;

impl<R: Ring> Work<R> {
    /// The map onto the syzygies, in terms of the generators of the algebra. For homogeneous input it may
    /// end at the degree bound, which is one on vectors.
    pub fn presented_syzygies(&mut self, control: &Control) -> Result<Outcome<Map<R>>, Stop> {
        let bound = control.degree_bound().filter(|_| self.is_graded());
        let control = &control.clone().max_degree(bound);
        match self.expressions(control)? {
            None => self.syzygies_in_extension(control),
            Some(_) if self.free.is_none() && !self.steps_stay_small() => {
                self.syzygies_of_ideal(control)
            }
            Some(map) => self.kernel_of(map, control),
        }
    }

    /// For generators with an entry outside the algebra.
    fn syzygies_in_extension(&mut self, control: &Control) -> Result<Outcome<Map<R>>, Stop> {
        let bound = control.degree_bound();
        let found = self
            .extension(control)?
            .syzygies(bound, control)
            .unless_cut_short()?;
        let (end, map) = (found.end(), Map::of_vectors(self.degrees(), found.so_far()));
        let top = (map.degrees.iter().max().copied()).filter(|_| self.is_graded());
        let mut ring = presentation(&mut self.algebra, &control.clone().max_degree(top))?.so_far();
        Ok(Outcome::new(
            map.select(&ring.needed(&map, 0, control)?),
            end,
        ))
    }

    /// For an ideal over a ring or without a grading. The work that membership has done on cofactors is shared, and is stored.
    fn syzygies_of_ideal(&mut self, control: &Control) -> Result<Outcome<Map<R>>, Stop> {
        let (ideal, is_whole) = self.presented(control)?;
        let found = ideal.syzygies(control).unless_cut_short()?;
        let end = found
            .end()
            .and(is_whole.then_some(()).ok_or(Stop::MaxDegree));
        Ok(Outcome::new(
            Map::of_vectors(self.degrees(), found.so_far()),
            end,
        ))
    }

    /// The first step of a resolution of `map`, which holds the generators' expressions.
    fn kernel_of(&mut self, map: Map<R>, control: &Control) -> Result<Outcome<Map<R>>, Stop> {
        let (bound, slot) = (control.degree_bound(), &mut self.presented.kernels);
        slot.take_if(|(kernels, _)| kernels.bound() != bound);
        let (kernels, has_all_relations) = match slot {
            Some(begun) => begun,
            None => {
                let ring = presentation(&mut self.algebra, control)?;
                let is_whole = ring.is_complete();
                slot.insert((Kernels::new(ring.so_far(), map, bound), is_whole))
            }
        };
        let kernel = kernels.next(true, control)?;
        let is_whole = *has_all_relations && kernels.is_whole();
        *slot = None;
        Ok(Outcome::new(
            kernel,
            is_whole.then_some(()).ok_or(Stop::MaxDegree),
        ))
    }
}
