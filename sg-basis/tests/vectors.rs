//! The construction of Section 4 on vectors, in each kind of module order.

use sagbi_sg_basis::poly::{FreeModule, ModuleOrder, PolyRing, TermOrder};
use sagbi_sg_basis::rings::Integers;
use sagbi_sg_basis::sagbi::subduction::construction::{Construction, Grading};
use sagbi_sg_basis::unstable::{SgBasis, Work};
use sagbi_sg_basis::{Control, Subalgebra};

/// Over the quadric cone `A`, the vectors `(x, y)` and `(y, 0)` are independent. So `a (x, y) + b (y, 0)` is a member of
/// their span exactly if `a` and `b` lie in `A`.
#[test]
fn a_basis_of_vectors_decides_membership() {
    let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex()).unwrap();
    let (parse, control) = (|f: &str| ring.parse(f).unwrap(), Control::new());
    let cone = Subalgebra::new(&ring, ["x^2", "xy", "y^2"].map(parse));
    let mut base = Work::new(cone, None, Vec::new())
        .base_to(8, &control)
        .unwrap();
    // The entries lie outside the algebra.
    base.free = None;
    let schreyer =
        ModuleOrder::schreyer(["y", "x^2"].map(|m| parse(m).leading_monomial().unwrap()));
    for order in [
        ModuleOrder::term_first(),
        ModuleOrder::position_first(),
        ModuleOrder::degree_first().ascending(),
        schreyer,
    ] {
        let free = FreeModule::new(&ring, [0, 0], order).unwrap();
        let form = |a: &str, b: &str| {
            free.form(&[
                parse(&format!("({a})x + ({b})y")),
                parse(&format!("({a})y")),
            ])
            .unwrap()
        };
        let zero = SgBasis::new(&base.in_module(&free));
        let mut span = Construction::new(zero, &[form("1", "0"), form("0", "1")], Grading::Graded);
        span.run_to(7 + free.offset(), &control).unwrap();
        for (a, b, is_member) in [
            ("xy", "-x^2", true),
            ("y^4 + 3", "2x^3y - xy", true),
            ("y", "-x", false),
            ("x^2y", "y^2", false),
        ] {
            let remainder = span.remainder(&form(a, b), &control).unwrap().0;
            assert_eq!(remainder.is_zero(), is_member, "{a}, {b}");
        }
    }
}
