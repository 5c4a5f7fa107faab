//! Membership in an ideal of the cusp's ring, which is not membership in the ideal of `QQ[t]`.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::Rationals;
use sagbi::{Control, Subalgebra};
use sagbi_sg_basis::Ideal;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (ring, control) = (
        PolyRing::new(Rationals, ["t"], TermOrder::lex())?,
        Control::new(),
    );
    let mut cusp = Subalgebra::new(&ring, [ring.parse("t^2")?, ring.parse("t^3")?]);
    let mut ideal = Ideal::new(&mut cusp, [ring.parse("t^2")?], &control)?;
    for f in ["t^3", "t^5 + t^3"] {
        let division = ideal.member(&ring.parse(f)?, &control)?;
        println!(
            "{f} = ({})*t^2 + {}",
            division.cofactors[0], division.remainder
        );
    }
    Ok(())
}
