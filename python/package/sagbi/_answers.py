"""Answers. Their attributes are the fields of the command's JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast, overload

from . import _convert, _native, _sympy
from ._pickling import Versioned
from ._run import whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Item = TypeVar("Item")
Format = Literal["text", "json", "macaulay2", "singular", "latex"]


class Answer(Versioned):
    """What a question found, and whether that is all. Polynomials are strings."""

    def __init__(self, serialized: str, symbols: _sympy.Symbols | None = None) -> None:
        """Answers come from the methods of `Subalgebra` and `Ideal`."""
        self._json, self._symbols = serialized, dict(symbols or {})

    def _save(self) -> dict[str, Any]:
        return {"answer": self._json, "symbols": self._symbols}

    def _load(self, state: dict[str, Any]) -> None:
        self._json, self._symbols = state["answer"], state.get("symbols", {})

    @cached_property
    def _fields(self) -> Any:
        return json.loads(self._json)

    @property
    def complete(self) -> bool:
        """Whether this is proved to be the whole answer."""
        return bool(self._fields["status"] == "complete")

    @property
    def stopped(self) -> str | None:
        """Why it is not: "max-degree", "timeout" or "limit"."""
        return cast("str | None", self._fields.get("stopped"))

    @property
    def limit(self) -> str | None:
        """Which limit stopped it, if one did: "memory", "degree" or "factoring"."""
        return cast("str | None", self._fields.get("limit"))

    def format(self, format: Format = "text") -> str:
        """What the command prints with this `--format`."""
        return _native.render(self._json, format)

    def to_sympy(self, variables: Iterable[Any] | None = None) -> Any:
        """The answer in SymPy, in the symbols that the problem was given in, or in `variables`.

        A list of polynomials gives a list, and syzygies a list of tuples. Membership gives the
        expression and the remainder, a check its witness, and a Hilbert function its series.
        """
        problem = self._fields["problem"]
        is_gaussian = problem["ring"].startswith(("ZZ[i]", "QQ[i]"))
        is_gaussian &= _convert.square_root(problem["ring"]) == ("i", -1)
        names: dict[str, Any] = ({"i": -1} if is_gaussian else {}) | self._symbols
        if variables is not None:
            symbols = list(variables)
            if len(symbols) != len(problem["variables"]):
                raise ValueError(f"expected a symbol for each of {problem['variables']}")
            names.update(zip(problem["variables"], symbols, strict=True))
        if isinstance(self, Hilbert):
            names = {}

        def convert(value: Any) -> Any:
            if isinstance(value, str):
                return _sympy.read(value, names)
            return None if value is None else type(value)(map(convert, value))

        return convert(self._polynomials())

    def _polynomials(self) -> object:
        raise NotImplementedError

    def _verdict(self, verdict: bool | None) -> bool:
        if verdict is None:
            kinds = {"timeout": TimeoutError, "memory": MemoryError}
            kind = kinds.get(self.limit or self.stopped or "", OverflowError)
            raise kind(f"undecided. {_native.render(self._json, 'summary')}")
        return verdict

    def __eq__(self, other: object) -> bool:
        return self._fields == other._fields if isinstance(other, Answer) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._fields["command"])

    def __repr__(self) -> str:
        return self.format().rstrip()

    def _repr_latex_(self) -> str:
        title = _native.render(self._json, "summary").replace("^", "**")
        return _convert.latex_rows(title, _native.render(self._json, "rows").splitlines())


class _Listing(Answer, Sequence[Item]):
    _FIELD: str

    @cached_property
    def _items(self) -> list[Any]:
        return [f if isinstance(f, str) else tuple(f) for f in self._fields[self._FIELD]]

    def _polynomials(self) -> object:
        return self._items

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        return self._items[index]


class Basis(_Listing[str]):
    """A reduced basis or a part of one: a sequence that ascends by leading monomial."""

    _FIELD = "basis"

    @property
    def leading_terms(self) -> list[tuple[str, tuple[int, ...]]]:
        """The coefficient and the exponents of each element's leading term."""
        return [(t["coefficient"], tuple(t["exponents"])) for t in self._fields["leading_terms"]]

    @property
    def certificate(self) -> tuple[dict[str, str], list[str]] | None:
        """If it was asked for: steps s1, s2, ... in f1, f2, ..., and each element in these."""
        proof = self._fields.get("certificate")
        if proof is None:
            return None
        return {step["name"]: step["value"] for step in proof["steps"]}, list(proof["expressions"])

    def plot(self, up_to: int | None = None) -> Figure:
        """Draws the monoid of leading monomials up to a total degree, with the basis marked.

        Over ZZ each point shows its least positive leading coefficient. This needs matplotlib,
        and the SAGBI basis of an algebra in two or three variables.
        """
        problem = self._fields["problem"]
        if self._fields["command"] not in ("basis", "intersect") or problem["modulo"]:
            raise ValueError("only a SAGBI basis without `modulo` has a monoid to plot")
        if len(problem["variables"]) not in (2, 3):
            raise ValueError("a plot needs two or three variables")
        from ._plot import plot

        up_to = None if up_to is None else whole("up_to", up_to)
        return plot(self.leading_terms, problem["variables"], problem["ring"], self.complete, up_to)


