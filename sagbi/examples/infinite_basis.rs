//! Follows an infinite SAGBI basis in stages, and decides membership without waiting for its end.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::Integers;
use sagbi::{Control, Outcome, Subalgebra};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::lex())?;
    let generators = [ring.parse("x + y")?, ring.parse("xy")?, ring.parse("xy^2")?];
    let mut algebra = Subalgebra::new(&ring, generators);

    // Each call goes on from where the last one stopped.
    for degree in [4, 8] {
        match algebra.basis(&Control::new().max_degree(degree)) {
            Outcome::Complete(basis) => println!("the whole basis: {basis:?}"),
            Outcome::Partial(basis, why) => println!("{why} {degree}: {basis:?}"),
        }
    }

    let split = algebra.member(&ring.parse("xy^4 + y^5")?, &Control::new())?;
    println!(
        "x*y^4 + y^5 = ({}) + ({})",
        split.expression, split.remainder
    );
    Ok(())
}
