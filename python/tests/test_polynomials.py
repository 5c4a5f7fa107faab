import inspect
import math
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import typing
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
import sympy.combinatorics

import sagbi
from sagbi import PolynomialRing

RINGS = {
    "ZZ": "-6",
    "QQ": "2/3",
    "GF(7)": "3",
    "GF(9)": "a + 1",
    "ZZ[i]": "2 - i",
    "ZZ[w]/(w^2 + 5)": "1 + w",
    "QQ[w]/(w^3 - 2)": "w^2/3 - 1",
    "ZZ[t]": "t^2 - 2",
    "QQ(t)": "(1 - t)/(2t + 3)",
    "GF(5)(s)[t]": "t/(s + 1) - 1",
}


@pytest.mark.parametrize("name", RINGS)
def test_the_laws_of_a_ring_hold_over_each_ring_of_the_command(name):
    ring = PolynomialRing(name, "x, y")
    (x, y), c = ring.gens, ring(RINGS[name])
    f, g = c * x**2 - y + 1, x * y - c
    assert (f + g) ** 2 == f**2 + 2 * f * g + g**2 and f * g / g == f and 1 - f == -(f - 1)
    assert (f * g).derivative(x) == f.derivative("x") * g + f * g.derivative(x)
    assert f(y, c) == f.subs({x: y}, y=c) == c * y**2 - c + 1
    assert f.leading_coefficient == f.coefficient(x**2) == f.coefficient((2, 0)) == c
    assert ring.sum(f.terms()) == ring(f.to_dict()) == ring(str(f)) == ring(f.to_sympy()) == f
    copy = pickle.loads(pickle.dumps(f * g))
    assert copy == f * g and hash(copy) == hash(g * f) and copy.ring == ring


def test_arithmetic_agrees_with_sympy():
    draw, symbols = random.Random(3), sympy.symbols("x y z")
    ring, theirs = PolynomialRing(sympy.QQ, symbols), sympy.ring(symbols, sympy.QQ)[0]

    def both():
        terms = {
            tuple(draw.choices(range(4), k=3)): Fraction(draw.randint(-9, 9), draw.randint(1, 4))
            for _ in range(draw.choice([3, 30]))
        }
        return ring(terms), theirs({m: sympy.QQ(*c.as_integer_ratio()) for m, c in terms.items()})

    for _ in range(8):
        (f, p), (g, q) = both(), both()
        power = 9 if len(f) < 4 else 2
        assert f * g - f**power == ring(p * q - p**power)
        assert f.derivative("y", "z").to_sympy() == p.as_expr().diff(*symbols[1:]).expand()


def test_terms_and_degrees():
    ring = PolynomialRing("QQ", "x, y", "lex", grading=[1, 3])
    x, y = ring.gens
    f = x**2 / 2 - 3 * x * y**2 + 4
    assert (f.leading_term, f.leading_monomial) == (x**2 / 2, x**2)
    assert f.coefficients() == [Fraction(1, 2), -3, 4] and f.monomials() == [x**2, x * y**2, 1]
    assert (f.degree(), f.total_degree(), f.degree(y), len(f)) == (7, 3, 2, 3)
    assert (x**3 + y).is_homogeneous() and not f.is_homogeneous()
    assert (ring.zero.degree(), ring.zero.leading_term, bool(ring.zero)) == (-1, 0, False)
    assert {ring(Fraction(1, 2)), ring(3)} == {Fraction(1, 2), 3} and ring(2) ** -2 == Fraction(
        1, 4
    )
    assert r"\frac{1}{2} x^{2} - 3 x y^{2} + 4" in f._repr_latex_()


def test_what_has_no_value_is_refused():
    x, y = PolynomialRing("ZZ", "x, y").gens
    (z,) = PolynomialRing("GF(5)", "z").gens
    with pytest.raises(TypeError, match=r"ZZ\[x, y\].*GF\(5\)\[z\]"):
        x + z
    for mixed in (lambda: sagbi.Subalgebra([x, z]), lambda: z in sagbi.Subalgebra([x])):
        with pytest.raises(TypeError, match="different rings"):
            mixed()
    for inexact in (lambda: x / 2, lambda: x / y, lambda: x**-1, lambda: x + Fraction(1, 2)):
        with pytest.raises(ValueError):
            inexact()
    with pytest.raises(ZeroDivisionError):
        z / 5
    with pytest.raises(TypeError):
        x * 0.5
    with pytest.raises(OverflowError):
        (x**2**31) ** 2
    assert x != z and x != "x" and 4 * x / Fraction(2, 3) == 6 * x


