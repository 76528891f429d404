"""Reads a DXF file's model space as plain lines, with its blocks put in place."""

import io
import math
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array
from slabmodel.drawings.sketch import check_size

MOST_BYTES = 50_000_000
MOST_NESTING = 16
MOST_ENTITIES = 300_000
MOST_POINTS = 5_000_000
_STEP = 3.0  # degrees along an arc
_FARTHEST = 1e12
_ANNOTATION = {"DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "ATTDEF", "VIEWPORT", "WIPEOUT"}


class Stroke(NamedTuple):
    """One entity. `points` are (point, xyz). The loops of one hatch share a `hatch`, and text has its `words`."""

    layer: str
    kind: Literal["open", "closed", "point", "text", "unread"]
    points: Array
    words: str = ""
    width: float = 0.0
    hatch: tuple[int, ...] = ()


class Sheet(NamedTuple):
    """A file's entities, the layers that are off or frozen, and the code of the units in its header."""

    strokes: list[Stroke]
    hidden: set[str]
    header_units: int


def read_sheet(path: Path, has_role: Callable[[str], bool]) -> Sheet:
    """Read a file. A block with nothing on a layer that has a role takes the layer of its insert, if that has one."""
    check_size(path, MOST_BYTES)
    try:
        document = _document(path)
        hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        with np.errstate(all="ignore"):
            strokes = _Blocks(document, has_role, hidden).strokes(document.modelspace(), ())
        units = int(document.header.get("$INSUNITS", 0))
    except ModelError:
        raise
    except Exception as error:  # a damaged file can raise anything
        cause = f"{type(error).__name__}: {error!s:.150}"
        raise ModelError(f"cannot be read as DXF; it may be cut short or damaged ({cause}). Export it again.") from None
    for stroke in strokes:
        if not (np.abs(stroke.points) < _FARTHEST).all():
            raise ModelError(f"an entity on layer {stroke.layer!r} has a coordinate that is not a place. Delete it.")
    return Sheet(strokes, hidden, units)


def _document(path: Path) -> Any:
    from ezdxf import filemanagement

    data = path.read_bytes()
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):  # saved again by a text editor
        text = data.decode("utf-8-sig" if data.startswith(b"\xef") else "utf-16")
        return filemanagement.read(io.StringIO(text, newline=None))
    return filemanagement.readfile(path)


class _Blocks:
    """Each block is flattened once, and its size is known before it is copied."""

    def __init__(self, document: Any, has_role: Callable[[str], bool], hidden: set[str]) -> None:
        self._document, self._has_role, self._hidden = document, has_role, hidden
        self._flattened: dict[str, list[Stroke]] = {}
        self._made = Counter[str]()

    def strokes(self, entities: Any, within: tuple[str, ...]) -> list[Stroke]:
        found: list[Stroke] = []
        for entity in entities:
            if not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                continue
            if entity.dxftype() == "INSERT":
                found += self._inserted(entity, within, len(found))
            else:
                own = list(_flattened(entity, len(found)))
                self._count(own, 1)
                found += own
        return found

    def _count(self, strokes: list[Stroke], copies: int) -> None:
        self._made.update(
            entities=copies * max(len(strokes), 1), points=copies * sum(len(each.points) for each in strokes)
        )
        for what, most in (("entities", MOST_ENTITIES), ("points", MOST_POINTS)):
            if self._made[what] > most:
                raise ModelError(
                    f"with its blocks in place it has more than the limit of {most:,} {what}. Save the one plan's "
                    "structure to a file of its own."
                )

    def _block(self, name: str, within: tuple[str, ...]) -> list[Stroke]:
        if name.casefold() in within:
            raise ModelError(f"the block {name!r} contains itself. Audit the drawing, and export it again.")
        if len(within) >= MOST_NESTING:
            raise ModelError(f"the block {name!r} is nested more than {MOST_NESTING} deep. Explode the outer blocks.")
        if name not in self._flattened:
            block = self._document.blocks.get(name)
            if block is None or block.block_record.is_xref:
                self._flattened[name] = [Stroke("0", "unread", np.zeros((1, 3)), f"the outside reference {name!r}")]
            else:
                self._flattened[name] = self.strokes(block, (*within, name.casefold()))
        return self._flattened[name]

    def _inserted(self, insert: Any, within: tuple[str, ...], number: int) -> Iterator[Stroke]:
        from ezdxf import xclip

        strokes, layer = self._block(insert.dxf.name, within), insert.dxf.layer
        self._count(strokes, max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1))
        if xclip.XClip(insert).is_clipping_enabled:
            strokes = [Stroke("0", "unread", np.zeros((1, 3)), f"the clipped block {insert.dxf.name!r}")]
        adopts = self._has_role(layer) and not any(each.layer == "0" or self._has_role(each.layer) for each in strokes)
        adopts |= layer.casefold() in self._hidden and not self._has_role(layer)
        for copy, each in enumerate(insert.multi_insert() if insert.mcount > 1 else [insert]):
            matrix = np.array(list(each.matrix44().rows()))
            scale = math.sqrt(abs(np.linalg.det(matrix[:2, :2])))
            for stroke in strokes:
                yield stroke._replace(
                    layer=layer if adopts or stroke.layer == "0" else stroke.layer,
                    points=stroke.points @ matrix[:3, :3] + matrix[3, :3],
                    width=stroke.width * scale,
                    hatch=stroke.hatch and (number, copy, *stroke.hatch),
                )
        for attribute in insert.attribs:
            yield from _flattened(attribute, number)


