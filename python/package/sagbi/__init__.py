"""SAGBI bases, SAGBI-Gröbner bases and subalgebra syzygies over a ring.

>>> import sagbi
>>> A = sagbi.Subalgebra(["2x^2+xy", "2y^2", "3xy"], ring="ZZ", variables="x, y", order="deglex")
>>> A.basis()
# SAGBI basis, 3 elements: complete
2*y^2
3*x*y
2*x^2 + x*y
>>> "10x^2y^4-4xy^5" in A
True

Each question takes the keywords `timeout` (seconds), `max_memory`, `threads` and `progress`, and all
but `member`, `check`, `orders` and `irredundant_generators` take `max_degree`. One that stops early
gives an answer that is not `complete`.
"""

from . import lattice
from ._answers import Answer, Basis, Check, Hilbert, Membership, Relations, Syzygies
from ._geometry import Degeneration, Generators, Orders, Primes
from ._native import __version__
from ._problems import Ideal, Subalgebra
from ._sweep import Job, sweep

__all__ = [
    "Answer",
    "Basis",
    "Check",
    "Degeneration",
    "Generators",
    "Hilbert",
    "Ideal",
    "Job",
    "Membership",
    "Orders",
    "Primes",
    "Relations",
    "Subalgebra",
    "Syzygies",
    "__version__",
    "lattice",
    "sweep",
]
