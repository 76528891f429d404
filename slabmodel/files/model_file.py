"""The model file."""

import json
import os
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

from pydantic.fields import FieldInfo

from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.basics.units import Measure
from slabmodel.files.output import PathLike, replacing
from slabmodel.files.text import read_text
from slabmodel.floor import Floor, plan_for
from slabmodel.parts.members import Upright
from slabmodel.parts.part import Part, known_format

_WIDTH = 100
_LAST = set(Upright.model_fields) - {"name"}  # so that a column or a wall starts with its place
_SLIPS = (
    ("[\u201c\u201d\u2018\u2019]", 'It has curly quotes. Use straight ones: ".'),
    ("[\u2212\u2013\u2014]", "It has a dash where a plain minus sign is needed."),
    (r"=\s*[-+]?\d+,\d+\s*(#.*)?$", "Write decimals with a point, and lists in brackets."),
    (r"[=\[,]\s*[-+]?\.\d|\d\.\s*([,\]#]|$)", "A decimal point needs a digit on each side, as in 0.5."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false in lower case."),
    (r"=.*\(.*\)", "Write points and lists in square brackets."),
    (r"^\s*\[\w+\]", "A table comes once. Write a repeated one with double brackets, as in [[loads]]."),
    (r'".*\\', "Double each backslash, or use single quotes."),
    (r";", "Separate entries with commas, and write decimals with a point."),
)


def write(floor: Floor, path: PathLike) -> None:
    """Write a floor as a model file that reads back equal to it."""
    plan_for(floor)
    with replacing(path, ".toml") as scratch:
        scratch.write_bytes(as_toml(floor, scratch.parent).encode())


@contextmanager
def named_after(path: PathLike) -> Iterator[None]:
    """Put a file's name before each line of a refusal."""
    try:
        yield
    except (ModelError, RequestError) as error:
        raise ModelError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def load_toml(path: PathLike) -> dict[str, Any]:
    """Return the tables of a TOML file, unless it is of a newer format."""
    text = read_text(path)
    try:
        tables = _parsed(text)
    except RecursionError:
        raise ModelError(f"{path}: its brackets nest too deeply. Check that it is the right file.") from None
    except ValueError as error:
        raise ModelError(f"{path}: is not valid TOML: {error}. {_cure(text, str(error))}") from None
    if not tables:
        raise ModelError(f"{path}: is empty. `slabwright example` gives files to start from.")
    try:
        known_format(tables.get("format", 1))
    except ValueError as error:
        raise ModelError(f"{path}: {error}.") from None
    return tables


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # text copied from a page or a document has no-break spaces
        return tomllib.loads(re.sub("[\u00a0\u202f]", " ", text).replace("\u200b", ""))


def _cure(text: str, message: str) -> str:
    at = re.search(r"at line (\d+)", message)
    if not at:
        return "Look for a bracket or a quote that is not closed, or a file cut short."
    if "overwrite" in message and not text.split("\n")[int(at[1]) - 1].lstrip().startswith("["):
        return "The key is given twice in one table. Keep one."
    line = text.split("\n")[int(at[1]) - 1]
    return next((cure for slip, cure in _SLIPS if re.search(slip, line)), "Text and units go in quotes.")


def as_toml(floor: Floor, folder: Path | None = None) -> str:
    """Return the model file that reads back as this floor, when it is kept in `folder`."""
    lines, sections = ["format = 1"], []
    for key, value in _given(floor):
        if isinstance(value, Part):
            sections.append([f"[{key}]", *_pairs(value, wrap=True)])
        elif key == "notes":
            lines += ["notes = [", *(f"    {_literal(note)}," for note in value), "]"]
        elif isinstance(value, tuple):
            sections += [[f"[[{key}]]", *_pairs(part, wrap=True)] for part in value]
        elif key == "mesh":
            lines.append(f"mesh = {_literal(_from_folder(value, folder))}")
        elif key != "format":
            lines.append(f"{key} = {_literal(value)}")
    return "\n\n".join("\n".join(section) for section in [lines, *sections]) + "\n"


def _from_folder(file: str, folder: Path | None) -> str:
    try:
        return Path(os.path.relpath(file, folder.resolve()) if folder else Path(file).name).as_posix()
    except ValueError:  # on another drive
        return file


def _given(part: Part) -> list[tuple[str, Any]]:
    return [(key, value) for key, value in part if value != type(part).model_fields[key].default]


def _pairs(part: Part, wrap: bool = False) -> list[str]:
    pairs = []
    for key, value in sorted(_given(part), key=lambda pair: pair[0] in _LAST):
        measure = _measure(type(part).model_fields[key])
        pair = f"{key} = {_literal(value, measure)}"
        if wrap and len(pair) > _WIDTH and isinstance(value, tuple):
            value = getattr(value, "as_given", value)
            pair = f"{key} = [\n" + "".join(f"    {_literal(item, measure)},\n" for item in value) + "]"
        pairs.append(pair)
    return pairs


def _measure(field: Any) -> Measure | None:
    """Find how a field reads its numbers, wherever that lies in its annotation."""
    if isinstance(found := getattr(field, "func", field), Measure):
        return found
    inside = [field.annotation, *field.metadata] if isinstance(field, FieldInfo) else get_args(field)
    return next(filter(None, map(_measure, inside)), None)


def _literal(value: Any, measure: Measure | None = None) -> str:
    if isinstance(value, Part):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, dict):
        return f"{{via = {_literal(value['via'], measure)}}}"
    if isinstance(value, tuple):
        return "[" + ", ".join(_literal(item, measure) for item in getattr(value, "as_given", value)) + "]"
    if isinstance(value, float) and value and measure and not measure.is_plausible(value):
        return f'"{value!r} {measure.unit}"'  # or it would be refused when read
    text = json.dumps(value, ensure_ascii=False)
    plain = unicodedata.is_normalized("NFC", text)  # or reading would join its accents to their letters
    return re.sub("\x7f" if plain else "[^ -~]", lambda letter: f"\\U{ord(letter[0]):08x}", text)
