"""Subalgebras of a polynomial ring."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, cast

from . import _convert, _sympy
from ._answers import Basis, Field, Hilbert, Membership, Relations
from ._convert import Grading, PolynomialLike, PolynomialList, RingLike
from ._fractions import RationalFunction
from ._geometry import Degeneration, Generators, Orders, Primes
from ._invariants import Hironaka, Invariants
from ._lists import NamedList, as_list, as_text, items_of, with_list
from ._matrices import PolynomialMatrix
from ._modules import Ideal, Submodule, VectorList
from ._polynomials import Polynomial, PolynomialRing, variable_names
from ._problem import File, _Polynomials
from ._resolutions import Betti, Contraction
from ._run import Bounds, Limits, whole
from ._source import ACTIONS, NONE, Source
from ._steps import Subduction
from ._typing import Self, Unpack


class Subalgebra(_Polynomials):
    """The algebra that some polynomials generate. It keeps its work between questions.

    The generators are a list, or a dict from their names. The keywords are the keys of a problem
    file, and `ring` may also be a `PolynomialRing`. They are taken from the generators if those
    are `Polynomial`s or SymPy's `Poly` objects. The `order` is otherwise degrevlex. Without
    generators this is the whole polynomial ring. Work is saved to the file `checkpoint`, and
    continues from it if it exists. `==`, `<=` and `<` compare algebras as sets.
    """

    _KEY, _KIND = "algebra", "Subalgebra"

    def __init__(
        self,
        generators: NamedList | None = None,
        *,
        ring: RingLike = None,
        variables: PolynomialList | None = None,
        order: str | None = None,
        grading: Grading | None = None,
        max_degree: int | None = None,
        modulo: PolynomialList | None = None,
        checkpoint: File | None = None,
    ) -> None:
        generators, modulo = as_list("generators", generators), as_list("modulo", modulo)
        variables, polynomials = variable_names(variables), items_of(generators, modulo)
        grading = _convert.grading(grading)
        keys = {"ring": ring, "variables": variables, "order": order, "grading": grading}
        keys = {key: value for key, value in keys.items() if value is not None}
        # With a keyword about the ring, polynomials are converted. Else they must have one ring.
        convert = PolynomialRing.__call__ if keys else PolynomialRing._element
        own = next(
            (f.ring for f in polynomials if isinstance(f, Polynomial | RationalFunction)), None
        )
        if isinstance(ring, PolynomialRing):
            own = keys.pop("ring")
        if own is not None and re.match(r"\W*([dDwW]s|ls)\b", order or ""):
            # No polynomial ring has a local order, so the problem is given as text.
            ring = keys.get("ring", own.coefficients)
            variables = own.variables if variables is None else variables
            generators, modulo, polynomials, own = as_text(generators), as_text(modulo), [], None
        if own is None:
            keys["ring"] = _sympy.domain_of(polynomials) if ring is None else ring
            keys["variables"] = _sympy.variables_of(polynomials) if variables is None else variables
            keys["order"] = _sympy.order_of(polynomials) if order is None else order
            given = items_of(keys["variables"], polynomials, _sympy.parameters(keys["ring"]))
            keys["ring"] = _convert.ring_name(keys["ring"])
        else:
            inherited = {"ring": own.coefficients} if variables is not None else own._keys()
            symbols, own = own._symbols, PolynomialRing(**inherited | keys) if keys else own
            keys, given = own._keys(), []
            keys["grading"] = _convert.grading(own.grading) if set(own.grading) != {1} else None
        bound = None if max_degree is None else str(whole("max_degree", max_degree))
        source = Source().having(**keys, max_degree=bound)
        for key, values in ("algebra", generators), ("modulo", modulo):
            source = with_list(source, key, values, lambda f: convert(cast(PolynomialRing, own), f))
        self._open(source, checkpoint, given)
        if own is not None:
            self._symbols = {x: symbols[x] for x in own.variables if x in symbols} | own._symbols
            vars(self).update(polynomial_ring=own)

    @classmethod
    def open(
        cls,
        path: File,
        *,
        ring: RingLike = None,
        order: str | None = None,
        checkpoint: File | None = None,
    ) -> Self:
        """The algebra of a problem file, which keywords override. See `ideal()` and `module()`.

        If the file has an action, its invariants are found now. `Action.open` leaves that for later.
        """
        source = Source((os.fspath(path), Path(path).read_bytes()))
        ring = None if ring is None else _convert.ring_name(ring)
        source = source.having(ring=ring, order=order, ideal=NONE, module=NONE)
        algebra = cls.__new__(cls)._open(source)
        if "has_all_generators" in algebra._setting:
            source = source.holding("algebra", algebra._all_invariants({}), [])
            source = source.having(**dict.fromkeys(ACTIONS, NONE))
        elif checkpoint is None:
            return algebra
        return cls.__new__(cls)._open(source, checkpoint)

    def basis(
        self,
        *,
        without: PolynomialList | None = None,
        certificate: bool = False,
        **bounds: Unpack[Bounds],
    ) -> Basis:
        """The reduced SAGBI basis, or its part `without` some variables that the order eliminates.

        A `certificate` writes each element in the generators.
        """
        names = Source().having(without=variable_names(without)).keys.get("without") or None
        return self._ask(Basis, "certificate" if certificate else "basis", bounds, argument=names)

    def relations(self, *, up_to: int | None = None, **bounds: Unpack[Bounds]) -> Relations:
        """Generators of the ideal of relations among the generators, the lowest first.

        With `up_to`, of the ideal that those of at most this degree in f1, f2, ... generate.
        """
        degree = None if up_to is None else str(whole("up_to", up_to))
        return self._ask(Relations, "relations", bounds, argument=degree)

    def member(
        self,
        element: PolynomialLike,
        *,
        expression: bool = True,
        in_field: bool = False,
        **bounds: Unpack[Bounds],
    ) -> Membership:
        """Whether a polynomial or a fraction is a member, and its `expression`, which can be huge.

        With `in_field`, whether it is a `quotient` of two members. `max_degree` applies only in a
        local order.
        """
        kind = Bounds if "is_local" in self._setting else Limits
        return self._member("field-" if in_field else "", element, expression, bounds, kind)

    def field(self, **limits: Unpack[Limits]) -> Field:
        """The transcendence degree of the field of fractions, and its index in the whole field."""
        return self._ask(Field, "field", limits, Limits)

    def hilbert(
        self,
        up_to: int | None = None,
        *,
        at: int | Iterable[int] | None = None,
        series: bool = False,
        **bounds: Unpack[Bounds],
    ) -> Hilbert:
        """The rank in each degree from 0 to `up_to`, and the series unless that takes long.

        With `series` it is waited for. Or else the `value` `at` one degree, which has an entry for
        each row of the grading.
        """
        if up_to is not None and at is None:
            return self._hilbert(up_to, series, None, bounds)
        if up_to is not None or at is None or series:
            raise TypeError("give either `up_to`, perhaps with `series`, or `at`")
        entries = _convert.ordered("at", at) if isinstance(at, Iterable) else [at]
        return self._ask(Hilbert, "rank", bounds, argument=", ".join(map(_convert.text, entries)))

    def betti(self, **limits: Unpack[Limits]) -> Betti:
        """The Betti table over the polynomial ring on the generators, with the depth.

        This needs a field and homogeneous generators.
        """
        return self._ask(Betti, "betti", limits, Limits)

    def contract(self, generators: NamedList, **bounds: Unpack[Bounds]) -> Contraction:
        """The elements of the algebra in the ideal of the polynomial ring with these generators."""
        return self.ideal(generators)._ask(Contraction, "contract", bounds)

    def kernel(
        self,
        matrix: PolynomialMatrix | Iterable[Iterable[PolynomialLike]],
        **limits: Unpack[Limits],
    ) -> Submodule:
        """All vectors over the algebra that a matrix, or a list of its rows, takes to zero."""
        columns = list(zip(*matrix, strict=True))
        if not columns:
            raise ValueError("a matrix needs a row and a column")
        return self.module(columns).syzygy_module(**limits)

    def intersect(self, other: Subalgebra, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SAGBI basis of the intersection. Without a bound this may not end."""
        if not isinstance(other, Subalgebra):
            raise TypeError(f"expected a Subalgebra, not {type(other).__name__}")
        for key in ("ring", "variables", "order", "grading", "gradings"):
            if self._setting.get(key) != other._setting.get(key):
                raise ValueError(f"the two algebras differ in `{key}`")
        if "has_fractions" in other._setting:
            raise ValueError(
                "an intersection needs polynomials, and the second algebra has fractions"
            )
        names = other._names() | self._names() | self._with_symbols(other._symbols)
        setting, values = json.dumps(other._setting), other._algebra + other.modulo
        return self._ask(Basis, "intersect", bounds, argument=setting, values=values, names=names)

    def irredundant_generators(
        self, *, expression: bool = True, **limits: Unpack[Limits]
    ) -> Generators:
        """Generators of which none can be dropped, and an `expression` for each of the others."""
        question = "generators" if expression else "bare-generators"
        return self._ask(Generators, question, limits, Limits)

    def fewest_generators(self, **limits: Unpack[Limits]) -> Invariants:
        """The fewest forms that generate the algebra. Over a ring they may be combinations."""
        return self._ask(Invariants, "invariants", limits, Limits)

    def hironaka(self, **limits: Unpack[Limits]) -> Hironaka:
        """Parameters, and the fewest generators of the algebra as a module over them.

        This needs a field and homogeneous generators.
        """
        return self._ask(Hironaka, "hironaka", limits, Limits)

    def orders(
        self,
        *,
        first: bool = False,
        up_to_symmetry: bool = False,
        untested: bool = False,
        **limits: Unpack[Limits],
    ) -> Orders:
        """The classes of term orders in which the generators are a SAGBI basis.

        `first` searches for one, `up_to_symmetry` lists one of each orbit, and `untested` lists
        them whether or not they give a basis, for `sweep`.
        """
        if first and untested:
            raise ValueError("a search for the first class cannot be untested")
        options = json.dumps([bool(first), bool(up_to_symmetry), bool(untested)])
        return self._ask(Orders, "orders", limits, Limits, argument=options)

    def degenerate(self, **bounds: Unpack[Bounds]) -> Degeneration:
        """The toric degeneration that a finite basis gives, and the Newton-Okounkov body."""
        return self._ask(Degeneration, "degenerate", bounds)

    def primes(self, **bounds: Unpack[Bounds]) -> Primes:
        """Over ZZ, the primes modulo which the leading monomials differ from those over QQ."""
        return self._ask(Primes, "primes", bounds)

    def _has_ambient_of(self, other: Subalgebra) -> bool:
        """Whether the two lie in one ring, whatever its order and grading."""
        if self.ring != other.ring or set(self.variables) != set(other.variables):
            return False
        if self._setting.get("is_local") != other._setting.get("is_local"):
            return False
        if self._setting["modulo"] == other._setting["modulo"]:
            return True
        ring = self.polynomial_ring
        moduli = (map(ring, problem.modulo) for problem in (self, other))
        first, second = map(Subalgebra(ring=ring).ideal, moduli)
        return first == second

    def _refuse_strangers(self, other: Subalgebra) -> None:
        if not self._has_ambient_of(other):
            raise TypeError(f"{self._title()} and {other._title()} lie in different rings")

    @cached_property
    def generator_ring(self) -> PolynomialRing:
        """The ring with a variable for each generator, in which relations and expressions lie."""
        return self.polynomial_ring._of_generators(self._setting, self._algebra)

    def subduce(self, element: PolynomialLike, **limits: Unpack[Limits]) -> Subduction:
        """Subduction via the generators as given. Unless they are a basis, a member may not vanish.

        Like the other single steps of the paper, this raises an error if it is stopped.
        """
        f = self.polynomial_ring._element(element)
        ((remainder, expression),) = self._step("subduce", [f], limits)
        return Subduction(
            f, self.generator_ring._adopt(expression), f.ring._adopt(remainder), self._algebra
        )

    def leading_relations(self, **limits: Unpack[Limits]) -> list[Polynomial]:
        """Generators of I(Lt H): the relations among the leading terms of the generators."""
        (found,) = self._step("leading-relations", [], limits)
        return list(map(self.generator_ring._adopt, found))

    def candidates(self, **limits: Unpack[Limits]) -> list[Polynomial]:
        """The values P(H) of those. The generators are a basis exactly if all subduce to zero."""
        return list(self._polynomials(self._step("candidates", [], limits)[0]))

    def ideal(
        self, generators: NamedList | None = None, *, checkpoint: File | None = None
    ) -> Ideal:
        """The ideal that some elements generate, by default those of the problem file.

        Its first question starts from the work that this algebra has then.
        """
        if generators is None and self._source.file is None:
            raise ValueError("an ideal needs generators, unless its algebra comes from a file")
        generators, ring = as_list("generators", generators), self.polynomial_ring
        source = with_list(self._source.without("ideal"), "ideal", generators, ring._element)
        return Ideal._over(self, source, checkpoint, items_of(generators))

    def module(
        self,
        generators: VectorList | None = None,
        *,
        rank: int | None = None,
        order: str | None = None,
        checkpoint: File | None = None,
    ) -> Submodule:
        """The span over the algebra of some vectors, by default those of the problem file.

        They are sequences of one length, in a list or in a dict from their names, and their entries
        may lie outside the algebra. A matrix gives its columns. The `order` is "term-first" or
        "position-first". Only the zero module needs its `rank`.
        """
        if generators is None and self._source.file is None:
            raise ValueError("a module needs generators, unless its algebra comes from a file")
        source = self._source.without("module").having(module_order=order)
        if generators is None or isinstance(generators, str):
            return Submodule._over(self, source.having(module=generators), checkpoint, [])
        is_matrix = isinstance(generators, PolynomialMatrix)
        given: Any = as_list(
            "generators", zip(*generators, strict=True) if is_matrix else generators
        )
        vectors = [self._vector(vector) for vector in items_of(given)]
        lengths = {*map(len, vectors), *([] if rank is None else [whole("rank", rank)])}
        if len(lengths) > 1 or 0 in lengths:
            raise ValueError(f"the vectors need one length above 0, and not {sorted(lengths)}")
        labels = list(given) if isinstance(given, dict) else []
        entries = [f for vector in vectors for f in vector]
        if all(isinstance(f, Polynomial) for f in entries):
            source = source.holding("module", entries, labels)
        else:
            texts = [str(list(vector)) for vector in vectors]
            source = source.having(module=dict(zip(labels, texts, strict=False)) or texts)
        return Submodule._over(self, replace(source, rank=max(lengths, default=1)), checkpoint, [])
