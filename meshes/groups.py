"""A floor from a user's mesh: its outline from the triangles, and its parts' places from the named groups."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely
from shapely.ops import split

from meshes.files.reading import MeshFile
from meshes.files.straightening import corners_of
from meshes.generate import read_within_limit
from slabmodel.basics.errors import MeshError, ModelError
from slabmodel.basics.shapes import SNAP, Array, Geometry
from slabmodel.basics.wording import suggestion
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor
from slabmodel.parts.slab import Slab
from slabmodel.plan.placing import LARGEST_EXTENT

_KEYS = {1: "at", 2: "line", 3: "region"}
_MADE_OF = {"at": "points", "line": "lines", "region": "triangles"}
_ONLY = {"point": "at", "line": "line", "surface": "region"}
_LOAD_TAKES = {"pressure": "region", "line_load": "line", "force": "at"}
_TAKES = {
    "supports": ("line", "at"),
    "zones": ("region",),
    "walls": ("line",),
    "beams": ("line",),
    "columns": ("at",),
    "loads": ("region", "line", "at"),
    "reinforcement": ("region",),
}


def from_mesh(path: PathLike, /, **tables: Any) -> Floor:
    """Return a floor that is analysed on the triangles of a mesh file, whose coordinates are in m.

    `tables` are those of a `Floor`. The slab needs only its thickness. A support, zone, wall, beam, column,
    load or reinforcement given as a dict may name a `group` of the mesh instead of its own place.
    """
    mesh = read_within_limit(path)
    slab = tables.get("slab", {})
    slab = slab.model_dump(exclude_defaults=True) if isinstance(slab, Slab) else slab
    if isinstance(slab, Mapping) and "outline" not in slab:
        tables["slab"] = {**_shape(path, mesh), **slab}
    faults: list[str] = []
    for name in (name for name in _TAKES if isinstance(tables.get(name), list | tuple)):
        given = enumerate(tables[name])
        tables[name] = [each for index, table in given for each in _placed(mesh, name, index, table, faults)]
    if faults:
        raise ModelError("\n".join(faults))
    return Floor(**{**tables, "mesh": path})


def _shape(path: PathLike, mesh: MeshFile) -> dict[str, Any]:
    corners = mesh.points[mesh.triangles]
    if (extent := np.ptp(corners, axis=(0, 1)).max()) > LARGEST_EXTENT:
        raise ModelError(f"mesh: {path} is {extent:g} m across. Scale it to metres.")
    covered = shapely.area(shapely.polygons(corners)).sum()
    # Triangles that lie across each other take long to unite, so the box round them is tried first.
    area = _area(corners) if covered <= np.ptp(corners, axis=(0, 1)).prod() + SNAP * extent else None
    if area is None or covered > area.area + SNAP * extent:
        raise MeshError(f"{path}: some of its cells overlap. Export one slab, with each part of it meshed once.")
    if area.geom_type != "Polygon" or area.is_empty:
        raise ModelError(f"mesh: the triangles of {path} are not one slab. Join the pieces, or give each a file.")
    # A sliver is no opening. It is where a node hangs on a neighbour's side, which the analysis refuses.
    holes = [ring for ring in area.interiors if shapely.Polygon(ring).area > mesh.tolerance * ring.length]
    outline, *openings = (corners_of(ring, mesh.tolerance) for ring in (area.exterior, *holes))
    return {"outline": outline, "openings": openings}


def _area(corners: Array) -> Geometry:
    triangles = shapely.polygons(corners)
    return shapely.union_all(triangles[shapely.area(triangles) > 0])


def _placed(mesh: MeshFile, kind: str, index: int, table: Any, faults: list[str]) -> list[Any]:
    """Return a table once for each separate piece of the group that it names."""
    if not isinstance(table, Mapping) or "group" not in table:
        return [table]
    item, rest = f"{kind}[{index}].group", dict(table)
    try:
        name, members = _group(mesh, str(rest.pop("group")))
        key = _key(name, members, _takes(kind, rest))
    except ModelError as fault:
        faults.append(f"{item}: {fault}")
        return []
    if key in rest:
        faults.append(f"{item}: {key} is given too. Keep one of them.")
    places = _places(key, mesh.points[members[key]], mesh.tolerance)
    if kind in ("supports", "walls", "beams", "columns"):
        label = rest.get("name", name)
        names = [f"{label} {number}" for number in range(1, len(places) + 1)] if len(places) > 1 else [label]
        return [{**rest, key: place, "name": own} for place, own in zip(places, names, strict=True)]
    return [{**rest, key: place} for place in places]


def _group(mesh: MeshFile, wanted: str) -> tuple[str, dict[str, Array]]:
    """Return a group's name, and its cells by the key that they would place. "line 7" is the lines alone of "7"."""
    word, _, rest = wanted.strip().partition(" ")
    names, keys = _named(mesh, wanted), list(_KEYS.values())
    if not names and word.lower() in _ONLY:
        names, keys = _named(mesh, rest), [_ONLY[word.lower()]]
    if not names:
        raise ModelError(f"the mesh has no group {wanted!r}. {suggestion(wanted, mesh.groups)}")
    if len(names) > 1:
        raise ModelError(f"{wanted!r} could be {' or '.join(map(repr, names[:10]))}. Give one of those names in full.")
    if not len(mesh.groups[names[0]]):
        raise ModelError(f"{wanted!r} is empty. Mesh it, and if gmsh is to save all elements, use its format 4.1.")
    members = {_KEYS[size]: cells for size, cells in mesh.members(names[0]).items() if _KEYS[size] in keys}
    if not members:
        raise ModelError(f"{wanted!r} holds no {' or '.join(_MADE_OF[key] for key in keys)}. Name another group.")
    return names[0] if len(keys) > 1 else f"{word.lower()} {names[0]}", members


