"""Algebras and their ideals."""

from __future__ import annotations

import json
import os
import threading
import warnings
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _convert, _native
from ._answers import Basis, Check, Hilbert, Membership, Relations, Syzygies
from ._convert import Polynomial, Polynomials
from ._pickling import Versioned
from ._run import Bounds, Limits, running, whole

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

File = str | os.PathLike[str]
NONE = "{}"
LISTS = ("algebra", "ideal", "modulo")


@dataclass(frozen=True)
class Source:
    """A problem as it was written, so that it can be read again over another ring."""

    file: tuple[str, bytes] | None = None
    keys: dict[str, str] = field(default_factory=dict)
    lengths: dict[str, int] = field(default_factory=dict)
    """How many polynomials a key must have, where it was given as a list."""

    def having(self, **values: str | Iterable[Polynomial] | None) -> Source:
        """This problem with other values. None leaves a key as it is."""
        keys, lengths = dict(self.keys), dict(self.lengths)
        for name, value in values.items():
            key = name.replace("_", "-")
            if isinstance(value, str):
                keys[key] = value
                lengths.pop(key, None)
            elif isinstance(value, Iterable) and not isinstance(value, bytes):
                items = [_convert.text(item) for item in value]
                if key in LISTS:
                    keys[key], lengths[key] = ",\n".join(items) if items else NONE, len(items)
                else:
                    keys[key] = ", ".join(items)
            elif value is not None:
                raise TypeError(f"{name} must be a string or a list, not {type(value).__name__}")
        return replace(self, keys=keys, lengths=lengths)

    def session(self) -> _native.Session:
        """Reads the problem."""
        keys = dict(self.keys)
        if imaginary := [key for key in LISTS if _convert.IMAGINARY in keys.get(key, "")]:
            bare = _native.Session(self.file, keys | dict.fromkeys(LISTS, NONE))
            ring = json.loads(bare.setting())["ring"]
            keys.update({key: _convert.over(ring, keys[key]) for key in imaginary})
        return _native.Session(self.file, keys)


class _Problem(Versioned):
    _KEY: str

    def _open(self, source: Source, checkpoint: File | None = None) -> Self:
        self._source, self._lock = source, threading.RLock()
        self._session = source.session()
        self._setting = json.loads(self._session.setting())
        for key, length in source.lengths.items():
            if len(self._setting[key]) != length:
                raise ValueError(f"{key}: each item of the list must be one polynomial")
        if checkpoint is not None:
            self._session.keep_checkpoint(os.path.abspath(checkpoint))
        return self

    def _save(self) -> dict[str, Any]:
        with self._lock:
            return {**asdict(self._source), "work": self._session.checkpoint()}

    def _load(self, state: dict[str, Any]) -> None:
        self._open(Source(state["file"], state["keys"], state["lengths"]))
        self._session.restore(state["work"])

    def _ask(
        self, question: str, argument: str | None, bounds: Bounds | Limits, kind: type = Bounds
    ) -> str:
        with self._lock, running(bounds, kind) as run:
            answer = self._session.ask(question, argument, run)
            if fault := self._session.checkpoint_fault():
                warnings.warn(fault, RuntimeWarning, stacklevel=3)
        return answer

    def member(self, element: Polynomial, **limits: Unpack[Limits]) -> Membership:
        """Whether a polynomial is a member, and how it arises from the generators."""
        question = "ideal-member" if self._KEY == "ideal" else "member"
        text = _convert.over(self.ring, _convert.text(element))
        found = Membership(self._ask(question, text, limits, Limits))
        if len(found._fields["results"]) != 1:
            raise ValueError("element: expected one polynomial")
        return found

    def __contains__(self, element: Polynomial) -> bool:
        return bool(self.member(element))

    def check(self, **limits: Unpack[Limits]) -> Check:
        """Whether the generators as given are a SAGBI basis, and those of an ideal an SG-basis."""
        return Check(self._ask("check", None, limits, Limits))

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
        rows = (f"{_native.latex(f)} = {_native.latex(v)}" for f, v in self.generators.items())
        return _convert.latex_rows(self._title(), rows)


class Subalgebra(_Problem):
    """The algebra that some polynomials generate. It keeps its work between questions.

    The keywords are the keys of a problem file. Without generators this is the whole polynomial
    ring. Work is saved to the file `checkpoint`, and continues from it if it exists.
    """

    _KEY = "algebra"

    def __init__(
        self,
        generators: Polynomials | None = None,
        *,
        ring: str,
        variables: Polynomials,
        order: str = "degrevlex",
        grading: str | Iterable[int] | None = None,
        max_degree: int | None = None,
        modulo: Polynomials | None = None,
        checkpoint: File | None = None,
    ) -> None:
        source = Source().having(
            algebra=generators,
            ring=ring,
            variables=variables,
            order=order,
            grading=grading,
            max_degree=None if max_degree is None else str(whole("max_degree", max_degree)),
            modulo=modulo,
        )
        self._open(source, checkpoint)

    @classmethod
    def open(
        cls,
        path: File,
        *,
        ring: str | None = None,
        order: str | None = None,
        checkpoint: File | None = None,
    ) -> Self:
        """The algebra of a problem file, whose ideal is then `ideal()`. Keywords override it."""
        source = Source((os.fspath(path), Path(path).read_bytes()))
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
        return Basis(self._ask("certificate" if certificate else "basis", names, bounds))

    def relations(self, **bounds: Unpack[Bounds]) -> Relations:
        """Generators of the ideal of relations among the generators."""
        return Relations(self._ask("relations", None, bounds))

    def hilbert(self, up_to: int, **bounds: Unpack[Bounds]) -> Hilbert:
        """The rank in each degree from 0 to `up_to`, and the series if the basis is finite."""
        return Hilbert(self._ask("hilbert", str(whole("up_to", up_to)), bounds))

    def intersect(self, other: Subalgebra, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SAGBI basis of the intersection. Without a bound this may not end."""
        if not isinstance(other, Subalgebra):
            raise TypeError(f"expected a Subalgebra, not {type(other).__name__}")
        for key in ("ring", "variables", "order", "grading"):
            if self._setting[key] != other._setting[key]:
                raise ValueError(f"the two algebras differ in `{key}`")
        return Basis(self._ask("intersect", json.dumps(other._setting), bounds))

    def ideal(
        self, generators: Polynomials | None = None, *, checkpoint: File | None = None
    ) -> Ideal:
        """The ideal that some elements generate, by default those of the problem file."""
        if generators is None and self._source.file is None:
            raise ValueError("an ideal needs generators, unless its algebra comes from a file")
        keys = {key: value for key, value in self._source.keys.items() if key != "ideal"}
        source = replace(self._source, keys=keys).having(ideal=generators)
        return Ideal.__new__(Ideal)._open(source, checkpoint)


class Ideal(_Problem):
    """An ideal of a subalgebra. It keeps its work between questions."""

    _KEY = "ideal"

    def __init__(self) -> None:
        raise TypeError("an ideal comes from Subalgebra.ideal")

    def sg(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced SG-basis."""
        return Basis(self._ask("sg", None, bounds))

    def syzygies(self, **bounds: Unpack[Bounds]) -> Syzygies:
        """Generators of the syzygies of the generators as given, over the algebra."""
        return Syzygies(self._ask("syzygies", None, bounds))

    def groebner(self, **bounds: Unpack[Bounds]) -> Basis:
        """The reduced Gröbner basis of what the generators span in the whole polynomial ring."""
        return Basis(self._ask("groebner", None, bounds))
