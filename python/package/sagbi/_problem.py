"""What algebras, ideals and modules share: a session that keeps their work, and membership."""

from __future__ import annotations

import json
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from . import _convert, _native, _sympy
from ._answers import Answer, Check, Hilbert, Membership
from ._convert import PolynomialLike
from ._fractions import RationalFunction, element, written
from ._pickling import Versioned
from ._polynomials import Polynomial, PolynomialRing
from ._run import Bounds, Limits, Run, running, whole
from ._source import Source
from ._typing import Self, Unpack

File: TypeAlias = str | os.PathLike[str]
_Found = TypeVar("_Found")
_Kind = TypeVar("_Kind", bound=Answer)


def _readings(state: dict[str, Any]) -> Iterator[Source]:
    """A pickled problem as it was written, and then as it was understood.

    The second opens a pickle whose text, or the encoding of whose file, is ambiguous.
    """
    values, labels = state.get("values", {}), state.get("labels", {})
    yield Source(
        state["file"], state["keys"], state["lengths"], values, labels, state.get("rank", 1)
    )
    keys = state["keys"] | _native.stored_keys(state["work"])
    yield Source(state["file"], keys)
    yield Source(None, keys)


class _Problem(Versioned):
    _KEY: str
    _KIND: str
    _parent: _Problem | None = None
    """The algebra whose work the first question starts from."""

    def _open(
        self, source: Source, checkpoint: File | None = None, given: Iterable[Any] = ()
    ) -> Self:
        """`given` holds the values whose symbols answers are to use."""
        self._source, self._lock = source, threading.RLock()
        self._session = source.session()
        self._setting = json.loads(self._session.setting())
        for key, length in source.lengths.items():
            if len(self._setting.get(key, ())) != length:
                raise ValueError(f"{key}: each item of the list must be one polynomial")
        self._symbols = source.names(given, self.variables)
        for warning in self._session.warnings():
            warnings.warn(warning, stacklevel=3)
        self._new_faults: list[str] = []
        self._has_file = checkpoint is not None
        if checkpoint is not None:
            self._session.keep_checkpoint(os.path.abspath(checkpoint), self._new_faults.append)
        return self

    def _save(self) -> dict[str, Any]:
        with self._lock:
            return {
                **vars(self._source),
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
        return self._source.root(self.ring, has_root) | self._symbols

    def _run(
        self, work: Callable[[Run], _Found], bounds: Bounds | Limits, kind: type, classes: bool
    ) -> _Found:
        """Does `work` on the session, within the keywords that `kind` lists."""
        told: set[str] = set()

        def tell(fault: str | None) -> None:
            if fault is not None and fault not in told:
                told.add(fault)
                warnings.warn(fault, RuntimeWarning, stacklevel=5)

        with self._lock, running(bounds, kind, classes) as run:

            def watch(degree: int, elements: int, candidates: int) -> None:
                while self._new_faults:
                    tell(self._new_faults.pop())
                if run.watcher is not None:
                    run.watcher(degree, elements, candidates)

            if self._parent is not None:
                with self._parent._lock:
                    self._session.share_algebra(self._parent._session)
                self._parent = None
            self._new_faults.clear()
            found = work(run._replace(watcher=watch))
            tell(self._session.checkpoint_fault())
        return found

    def _ask(
        self,
        answer: type[_Kind],
        question: str,
        bounds: Bounds | Limits,
        kind: type = Bounds,
        *,
        argument: str | None = None,
        values: Iterable[Polynomial] = (),
        names: dict[str, Any] | None = None,
    ) -> _Kind:
        own = [f._value for f in values]
        draft = self._run(
            lambda run: self._session.ask(question, argument, own, run),
            bounds,
            kind,
            question == "orders",
        )
        return answer(draft, names or self._names(), self.polynomial_ring, self._algebra)

    def _step(
        self, name: str, polynomials: Iterable[Polynomial], limits: Limits
    ) -> list[list[_native.Value]]:
        values = [f._value for f in polynomials]
        return self._run(lambda run: self._session.step(name, values, run), limits, Limits, False)

    def _all_invariants(self, limits: Limits) -> list[Polynomial]:
        """The generators of a ring of invariants, whatever the degree bound of its problem."""
        return list(self._polynomials(self._step("generators", [], limits)[0]))

    def _hilbert(self, up_to: int, series: bool, counted: str | None, bounds: Bounds) -> Hilbert:
        options = json.dumps([whole("up_to", up_to), bool(series), counted])
        return self._ask(Hilbert, "hilbert", bounds, argument=options)

    def _vector(self, entries: Iterable[PolynomialLike]) -> tuple[Polynomial, ...]:
        if isinstance(entries, str | Polynomial) or not isinstance(entries, Iterable):
            raise TypeError(f"a vector is a sequence of polynomials, not {type(entries).__name__}")
        return tuple(element(self.polynomial_ring, f) for f in _convert.ordered("vector", entries))

    def _polynomials(self, values: Iterable[_native.Value]) -> tuple[Polynomial, ...]:
        return tuple(map(self.polynomial_ring._adopt, values))

    def _list(self, key: str) -> tuple[Polynomial, ...]:
        if "has_fractions" in self._setting and key != "modulo":
            values = (f["value"].strip("[]") for f in self._setting.get(key, ()))
            return tuple(element(self.polynomial_ring, f) for v in values for f in v.split(", "))
        with self._lock:
            return self._polynomials(self._session.polynomials(key))

    @cached_property
    def _algebra(self) -> tuple[Polynomial, ...]:
        return self._list("algebra")

    def _has_ambient_of(self, other: Self) -> bool:
        """Whether the two lie in one ring, or in one algebra, so that they can be compared."""
        raise NotImplementedError

    def _refuse_strangers(self, other: Self) -> None:
        """Raises a `TypeError` unless they do."""
        raise NotImplementedError

    def _holds(self, other: Self) -> bool:
        """Whether each generator of the other is a member."""
        raise NotImplementedError

    def __le__(self, other: Self) -> bool:
        """Whether this is contained in the other. That is always decided, and may take long."""
        if not isinstance(other, _Problem) or other._KEY != self._KEY:
            return NotImplemented
        self._refuse_strangers(other)
        return other._holds(self)

    def __lt__(self, other: Self) -> bool:
        if not isinstance(other, _Problem) or other._KEY != self._KEY:
            return NotImplemented
        return self <= other and not self._holds(other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Problem) or other._KEY != self._KEY:
            return NotImplemented
        return self._has_ambient_of(other) and self._holds(other) and other._holds(self)

    def __hash__(self) -> int:
        # Nothing finer is the same for all generators, and known without work.
        return hash((self._KEY, self.ring, frozenset(self.variables)))

    @cached_property
    def polynomial_ring(self) -> PolynomialRing:
        """The ring of the generators."""
        for polynomials in filter(None, self._source.values.values()):
            return polynomials[0].ring
        with self._lock:
            return PolynomialRing._of(self._session.ring(), self._names(), self._setting)

    @property
    def modulo(self) -> tuple[Polynomial, ...]:
        """The generators of the ideal that is factored out."""
        return self._list("modulo")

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

    @property
    def _definitions(self) -> list[dict[str, str]]:
        return list(self._setting.get(self._KEY, ()))

    def _title(self) -> str:
        modulo = f"/({', '.join(self._setting['modulo'])})" if self._setting["modulo"] else ""
        return f"{self._KIND} of {self.ring}[{', '.join(self.variables)}]{modulo}, {self.order}"

    def __repr__(self) -> str:
        return f"<{self._title()}: {', '.join(f['value'] for f in self._definitions)}>"

    def _repr_latex_(self) -> str:
        rows = [f"{f['name']} = {f['value']}" for f in self._definitions]
        formulas = _native.latex([*rows, self.ring, *self.variables])
        return _convert.latex_rows(self._title(), formulas[: len(rows)])


class _Polynomials(_Problem):
    """A problem whose members are polynomials."""

    _warm_ring: PolynomialRing | None = None
    """The ring of the last test of membership. That has done the setting up for quick ones."""

    @cached_property
    def _generators(self) -> tuple[Polynomial, ...]:
        return self._list("ideal") if self._KEY == "ideal" else self._algebra

    def member(
        self, element: PolynomialLike, *, expression: bool = True, **limits: Unpack[Limits]
    ) -> Membership:
        """Whether a polynomial is a member, and its `expression`, which can be huge."""
        return self._member("ideal-" if self._KEY == "ideal" else "", element, expression, limits)

    def _member(
        self,
        where: str,
        element: PolynomialLike,
        expression: bool,
        limits: Bounds | Limits,
        kind: type = Limits,
    ) -> Membership:
        question = where + ("member" if expression else "contains")
        if isinstance(element, Polynomial):
            ring = self.polynomial_ring
            values = [ring(element) if "is_local" in self._setting else ring._element(element)]
            return self._ask(Membership, question, limits, kind, values=values)
        if isinstance(element, RationalFunction):
            self.polynomial_ring._element(element.numerator)
            element = str(element)
        text = _convert.text(element)
        own = self._with_symbols(self._source.names([element], self.variables))
        names, text = self._names("sqrt(" in text) | own, _convert.over(self.ring, text)
        found = self._ask(Membership, question, limits, kind, argument=text, names=names)
        if len(found._fields["results"]) != 1:
            raise ValueError("element: expected one polynomial")
        return found

    def __contains__(self, element: PolynomialLike) -> bool:
        is_value = isinstance(element, Polynomial)
        if is_value and element._ring is self._warm_ring:
            with self._lock:
                verdict = self._session.quickly_contains(element._value, self._KEY == "ideal")
            if verdict is not None:
                return verdict
        verdict = bool(self.member(element, expression=False))
        if is_value and not (self._has_file or {"is_local", "has_fractions"} & set(self._setting)):
            self._warm_ring = element._ring
        return verdict

    def check(self, **limits: Unpack[Limits]) -> Check:
        """Whether the generators as given are a SAGBI basis, and those of an ideal an SG-basis."""
        return self._ask(Check, "check", limits, Limits)

    def _holds(self, other: Self) -> bool:
        own = set(self._generators)
        theirs = (
            element(self.polynomial_ring, written(f))
            if isinstance(f, RationalFunction)
            else self.polynomial_ring(f)
            for f in other._generators
        )
        return all(f in own or f in self for f in theirs)

    @property
    def generators(self) -> dict[str, Polynomial]:
        """The generators, under the names that answers use for them."""
        names = (f["name"] for f in self._setting[self._KEY])
        return dict(zip(names, self._generators, strict=True))