def _flattened(entity: Any, number: int) -> Iterator[Stroke]:
    from ezdxf import path

    layer, kind = entity.dxf.layer, entity.dxftype()
    if kind in ("TEXT", "ATTRIB", "MTEXT"):
        at = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        yield Stroke(layer, "text", np.array([at.xyz]), entity.plain_text())
    elif kind == "POINT":
        yield Stroke(layer, "point", np.array([entity.dxf.location.xyz]))
    elif kind in ("HATCH", "MPOLYGON"):
        for loop in (loop for own in path.from_hatch(entity) for loop in own.sub_paths()):
            yield Stroke(layer, "closed", _along(loop), hatch=(number,))
    elif kind == "MLINE":
        yield from (
            stroke._replace(layer=layer) for part in entity.virtual_entities() for stroke in _flattened(part, number)
        )
    elif (points := _points(entity)) is not None:
        is_closed = len(points) > 3 and np.abs(points[0] - points[-1]).max() <= 1e-7 * np.ptp(points, axis=0).max()
        yield Stroke(layer, "closed" if is_closed else "open", points, width=_width(entity))
    elif kind not in _ANNOTATION:
        yield Stroke(layer, "unread", np.zeros((0, 3)), f"{kind} entities")


def _points(entity: Any) -> Array | None:
    """Return the points along a curve, or None for an entity that is no curve."""
    from ezdxf import path

    match entity.dxftype():
        case "LINE":
            return np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])
        case "CIRCLE":
            return _array(entity.vertices(np.arange(0, 361, _STEP)))
        case "ARC":
            sweep = (entity.dxf.end_angle - entity.dxf.start_angle) % 360 or 360
            return _array(
                entity.vertices(entity.dxf.start_angle + np.linspace(0, sweep, max(math.ceil(sweep / _STEP), 4) + 1))
            )
        case "POLYLINE" if entity.is_polygon_mesh or entity.is_poly_face_mesh:
            return None
        case "POLYLINE" if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:
            fitted = [
                each.dxf.location for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT
            ]
            return _array(entity.ocs().points_to_wcs(fitted + fitted[:1] * entity.is_closed))
        case "LWPOLYLINE" | "POLYLINE" if entity.has_arc:
            return _end_to_end([_points(part) for part in entity.virtual_entities()], path.make_path(entity).start.xyz)
        case "SPLINE":
            return _array(
                entity.construction_tool().approximate(
                    min(24 * max(entity.control_point_count(), entity.fit_point_count()), 20_000)
                )
            )
        case "ELLIPSE":
            return _array(entity.vertices(entity.params(int(360 / _STEP) + 1)))
        case "LWPOLYLINE" | "POLYLINE" | "SOLID" | "TRACE" | "3DFACE":
            return _along(path.make_path(entity))
    return None


def _end_to_end(pieces: list[Any], start: tuple[float, float, float]) -> Array:
    """An arc always runs anticlockwise, so some pieces of a polyline must be turned round."""
    found = [np.array([start])]
    for piece in pieces:
        from_ends = np.linalg.norm(piece[[0, -1]] - found[-1][-1], axis=1)
        found.append((piece if from_ends[0] <= from_ends[1] else piece[::-1])[1:])
    return np.concatenate(found)


def _along(curve: Any) -> Array:
    return _array(curve.flattening(math.inf, segments=int(90 / _STEP)))


def _array(points: Any) -> Array:
    return np.array([point.xyz for point in points], dtype=float).reshape(-1, 3)


def _width(entity: Any) -> float:
    """Return the width of a polyline that has just one."""
    if entity.dxftype() == "POLYLINE":
        return float(entity.dxf.default_start_width)
    if entity.dxftype() != "LWPOLYLINE":
        return 0.0
    widths = {float(width) for pair in entity.get_points("se")[:-1] for width in pair}
    return float(entity.dxf.const_width) or (widths.pop() if len(widths) == 1 else 0.0)
