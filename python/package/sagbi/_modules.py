"""Ideals of a subalgebra, and modules of vectors over it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any, TypeAlias

import sagbi

from . import _convert, _native
from ._answers import Basis, Hilbert, Syzygies
from ._convert import PolynomialLike
from ._matrices import PolynomialMatrix
from ._polynomials import Polynomial
from ._problem import File, _Polynomials, _Problem
from ._resolutions import Resolution, Vector, VectorBasis, VectorCheck, VectorMembership
from ._run import Bounds, Limits, whole
from ._source import NONE, Source
from ._steps import ChangeOfBasis, Reduction
from ._typing import Self, Unpack

VectorLike: TypeAlias = Iterable[PolynomialLike]
VectorList: TypeAlias = str | Iterable[VectorLike] | Mapping[str, VectorLike] | PolynomialMatrix


class _Module(_Problem):
    """What ideals and submodules share. An ideal is the case of rank 1."""

    def __init__(self) -> None:
        raise TypeError(f"this comes from Subalgebra.{self._KEY}")

    @classmethod
    def _over(
        cls,
        algebra: sagbi.Subalgebra,
        source: Source,
        checkpoint: File | None,
        given: Iterable[Any],
    ) -> Self:
        module = cls.__new__(cls)._open(source, checkpoint, given)
        module._symbols, module._parent = algebra._with_symbols(module._symbols), algebra
        vars(module).update(algebra=algebra, _algebra=algebra._algebra)
        if module._names() == algebra._names():
            vars(module).update(polynomial_ring=algebra.polynomial_ring)
        return module

    @cached_property
    def algebra(self) -> sagbi.Subalgebra:
        """The algebra that this is a module over."""
        algebra = sagbi.Subalgebra.__new__(sagbi.Subalgebra)._open(
            self._source.having(ideal=NONE, module=NONE)
        )
        algebra._symbols = self._symbols
        return algebra

    @property
    def rank(self) -> int:
        """The number of entries of each member."""
        return 1

    def _has_ambient_of(self, other: Self) -> bool:
        is_over_one = self.algebra is other.algebra or self.algebra == other.algebra
        return self.rank == other.rank and is_over_one

    def _refuse_strangers(self, other: Self) -> None:
        if not isinstance(other, _Module) or other._KEY != self._KEY:
            raise TypeError(f"expected {type(self).__name__}, not {type(other).__name__}")
        if self.rank != other.rank:
            raise TypeError(f"the vectors have {self.rank} and {other.rank} entries")
        if not self._has_ambient_of(other):
            algebras = f"{self.algebra!r} and {other.algebra!r}"
            raise TypeError(f"the {self._KEY}s lie in different algebras: {algebras}")

    def _entries_beside(self, other: Self) -> list[Polynomial]:
        self._refuse_strangers(other)
        return list(map(self.polynomial_ring, other._list(self._KEY)))

    def _like(self, rows: Sequence[Sequence[_native.Value]]) -> Self:
        """The module of this kind and rank with these generators."""
        raise NotImplementedError

    def syzygies(self, **bounds: Unpack[Bounds]) -> Syzygies:
        """Generators of the syzygies of the generators as given, over the algebra."""
        return self._ask(Syzygies, "syzygies", bounds)

    def syzygy_module(self, **limits: Unpack[Limits]) -> Submodule:
        """All syzygies as a submodule. This raises an error if it is stopped."""
        if not (count := len(self._definitions)):
            raise ValueError("syzygies as a module need a generator")
        rows = self._step("syzygies", [], limits)
        return self.algebra.module(map(self._polynomials, rows), rank=count)

    def resolve(self, length: int, **bounds: Unpack[Bounds]) -> Resolution:
        """A free resolution up to a step: of a submodule, or of the algebra modulo an ideal.

        It is minimal for homogeneous input over a field.
        """
        return self._ask(Resolution, "resolve", bounds, argument=str(whole("length", length)))

    def hilbert(
        self, up_to: int, *, quotient: bool = False, series: bool = False, **bounds: Unpack[Bounds]
    ) -> Hilbert:
        """The rank in each degree from 0 to `up_to`: its own, or that of the `quotient` by it.

        The series comes too unless that takes long. With `series` it is waited for.
        """
        return self._hilbert(up_to, series, "quotient" if quotient else "module", bounds)

    def intersect(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The intersection. Like `colon` and `trim`, this raises an error if it is stopped."""
        return self._like(self._step("intersection", self._entries_beside(other), limits))

    def __and__(self, other: Self) -> Self:
        return self.intersect(other) if isinstance(other, _Module) else NotImplemented

    def colon(self, other: Self, **limits: Unpack[Limits]) -> Ideal:
        """The ideal of all elements of the algebra that multiply the other into this."""
        rows = self._step("colon", self._entries_beside(other), limits)
        return self.algebra.ideal(self._polynomials(f for (f,) in rows))

    def trim(self, **limits: Unpack[Limits]) -> Self:
        """The same module, with only those of its generators that are needed."""
        return self._like(self._step("trim", [], limits))


