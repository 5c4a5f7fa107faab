import pickle
from fractions import Fraction

import pytest
import sympy

from sagbi import PolynomialRing, RationalFunction, Subalgebra


@pytest.mark.parametrize("grading", ["1, 0", [1, 0], [(1, 0)]])
def test_the_twisted_cubic_has_its_series_however_the_grading_is_given(grading):
    t, x = PolynomialRing("QQ", "t, x", grading=grading).gens
    curve = Subalgebra([t * x**k for k in range(4)])
    assert Subalgebra("t, tx", ring="QQ", variables="t, x", grading=grading).hilbert(1).degree == 1
    assert curve.hilbert(3).values == [1, 4, 7, 10]
    assert curve.hilbert(at=5).value == 16
    assert pickle.loads(pickle.dumps(curve)).hilbert(2).degree == 3
    assert t**2 * x**5 in curve and list(curve.basis()) == [t, t * x, t * x**2, t * x**3]


def test_several_rows_give_the_dimensions_of_weyl():
    flags = Subalgebra(
        "a, b, c, ae - bd, af - cd, bf - ce",
        variables="a, b, c, d, e, f",
        ring="QQ",
        grading=[(1, 1, 1, -1, -1, -1), (0, 0, 0, 1, 1, 1)],
    )
    assert [flags.hilbert(at=(k, k)).value for k in range(4)] == [1, 8, 27, 64]
    with pytest.raises(TypeError, match="either"):
        flags.hilbert(2, at=(1, 1))


def test_fractions_obey_the_laws_of_a_field():
    ring = PolynomialRing("QQ", "x, y")
    x, y = map(RationalFunction, ring.gens)
    f = (x**2 - y**2) / (x + y) ** 2
    assert str(f) == "(x - y)/(x + y)" and f * f**-1 == 1 and 1 - f == 2 * y / (x + y)
    assert ring("x") * f == f * x and f + Fraction(1, 2) - f == Fraction(1, 2)
    assert hash(x * y / y) == hash(ring("x")) and pickle.loads(pickle.dumps(f)) == f
    assert RationalFunction.read(ring, f.to_sympy()) == f
    with pytest.raises(ZeroDivisionError):
        x / (y - y)


def test_the_circle_has_its_equation_from_strings_sympy_and_fractions():
    s = sympy.Symbol("t")
    t = RationalFunction(PolynomialRing("QQ", "t")("t"))
    circles = [
        Subalgebra("(1 - t^2)/(1 + t^2), 2t/(1 + t^2)", ring="QQ", variables="t"),
        Subalgebra([(1 - s**2) / (1 + s**2), 2 * s / (1 + s**2)], ring="QQ", variables=[s]),
        Subalgebra([(1 - t**2) / (1 + t**2), 2 * t / (1 + t**2)]),
    ]
    for circle in [*circles, pickle.loads(pickle.dumps(circles[2]))]:
        assert list(map(str, circle.relations())) == ["f1^2 + f2^2 - 1"]
        assert 1 / (1 + t**2) in circle and t not in circle and circle == circles[0]
        assert circle.field().index == 1 and circle.member(t, in_field=True)
        with pytest.raises(ValueError, match="no term order"):
            circle.basis()


def test_a_module_may_have_fractions():
    laurent = Subalgebra("x, 1/x", ring="ZZ", variables="x")
    module = laurent.module([["x", "1/x"], ["x^2", "1"]])
    assert ["1", "x^-2"] in module and ["1", "1"] not in module
    assert len(module.syzygies()) == 1


def test_an_infinite_index_is_none():
    field = Subalgebra("x/y, y/x + 1", ring="QQ", variables="x, y").field()
    assert (field.transcendence_degree, field.index) == (1, None)


def test_a_branch_has_its_semigroup_from_polynomials():
    (t,) = PolynomialRing("QQ", "t").gens
    branch = Subalgebra([t**4, t**6 + t**7], order="ds")
    for copy in branch, pickle.loads(pickle.dumps(branch)):
        basis = copy.basis()
        assert (basis.semigroup, basis.conductor, basis.codimension) == ([4, 6, 13], 16, 8)
        assert t**17 in copy and t**15 not in copy
    assert branch != Subalgebra([t**4, t**6 + t**7])
