"""The model file."""

import json
import os
import tomllib
from pathlib import Path
from typing import Any, get_args

from pydantic.fields import FieldInfo

from slabmodel.errors import ModelError
from slabmodel.floor import Floor
from slabmodel.part import Part
from slabmodel.units import Measure


def read(path: str | os.PathLike[str]) -> Floor:
    """Return the floor that a TOML model file describes."""
    try:
        return Floor(**tomllib.loads(Path(path).read_text(encoding="utf-8-sig")))
    except OSError as error:
        raise ModelError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    except UnicodeDecodeError:
        raise ModelError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise ModelError(f"{path}: is not valid TOML: {error}. Text and units go in quotes.") from None
    except ModelError as error:
        raise ModelError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def as_toml(floor: Floor) -> str:
    """Return the model file that reads back as this floor."""
    lines, sections = ["format = 1"], []
    for key, value in _given(floor):
        if isinstance(value, Part):
            sections.append([f"[{key}]", *_pairs(value)])
        elif isinstance(value, tuple):
            sections += [[f"[[{key}]]", *_pairs(part)] for part in value]
        elif key != "format":
            lines.append(f"{key} = {_literal(value)}")
    return "\n\n".join("\n".join(section) for section in [lines, *sections]) + "\n"


def _given(part: Part) -> list[tuple[str, Any]]:
    return [(key, value) for key, value in part if value != type(part).model_fields[key].default]


def _pairs(part: Part) -> list[str]:
    fields = type(part).model_fields
    return [f"{key} = {_literal(value, _measure(fields[key]))}" for key, value in _given(part)]


def _measure(field: Any) -> Measure | None:
    """Find how a field reads its numbers, wherever that lies in its annotation."""
    if isinstance(found := getattr(field, "func", field), Measure):
        return found
    inside = [field.annotation, *field.metadata] if isinstance(field, FieldInfo) else get_args(field)
    return next(filter(None, map(_measure, inside)), None)


def _literal(value: Any, measure: Measure | None = None) -> str:
    if isinstance(value, Part):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(_literal(item, measure) for item in value) + "]"
    if isinstance(value, float) and value and measure and not measure.is_plausible(value):
        return f'"{value!r} {measure.unit}"'  # or it would be refused when read
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
