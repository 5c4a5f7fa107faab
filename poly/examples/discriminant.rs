//! Checks the formula for the discriminant of a cubic, with polynomials alone.

use sagbi_poly::{PolyRing, TermOrder};
use sagbi_ring_traits::Integers;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let roots = PolyRing::new(Integers, ["x", "y", "z"], TermOrder::lex())?;
    let symmetric = [
        roots.parse("x + y + z")?,
        roots.parse("xy + xz + yz")?,
        roots.parse("xyz")?,
    ];
    let coefficients = PolyRing::new(Integers, ["a", "b", "c"], TermOrder::lex())?;
    let formula = coefficients.parse("a^2b^2 - 4b^3 - 4a^3c + 18abc - 27c^2")?;

    let discriminant = formula.evaluate(&roots, &symmetric);
    assert_eq!(discriminant, roots.parse("((x - y)(x - z)(y - z))^2")?);
    println!("{formula}\n  = {discriminant}");
    Ok(())
}
