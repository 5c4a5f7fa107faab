"""Compares the public Rust interface with that of every release.

    .ci/interface.py            fails if a line of .ci/releases/*.txt is no longer true
    .ci/interface.py FOLDER     prints the listing of the workspace there, to store for a release

A listing has a line for each path that `cargo doc` shows, with its signature. Unlike
cargo-semver-checks, it follows a re-export into another crate of the workspace, so an item may move
down a layer. What callers may spell out in full (the variants of an exhaustive enum, the fields of
an exhaustive struct, the required items of a trait) is one line, so that it cannot grow either.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOT_LIBRARIES = ("sagbi-audit", "sagbi-cli", "sagbi-bench", "sagbi-tests")
# Details of the compiler, which no stable program can name.
UNSTABLE_TRAITS = ("Freeze", "StructuralPartialEq", "UnsafeUnpin")
# Fields that hold positions, bodies or names which a caller does not see.
IGNORED = ("id", "has_body", "is_synthetic", "is_c_variadic")

Json = Any


def documents(workspace: Path) -> dict[str, Json]:
    """The JSON of rustdoc for each library, by the name of its crate."""
    target = Path(os.environ.get("CARGO_TARGET_DIR", workspace / "target")) / "interface"
    unstable = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Zunstable-options --output-format json"}
    command = ["cargo", "doc", "--quiet", "--no-deps", "--workspace", "--all-features"]
    command += [f"--target-dir={target}", *(f"--exclude={name}" for name in NOT_LIBRARIES)]
    subprocess.run(command, cwd=workspace, env=os.environ | unstable, check=True)
    return {path.stem: json.loads(path.read_text()) for path in target.glob("doc/sagbi*.json")}


def spell(node: Json) -> str:
    """A type, a bound or a list of generics, with each path by its last name."""
    match node:
        case None | False | [] | "none":
            return ""
        case list():
            return ", ".join(filter(None, map(spell, node)))
        case {"path": str(path), "args": arguments}:
            return path.rsplit("::", 1)[-1] + spell(arguments)
        case {"angle_bracketed": inner}:
            return f"<{text}>" if (text := spell(list(inner.values()))) else ""
        case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": inner}}:
            return f"&{lifetime + ' ' if lifetime else ''}{'mut ' * is_mutable}{spell(inner)}"
        case {"qualified_path": {"name": name, "self_type": inner}}:
            return f"{spell(inner)}::{name}"
        case {"slice": inner}:
            return f"[{spell(inner)}]"
        case {"tuple": inner}:
            return f"({spell(inner)})"
        case {"impl_trait": inner}:
            return f"impl ({spell(inner)})"
        case {"dyn_trait": inner}:
            return f"dyn ({spell(inner)})"
        case dict():
            return spell([value for key, value in node.items() if key not in IGNORED])
    return str(node)


class Interface:
    def __init__(self, crates: dict[str, Json]) -> None:
        self.crates = crates
        self.defined = {
            tuple(entry["path"]): (crate, crate["index"][key])
            for crate in crates.values()
            for key, entry in crate["paths"].items()
            if entry["crate_id"] == 0 and key in crate["index"]
        }

    def lines(self) -> set[str]:
        roots = ((name, c, c["index"][str(c["root"])]) for name, c in self.crates.items())
        return {line.strip() for root in roots for line in self.item(*root)}

    def item(self, path: str, crate: Json, item: Json) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        generics = spell(inner.get("generics")) if isinstance(inner, dict) else ""
        where = f" where {generics}" if generics else ""
        if kind == "use":
            yield from self.reexport(path, crate, inner)
        elif kind == "module":
            yield f"mod {path}"
            yield from self.members(path, crate, inner["items"])
        elif kind == "function":
            inputs = ", ".join(spell(given) for _, given in inner["sig"]["inputs"])
            const = "const " * inner["header"]["is_const"]
            yield f"{const}fn {path}({inputs}) -> {spell(inner['sig']['output'])}{where}"
        elif kind in ("struct", "enum", "variant"):
            yield f"{kind} {path}{where}"
            yield from self.parts(path, crate, item, inner)
            yield from self.implementations(path, crate, inner.get("impls", []))
        elif kind == "trait":
            items = [crate["index"][str(key)] for key in inner["items"]]
            needed = [
                i["name"] for i in items if not i["inner"].get("function", {}).get("has_body")
            ]
            yield f"trait {path}: {spell(inner['bounds'])}{where} needs {', '.join(sorted(needed))}"
            yield from [f"dyn {path}"] * inner["is_dyn_compatible"]
            yield from self.members(path, crate, inner["items"])
        elif kind in ("constant", "assoc_const"):
            yield f"const {path}: {spell(inner['type'])}"
        else:
            yield f"{kind} {path}: {spell(inner)}"

    def members(self, path: str, crate: Json, keys: list[int | None]) -> Iterator[str]:
        for item in (crate["index"][str(key)] for key in keys if key is not None):
            yield from self.item(
                f"{path}::{item['name'] or item['inner']['use']['name']}", crate, item
            )

    def reexport(self, path: str, crate: Json, use: Json) -> Iterator[str]:
        key = str(use["id"])
        source = tuple(crate["paths"].get(key, {}).get("path", []))
        if key in crate["index"]:
            yield from self.item(path, crate, crate["index"][key])
        elif len(source) > 1 and source in self.defined:
            yield from self.item(path, *self.defined[source])
        else:
            yield f"use {path} = {'::'.join(source)}"

    def parts(self, path: str, crate: Json, item: Json, inner: Json) -> Iterator[str]:
        """The fields or variants, and their whole list if a caller may rely on it."""
        shape = inner.get("kind", {"enum": inner})
        listed = next(iter(shape.values())) if isinstance(shape, dict) else []
        keys = listed if isinstance(listed, list) else listed.get("fields", listed.get("variants"))
        yield from self.members(path, crate, keys)
        is_open = None in keys or isinstance(listed, dict) and listed.get("has_stripped_fields")
        if not is_open and "non_exhaustive" not in item["attrs"]:
            yield f"exactly {path} {{{', '.join(crate['index'][str(k)]['name'] for k in keys)}}}"

    def implementations(self, path: str, crate: Json, keys: list[int]) -> Iterator[str]:
        for block in (crate["index"][str(key)]["inner"]["impl"] for key in keys):
            trait = spell(block["trait"])
            if not trait:
                yield from self.members(path, crate, block["items"])
            elif not (block["blanket_impl"] or block["is_negative"] or trait in UNSTABLE_TRAITS):
                # The conditions of an auto trait name private fields.
                where = "" if block["is_synthetic"] else spell(block["generics"])
                yield f"impl {trait} for {spell(block['for'])} {where}"


def main() -> int:
    if len(sys.argv) > 1:
        print(*sorted(Interface(documents(Path(sys.argv[1]))).lines()), sep="\n")
        return 0
    now, is_broken = Interface(documents(ROOT)).lines(), False
    for release in sorted((ROOT / ".ci/releases").glob("*.txt")):
        promised = set(release.read_text().splitlines())
        print(f"release {release.stem}: {len(promised & now)} of {len(promised)} lines hold")
        for line in sorted(promised - now):
            is_broken = True
            print(f"  lost: {line}")
    return int(is_broken)


if __name__ == "__main__":
    sys.exit(main())
