//! The two factorizations of 6 in ZZ[sqrt(-5)], seen through membership and syzygies.

use sagbi_ring_traits::{NumberOrder, Ring, RingError};

fn main() -> Result<(), RingError> {
    let ring = NumberOrder::new("w", [5, 0, 1])?;
    let show = |list: &[_]| {
        list.iter()
            .map(|c| ring.format(c))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let ideal = [ring.element([2]), ring.element([1, 1])];
    println!("the ideal ({}) of {ring}", show(&ideal));
    for c in [ring.one(), ring.element([1, -1])] {
        match ring.ideal_membership(&c, &ideal) {
            Some(cofactors) => println!(
                "holds {}, with cofactors {}",
                ring.format(&c),
                show(&cofactors)
            ),
            None => println!("does not hold {}", ring.format(&c)),
        }
    }
    for syzygy in ring.syzygies(&ideal) {
        println!("has the syzygy ({})", show(&syzygy));
    }
    Ok(())
}
