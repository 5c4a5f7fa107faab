"""Groups, tori and derivations that act on a polynomial ring."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

from . import _convert
from ._algebras import Subalgebra
from ._answers import Hilbert, Membership
from ._convert import PolynomialLike, PolynomialList, RingLike
from ._families import _images
from ._invariants import Hironaka, Invariants
from ._polynomials import Polynomial, PolynomialRing
from ._problem import File, _Problem
from ._run import Bounds, Limits, whole
from ._source import ACTIONS, NONE, Source
from ._typing import Self, Unpack

Weights = Sequence[int] | tuple[Sequence[int], int]
"""A row of weights, or such a row and its modulus."""


def _entries(item: Any) -> list[Any]:
    """Those of a permutation or a list, or the rows of a matrix."""
    if isinstance(item, str) or not (isinstance(item, Iterable) or hasattr(item, "tolist")):
        raise TypeError(f"expected a list, a matrix or a permutation, not {type(item).__name__}")
    return list(item.tolist() if hasattr(item, "tolist") else getattr(item, "array_form", item))


def _is_row(entry: Any) -> bool:
    return isinstance(entry, list | tuple)


def _bracketed(entries: Iterable[Any]) -> str:
    return f"[{', '.join(map(str, entries))}]"


def _generator(given: Any, ring: PolynomialRing) -> str:
    entries = _entries(given)
    if entries and all(map(_is_row, entries)):
        return _bracketed(_bracketed(map(ring._element, row)) for row in entries)
    return _bracketed(_images(given if hasattr(given, "array_form") else entries, ring))


def _weights(given: Any) -> str:
    entries = _entries(given)
    has_modulus = len(entries) == 2 and not isinstance(entries[0], Integral)
    row = _entries(entries[0]) if has_modulus else entries
    if not all(isinstance(weight, Integral) for weight in row):
        raise TypeError(f"torus: the weights must be integers, and not {row}")
    return _bracketed(row) + (f" mod {whole('a modulus', entries[1])}" if has_modulus else "")


class Action(_Problem):
    """A finite group, a torus and derivations, alone or together. It keeps its work.

    The `group` is SymPy's `PermutationGroup` or a list of generators. Each is a permutation of the
    positions of the variables from 0, the list of their images, or a matrix whose row k is the
    image of variable k. The `torus` has rows of weights, each alone or paired with a modulus. Each
    of the `derivations` is the list of the images of the variables. All three may also be text, as
    in a problem file. The ring is that of the images if they are `Polynomial`s, and by default QQ
    with the variables x1, x2, ... `f in action` says whether f is an invariant.
    """

    _KEY, _KIND = "action", "Invariants"

    def __init__(
        self,
        group: Any = None,
        *,
        torus: str | Iterable[Weights] | None = None,
        derivations: str | Iterable[Iterable[PolynomialLike]] | None = None,
        ring: RingLike = None,
        variables: PolynomialList | None = None,
        order: str | None = None,
        grading: _convert.Grading | None = None,
        max_degree: int | None = None,
        checkpoint: File | None = None,
    ) -> None:
        keys = zip(ACTIONS, (getattr(group, "generators", group), torus, derivations), strict=True)
        given = {key: value for key, value in keys if value is not None}
        lists = {key: list(value) for key, value in given.items() if not isinstance(value, str)}
        items = [_entries(item) for value in lists.values() for item in value]
        images = (f for item in items for f in item if isinstance(f, Polynomial))
        ring = next((f.ring for f in images), "QQ") if ring is None else ring
        if variables is None and not isinstance(ring, PolynomialRing):
            if not items:
                raise ValueError("an action that is given as text needs `variables`")
            rows = (item[0] if "torus" in lists and _is_row(item[0]) else item for item in items)
            variables = [f"x{k + 1}" for k in range(max(map(len, rows)))]
        own = Subalgebra(ring=ring, variables=variables, order=order, grading=grading)
        texts = {
            "group": lambda item: _generator(item, own.polynomial_ring),
            "torus": _weights,
            "derivations": lambda item: _bracketed(map(own.polynomial_ring._element, item)),
        }
        given |= {key: ",\n".join(map(texts[key], value)) or NONE for key, value in lists.items()}
        bound = None if max_degree is None else str(whole("max_degree", max_degree))
        self._start(own._source.having(max_degree=bound, **given), checkpoint)
        self._symbols = own._symbols
        vars(self).update(polynomial_ring=own.polynomial_ring)

    @classmethod
    def open(cls, path: File, *, ring: RingLike = None, checkpoint: File | None = None) -> Self:
        """The action of a problem file, over another `ring` if one is given."""
        source = Source((os.fspath(path), Path(path).read_bytes()))
        ring = None if ring is None else _convert.ring_name(ring)
        return cls.__new__(cls)._start(source.having(ring=ring), checkpoint)

    def _start(self, source: Source, checkpoint: File | None) -> Self:
        if "has_all_generators" not in self._open(source, checkpoint)._setting:
            raise ValueError("an action needs a `group`, a `torus` or `derivations`")
        return self

    def invariants(self, **bounds: Unpack[Bounds]) -> Invariants:
        """Generators of the invariants. If the action keeps the grading, they are the fewest."""
        return self._ask(Invariants, "invariants", bounds)

    def basis_in_degree(self, degree: int, **limits: Unpack[Limits]) -> Invariants:
        """A basis of the invariants of one degree."""
        argument = str(whole("degree", degree))
        return self._ask(Invariants, "invariants", limits, Limits, argument=argument)

    def hilbert(self, up_to: int, *, series: bool = False, **bounds: Unpack[Bounds]) -> Hilbert:
        """The rank in each degree up to `up_to`, and the series: Molien's, for a finite group."""
        return self._hilbert(up_to, series, None, bounds)

    def hironaka(self, **limits: Unpack[Limits]) -> Hironaka:
        """Primary and secondary invariants, over a field."""
        return self._ask(Hironaka, "hironaka", limits, Limits)

    def algebra(self, **limits: Unpack[Limits]) -> Subalgebra:
        """The ring of invariants, for all other questions. A stop raises an error."""
        return Subalgebra(self._all_invariants(limits), ring=self.polynomial_ring)

    def __contains__(self, element: PolynomialLike) -> bool:
        values = [self.polynomial_ring._element(element)]
        return bool(self._ask(Membership, "contains", {}, Limits, values=values))

    def _has_ambient_of(self, other: Action) -> bool:
        return self.ring == other.ring and set(self.variables) == set(other.variables)

    def _refuse_strangers(self, other: Action) -> None:
        if not self._has_ambient_of(other):
            raise TypeError(f"{self._title()} and {other._title()} lie in different rings")

    def _holds(self, other: Action) -> bool:
        return all(self.polynomial_ring(f) in self for f in other._all_invariants({}))

    def __repr__(self) -> str:
        lists = (
            f"{key} {', '.join(self._setting[key])}" for key in ACTIONS if key in self._setting
        )
        return f"<{self._title()}: {'; '.join(lists)}>"

    def _repr_latex_(self) -> None:  # type: ignore[override]
        """An action has no formula, so notebooks show its text."""


def binary_forms(*degrees: int, covariants: bool = False, ring: RingLike = "QQ") -> Action:
    """The action of SL2 on binary forms of these degrees, by derivations.

    The first form is the sum of binomial(n, k) a_k s^(n-k) t^k, and the next ones have the
    coefficients b_k, c_k and so on. With `covariants`, the invariants of the action are the
    coefficients of the highest power of s in the covariants.
    """
    if not 0 < len(degrees) <= 8:
        raise ValueError("expected the degrees of one to eight forms")
    forms = [(x, whole("a degree", n)) for x, n in zip("abcdefgh", degrees, strict=False)]
    places = [(x, n, k) for x, n in forms for k in range(n + 1)]
    down = [f"{k}*{x}{k - 1}" if k else "0" for x, _, k in places]
    up = [f"{n - k}*{x}{k + 1}" if k < n else "0" for x, n, k in places]
    names = [f"{x}{k}" for x, _, k in places]
    return Action(derivations=[down] if covariants else [down, up], ring=ring, variables=names)
