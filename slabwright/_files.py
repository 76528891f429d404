"""Model files, which may name a mesh file."""

from pathlib import Path
from typing import Any

from meshes.groups import from_mesh
from slabmodel.files.model_file import load_toml, named_after
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor


def read(path: PathLike) -> Floor:
    """Return the floor that a TOML model file describes."""
    tables = model_tables(path)
    with named_after(path):
        return floor_from_tables(tables)


def model_tables(path: PathLike) -> dict[str, Any]:
    """Return a model file's tables, with its mesh file found from the model's own folder."""
    tables = load_toml(path)
    if isinstance(tables.get("mesh"), str):
        tables["mesh"] = str(beside(path, tables["mesh"]))
    return tables


def beside(path: PathLike, name: str) -> Path:
    """Return the file that another names, perhaps with the backslashes of Windows."""
    return Path(path).absolute().parent / name.replace("\\", "/")


def floor_from_tables(tables: dict[str, Any]) -> Floor:
    """Return the floor that some tables describe."""
    return from_mesh(tables["mesh"], **tables) if isinstance(tables.get("mesh"), str) else Floor(**tables)