def test_a_change_of_ring_goes_by_exact_names():
    f = PolynomialRing("ZZ[t]", "xy, z")("7*t*xy + z")
    assert str(f.change_ring("GF(7)[t]")) == "z"
    assert str(PolynomialRing("QQ", "z, t, xy", "lex")(f)) == "z + 7*t*xy"
    with pytest.raises(ValueError, match="has no `xy`"):
        PolynomialRing("ZZ[t]", "x, y, z")(f)
    with pytest.raises(ValueError, match="no root"):
        PolynomialRing("ZZ[w]/(w^2 + 5)", "x")("wx").change_ring("ZZ[w]/(w^2 + 3)")
    with pytest.raises(ValueError, match="characteristic"):
        PolynomialRing("GF(5)", "x")("3x").change_ring("GF(7)")
    (t,) = PolynomialRing("QQ", "t").gens
    assert PolynomialRing("ZZ", "x, y")("y^2 - x^3 + x")(t**2 / 4, t**3 / 8) == t**2 / 4


def test_pickles_pass_the_limits_of_a_problem_file():
    (x,) = PolynomialRing("ZZ", "x").gens
    f = x**2_000_000 * x.ring(10) ** 100_001 + x
    copy, algebra = pickle.loads(pickle.dumps([f, sagbi.Subalgebra({"big": f})]))
    assert copy == f and algebra.generators == {"big": f}


def test_version_2_always_opens():
    """The file is never written again."""
    stored = pickle.loads((Path(__file__).parent / "version-2.pickle").read_bytes())
    x, y = stored["ring"].gens
    assert stored["f"] == x**2 + stored["ring"]("i") * y and stored["matrix"].det() == x * x - y
    assert stored["algebra"].generators == {"s": x + y, "p": x * y} and x * y in stored["ideal"]
    assert str(stored["member"].expression) == "s^2 - 2*p" and list(stored["basis"])[1] == x * y
    assert [x * y, 0] in stored["module"] and stored["resolution"].betti == [1, 1]


def test_long_arithmetic_sees_ctrl_c():
    f = sum(PolynomialRing("ZZ", "a..h").gens)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        f**200
    assert len(f**2) == 36


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells its memory")
def test_long_arithmetic_sees_the_limit_on_memory():
    script = """
import resource, psutil, pytest, sagbi
ring = sagbi.PolynomialRing("GF(7)", "x, y")
f, g = (ring.sum(x**k for k in range(20000)) for x in ring.gens)
limit = psutil.Process().memory_info().vms + (200 << 20)
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
with pytest.raises(MemoryError):
    f * g
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_families():
    matrix = sagbi.generic_matrix(3, 4, "ZZ")
    expected = matrix.to_sympy()
    assert matrix.minors(3)[1].to_sympy() == expected[:, [0, 1, 3]].det().expand()
    assert len(matrix.minors(2)) == 18 and matrix.minors(4) == []
    assert (matrix @ matrix.transpose()).det() == sum(f**2 for f in matrix.minors(3))
    symmetric, skew = sagbi.symmetric_matrix(3), sagbi.skew_matrix(6)
    assert symmetric == symmetric.transpose() and len(symmetric.ring.gens) == 6
    assert skew.pfaffians()[0] ** 2 == skew.det() and len(skew.pfaffians(4)) == 15
    with pytest.raises(ValueError, match="skew"):
        symmetric.pfaffians()

    ring = PolynomialRing("ZZ", "x, y, z")
    x, y, z = ring.gens
    (e1, e2, e3), (p3,) = sagbi.elementary_symmetric(ring), sagbi.power_sums(ring, [3])
    assert p3 == e1**3 - 3 * e1 * e2 + 3 * e3 and sagbi.power_sums([x, y])[1] == x**2 + y**2
    assert len(set(sagbi.monomials(ring, 5))) == math.comb(7, 2)
    weighted = PolynomialRing("QQ", "a, b", grading=[2, 3])
    assert str(sagbi.monomials(weighted, 6)) == "[a^3, b^2]"
    assert sagbi.orbit_sum(x**2 * y, [[1, 2, 0]]) == x**2 * y + y**2 * z + z**2 * x
    assert sagbi.orbit_sum(x * y, sympy.combinatorics.SymmetricGroup(3)) == e2
    assert sagbi.orbit_sum(x * y, [[-x, y, z]]) == 0


def test_the_hints_of_every_public_function_can_be_read():
    found = [getattr(sagbi, name) for name in sagbi.__all__]
    found += [sagbi.lattice.hilbert, sagbi.lattice.markov, sagbi.lattice.solve]
    for kind in filter(inspect.isclass, list(found)):
        for name, member in inspect.getmembers(kind):
            if not name.startswith("_") or name.endswith("__"):
                found.append(getattr(member, "fget", None) or getattr(member, "func", member))
    own = [f for f in filter(inspect.isfunction, found) if "sagbi" in f.__code__.co_filename]
    assert len(own) > 150
    for function in own:
        assert "return" in typing.get_type_hints(function), function
