"""The study file: a model file, what to vary in it, and what to find."""

import copy
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator

from codecheck.reinforcing.stock import Stock
from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import suggestion
from slabmodel.files.model_file import load_toml, named_after
from slabmodel.floor import Floor
from slabmodel.parts.part import Format, Name, Part, tables_in
from slabwright._files import beside, floor_from_tables, model_tables, read
from slabwright._study.running import MOST_CASES, expand

_STEP = re.compile(r"\[(\d+)\]|\.?([A-Za-z_]+)")


class StudyFile(Part):
    """The keys of a study file."""

    format: Format = 1
    name: str = "Study"
    model: Name
    find: Literal["run", "check", "compare", "reinforce"] = "run"
    combination: tuple[str, ...] = ()
    code: str = "AS3600:2018"
    theory: Literal["mindlin", "kirchhoff"] = "mindlin"
    mesh_size: float | str | None = None
    tolerance: float | None = None
    sizes: tuple[int, ...] | None = None
    spacings: tuple[int, ...] | None = None
    vary: dict[str, Any] = {}  # noqa: RUF012
    cases: tuple[dict[str, Any], ...] = ()

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if not self.vary and not self.cases:
            raise ValueError('give a [vary] table, such as "slab.thickness" = [0.2, 0.25], or some [[cases]]')
        if self.combination and self.find != "run":
            raise ValueError('combination goes with find = "run"; the code sets the others. Remove it')
        if self.find == "reinforce":
            Stock.of(self.sizes, self.spacings)
        elif self.sizes or self.spacings:
            raise ValueError('sizes and spacings go with find = "reinforce". Remove them')
        return self


class Planned(NamedTuple):
    """A study file, the tables of its model, and its cases."""

    file: StudyFile
    model: dict[str, Any]
    cases: list[dict[str, Any]]


def read_study(path: Path) -> Planned:
    """Read a study file. Each of its `cases` is taken with every combination of what it varies."""
    tables = load_toml(path)
    with named_after(path):
        file = StudyFile(**tables)
    source = beside(path, file.model)
    read(source)
    model = model_tables(source)
    with named_after(path):
        varied = expand(_flat(file.vary)) if file.vary else [{}]
        if (count := len(varied) * len(file.cases)) > MOST_CASES:
            raise ModelError(
                f"cases and vary make {count:,} cases together, and the limit is {MOST_CASES:,}. Vary less."
            )
        cases = [{**_flat(own), **each} for own in file.cases or [{}] for each in varied]
        for key in dict.fromkeys(key for case in cases for key in case):
            _holder(copy.deepcopy(model), key)
        for key in {key for own in file.cases for key in _flat(own)} & set(varied[0]):
            raise ModelError(f"{key}: is in both vary and cases. Keep it in one.")
    return Planned(file, model, cases)


def changed(model: Mapping[str, Any], changes: Mapping[str, Any]) -> Floor:
    """Return the floor with some keys, such as "columns[0].size", given other values."""
    tables = copy.deepcopy(dict(model))
    for key, value in changes.items():
        holder, last = _holder(tables, key)
        holder[last] = copy.deepcopy(value)
    return floor_from_tables(tables)


def _flat(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Undo the nesting that TOML gives a dotted key with no quotes."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= _flat(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {prefix + key: value}
    return flat


def _holder(tables: dict[str, Any], key: str) -> tuple[Any, Any]:
    """Return the table or list that holds a key's value, and its place there."""
    if not key or _STEP.sub("", key):
        raise ModelError(f'{key!r} is not a key of the model. Write it like "slab.thickness" or "loads[0].pressure".')
    value: Any = tables
    kind: Any = Floor
    for index, name in _STEP.findall(key):
        holder, place = value, name or int(index)
        if name:
            if not isinstance(holder, dict):
                raise ModelError(f"{key}: {name!r} follows a list or a value. Pick an entry, as in loads[0].{name}.")
            if name not in (known := kind.model_fields if kind else ()):
                raise ModelError(f"{key}: unknown key {name!r}. {suggestion(name, known)}")
            kind = next(iter(tables_in(kind.model_fields[name].annotation)), None)
            value = holder.setdefault(name, {})
        elif isinstance(holder, list) and int(index) < len(holder):
            value = holder[place]
        else:
            raise ModelError(f"{key}: the model has no entry [{index}] there. Entries count from 0.")
    return holder, place
