"""Says whether a case is the one that was saved: the same parameters, code and input files.

A pickle will not do, since it names an imported function without its code and varies from run to run.
"""

import dis
import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Set
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from slabwright._shadows import PACKAGES

_OURS = ("slabwright", *PACKAGES)


def fingerprint(value: Any) -> str:
    """Return a name that changes when the value, or the user's code or data behind it, does."""
    digest = hashlib.sha256(_own_code())
    for piece in _pieces(value, ()):
        digest.update(repr(piece).encode("utf-8", "backslashreplace"))
    return digest.hexdigest()[:32]


@cache
def _own_code() -> bytes:
    """Return a digest of our own code, since installs from a repository share a version number."""
    root = Path(__file__).parents[2]
    files = (file for package in _OURS for file in sorted((root / package).rglob("*.py")))
    return hashlib.sha256("".join(map(_contents, files)).encode()).digest()


def _is_users(module: str | None) -> bool:
    if (module or "").partition(".")[0] in (*_OURS, *sys.stdlib_module_names):
        return False
    file = getattr(sys.modules.get(module or ""), "__file__", None) or ""
    return module == "__main__" or not file.startswith((sysconfig.get_path("purelib"), sysconfig.get_path("platlib")))


def _contents(path: Any) -> str:
    with suppress(OSError, ValueError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def _pieces(value: Any, within: tuple[int, ...]) -> Iterator[Any]:
    if id(value) in within:
        return
    yield "(", type(value).__name__
    for part in _parts(value):
        is_plain = isinstance(part, bytes | int | float | complex | None)
        yield from [part] if is_plain else _pieces(part, (*within, id(value)))
    yield ")"


def _parts(value: Any) -> list[Any]:
    """Return what a value is made of."""
    if isinstance(value, str | os.PathLike):
        text = str(value)
        is_input = "." in text or not isinstance(value, str)
        return [text.encode("utf-8", "backslashreplace"), _contents(text).encode() if is_input else b""]
    if isinstance(value, np.ndarray | np.generic):
        return [value.tolist()]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, Set):
        return sorted(map(fingerprint, value))
    if isinstance(value, list | tuple):
        return list(value)
    if hasattr(value, "model_dump") and not isinstance(value, type):
        return list(value)
    if callable(value) or isinstance(value, CodeType | ModuleType):
        return _code_parts(value)
    return _object_parts(value)


def _object_parts(value: Any) -> list[Any]:
    if _is_users(type(value).__module__) and hasattr(value, "__dict__"):
        return [type(value), vars(value)]
    try:
        return [cloudpickle.dumps(value)]
    except Exception:
        return [repr(value)]


def _code_parts(value: Any) -> list[Any]:
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
    if isinstance(value, ModuleType):
        return [value.__name__, _own(value) if _is_users(value.__name__) else None]
    if isinstance(value, FunctionType) and _is_users(value.__globals__.get("__name__")):
        used = {name: value.__globals__[name] for name in _globals(value.__code__) if name in value.__globals__}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, used, cells]
    if hasattr(value, "__wrapped__"):
        return [value.__wrapped__]
    if isinstance(value, type) and _is_users(value.__module__):
        return [value.__bases__, _own(value)]
    if isinstance(value, type | FunctionType):
        return [value.__module__, value.__qualname__]
    return _object_parts(value)


def _own(holder: Any) -> dict[str, Any]:
    """Return the members of a user's module or class, less the interpreter's own."""
    members = {name: each.fget if isinstance(each, property) else each for name, each in vars(holder).items()}
    return {
        name: each
        for name, each in members.items()
        if isinstance(each, FunctionType) or not name.startswith(("__", "_abc"))
    }


def _globals(code: CodeType) -> list[str]:
    names = [step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    return names + [name for inner in code.co_consts if isinstance(inner, CodeType) for name in _globals(inner)]
