import pickle

import pytest
import sympy
from sympy import GF, QQ, RR, ZZ, ZZ_I, I, Poly, sqrt

import sagbi
from sagbi import Subalgebra

x, y, z = sympy.symbols("x y z", positive=True)
t = sympy.Symbol("t", real=True)
X = sympy.IndexedBase("X")


@pytest.mark.parametrize(
    ("f", "ring", "variables"),
    [
        (x**2 + y, "QQ", [x, y]),
        (x**2 + t * y, "QQ[t]", "x, y"),
        (x**2 + y / t, QQ.frac_field(t), [x, y]),
        (X[1] ** 2 + X[2], ZZ, [X[1], X[2]]),
        (X[1, 2] ** 2 + X[2, 1], ZZ, "X_{1,1}..X_{2,2}"),
        (x + 2 * y, GF(5), [x, y]),
        (x + I * y, ZZ_I, [x, y]),
        (x + sqrt(-5) * y, "ZZ[sqrt(-5)]", [x, y]),
        (x + sqrt(-20) * y, "ZZ[w]/(w^2 + 5)", [x, y]),
        (x + sqrt(-5) * y, ZZ[sqrt(-5)], [x, y]),
        (x + (1 + sqrt(5)) / 2 * y, QQ.algebraic_field(sqrt(5)), [x, y]),
    ],
)
def test_an_answer_is_in_the_symbols_that_were_given(f, ring, variables):
    algebra = Subalgebra([f], ring=ring, variables=variables)
    stored = pickle.loads(pickle.dumps((algebra, algebra.basis())))
    for basis in (algebra.basis(), algebra.ideal([f]).sg(), stored[0].basis(), stored[1]):
        (found,) = basis.to_sympy()
        assert sympy.expand(found - f) == 0


def test_every_kind_of_answer_has_them():
    algebra = Subalgebra([x + y, x * y, x * y**2], ring=QQ, variables="x, y, z")
    assert algebra.member(x + y + z).to_sympy() == (sympy.Symbol("f1"), z)
    assert algebra.check().to_sympy().free_symbols == {x, y}
    ((a, b),) = Subalgebra(ring=ZZ, variables=[x, y]).ideal("x, y").syzygies().to_sympy()
    assert a * x + b * y == 0 and a != 0


@pytest.mark.parametrize(
    ("generators", "ring", "variables"),
    [
        (Poly(x + y, y, x), "ZZ", "yx"),
        ([Poly(x / 2 + y), Poly(z, y, z), x * z], "QQ", "xyz"),
        ([Poly(x + y, modulus=5), Poly(z)], "GF(5)", "xyz"),
        ([Poly(x + t * y, x, y)], "ZZ[t]", "xy"),
        ([Poly(x + y / t, x, y)], "QQ(t)", "xy"),
        ([Poly(x + I * y)], "ZZ[i]", "xy"),
        ([Poly(x + sqrt(-5) * y)], "ZZ[w]/(w^2 + 5)", "xy"),
        ([Poly(x + sqrt(-5) * y, x, y)], "QQ[w]/(w^2 + 5)", "xy"),
        ([Poly(x + sqrt(-5) * y, extension=True)], "QQ[w]/(w^2 + 5)", "xy"),
        ([Poly(x + sqrt(5) * y), Poly(t * z, z)], "ZZ[w]/(w^2 - 5)[t]", "xyz"),
        ([sympy.ring("a, b", GF(7))[2]], "GF(7)", "ab"),
    ],
)
def test_a_poly_brings_its_ring_and_variables(generators, ring, variables):
    algebra = Subalgebra(generators)
    assert (algebra.ring, algebra.variables) == (ring, tuple(variables))


def test_a_matrix_is_a_list_and_a_domain_is_a_ring():
    algebra = Subalgebra(sympy.Matrix([2 * x, y]), ring=ZZ, variables=sympy.Matrix([x, y]))
    assert algebra.basis().to_sympy() == [y, 2 * x]
    jobs = sagbi.sweep(algebra, rings=[QQ, GF(2)], workers=1)
    assert [job.size for job in jobs] == [2, 1]


