"""Algebras and their ideals."""

from __future__ import annotations

import json
import os
import threading
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _convert, _native, _sympy
from ._answers import Basis, Check, Hilbert, Membership, Relations, Syzygies
from ._convert import Polynomial, Polynomials, Ring
from ._geometry import Degeneration, Generators, Orders, Primes
from ._pickling import Versioned
from ._run import Bounds, Limits, running, whole
from ._source import NONE, Source

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

File = str | os.PathLike[str]


def _kept(name: str, values: Any) -> Any:
    """An iterator as a list, so that it can be read twice. So too a matrix or one expression."""
    if _sympy.expression(values) is not None and not _sympy.is_matrix(values):
        return [values]
    is_list = isinstance(values, Iterable) and not isinstance(values, str | bytes)
    return list(_convert.ordered(name, values)) if is_list or _sympy.is_matrix(values) else values


def _items(*lists: Any) -> list[Any]:
    return [item for values in lists if isinstance(values, list) for item in values]


def _readings(state: dict[str, Any]) -> Iterator[Source]:
    """A pickled problem as it was written, and then as it was understood.

    The second opens a pickle whose text, or the encoding of whose file, is ambiguous.
    """
    yield Source(state["file"], state["keys"], state["lengths"])
    keys = state["keys"] | _native.stored_keys(state["work"])
    yield Source(state["file"], keys)
    yield Source(None, keys)


