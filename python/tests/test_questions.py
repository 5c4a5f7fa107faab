import doctest
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from sympy.abc import t, x, y

import sagbi
from sagbi import Subalgebra, lattice

ROOT = Path(__file__).parents[2]


def rational(generators, **keys):
    return Subalgebra(generators, **{"ring": "QQ", "variables": "x, y", **keys})


def values(definitions):
    return {sympy.Symbol(name): sympy.sympify(value) for name, value in definitions.items()}


def test_the_examples_of_the_manual_run():
    manual = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    for outcome in (manual, doctest.testmod(sagbi)):
        assert outcome.attempted and not outcome.failed


def test_the_paper(miller):
    assert len(miller.basis()) == 3 and miller.basis().complete
    assert "10x^2y^4-4xy^5" in miller and "xy" not in miller
    ideal = miller.ideal(["4x^2y^2+2xy^3", "18x^2y^4"])
    syzygies, (h1, h2) = ideal.syzygies(), values(ideal.generators).values()
    assert syzygies.complete and syzygies
    for a, b in syzygies.to_sympy():
        assert sympy.expand(a * h1 + b * h2) == 0 and a in miller and b in miller
    a, b = map(sympy.sympify, ideal.member("36xy^5").cofactors)
    assert sympy.expand(a * h1 + b * h2) == 36 * x * y**5
    assert "2y^2" not in ideal
    assert ideal.check().is_sagbi_basis and ideal.check().is_sg_basis is False
    assert miller.ideal(ideal.sg()).check()


def test_a_file_gives_the_algebra_and_its_ideal(miller):
    algebra = Subalgebra.open(ROOT / "examples/miller-sg.sagbi")
    assert algebra.check()
    assert list(algebra.ideal().sg()) == list(miller.ideal("4x^2y^2+2xy^3, 18x^2y^4").sg())
    assert Subalgebra.open(ROOT / "examples/miller-sg.sagbi", ring="QQ").ring == "QQ"


def test_a_bounded_basis_is_partial(endless):
    basis = endless.basis(max_degree=5)
    assert (basis.complete, basis.stopped) == (False, "max-degree")
    assert [exponents for _, exponents in basis.leading_terms] == [(1, k) for k in range(5)]
    assert "partial" in repr(basis) and "partial" in basis._repr_latex_()
    assert not endless.check() and endless.check().witness in endless


def test_expressions_evaluate_to_their_elements():
    algebra = Subalgebra.open(ROOT / "examples/miller-sagbi.sagbi")
    known = values(algebra.generators)
    expression, remainder = algebra.member(9 * x**2 * y**2 + x).to_sympy()
    assert remainder == x and expression.subs(known).expand() == 9 * x**2 * y**2
    basis = algebra.basis(certificate=True)
    steps, expressions = basis.certificate
    for name, value in values(steps).items():
        known[name] = value.subs(known).expand()
    assert [sympy.sympify(e).subs(known) for e in expressions] == basis.to_sympy()


def test_the_other_questions():
    veronese = rational("x^2, xy, y^2")
    (relation,) = veronese.relations().to_sympy()
    assert sympy.sympify("f1*f3 - f2^2") in (relation, -relation)
    hilbert = veronese.hilbert(4)
    assert (hilbert.values, hilbert.dimension) == ([1, 0, 3, 0, 5], 2)
    assert sympy.cancel(hilbert.to_sympy() - (1 + t**2) / (1 - t**2) ** 2) == 0
    assert list(map(str, rational("x^2").intersect(rational("x^3"), max_degree=9))) == ["x^6"]
    assert list(map(str, rational("x + y^2, x", order="lex").basis(without=[x]))) == ["y^2"]
    assert "y^2" in rational("x", modulo=[x**2 - y**2])
    assert rational("x, y", grading=[1, 2]).hilbert(2).values == [1, 1, 2]
    whole = Subalgebra(ring="ZZ", variables="x")
    assert list(map(str, whole.ideal("x^2+1, x^3+1").groebner())) == ["2", "x + 1"]
    assert list(rational([]).basis()) == []


def test_formats(miller):
    basis = miller.basis()
    assert json.loads(basis.format("json"))["basis"] == list(map(str, basis))
    assert all("basisGens" in basis.format(name) for name in ("macaulay2", "singular"))
    assert all("2 x^{2} + x y" in text for text in (basis.format("latex"), miller._repr_latex_()))


def test_sympy_in_and_out():
    gamma, e = sympy.symbols("gamma E", real=True)
    for ring, f in [
        ("QQ", gamma**2 - 3 * e / 2),
        ("ZZ[i]", gamma**2 + (1 - 2 * sympy.I) * e),
        ("QQ[I]", gamma**2 + sympy.I * e / 2),
        ("QQ[t]", gamma**2 - (t**2 + 1) * e),
    ]:
        for given in (f, sympy.Poly(f, gamma, e)):
            basis = Subalgebra([given], ring=ring, variables=[gamma, e]).basis()
            assert sympy.expand(basis.to_sympy([gamma, e])[0] - f) == 0
    assert rational(["x - 10^5000*y"]).basis().to_sympy() == [x - 10**5000 * y]


