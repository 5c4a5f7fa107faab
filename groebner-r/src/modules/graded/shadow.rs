//! How far the exact work on a kernel must go, as the same work modulo a prime shows.
//!
//! A Gröbner basis reaches far higher degrees than the minimal syzygies do, and its coefficients are longest there. Ranks can only fall modulo a
//! prime. So if they stay the same up to the last degree in which the kernel has a generator modulo that prime, it has no later one over the
//! field either. `docs/theory.md` has the proof.

use std::sync::Arc;

use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::ModuloPrime;
use sagbi_poly::{Numerator, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::context::Context;
use super::level::Level;
use crate::modules::map::{Column, Map};

/// What the image of a map modulo a prime is like.
#[derive(Clone, Debug)]
pub(in crate::modules) struct Shadow {
    /// The last degree in which its kernel has a minimal generator.
    last: u64,
    /// The numerators of the Hilbert series of the ring and of the cokernel.
    numerators: [Numerator; 2],
    /// Whether no degree bound has cut this short.
    is_whole: bool,
}

impl<R: Ring> Level<R> {
    /// Runs as far as the shadow says. If the ranks up to there agree with it, no later pair is needed for the kernel, and those are dropped.
    pub(in crate::modules) fn follow(
        &mut self,
        shadow: &Shadow,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<bool, Stop> {
        self.run(Some(shadow.last), control)?;
        let ([ring, cokernel], [its_ring, its_cokernel]) =
            (self.numerators(control)?, &shadow.numerators);
        let agree_up_to = |own: &Numerator, other: &Numerator, last: Option<u64>| {
            let is_low = |term: &&(u64, _)| last.is_none_or(|last| term.0 <= last);
            own.terms()
                .iter()
                .filter(is_low)
                .eq(other.terms().iter().filter(is_low))
        };
        let is_whole = shadow.is_whole && self.is_whole();
        let agree = agree_up_to(&ring, its_ring, bound.filter(|_| !is_whole))
            && agree_up_to(&cokernel, its_cokernel, Some(shadow.last));
        if agree {
            self.end_here(is_whole);
        }
        Ok(agree)
    }
}

impl Shadow {
    /// That of a map modulo some relations, if their coefficients have images.
    pub(in crate::modules) fn new<R: Ring>(
        ring: &PolyRing<R>,
        relations: &[Poly<R>],
        map: &Map<R>,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let images = ModuloPrime::choose(ring).and_then(|prime| {
            let column = |entries: &Column<R>| {
                let images: Option<Column<_>> = entries
                    .iter()
                    .map(|(j, f)| Some((*j, prime.image(f)?)))
                    .collect();
                images.map(|images| images.into_iter().filter(|(_, f)| !f.is_zero()).collect())
            };
            let columns = map.columns.iter().map(column).collect::<Option<_>>()?;
            Some((
                prime.images(relations)?,
                Map {
                    columns,
                    shifts: map.shifts.clone(),
                    degrees: map.degrees.clone(),
                },
                prime,
            ))
        });
        let Some((relations, map, prime)) = images else {
            return Ok(None);
        };
        let mut image = Level::given(
            &Arc::new(Context::new(
                prime.ring(),
                &relations,
                &map,
                bound,
                control,
            )?),
            &map,
        )?;
        image.run(bound, control)?;
        let (numerators, mut kernel) =
            (image.numerators(control)?, image.into_kernel(false, bound));
        kernel.find_generators(control)?;
        Ok(Some(Self {
            last: kernel.last_generator_degree(),
            numerators,
            is_whole: kernel.is_whole(),
        }))
    }
}