class _Problem(Versioned):
    _KEY: str

    def _open(
        self, source: Source, checkpoint: File | None = None, given: Iterable[Any] = ()
    ) -> Self:
        """`given` holds the values whose symbols answers are to use."""
        self._source, self._lock = source, threading.RLock()
        self._session = source.session()
        self._setting = json.loads(self._session.setting())
        for key, length in source.lengths.items():
            if len(self._setting[key]) != length:
                raise ValueError(f"{key}: each item of the list must be one polynomial")
        self._symbols = source.names(given, self.variables)
        for warning in self._session.warnings():
            warnings.warn(warning, stacklevel=3)
        self._new_faults: list[str] = []
        if checkpoint is not None:
            self._session.keep_checkpoint(os.path.abspath(checkpoint), self._new_faults.append)
        return self

    def _save(self) -> dict[str, Any]:
        with self._lock:
            return {
                **asdict(self._source),
                "work": self._session.checkpoint(),
                "symbols": self._symbols,
            }

    def _load(self, state: dict[str, Any]) -> None:
        for source in _readings(state):
            try:
                self._open(source)._session.restore(state["work"])
            except ValueError as refusal:
                fault = refusal
            else:
                self._symbols = state.get("symbols", {})
                return
        raise fault

    def _with_symbols(self, symbols: dict[str, Any]) -> dict[str, Any]:
        """The problem's symbols and these, which must not give a name a second meaning."""
        return _sympy.table([*self._symbols.items(), *symbols.items()])

    def _names(self, has_root: bool = False) -> dict[str, Any]:
        """What the names of an answer stand for in SymPy."""
        root = _convert.square_root(self.ring)
        is_spelled = root is not None and (has_root or self._source.spells_a_root())
        return dict([root] if root and is_spelled else []) | self._symbols

    def _ask(
        self, question: str, argument: str | None, bounds: Bounds | Limits, kind: type = Bounds
    ) -> str:
        told: set[str] = set()

        def tell(fault: str | None) -> None:
            if fault is not None and fault not in told:
                told.add(fault)
                warnings.warn(fault, RuntimeWarning, stacklevel=4)

        with self._lock, running(bounds, kind, question == "orders") as run:

            def watch(degree: int, elements: int, candidates: int) -> None:
                while self._new_faults:
                    tell(self._new_faults.pop())
                if run.watcher is not None:
                    run.watcher(degree, elements, candidates)

            self._new_faults.clear()
            answer = self._session.ask(question, argument, run._replace(watcher=watch))
            tell(self._session.checkpoint_fault())
        return answer

    def member(
        self, element: Polynomial, *, expression: bool = True, **limits: Unpack[Limits]
    ) -> Membership:
        """Whether a polynomial is a member, and its `expression`, which can be huge."""
        question = "member" if expression else "contains"
        question = f"ideal-{question}" if self._KEY == "ideal" else question
        text = _convert.text(element)
        own = self._with_symbols(self._source.names([element], self.variables))
        answer = self._ask(question, _convert.over(self.ring, text), limits, Limits)
        found = Membership(answer, self._names("sqrt(" in text) | own)
        if len(found._fields["results"]) != 1:
            raise ValueError("element: expected one polynomial")
        return found

    def __contains__(self, element: Polynomial) -> bool:
        return bool(self.member(element, expression=False))

    def check(self, **limits: Unpack[Limits]) -> Check:
        """Whether the generators as given are a SAGBI basis, and those of an ideal an SG-basis."""
        return Check(self._ask("check", None, limits, Limits), self._names())

    @property
    def generators(self) -> dict[str, str]:
        """The generators, under the names that answers use for them."""
        return {f["name"]: f["value"] for f in self._setting[self._KEY]}

    @property
    def ring(self) -> str:
        """The ring of coefficients."""
        return str(self._setting["ring"])

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables, the largest first."""
        return tuple(self._setting["variables"])

    @property
    def order(self) -> str:
        """The term order."""
        return str(self._setting["order"])

    def _title(self) -> str:
        modulo = f"/({', '.join(self._setting['modulo'])})" if self._setting["modulo"] else ""
        kind = "Ideal of a subalgebra" if self._KEY == "ideal" else "Subalgebra"
        return f"{kind} of {self.ring}[{', '.join(self.variables)}]{modulo}, {self.order}"

    def __repr__(self) -> str:
        return f"<{self._title()}: {', '.join(self.generators.values())}>"

    def _repr_latex_(self) -> str:
        rows = [f"{name} = {value}" for name, value in self.generators.items()]
        formulas = _native.latex([*rows, self.ring, *self.variables])
        return _convert.latex_rows(self._title(), formulas[: len(rows)])


class Subalgebra(_Problem):
    """The algebra that some polynomials generate. It keeps its work between questions.

    The keywords are the keys of a problem file. Without generators this is the whole polynomial
    ring. `ring` and `variables` may be left out if the generators are SymPy's `Poly` objects. The
    `order` is degrevlex, unless they come from SymPy's `ring`, which has its own. Work is saved to
    the file `checkpoint`, and continues from it if it exists.
    """

    _KEY = "algebra"

    def __init__(
        self,
        generators: Polynomials | None = None,
        *,
        ring: Ring = None,
        variables: Polynomials | None = None,
        order: str | None = None,
        grading: str | Iterable[int] | None = None,
        max_degree: int | None = None,
        modulo: Polynomials | None = None,
        checkpoint: File | None = None,
    ) -> None:
        generators, variables = _kept("generators", generators), _kept("variables", variables)
        modulo = _kept("modulo", modulo)
        polynomials = _items(generators, modulo)
        ring = _sympy.domain_of(polynomials) if ring is None else ring
        variables = _sympy.variables_of(polynomials) if variables is None else variables
        for variable in _items(variables):
            if getattr(variable, "is_number", False):
                raise ValueError(f"variables: {variable} is a number")
        source = Source().having(
            algebra=generators,
            ring=_convert.ring_name(ring),
            variables=variables,
            order=_sympy.order_of(polynomials) if order is None else order,
            grading=_convert.ordered("grading", grading),
            max_degree=None if max_degree is None else str(whole("max_degree", max_degree)),
            modulo=modulo,
        )
        self._open(source, checkpoint, _items(variables, polynomials, _sympy.parameters(ring)))

    @classmethod
    def open(
        cls,
        path: File,
        *,
        ring: Ring = None,
        order: str | None = None,
        checkpoint: File | None = None,
    ) -> Self:
        """The algebra of a problem file, whose ideal is then `ideal()`. Keywords override it."""
        source = Source((os.fspath(path), Path(path).read_bytes()))
        ring = None if ring is None else _convert.ring_name(ring)
        return cls.__new__(cls)._open(source.having(ring=ring, order=order, ideal=NONE), checkpoint)

    def basis(
        self,
        *,
        without: Polynomials | None = None,
        certificate: bool = False,
        **bounds: Unpack[Bounds],
    ) -> Basis:
        """The reduced SAGBI basis, or its part `without` some variables that the order eliminates.

        A `certificate` writes each element in the generators.
        """
        names = Source().having(without=without).keys.get("without") or None
        return Basis(
            self._ask("certificate" if certificate else "basis", names, bounds), self._names()
        )

    def relations(self, *, up_to: int | None = None, **bounds: Unpack[Bounds]) -> Relations:
        """Generators of the ideal of relations among the generators, the lowest first.

        With `up_to`, of the ideal that those of at most this degree in f1, f2, ... generate.
        """
        degree = None if up_to is None else str(whole("up_to", up_to))
        return Relations(self._ask("relations", degree, bounds), self._names())

    def hilbert(self, up_to: int, *, series: bool = False, **bounds: Unpack[Bounds]) -> Hilbert:
        """The rank in each degree from 0 to `up_to`, and the series unless that takes long.

        With `series` it is waited for.
        """
        question = "series" if series else "hilbert"
        return Hilbert(self._ask(question, str(whole("up_to", up_to)), bounds))

    def intersect(self, other: Subalgebra, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SAGBI basis of the intersection. Without a bound this may not end."""
        if not isinstance(other, Subalgebra):
            raise TypeError(f"expected a Subalgebra, not {type(other).__name__}")
        for key in ("ring", "variables", "order", "grading"):
            if self._setting[key] != other._setting[key]:
                raise ValueError(f"the two algebras differ in `{key}`")
        names = other._names() | self._names() | self._with_symbols(other._symbols)
        return Basis(self._ask("intersect", json.dumps(other._setting), bounds), names)

    def irredundant_generators(
        self, *, expression: bool = True, **limits: Unpack[Limits]
    ) -> Generators:
        """Generators of which none can be dropped, and an `expression` for each of the others."""
        question = "generators" if expression else "bare-generators"
        return Generators(self._ask(question, None, limits, Limits), self._names())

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
        return Orders(self._ask("orders", options, limits, Limits), self._names())

    def degenerate(self, **bounds: Unpack[Bounds]) -> Degeneration:
        """The toric degeneration that a finite basis gives, and the Newton-Okounkov body."""
        return Degeneration(self._ask("degenerate", None, bounds), self._names())

    def primes(self, **bounds: Unpack[Bounds]) -> Primes:
        """Over ZZ, the primes modulo which the leading monomials differ from those over QQ."""
        return Primes(self._ask("primes", None, bounds), self._names())

    def ideal(
        self, generators: Polynomials | None = None, *, checkpoint: File | None = None
    ) -> Ideal:
        """The ideal that some elements generate, by default those of the problem file."""
        if generators is None and self._source.file is None:
            raise ValueError("an ideal needs generators, unless its algebra comes from a file")
        keys = {key: value for key, value in self._source.keys.items() if key != "ideal"}
        generators = _kept("generators", generators)
        source = replace(self._source, keys=keys).having(ideal=generators)
        ideal = Ideal.__new__(Ideal)._open(source, checkpoint, _items(generators))
        ideal._symbols = self._with_symbols(ideal._symbols)
        return ideal


class Ideal(_Problem):
    """An ideal of a subalgebra. It keeps its work between questions."""

    _KEY = "ideal"

    def __init__(self) -> None:
        raise TypeError("an ideal comes from Subalgebra.ideal")

    def sg(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SG-basis."""
        return Basis(self._ask("sg", None, bounds), self._names())

    def syzygies(self, **bounds: Unpack[Bounds]) -> Syzygies:
        """Generators of the syzygies of the generators as given, over the algebra."""
        return Syzygies(self._ask("syzygies", None, bounds), self._names())

    def groebner(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced Gröbner basis of what the generators span in the whole polynomial ring."""
        return Basis(self._ask("groebner", None, bounds), self._names())