def test_fractions_and_parameters_in_sympy():
    x, y, t = sympy.symbols("x y t")
    over_fractions = sagbi.Subalgebra([(t + 1) * x + y / t], ring="QQ(t)", variables=[x, y])
    assert sympy.cancel(over_fractions.basis().to_sympy()[0] - x - y / (t**2 + t)) == 0
    gaussian = sagbi.Subalgebra([sympy.I * x + t * y], ring="ZZ[i][t]", variables=[x, y])
    assert gaussian.basis().to_sympy() == [x - sympy.I * t * y]
    assert "2x" in sagbi.Subalgebra("2x + 1", ring="ZZ", variables="x", modulo="4")


def test_no_extra_is_imported():
    script = """
import sys, sagbi
assert 'x^2' in sagbi.Subalgebra(['x', 1], ring='QQ', variables='x')
assert not {'sympy', 'matplotlib', 'dask', 'typing_extensions'} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: rational(["x", "y + z"]), ValueError, "algebra:2:5"),
        (lambda: rational(["x, y"]), ValueError, "one polynomial"),
        (lambda: rational([0.5]), TypeError, "float"),
        (lambda: rational([sympy.I], variables="i, I"), ValueError, "sqrt"),
        (lambda: rational(["1/(x - x)"]), ValueError, "algebra:1"),
        (lambda: rational("x", ring="GF(6)"), ValueError, "prime"),
        (lambda: rational("x").member("x, y"), ValueError, "one polynomial"),
        (lambda: rational("x").ideal("y").sg(), ValueError, "not in the algebra"),
        (lambda: rational("x").ideal().sg(), ValueError, "ideal"),
        (lambda: rational("x").basis(maxdegree=3), TypeError, "maxdegree"),
        (lambda: rational("x").basis(max_degree=-1), ValueError, "max_degree"),
        (lambda: rational("x").basis(threads=0), ValueError, "threads"),
        (lambda: rational("x").basis(timeout=float("nan")), ValueError, "timeout"),
        (lambda: rational("x").basis().format("maple"), ValueError, "formats"),
        (lambda: rational("x").intersect(rational("x", ring="ZZ")), ValueError, "ring"),
        (lambda: Subalgebra.open(ROOT / "absent"), FileNotFoundError, "absent"),
        (lambda: lattice.hilbert([[1, 2], [3]]), ValueError, "one length"),
        (lambda: lattice.hilbert([[1.5]]), TypeError, "float"),
        (lambda: lattice.solve([[1, 2]], [1, 2]), ValueError, "1"),
    ],
)
def test_bad_input(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_lattices(tmp_path):
    assert set(lattice.hilbert(sympy.Matrix([[1, 1, -2]]))) == {(1, 1, 1), (2, 0, 1), (0, 2, 1)}
    assert len(lattice.markov([[3, 2, 1, 0], [0, 1, 2, 3]])) == 3
    assert lattice.hilbert([[10**30, -(10**30)]]) == [(1, 1)]
    (tmp_path / "a.mat").write_text("1 2  2 -3")
    (tmp_path / "a.rhs").write_text("1 1  1")
    expected = ([(2, 1)], [(3, 2)])
    assert lattice.solve(tmp_path / "a.mat") == lattice.solve([[2, -3]], [1]) == expected


def test_the_plot_shows_the_leading_coefficients(miller):
    pytest.importorskip("matplotlib").use("agg")
    (axes,) = miller.basis().plot(up_to=4).axes
    shown = {label.get_position(): int(label.get_text()) for label in axes.texts}
    # x^2 y^2 leads with 2 * 2 and with 3 * 3.
    quartics = {(4, 0): 4, (3, 1): 6, (2, 2): 1, (1, 3): 6, (0, 4): 4}
    assert shown == {(0, 0): 1, (2, 0): 2, (1, 1): 3, (0, 2): 2, **quartics}
    panels = rational("x, yz", variables="x, y, z").basis().plot(up_to=2).axes
    assert [dots.get_offsets().tolist() for dots in panels[1].collections][:2] == [[[0, 1]], []]
    with pytest.raises(ValueError, match="two or three"):
        rational("x", variables="x").basis().plot()


def test_a_grading_with_the_order_of_macaulay2_warns():
    with pytest.warns(UserWarning, match="weights"):
        algebra = rational("x^2 + y", order="GRevLex", grading=[1, 3])
    assert list(map(str, algebra.basis())) == ["x^2 + y"]


def test_questions_without_a_finite_basis():
    invariants = rational("x + y + z, xy + yz + zx, xyz, x^2y + y^2z + z^2x", variables="x, y, z")
    hilbert = invariants.hilbert(3, series=True)
    assert (hilbert.values, hilbert.dimension, hilbert.degree) == ([1, 1, 2, 4], 3, Fraction(1, 3))
    bare = invariants.member("x^5 + y^5 + z^5", expression=False)
    assert bare and (bare.expression, bare.to_sympy()) == (None, (None, None))
    for format in ("text", "latex", "macaulay2", "singular"):
        assert "xpression" not in bare.format(format) and "= \\in" not in bare.format(format)
    curve = rational("x^3, x^4, x^5")
    quadrics = curve.relations(up_to=2)
    assert (len(quadrics), quadrics.complete, len(curve.relations())) == (1, False, 3)