class Syzygies(_Listing[tuple[str, ...]]):
    """Generators of the syzygies: a sequence of tuples, with an entry for each of h1, h2, ...."""

    _FIELD = "syzygies"


class Relations(_Listing[str]):
    """Generators of the ideal of relations: a sequence of polynomials in f1, f2, ...."""

    _FIELD = "relations"


class Membership(Answer):
    """`element = expression + remainder`. It is true for a member, and raises if undecided."""

    @property
    def member(self) -> bool | None:
        """None if the work stopped before this was decided."""
        return cast("bool | None", self._fields["results"][0]["member"])

    @property
    def expression(self) -> str:
        """A polynomial in f1, f2, ..., or for an ideal a combination of h1, h2, ....

        It is empty if it was not asked for, and so is the remainder.
        """
        return str(self._fields["results"][0].get("expression", ""))

    @property
    def remainder(self) -> str:
        """Zero for a member."""
        return str(self._fields["results"][0].get("remainder", ""))

    @property
    def cofactors(self) -> tuple[str, ...] | None:
        """For an ideal, the element of the algebra that multiplies each generator."""
        cofactors = self._fields["results"][0].get("cofactors")
        return None if cofactors is None else tuple(cofactors)

    def _polynomials(self) -> object:
        return self.expression or None, self.remainder or None

    def __bool__(self) -> bool:
        return self._verdict(self.member)


class Check(Answer):
    """Whether generators are a basis. It is true if they are, and raises if undecided."""

    @property
    def is_basis(self) -> bool | None:
        """Whether all that was tested passes; None if undecided."""
        return cast("bool | None", self._fields["is_basis"])

    @property
    def is_sagbi_basis(self) -> bool | None:
        """Whether the algebra's generators are a SAGBI basis."""
        return cast("bool | None", self._fields["is_sagbi_basis"])

    @property
    def is_sg_basis(self) -> bool | None:
        """Whether the ideal's generators are an SG-basis; None if that was not decided."""
        return cast("bool | None", self._fields["is_sg_basis"])

    @property
    def witness(self) -> str | None:
        """An element whose leading term the generators miss."""
        return cast("str | None", self._fields["witness"])

    def _polynomials(self) -> object:
        return self.witness

    def __bool__(self) -> bool:
        return self._verdict(self.is_basis)


class Hilbert(Answer):
    """The Hilbert function of a graded algebra."""

    @property
    def values(self) -> list[int]:
        """The rank in each degree from 0."""
        return [_convert.integer(value) for value in self._fields["values"]]

    @property
    def series(self) -> str | None:
        """The Hilbert series as a rational function of t, if it was found."""
        return cast("str | None", self._fields["series"])

    @property
    def dimension(self) -> int | None:
        """The order of its pole at 1, which over a field is the Krull dimension."""
        return cast("int | None", self._fields["dimension"])

    @property
    def degree(self) -> Fraction | None:
        """The degree, in units of the gcd of the generators' degrees, if the series was found."""
        if (degree := self._fields.get("degree")) is None:
            return None
        return Fraction(*map(_convert.integer, degree.split("/")))

    def _polynomials(self) -> object:
        return self.series
