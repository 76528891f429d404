"""A floor from a user's mesh: its outline from the triangles, and its parts' places from the named groups."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely
from shapely.ops import split

from meshes.files.reading import MeshFile
from meshes.generate import read_within_limit
from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array, Geometry
from slabmodel.basics.wording import suggestion
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor
from slabmodel.parts.slab import Slab
from slabmodel.plan.placing import LARGEST_EXTENT

_KEYS = {1: "at", 2: "line", 3: "region"}
_MADE_OF = {"at": "points", "line": "lines", "region": "triangles"}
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
    area = _area(mesh.points[mesh.triangles])
    if (extent := np.ptp(mesh.points[mesh.triangles], axis=(0, 1)).max()) > LARGEST_EXTENT:
        raise ModelError(f"mesh: {path} is {extent:g} m across. Scale it to metres.")
    if area.geom_type != "Polygon" or area.is_empty:
        raise ModelError(f"mesh: the triangles of {path} are not one slab. Join the pieces, or give each a file.")
    return {"outline": _corners(area.exterior), "openings": [_corners(ring) for ring in area.interiors]}


def _area(corners: Array) -> Geometry:
    triangles = shapely.polygons(corners)
    return shapely.union_all(triangles[shapely.area(triangles) > 0])


def _corners(line: Geometry) -> list[list[float]]:
    return shapely.get_coordinates(shapely.simplify(line, ROUND_OFF / 4)).tolist()


def _placed(mesh: MeshFile, kind: str, index: int, table: Any, faults: list[str]) -> list[Any]:
    """Return a table once for each separate piece of the group that it names."""
    if not isinstance(table, Mapping) or "group" not in table:
        return [table]
    item, rest = f"{kind}[{index}].group", dict(table)
    wanted = str(rest.pop("group"))
    alike = [name for name in mesh.groups if name.casefold() == wanted.strip().casefold()]
    name = alike[0] if len(alike) == 1 else wanted
    if name not in mesh.groups:
        faults.append(f"{item}: the mesh has no group {wanted!r}. {suggestion(wanted, mesh.groups)}")
        return []
    key = _KEYS[mesh.groups[name].shape[1]]
    if key not in _TAKES[kind]:
        needed = " or ".join(_MADE_OF[each] for each in _TAKES[kind])
        faults.append(f"{item}: {name!r} is a group of {_MADE_OF[key]}. Name a group of {needed}.")
    elif key in rest:
        faults.append(f"{item}: {key} is given too. Keep one of them.")
    places = _places(key, mesh.points[mesh.groups[name]])
    if kind in ("supports", "walls", "beams", "columns"):
        label = rest.get("name", name)
        names = [f"{label} {number}" for number in range(1, len(places) + 1)] if len(places) > 1 else [label]
        return [{**rest, key: place, "name": own} for place, own in zip(places, names, strict=True)]
    return [{**rest, key: place} for place in places]


def _places(key: str, cells: Array) -> list[Any]:
    if key == "at":
        return list(cells[:, 0].tolist())
    if key == "line":
        lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(cells)))
        return [_corners(line) for line in shapely.get_parts(lines)]
    return [_corners(piece.exterior) for piece in _without_holes(_area(cells))]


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