@pytest.mark.parametrize(
    ("generators", "keys", "message"),
    [
        ([x + y], {}, "`ring` is needed"),
        ([x], {"ring": RR, "variables": [x]}, "not supported"),
        ([x], {"ring": GF(4), "variables": [x]}, "modulo: 4"),
        ([sqrt(5) * x], {"ring": "ZZ[sqrt(-5)]", "variables": [x]}, "lacks this root"),
        ([sqrt(5) * x], {"ring": ZZ, "variables": [x, sqrt(5)]}, "is a number"),
        ([sympy.E * x], {"ring": ZZ, "variables": "x, E"}, "constant of SymPy"),
        ([sympy.Symbol("xy")], {"ring": ZZ, "variables": [x, y]}, "no variable"),
        ([x - sympy.Symbol("x")], {"ring": ZZ, "variables": [x]}, "two different symbols"),
        ([Poly(x + sqrt(2)), Poly(y + sqrt(3))], {}, "only one root"),
        ([Poly(x, modulus=3), Poly(y, modulus=5)], {}, "give `ring`"),
        ([Poly(x, x, y), Poly(y, y, x)], {}, "give `variables`"),
    ],
)
def test_what_has_no_sure_reading_is_refused(generators, keys, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Subalgebra(generators, **keys)


def test_a_set_is_refused_where_order_counts():
    algebra = Subalgebra([x, y], ring=QQ, variables=[x, y])
    for call in [
        lambda: Subalgebra([x + y], ring=QQ, variables=(x + y).free_symbols),
        lambda: Subalgebra({x, y}, ring=QQ, variables=[x, y]),
        lambda: Subalgebra([x], ring=QQ, variables=[x, y], grading={1, 2}),
        lambda: algebra.ideal(frozenset(["x", "y"])),
        lambda: sagbi.lattice.hilbert([{1, -2}]),
    ]:
        with pytest.raises(TypeError, match="a set has no order"):
            call()
    assert Subalgebra({"f": x}.values(), ring=QQ, variables={x}).variables == ("x",)


@pytest.mark.parametrize("order", ["lex", "grlex", "grevlex"])
def test_the_order_of_a_ring_is_kept(order):
    _, a, b, c = sympy.ring("a, b, c", QQ, order)
    for f in (a + b**2, a * c + b**2):
        ((_, exponents),) = Subalgebra([f]).basis().leading_terms
        assert exponents == f.LM
    assert Subalgebra([a], order="deglex").order == "deglex"


def test_an_order_that_is_not_clear_is_refused():
    lex, grlex, local = (sympy.ring("a", QQ, order)[1] for order in ("lex", "grlex", "ilex"))
    for generators in ([lex, grlex], [local]):
        with pytest.raises(ValueError, match="give `order`"):
            Subalgebra(generators)


def test_symbols_that_do_not_commute_are_refused():
    a, b = sympy.symbols("a b", commutative=False)
    with pytest.raises(ValueError, match="does not commute"):
        Subalgebra([a * b - b * a], ring=QQ, variables="a, b")


def test_two_symbols_of_one_name_are_refused():
    other = sympy.Symbol("x")
    algebra = Subalgebra([x], ring=QQ, variables="x")
    for call in [
        lambda: Subalgebra([x**2, other**3], ring=QQ, variables="x"),
        lambda: Subalgebra([x], ring=QQ, variables=[other]),
        lambda: Subalgebra([X[1], sympy.Symbol("X_1")], ring=QQ, variables="X_1"),
        lambda: algebra.member(other),
        lambda: algebra.ideal([other]),
        lambda: algebra.intersect(Subalgebra([other], ring=QQ, variables="x")),
    ]:
        with pytest.raises(ValueError, match="two different symbols"):
            call()


def test_coefficients_of_any_length():
    long = sympy.Integer(7) ** 6000
    for ring, f in [
        (ZZ, x**2 - long * y),
        (QQ, x**2 + y / long - long / (long + 1)),
        ("ZZ[sqrt(-5)]", x + long * sqrt(-5) * y),
    ]:
        (found,) = Subalgebra([f], ring=ring, variables=[x, y]).ideal([f]).groebner().to_sympy()
        assert sympy.expand(found - f) == 0
