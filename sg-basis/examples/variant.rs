//! Algorithms 1 and 2 of the paper, written from public parts: a start for a variant of your own.
//!
//! It finds a SAGBI basis and an SG-basis, compares them with the library's, and prints both times.
//! Run it with `cargo run --release --example variant`.

use std::error::Error;
use std::time::Instant;

use sagbi::Subductor;
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Integers, Ring};
use sagbi::subduction::basis::Basis;
use sagbi::{Control, Stop, Subalgebra};
use sagbi_sg_basis::Ideal;

/// The degree of the leading monomial of a polynomial other than zero.
fn lead_degree<R: Ring>(f: &Poly<R>) -> Option<u64> {
    Some(f.ring().degree(&f.leading_monomial()?))
}

/// Grows the empty set `h` to the reduced basis of what `generators` generate, up to the degree bound of `control`.
/// This is Algorithm 1 if `h` stands for an algebra, and Algorithm 2 if it stands for a module.
pub(crate) fn complete<R: Ring>(
    mut h: Subductor<R>,
    generators: &[Poly<R>],
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    // The algebra under a module and any modulus take part in each reduction, so they must be homogeneous too.
    let algebra = h.basis().algebra().generators().elements();
    let others = algebra.iter().chain(&h.basis().quotient().modulus);
    let is_graded = (generators.iter().chain(others.map(|g| &g.poly))).all(Poly::is_homogeneous);
    let bound = control.degree_bound();
    let (mut waiting, mut from) = (generators.to_vec(), 0);
    loop {
        // A generator joins when its degree comes up.
        let due = waiting.iter().filter_map(lead_degree).min();
        let due = due.filter(|&degree| bound.is_none_or(|bound| degree <= bound));
        let next = h.candidates(from, &control.clone().max_degree(due.or(bound)))?;
        let Some((degree, mut candidates)) = next.or(due.map(|degree| (degree, Vec::new()))) else {
            break;
        };
        candidates.extend(waiting.extract_if(.., |f| lead_degree(f) == Some(degree)));

        let new = h.subduce_together(&candidates, control)?;
        h.add(&new, control)?;
        from = degree + 1;
        if !is_graded && !new.is_empty() {
            // A new element may lie lower than its relation, and make older elements needless.
            h.interreduce(control)?;
            from = 0;
        }
    }
    Ok(h.elements())
}

/// Checks that both ways give the same basis, and prints their least times of five.
fn compare(
    name: &str,
    library: &dyn Fn() -> Vec<Poly<Integers>>,
    variant: &dyn Fn() -> Vec<Poly<Integers>>,
) {
    assert_eq!(library(), variant());
    let [ours, theirs] = [library, variant].map(|run| {
        let time = |_| {
            let start = Instant::now();
            run();
            start.elapsed().as_secs_f64()
        };
        (0..5).map(time).fold(f64::MAX, f64::min)
    });
    println!(
        "{name}: library {ours:.3} s, variant {theirs:.3} s, ratio {:.1}",
        theirs / ours
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let scaled = "2x^2 + yz, 3y^2 + xz, 6xy + 5z^2, 10z^2, 4xz + yz";
    let power_sums = "x^3 + y^3 + z^3, x^4 + y^4 + z^4, x^5 + y^5 + z^5";
    for (name, order, generators, bound) in [
        ("scaled-zz", TermOrder::deglex(), scaled, 20),
        ("pow-zz", TermOrder::degrevlex(), power_sums, 50),
    ] {
        let ring = PolyRing::new(Integers, ["x", "y", "z"], order)?;
        let f = (generators.split(',').map(|f| ring.parse(f))).collect::<Result<Vec<_>, _>>()?;
        let control = Control::new().max_degree(bound);
        let algebra = || Subalgebra::new(&ring, f.clone());
        compare(
            &format!("SAGBI basis of {name}"),
            &|| algebra().basis(&control).so_far(),
            &|| complete(Subductor::new(&ring), &f, &control).expect("no limit but the degree"),
        );

        let h = [&f[0] * &f[1], &f[2] * &f[2], &f[1] * &f[2] + &f[1] * &f[2]];
        let control = Control::new().max_degree(bound * 4 / 5);
        let ideal =
            || Ideal::new(&mut algebra(), h.clone(), &control).expect("they lie in the algebra");
        let variant = || complete(ideal().subductor(&control)?, &h, &control);
        compare(
            &format!("SG-basis in {name}"),
            &|| ideal().basis(&control).so_far(),
            &|| variant().expect("no limit but the degree"),
        );
    }
    Ok(())
}
