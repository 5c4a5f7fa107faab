//! The last example of Miller's paper, with the sign in `h2` corrected.

use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::Integers;
use sagbi::{Control, Subalgebra};
use sagbi_sg_basis::Ideal;
use sagbi_syzygy_a::{change_of_basis, syzygies};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (ring, control) = (
        PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?,
        Control::new(),
    );
    let parse = |list: &str| {
        list.split(',')
            .map(|f| ring.parse(f))
            .collect::<Result<Vec<_>, _>>()
    };
    let mut algebra = Subalgebra::new(&ring, parse("2x^2 + xy, 2y^2, 3xy")?);
    let h = parse("4x^2y^2 + 2xy^3, 10x^2y^4 - 4xy^5, 36xy^5")?;
    let mut ideal = Ideal::new(&mut algebra, h, &control)?;

    let change = change_of_basis(&mut ideal, &control)?;
    println!(
        "G = {:?}\nW = {:?}\nU = {:?}",
        change.basis, change.w, change.u
    );
    for syzygy in syzygies(&mut ideal, &control).complete()? {
        println!("{syzygy:?}");
    }
    Ok(())
}
