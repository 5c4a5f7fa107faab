"""Generators, term orders, degenerations and primes."""

import doctest
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
import sympy
from matplotlib import pyplot

import sagbi
from sagbi import Subalgebra

ROOT = Path(__file__).parents[2]


def rational(generators: str, variables: str = "x, y") -> Subalgebra:
    return Subalgebra(generators, ring="QQ", variables=variables, order="lex")


@pytest.mark.parametrize("page", ["geometry", "gradings", "invariants", "modules", "tutorial"])
def test_the_examples_of_the_manual_run(page: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(f"docs/{page}.md", module_relative=False, encoding="utf-8")
    pyplot.close("all")
    assert outcome.attempted and not outcome.failed


def test_newtons_identity_drops_a_generator() -> None:
    algebra = rational("x + y, x^2 + y^2, x^3 + y^3")
    found = algebra.irredundant_generators()
    assert (
        found.complete and found.names == ["f1", "f2"] and str(list(found)) == "[x + y, x^2 + y^2]"
    )
    assert sympy.sympify(found.dropped["f3"]) == sympy.sympify("3*f1*f2/2 - f1^3/2")
    assert algebra.irredundant_generators(expression=False).dropped == {"f3": None}
    stopped = algebra.irredundant_generators(timeout=0)
    assert stopped.stopped == "timeout" and len(stopped) == 3 and "f3" in stopped.undecided


def test_the_classes_feed_a_sweep() -> None:
    pairs = list(combinations(range(3), 2))
    minors = [f"x{a}{c}*x{b}{d} - x{a}{d}*x{b}{c}" for a, b in pairs for c, d in pairs]
    names = [f"x{a}{c}" for a in range(3) for c in range(3)]
    algebra = Subalgebra(minors, ring="QQ", variables=names)
    good, every = algebra.orders(), algebra.orders(untested=True, up_to_symmetry=True)
    assert (good.classes, len(good), sum(every.orbit_sizes)) == (102, 6, 102)
    with ThreadPoolExecutor(1) as executor:
        jobs = sagbi.sweep(algebra, orders=every, executor=executor)
    assert sum(n for job, n in zip(jobs, every.orbit_sizes, strict=True) if job.is_basis) == 6
    first = algebra.orders(first=True)
    assert first.classes is None and first.leading_terms[0] in good.leading_terms
    assert Subalgebra(minors, ring="QQ", variables=names, order=first[0]).check()
    assert pickle.loads(pickle.dumps(good)) == good


def test_the_family_of_a_grassmannian() -> None:
    found = Subalgebra.open(ROOT / "examples/grassmannian-2-4.sagbi").degenerate()
    assert (found.body_dimension, len(found.vertices), found.degree) == (4, 6, 2)
    (relation,), t = found.to_sympy(), sympy.Symbol(found.parameter)
    assert relation.subs(t, 0) == sympy.sympify(found.toric_ideal[0])
    assert relation.subs(t, 1).subs(found.basis).expand() == 0
    for normal, on in found.facets:
        values = [sum(a * b for a, b in zip(normal, v, strict=True)) for v in found.vertices]
        assert min(values) == 0 and tuple(k for k, value in enumerate(values) if not value) == on
    with pytest.raises(ValueError, match="dimension 4"):
        found.plot()


def test_pictures() -> None:
    symmetric = rational("x + y + z, xy + xz + yz, xyz", "x, y, z").degenerate()
    half, third = Fraction(1, 2), Fraction(1, 3)
    assert symmetric.vertices == [(1, 0, 0), (half, half, 0), (third, third, third)]
    (triangle,) = symmetric.plot().axes[0].patches
    assert set(map(tuple, triangle.get_xy())) == {(1, 0), (0.5, 0.5), (1 / 3, 1 / 3)}
    # The Gelfand-Tsetlin polytope has six facets, of which some are triangles.
    solid = Subalgebra.open(ROOT / "examples/flags.sagbi").degenerate().plot()
    solid.canvas.draw()
    assert len(solid.axes[0].collections[0].get_paths()) == 6
    assert solid.axes[0].get_xlim() == pytest.approx((-0.1, 2.1))
    part = rational("x + y, xy, xy^2").degenerate(max_degree=5).plot()
    assert "part" in part.get_suptitle()
    pyplot.close("all")
    with pytest.raises(ValueError, match="homogeneous"):
        rational("x^2 + y").degenerate().plot()


def test_primes() -> None:
    found = Subalgebra.open(ROOT / "examples/power-sums.sagbi").primes()
    assert list(found) == [2, 3] and str(found.lost) == "{2: x*y, 3: x*y*z}" and not found.gained
    assert str(Subalgebra("5x^2 + x", ring="ZZ", variables="x").primes().gained) == "{5: x}"
    with pytest.raises(ValueError, match="must be ZZ"):
        rational("x").primes()
