//! Equations without a rational solution can have one modulo a prime. A Gröbner basis over ZZ
//! names those primes, and its cofactors prove that there are no others.

use sagbi_groebner_r::{Control, Ideal};
use sagbi_poly::{PolyRing, TermOrder};
use sagbi_ring_traits::Integers;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The curve y^2 + y = x^3 - x is singular where its partial derivatives vanish too.
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex())?;
    let equations = ["y^2 + y - x^3 + x", "1 - 3*x^2", "2*y + 1"].map(|f| ring.parse(f));
    let mut ideal = Ideal::new(&ring, equations.into_iter().collect::<Result<Vec<_>, _>>()?);
    for (element, cofactors) in ideal.basis_with_cofactors(&Control::new()).complete()? {
        println!("{element}, with cofactors {cofactors:?}");
    }
    Ok(())
}
