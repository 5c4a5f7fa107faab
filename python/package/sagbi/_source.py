"""A problem as it was written."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from . import _convert, _native, _sympy
from ._convert import Polynomial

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
        if with_roots := [key for key in LISTS if "sqrt(" in keys.get(key, "")]:
            ring = self._setting(NONE)["ring"]
            keys.update({key: _convert.over(ring, keys[key]) for key in with_roots})
        return _native.Session(self.file, keys)

    def _setting(self, algebra: str) -> Any:
        keys = self.keys | dict.fromkeys(LISTS, NONE) | {"algebra": algebra}
        return json.loads(_native.Session(self.file, keys).setting())

    def spells_a_root(self) -> bool:
        """Whether it has a `sqrt` anywhere."""
        texts = [*self.keys.values(), self.file[1].decode(errors="replace") if self.file else ""]
        return any("sqrt" in text or "√" in text for text in texts)

    def names(self, values: Iterable[Any], variables: Iterable[str]) -> dict[str, Any]:
        """The symbols of SymPy in `values`, by the names that answers have."""
        symbols, known = _sympy.symbols_in(values), set(variables)
        printed = {str(symbol): str(symbol) for symbol in symbols}
        if others := [name for name in printed if name not in known]:
            try:
                read = [f["value"] for f in self._setting(",\n".join(others))["algebra"]]
            except ValueError:
                # The polynomial that holds the symbol is refused, with the place.
                return {}
            if len(read) != len(others):
                raise ValueError(f"not each of the symbols {others} is one name")
            for name, value in zip(others, read, strict=True):
                if not re.fullmatch(r"(?!\d)\w+", value):
                    raise ValueError(f"the symbol {name} is no variable; as text it means {value}")
                printed[name] = value
        return _sympy.table((printed[str(symbol)], symbol) for symbol in symbols)
