"""The reference pages: every public name, with its signature as the source has it, and its docstring."""

import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import griffe

TITLES = {
    "slabwright": "Functions and classes",
    "slabwright.typing": "Result types",
    "slabwright.as3600": "AS 3600 functions",
}
ARGUMENTS = (
    "A `Quantity` is a number, or a string with its [unit](../docs/units.md). A `Pair` is one or two of them, "
    "a `Place` is a point, and `Places` are a line or a region. A `Table` is a dict of [keys](../docs/model.md)."
)
# Members that only the packages use, among themselves.
PRIVATE = {"inner", "Checks.plate", "Comparison.plate", "Pattern.select", "StageResponse.of"}


def reference_pages(root: Path) -> dict[str, str]:
    """Return the text of each page, by its name."""
    sys.path.insert(0, str(root))
    loader = griffe.GriffeLoader(search_paths=[root])
    for package in ("slabwright", *import_module("slabwright._shadows").PACKAGES):
        loader.load(package)
    return {f"reference/{name}": "\n\n".join(_page(loader.modules_collection[name])) for name in TITLES}


def _page(module: griffe.Module) -> Iterator[str]:
    yield f"# {TITLES[module.path]}"
    yield f"```{{py:module}} {module.path}\n```"
    yield f"These are in `{module.path}`. The [summary](../docs/api.md) groups them by purpose."
    yield ARGUMENTS if module.path == "slabwright" else module.docstring.value
    for name in sorted(import_module(module.path).__all__, key=str.lower):
        each = _found(module[name])
        if each.is_module:
            continue
        if not each.docstring and not each.is_attribute:
            raise SystemExit(f"{module.path}.{name} is public, and has no docstring.")
        yield _entry(name, each)


def _entry(name: str, each: griffe.Object) -> str:
    text = each.docstring.value if each.docstring else ""
    if each.is_function:
        return _directive("function", f"{name}{_arguments(each, {})} -> {each.returns}", text)
    if each.is_attribute:
        return _directive("type", f"{name}\n:canonical: {each.value}", text)
    members = {key: _found(member) for key, member in each.all_members.items()}
    if "model_config" in members:  # a table of the model: its keys are its arguments, and hold their defaults
        defaults = {key: member.value for key, member in members.items() if member.is_attribute}
        heading, shown = name + _arguments(members["__init__"], defaults), ["replace"]
    else:
        heading, shown = name, [key for key in members if key[0] != "_" and not {key, f"{name}.{key}"} & PRIVATE]
    if issubclass(getattr(import_module("slabwright"), name, object), Exception):
        return _directive("exception", f"{name}({each.bases[0]})", text)
    return _directive("class", heading, "\n\n".join([text, *(_member(key, members[key]) for key in shown)]), "`````")


def _found(member: griffe.Object | griffe.Alias) -> griffe.Object:
    return member.final_target if member.is_alias else member


def _member(name: str, member: griffe.Object) -> str:
    text = member.docstring.value if member.docstring else ""
    if member.is_function:
        kind = "classmethod" if "classmethod" in member.labels else "method"
        return _directive(kind, f"{name}{_arguments(member, {})} -> {member.returns}", text)
    return _directive("attribute", name + (f"\n:type: {member.annotation}" if member.annotation else ""), text)


def _arguments(function: griffe.Function, defaults: dict[str, object]) -> str:
    kinds, words = griffe.ParameterKind, []
    stars = {kinds.var_positional: "*", kinds.var_keyword: "**"}
    for each in function.parameters:
        if each.kind is kinds.keyword_only and not any(word.startswith("*") for word in words):
            words.append("*")
        annotation = f": {each.annotation}" if each.annotation else ""
        default = f" = {defaults.get(each.name) or each.default}" if each.default and each.kind not in stars else ""
        if each.name not in ("self", "cls"):
            words.append(stars.get(each.kind, "") + each.name + annotation + default)
    return f"({', '.join(words)})"


def _directive(kind: str, heading: str, text: str, fence: str = "````") -> str:
    return f"{fence}{{py:{kind}}} {heading}\n\n{text}\n{fence}"