def _named(mesh: MeshFile, wanted: str) -> list[str]:
    """Return the groups that a name may mean. It may leave out a set's instance, or a number's array."""
    if wanted in mesh.groups:
        return [wanted]
    folded = wanted.strip().casefold()
    alike = [name for name in mesh.groups if name.casefold() == folded]
    return alike or [name for name in mesh.groups if name.casefold().endswith((f".{folded}", f"={folded}"))]


def _takes(kind: str, table: Mapping[str, Any]) -> tuple[str, ...]:
    """Return the keys that could place a table."""
    told = tuple(key for size, key in _LOAD_TAKES.items() if table.get(size) is not None)
    return told if kind == "loads" and len(told) == 1 else _TAKES[kind]


def _key(name: str, members: dict[str, Array], takes: tuple[str, ...]) -> str:
    """Return the one key by which a group places a table."""
    keys = [key for key in takes if key in members]
    if not keys:
        held, needed = " and ".join(map(_MADE_OF.__getitem__, members)), " or ".join(map(_MADE_OF.__getitem__, takes))
        raise ModelError(f"{name!r} is a group of {held}. Name a group of {needed}.")
    is_number = name.rpartition("=")[2].isdecimal()  # groups that share a number have nothing to do with each other
    if keys == ["line", "at"] and not is_number and np.isin(members["at"], members["line"]).all():
        return "line"
    if len(keys) > 1:
        choices = " or ".join(repr(f"{word} {name}") for word, key in _ONLY.items() if key in keys)
        raise ModelError(f"{name!r} has {' and '.join(_MADE_OF[key] for key in keys)}. Name {choices}.")
    return keys[0]


def _places(key: str, cells: Array, tolerance: float) -> list[Any]:
    if key == "at":
        return list(cells[:, 0].tolist())
    if key == "line":
        lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(cells)))
        return [corners_of(line, tolerance) for line in shapely.get_parts(lines)]
    return [corners_of(piece.exterior, tolerance) for piece in _without_holes(_area(cells))]


def _without_holes(area: Geometry) -> Iterator[Geometry]:
    """Cut an area through its holes, since a region of the model has none."""
    for part in shapely.get_parts(area):
        if part.interiors:
            x = shapely.Polygon(part.interiors[0]).representative_point().x
            yield from _without_holes(
                split(part, shapely.LineString([(x, part.bounds[1] - 1), (x, part.bounds[3] + 1)]))
            )
        else:
            yield part
