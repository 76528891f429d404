"""Builds a wheel whose only top-level name is `slabwright`.

The repository's other packages have common names, such as `frame`, that a user's own files would hide. In the wheel
they lie inside `slabwright`, and whatever names them is rewritten in place, so that line numbers stay true.
An editable install uses the repository as it is.
"""

import ast
import re
import runpy
import shutil
from collections.abc import Iterator, Set
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_TAKE_A_PACKAGE = {"files", "find_spec", "import_module"}
_BEFORE_THE_NAME = re.compile(rb"from\s+|[rRuU]?[\"']+")


class NestPackages(BuildHookInterface):
    """Gives the wheel a rewritten copy of the source."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = TemporaryDirectory()
        if version != "editable":
            copy = Path(self._scratch.name, "slabwright")
            nest(Path(self.root), copy)
            build_data["force_include"][str(copy)] = "slabwright"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def nest(root: Path, copy: Path) -> None:
    """Copy the package `slabwright`, with the others inside it."""
    names = runpy.run_path(str(root / "slabwright" / "_shadows.py"))
    inner, litter = copy / names["INNER"], shutil.ignore_patterns("__pycache__", ".*")
    shutil.copytree(root / "slabwright", copy, ignore=litter, copy_function=shutil.copyfile)
    for package in names["PACKAGES"]:
        shutil.copytree(root / package, inner / package, ignore=litter, copy_function=shutil.copyfile)
    modules = {
        ".".join(file.relative_to(inner).with_suffix("").parts).removesuffix(".__init__")
        for file in inner.rglob("*.py")
    }
    for file in copy.rglob("*.py"):
        file.write_bytes(rewritten(file.read_bytes(), modules, f"slabwright.{inner.name}.", file.name))
    (inner / "__init__.py").write_text('"""The private packages, which lie at the top of the repository."""\n')


def rewritten(source: bytes, modules: Set[str], prefix: str, filename: str) -> bytes:
    """Return the source with a prefix on each mention of these modules."""
    lines = source.splitlines(keepends=True)
    places = {(node.lineno - 1, node.col_offset) for node in _mentions(ast.parse(source, filename), modules, filename)}
    for row, column in sorted(places, reverse=True):
        before = _BEFORE_THE_NAME.match(lines[row], column)
        assert before, f"{filename}, line {row + 1}"
        lines[row] = lines[row][: before.end()] + prefix.encode() + lines[row][before.end() :]
    return b"".join(lines)


def _mentions(tree: ast.AST, modules: Set[str], filename: str) -> Iterator[ast.stmt | ast.expr]:
    """Yield the imports and strings that name a module. A lone word such as "frame" does so only in certain calls."""
    for node in ast.walk(tree):
        match node:
            case ast.ImportFrom(module=name, level=0) if name in modules:
                yield node
            case ast.Constant(value=str(name)) if "." in name and name in modules:
                yield node
            case ast.Call(func=ast.Name(id=call) | ast.Attribute(attr=call), args=[ast.Constant(value=name), *_]):
                if call.lstrip("_") in _TAKE_A_PACKAGE and name in modules:
                    yield node.args[0]
            case ast.Import(names=aliases) if any(alias.name in modules for alias in aliases):
                raise ValueError(
                    f"{filename}, line {node.lineno}: `{ast.unparse(node)}` cannot be rewritten for the wheel. "
                    "Write it as `from ... import ...`."
                )