class Ideal(_Module, _Polynomials):
    """An ideal of a subalgebra. It keeps its work between questions.

    `==`, `<=` and `<` compare ideals of one algebra as sets. `+`, `*`, `**` and `&` give new ones.
    """

    _KEY, _KIND = "ideal", "Ideal of a subalgebra"

    def _like(self, rows: Sequence[Sequence[_native.Value]]) -> Ideal:
        return self.algebra.ideal(self._polynomials(f for (f,) in rows))

    def _spanned(self, generators: Iterable[Polynomial]) -> Ideal:
        return self.algebra.ideal([f for f in dict.fromkeys(generators) if f])

    def __add__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._spanned([*self.generators.values(), *self._entries_beside(other)])

    def __mul__(self, other: Ideal | Polynomial | int) -> Ideal:
        """The product with an ideal, or with an element of the algebra."""
        if not isinstance(other, Ideal | Polynomial | int):
            return NotImplemented
        factors = self._entries_beside(other) if isinstance(other, Ideal) else [other]
        return self._spanned(f * g for f in self.generators.values() for g in factors)

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Ideal:
        count, one = whole("an exponent", exponent), self.polynomial_ring.one
        choices = combinations_with_replacement(self.generators.values(), count)
        return self._spanned(math.prod(factors, start=one) for factors in choices)

    def reduce(self, element: PolynomialLike, **limits: Unpack[Limits]) -> Reduction:
        """Reduction via the generators as given. Unless they are a basis, a member may not vanish.

        Without a grading this needs the algebra's whole basis, and ends only if that is finite.
        """
        f = self.polynomial_ring._element(element)
        remainder, cofactors = map(self._polynomials, self._step("reduce", [f], limits))
        return Reduction(cofactors, remainder[0])

    def leading_syzygies(self, **limits: Unpack[Limits]) -> list[tuple[Polynomial, ...]]:
        """An lt-generating set (Definition 4.8). The algebra must have a finite basis."""
        return list(map(self._polynomials, self._step("leading-syzygies", [], limits)))

    def change_of_basis(self, **limits: Unpack[Limits]) -> ChangeOfBasis:
        """The matrices W and U between the generators and the SG-basis, which must be finite."""
        basis, *rows = map(self._polynomials, self._step("change-of-basis", [], limits))
        ring, count = self.polynomial_ring, len(self._setting["ideal"])
        w = PolynomialMatrix(ring, rows[:count], len(basis))
        return ChangeOfBasis(basis, w, PolynomialMatrix(ring, rows[count:], count))

    def sg(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SG-basis."""
        return self._ask(Basis, "sg", bounds)

    def groebner(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced Gröbner basis of what the generators span in the whole polynomial ring."""
        return self._ask(Basis, "groebner", bounds)


class Submodule(_Module):
    """The span of some vectors over a subalgebra. It keeps its work between questions.

    A vector is a tuple of polynomials. `==`, `<=` and `<` compare submodules as sets, and `+` and
    `&` give new ones.
    """

    _KEY, _KIND = "module", "Submodule over a subalgebra"

    @property
    def rank(self) -> int:
        """The number of entries of each vector."""
        count = len(self._definitions)
        return self._definitions[0]["value"].count(", ") + 1 if count else self._source.rank

    @property
    def generators(self) -> dict[str, Vector]:
        """The generators, under the names that answers use for them."""
        entries, rank = self._list("module"), self.rank
        names = (h["name"] for h in self._definitions)
        return {name: entries[k * rank : (k + 1) * rank] for k, name in enumerate(names)}

    def _spanned(self, vectors: Iterable[Vector]) -> Submodule:
        return self.algebra.module(vectors, rank=self.rank, order=self._setting.get("module_order"))

    def _like(self, rows: Sequence[Sequence[_native.Value]]) -> Submodule:
        return self._spanned(map(self._polynomials, rows))

    def _vectors_beside(self, other: Submodule) -> list[Vector]:
        return [tuple(map(self.polynomial_ring, vector)) for vector in other.generators.values()]

    def _holds(self, other: Submodule) -> bool:
        return all(vector in self for vector in self._vectors_beside(other))

    def __add__(self, other: Submodule) -> Submodule:
        if not isinstance(other, Submodule):
            return NotImplemented
        self._refuse_strangers(other)
        return self._spanned([*self.generators.values(), *self._vectors_beside(other)])

    def member(
        self, vector: VectorLike, *, expression: bool = True, **limits: Unpack[Limits]
    ) -> VectorMembership:
        """Whether a vector is a member, and with `expression` its cofactors."""
        if len(entries := self._vector(vector)) != self.rank:
            raise ValueError(f"a vector of this module has {self.rank} entries, not {len(entries)}")
        question = "ideal-member" if expression else "ideal-contains"
        if not all(isinstance(f, Polynomial) for f in entries):
            return self._ask(
                VectorMembership, question, limits, Limits, argument=str(list(entries))
            )
        return self._ask(VectorMembership, question, limits, Limits, values=entries)

    def __contains__(self, vector: VectorLike) -> bool:
        return bool(self.member(vector, expression=False))

    def sg(self, **bounds: Unpack[Bounds]) -> VectorBasis:
        """The reduced SG-basis."""
        return self._ask(VectorBasis, "sg", bounds)

    def check(self, **limits: Unpack[Limits]) -> VectorCheck:
        """Whether the algebra's generators are a SAGBI basis, and these an SG-basis."""
        return self._ask(VectorCheck, "check", limits, Limits)

    def _repr_latex_(self) -> str:
        rows = [(h["name"], h["value"][1:-1].split(", ")) for h in self._definitions]
        formulas = (_native.latex([name, *entries]) for name, entries in rows)
        lines = (f"{name} = ({', '.join(entries)})" for name, *entries in formulas)
        return _convert.latex_rows(self._title(), lines)
