"""Answers. Their attributes are the fields of the command's JSON, with polynomials as values."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from typing import Any, Literal, TypeVar, cast, overload

from . import _convert, _native, _sympy
from ._fractions import RationalFunction, element
from ._pickling import Versioned
from ._polynomials import Polynomial, PolynomialRing
from ._run import whole
from ._typing import Figure

Item = TypeVar("Item")
Format = Literal["text", "json", "macaulay2", "singular", "latex"]


class Answer(Versioned):
    """What a question found, and whether that is all."""

    _draft: _native.Draft | None
    """The polynomials as they were found. An answer from a pickle has their text instead."""

    def __init__(
        self,
        draft: _native.Draft,
        symbols: _sympy.Symbols,
        ring: PolynomialRing,
        generators: Sequence[Polynomial],
    ) -> None:
        """Answers come from the methods of `Subalgebra` and `Ideal`."""
        self._draft, self._symbols, self._fields = draft, dict(symbols), json.loads(draft.outline())
        vars(self).update(_ring=ring, _algebra=generators)

    def _save(self) -> dict[str, Any]:
        return {"answer": self._json, "symbols": self._symbols}

    def _load(self, state: dict[str, Any]) -> None:
        self._draft, self._symbols = None, state.get("symbols", {})
        self._fields = json.loads(state["answer"])
        vars(self).update(_json=state["answer"])

    @cached_property
    def _json(self) -> str:
        """The whole answer, whereas `_fields` may lack its long list."""
        return cast("_native.Draft", self._draft).json()

    @cached_property
    def _ring(self) -> PolynomialRing:
        return PolynomialRing._printed(self._fields["problem"], self._symbols)

    @cached_property
    def _algebra(self) -> Sequence[Polynomial]:
        return self._read(f["value"] for f in self._fields["problem"]["algebra"])

    @cached_property
    def _generator_ring(self) -> PolynomialRing:
        return self._ring._of_generators(self._fields["problem"], self._algebra)

    def _read(self, texts: Iterable[str], ring: PolynomialRing | None = None) -> list[Polynomial]:
        own, results = ring or self._ring, self._fields.get("results", ())
        has_fractions = any("is_fraction" in result for result in results)
        if own is self._ring and (has_fractions or "has_fractions" in self._fields["problem"]):
            return [element(own, text) for text in texts]
        return [Polynomial._of(own, own._native.read_printed(text)) for text in texts]

    def _values(
        self, field: str, texts: Iterable[str], ring: PolynomialRing | None = None
    ) -> list[Polynomial]:
        """The polynomials of a field, which are printed as `texts`."""
        values = None if self._draft is None else self._draft.values(field)
        return list(map((ring or self._ring)._adopt, values)) if values else self._read(texts, ring)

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
        names = _convert.symbols(problem["ring"], problem["variables"], self._symbols, variables)
        if isinstance(self, Hilbert):
            names = {}

        def convert(value: Any) -> Any:
            if isinstance(value, str | Polynomial | RationalFunction):
                return _sympy.read(str(value), names)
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
        if not isinstance(other, Answer):
            return NotImplemented
        return bool(json.loads(self._json) == json.loads(other._json))

    def __hash__(self) -> int:
        return hash(self._fields["command"])

    def __repr__(self) -> str:
        return self.format().rstrip()

    def _latex(self, until: str | None = None) -> str:
        """The formulas before the first that starts with `until`."""
        title = _native.render(self._json, "summary").replace("^", "**")
        rows = _native.render(self._json, "rows").splitlines()
        return _convert.latex_rows(
            title, takewhile(lambda r: not (until and r.startswith(until)), rows)
        )

    def _repr_latex_(self) -> str:
        return self._latex()


class _Listing(Answer, Sequence[Item]):
    @cached_property
    def _items(self) -> list[Any]:
        raise NotImplementedError

    def _rows(self, field: str, ring: PolynomialRing) -> list[list[Polynomial]]:
        """The answer's long list, with one polynomial or a vector in each row."""
        if self._draft is None or self._fields[field]:
            return [self._read([f] if isinstance(f, str) else f, ring) for f in self._fields[field]]
        return [list(map(ring._adopt, self._draft.row(k))) for k in range(len(self._draft))]

    def _polynomials(self) -> object:
        return self._items

    def __len__(self) -> int:
        # A long list is counted without being copied.
        return len(self._draft or self._items)

    def __contains__(self, item: object) -> bool:
        first = self._items[0] if self._items else None
        if isinstance(first, Polynomial) and isinstance(item, str):
            item = first.ring(item)
        return item in self._items

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        return self._items[index]


class _Generating(_Listing[Polynomial]):
    """An answer with the fields `generators` and `degrees`."""

    @cached_property
    def _items(self) -> list[Any]:
        return self._values("generators", self._fields["generators"])

    @property
    def degrees(self) -> list[int]:
        """Their degrees, ascending."""
        return list(map(int, self._fields["degrees"]))

    def __len__(self) -> int:
        return len(self._fields["generators"])


