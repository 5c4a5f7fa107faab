"""SAGBI bases, SAGBI-Gröbner bases and subalgebra syzygies over a ring.

>>> from sagbi import PolynomialRing, Subalgebra
>>> x, y = PolynomialRing("ZZ", "x, y", order="deglex").gens
>>> A = Subalgebra([2 * x**2 + x * y, 2 * y**2, 3 * x * y])
>>> A.basis()
# SAGBI basis, 3 elements: complete
2*y^2
3*x*y
2*x^2 + x*y
>>> 10 * x**2 * y**4 - 4 * x * y**5 in A
True

Each question takes the keywords `timeout` (seconds), `max_memory`, `threads` and `progress`, and all
but `member`, `check`, `betti`, `field`, `orders` and `irredundant_generators` take `max_degree`. One that
stops early gives an answer that is not `complete`.
"""

from . import lattice
from ._actions import Action, binary_forms
from ._algebras import Subalgebra
from ._answers import Answer, Basis, Check, Field, Hilbert, Membership, Relations, Syzygies
from ._families import elementary_symmetric, monomials, orbit_sum, power_sums
from ._fractions import RationalFunction
from ._geometry import Degeneration, Generators, Orders, Primes
from ._groups import (
    alternating_group,
    cyclic_group,
    dihedral_group,
    on_copies,
    on_pairs,
    symmetric_group,
)
from ._invariants import Hironaka, Invariants
from ._matrices import PolynomialMatrix, generic_matrix, skew_matrix, symmetric_matrix
from ._modules import Ideal, Submodule
from ._native import __version__
from ._polynomials import Polynomial, PolynomialRing
from ._resolutions import Betti, Contraction, Resolution, VectorBasis, VectorCheck, VectorMembership
from ._steps import ChangeOfBasis, Reduction, Subduction
from ._sweep import Job, sweep

__all__ = [
    "Action",
    "Answer",
    "Basis",
    "Betti",
    "ChangeOfBasis",
    "Check",
    "Contraction",
    "Degeneration",
    "Field",
    "Generators",
    "Hilbert",
    "Hironaka",
    "Ideal",
    "Invariants",
    "Job",
    "Membership",
    "Orders",
    "Polynomial",
    "PolynomialMatrix",
    "PolynomialRing",
    "Primes",
    "RationalFunction",
    "Reduction",
    "Relations",
    "Resolution",
    "Subalgebra",
    "Subduction",
    "Submodule",
    "Syzygies",
    "VectorBasis",
    "VectorCheck",
    "VectorMembership",
    "__version__",
    "alternating_group",
    "binary_forms",
    "cyclic_group",
    "dihedral_group",
    "elementary_symmetric",
    "generic_matrix",
    "lattice",
    "monomials",
    "on_copies",
    "on_pairs",
    "orbit_sum",
    "power_sums",
    "skew_matrix",
    "sweep",
    "symmetric_group",
    "symmetric_matrix",
]
