import pickle

import pytest

from sagbi import PolynomialMatrix, PolynomialRing, Subalgebra

R = PolynomialRing("QQ", "x, y")
x, y = R.gens


def cone():
    return Subalgebra([x * x, x * y, y * y])


def test_a_line_on_the_cone_has_a_periodic_resolution():
    A = cone()
    found = A.ideal([x * x, x * y]).resolve(4)
    assert found.complete and not found.ends
    assert (found.betti, found.shifts[3], found.table[2, 4]) == ([1, 2, 2, 2, 2], [6, 6], 2)
    for first, second in zip(found.maps, found.maps[1:], strict=False):
        assert all(f(*A.generators.values()) == 0 for row in first @ second for f in row)
    assert pickle.loads(pickle.dumps(found)).maps == found.maps
    assert "total: 1 2 2 2 2" in repr(found) and r"\partial" not in found._repr_latex_()


def test_the_quartic_curve_is_not_cohen_macaulay():
    found = Subalgebra([x**4, x**3 * y, x * y**3, y**4]).betti()
    assert (found.betti, found.dimension, found.depth) == ([1, 4, 4, 1], 2, 1)
    assert found.cohen_macaulay is False and found.gorenstein is False
    assert r"\begin{array}" in found._repr_latex_()
    with pytest.raises(ValueError, match="needs a field"):
        Subalgebra("x", ring="ZZ", variables="x").betti()


def test_vectors_with_entries_outside_the_algebra():
    M = cone().module({"u": [x, y], "v": (y, 0)})
    assert M.generators == {"u": (x, y), "v": (y, 0)} and M.rank == 2
    assert M.member([0, y**3]).cofactors == (y * y, -x * y)
    assert [0, y**2] not in M and M.member([0, y**2]).remainder != (0, 0)
    assert len(M.syzygies()) == 0 and M.resolve(3).ends
    assert M.hilbert(3).values == [0, 2, 0, 6]
    assert not M.check() and M.check().witness in M
    assert all(v in M for v in M.sg()) and pickle.loads(pickle.dumps(M.sg()))[:] == M.sg()[:]
    assert pickle.loads(pickle.dumps(M)) == M == cone().module("[x, y], [x + y, y]")
    assert M.algebra.module([[x, y]], order="position-first") < M
    with pytest.raises(ValueError, match="one length"):
        cone().module([[x], [x, y]])


def test_intersections_colons_and_kernels():
    A = cone()
    first, second = A.ideal([x * x]), A.ideal([x * y])
    assert first & second == A.ideal([x**3 * y, x**2 * y**2])
    assert first.colon(second) == A.ideal([x * x, x * y])
    assert list(A.ideal([x**4, x * x, 0 * x]).trim().generators.values()) == [x * x]
    kernel = A.kernel(PolynomialMatrix(R, [[x, y]]))
    assert kernel == A.module([[x * y, -x * x], [y * y, -x * y]])
    assert A.kernel([[x], [y]]) == A.module([], rank=1)
    odd = A.module([[x], [y]])
    assert odd & A.module([[x]]) == A.module([[x]])
    assert A.module([[x]]).colon(odd) == A.ideal([x * x, x * y])


def test_contraction_and_torsion():
    assert Subalgebra([x + y, x * y]).contract([x - y])[:] == [(x - y) ** 2]
    found = Subalgebra("x^2", ring="ZZ", variables="x").ideal("6*x^4").hilbert(4, quotient=True)
    assert (found.values, found.torsion) == ([1, 0, 1, 0, 0], [[], [], [], [], [6]])


def test_the_module_of_a_file(tmp_path):
    path = tmp_path / "odd.sagbi"
    path.write_text("ring: QQ\nvariables: x, y\nalgebra: x^2, xy, y^2\nmodule: [x], [y]")
    A = Subalgebra.open(path)
    assert A.hilbert(2).values == [1, 0, 3] and A.module().hilbert(2).values == [0, 2, 0]
    assert A.ideal("x^2").resolve(2).betti == [1, 1]