class Basis(_Listing[Polynomial]):
    """A reduced basis or a part of one: a sequence that ascends by leading monomial."""

    @cached_property
    def _items(self) -> list[Any]:
        return [f for (f,) in self._rows("basis", self._ring)]

    @property
    def leading_terms(self) -> list[tuple[str, tuple[int, ...]]]:
        """The coefficient and the exponents of each element's leading term."""
        return [(t["coefficient"], tuple(t["exponents"])) for t in self._fields["leading_terms"]]

    @property
    def certificate(self) -> tuple[dict[str, str], list[str]] | None:
        """If it was asked for, the text of a program: steps s1, s2, ..., and then each element."""
        proof = self._fields.get("certificate")
        if proof is None:
            return None
        return {step["name"]: step["value"] for step in proof["steps"]}, list(proof["expressions"])

    def _number(self, field: str) -> int | None:
        return None if self._fields.get(field) is None else int(self._fields[field])

    @property
    def precision(self) -> int | None:
        """In a local order, the degree up to which a partial answer holds."""
        return self._number("precision")

    @property
    def semigroup(self) -> list[int] | None:
        """In a local order and one variable, the exponents of the leading terms."""
        return cast("list[int] | None", self._fields.get("semigroup"))

    @property
    def codimension(self) -> int | None:
        """In a local order, that of the algebra, if the answer is complete and it is finite."""
        return self._number("codimension")

    @property
    def conductor(self) -> int | None:
        """In that case and one variable, the least number from which the semigroup has all."""
        return self._number("conductor")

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


class Syzygies(_Listing[tuple[Polynomial, ...]]):
    """Generators of the syzygies: a sequence of tuples, with an entry for each of h1, h2, ...."""

    @cached_property
    def _items(self) -> list[Any]:
        return list(map(tuple, self._rows("syzygies", self._ring)))


class Relations(_Listing[Polynomial]):
    """Generators of the ideal of relations: a sequence of polynomials in the generators' names."""

    @cached_property
    def _items(self) -> list[Any]:
        return [f for (f,) in self._rows("relations", self._generator_ring)]


class _Verdict(Answer):
    """What the answers about membership share."""

    @property
    def member(self) -> bool | None:
        """None if the work stopped before this was decided."""
        return cast("bool | None", self._fields["results"][0]["member"])

    @cached_property
    def cofactors(self) -> tuple[Polynomial, ...] | None:
        """For an ideal or a module, the element of the algebra that multiplies each generator."""
        texts = self._fields["results"][0].get("cofactors")
        return None if texts is None else tuple(self._values("cofactors", texts))

    def __bool__(self) -> bool:
        return self._verdict(self.member)


class Membership(_Verdict):
    """`element = expression + remainder`. It is true for a member, and raises if undecided."""

    def _part(self, field: str, ring: PolynomialRing) -> Polynomial | None:
        text = self._fields["results"][0].get(field)
        return None if text is None else self._values(field, [text], ring)[0]

    @cached_property
    def quotient(self) -> RationalFunction | None:
        """For a member of the field of fractions, a quotient in the names of the generators."""
        parts = self._fields["results"][0].get("quotient")
        return None if parts is None else RationalFunction(*self._read(parts, self._generator_ring))

    @cached_property
    def expression(self) -> Polynomial | None:
        """A polynomial in the names of the generators, and for an ideal in the variables too.

        It is None if it was not asked for, and so is the remainder. It is None too where it would
        have denominators: see `quotient` and `cofactors`.
        """
        is_in_ideal, has_fractions = (
            self._fields["in_ideal"],
            "has_fractions" in self._fields["problem"],
        )
        if "in_field" in self._fields or is_in_ideal and has_fractions:
            return None
        if not is_in_ideal:
            return self._part("expression", self._generator_ring)
        if self.remainder is None:
            return None
        names, ring = [h["name"] for h in self._fields["problem"]["ideal"]], self._ring
        ring = ring._with_variables([*ring.variables, *names], [*ring._degrees, *[1] * len(names)])
        tags = ring.gens[len(self._ring.variables) :]
        return ring.sum(ring(a) * h for a, h in zip(self.cofactors or (), tags, strict=False))

    @cached_property
    def remainder(self) -> Polynomial | None:
        """Zero for a member."""
        return self._part("remainder", self._ring)

    def _polynomials(self) -> object:
        return tuple(self._fields["results"][0].get(field) for field in ("expression", "remainder"))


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
    def witness(self) -> Polynomial | None:
        """An element whose leading term the generators miss."""
        text = self._fields["witness"]
        return None if text is None else self._values("witness", [text])[0]

    def _polynomials(self) -> object:
        return self.witness

    def __bool__(self) -> bool:
        return self._verdict(self.is_basis)


class Hilbert(Answer):
    """The Hilbert function of a graded algebra, module or quotient."""

    @property
    def values(self) -> list[int]:
        """The rank in each degree from 0."""
        return [_convert.integer(value) for value in self._fields["values"]]

    @property
    def value(self) -> int | None:
        """The rank in the one degree that was asked for."""
        value = self._fields.get("value")
        return None if value is None else _convert.integer(value)

    @property
    def multigraded_series(self) -> str | None:
        """For a grading with several rows, the series in t1, t2, ..., if it was found."""
        return cast("str | None", self._fields.get("multigraded_series"))

    @property
    def torsion(self) -> list[list[Polynomial]] | None:
        """For a module or quotient over a ring such as ZZ, the invariant factors in each degree."""
        degrees = self._fields.get("torsion")
        return None if degrees is None else list(map(self._read, degrees))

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


class Field(Answer):
    """The field of fractions of an algebra, inside that of the polynomial ring."""

    @property
    def transcendence_degree(self) -> int | None:
        """That over the coefficients; None if the work was stopped."""
        return cast("int | None", self._fields["transcendence_degree"])

    @property
    def index(self) -> int | None:
        """The degree of the whole field over it; None if that is infinite, or not known."""
        index = self._fields["index"]
        return None if index is None else _convert.integer(index)

    def _polynomials(self) -> object:
        return None
