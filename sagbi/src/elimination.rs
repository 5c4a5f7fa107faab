//! The part of an algebra that is free of some variables.

use sagbi_control::{Control, Outcome};
use sagbi_poly::{Poly, PolyRing, TieBreak};
use sagbi_ring_traits::Ring;

use crate::{Error, Subalgebra};

impl<R: Ring> Subalgebra<R> {
    /// The reduced SAGBI basis of the elements that are free of the variables at these indices. The
    /// term order must eliminate them.
    ///
    /// # Panics
    /// If an index names no variable.
    pub fn basis_without(
        &mut self,
        variables: &[usize],
        control: &Control,
    ) -> Result<Outcome<Vec<Poly<R>>>, Error> {
        let free = free_of(self.ring(), variables)?;
        Ok(self
            .basis(control)
            .map(|basis| basis.into_iter().filter(free).collect()))
    }
}

/// The test for being free of `variables`, if the order puts every monomial that holds one of them
/// above every monomial that does not.
pub fn free_of<R: Ring>(
    ring: &PolyRing<R>,
    variables: &[usize],
) -> Result<impl Fn(&Poly<R>) -> bool + use<R>, Error> {
    let count = ring.variables().len();
    assert!(variables.iter().all(|&x| x < count), "no such variable");
    let unit = |x: usize| (0..count).map(|y| i64::from(x == y)).collect();
    let ties: Vec<Vec<i64>> = match ring.order().tie_break() {
        TieBreak::Lex => (0..count).map(unit).collect(),
        _ => vec![vec![1; count]],
    };
    // Each variable must get a weight before any that stays does.
    let stays = |x: &usize| !variables.contains(x);
    let rows = ring.order().weights().iter().chain(&ties);
    let early: Vec<_> = rows
        .take_while(|row| (0..count).filter(stays).all(|x| row[x] == 0))
        .collect();
    if let Some(&x) = variables
        .iter()
        .find(|&&x| early.iter().all(|row| row[x] == 0))
    {
        return Err(Error::NotEliminating(ring.variables()[x].clone()));
    }
    let variables = variables.to_vec();
    Ok(move |f: &Poly<R>| {
        f.leading_monomial()
            .is_none_or(|m| variables.iter().all(|&x| m[x] == 0))
    })
}
