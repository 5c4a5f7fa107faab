"""The limits of a call, and its progress line."""

import operator
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypedDict

from . import _native

QUIET_SECONDS = 2.0
REDRAW_SECONDS = 0.25
MAX_THREADS = 1024

Watcher = Callable[[int, int, int], object]


class Limits(TypedDict, total=False):
    """The keywords of every question."""

    timeout: float | None
    max_memory: int | str | None
    threads: int | None
    progress: bool | Watcher | None
    explain: bool


class Bounds(Limits, total=False):
    """The keywords of a question whose answer may be infinite."""

    max_degree: int | None


class Run(NamedTuple):
    """What the native module reads."""

    max_degree: int | None
    timeout: float | None
    max_memory: int | str
    """Bytes, "auto" or "none"."""
    threads: int
    watcher: Watcher | None
    explainer: Callable[[str], object] | None


def whole(name: str, value: int, least: int = 0, most: int = 2**64 - 1) -> int:
    """`value`, if it is a whole number in the range."""
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return value


def _memory(size: int | str | None) -> int | str:
    if size is None:
        return "auto"
    if not isinstance(size, str):
        return whole("max_memory", size)
    return size.lower() if size.lower() in ("auto", "none") else _native.size(size)


def _explain(table: str) -> None:
    print(table, end="", file=sys.stderr)


def checked(bounds: Bounds | Limits, kind: type) -> Run:
    """The values of keywords that `kind` lists."""
    if unknown := sorted(bounds.keys() - kind.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    given = Bounds(**bounds)
    degree, timeout, threads = given.get("max_degree"), given.get("timeout"), given.get("threads")
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, not {timeout!r}")
    return Run(
        None if degree is None else whole("max_degree", degree),
        None if timeout is None else float(timeout),
        _memory(given.get("max_memory")),
        0 if threads is None else whole("threads", threads, 1, MAX_THREADS),
        None,
        _explain if given.get("explain") else None,
    )


@contextmanager
def progress_line(wanted: bool | None) -> Iterator[Callable[[str], None]]:
    """A line on standard error. By default it shows on long runs at a terminal or in a notebook."""
    start = time.monotonic()
    due, drawn = start + (QUIET_SECONDS if wanted is None else 0), 0
    if wanted is None:
        wanted = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())

    def draw(text: str) -> None:
        nonlocal due, drawn
        now = time.monotonic()
        if wanted and now >= due:
            line = f"{text}{now - start:.1f} s".ljust(drawn)
            due, drawn = now + REDRAW_SECONDS, len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            print(f"\r{' ' * drawn}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def running(bounds: Bounds | Limits, kind: type, counts_classes: bool = False) -> Iterator[Run]:
    """The limits of one call, with a watcher that shows its progress."""
    run, progress = checked(bounds, kind), bounds.get("progress")
    if callable(progress):
        yield run._replace(watcher=progress)
        return
    with progress_line(progress) as draw:

        def watch(degree: int, elements: int, candidates: int) -> None:
            counts = f"degree {degree}, {elements} elements, {candidates} candidates, "
            classes = f"{elements} of {candidates} classes, " if counts_classes else ""
            draw(counts if degree else classes)

        yield run._replace(watcher=watch)
