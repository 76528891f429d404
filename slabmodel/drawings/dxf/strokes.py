"""Reads a DXF file's model space as plain lines, with its blocks put in place."""

import io
import logging
import math
import re
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array
from slabmodel.drawings.dxf.curves import points_along, points_of, width_of_polyline
from slabmodel.drawings.sketch import check_size

MOST_BYTES = 50_000_000
MOST_NESTING = 16
MOST_ENTITIES = 300_000
MOST_POINTS = 5_000_000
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
    """A file's entities, the layers that are off or frozen, its header's code for units, and any signs of damage."""

    strokes: list[Stroke]
    hidden: set[str]
    header_units: int
    complaints: list[str]


def read_sheet(path: Path, has_role: Callable[[str], bool]) -> Sheet:
    """Read a file. A block with nothing on a layer that has a role takes the layer of its insert, if that has one."""
    check_size(path, MOST_BYTES)
    try:
        with _complaints() as complaints:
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
    return Sheet(strokes, hidden, units, complaints)


@contextmanager
def _complaints() -> Iterator[list[str]]:
    """Gather what ezdxf logs in this thread, as it passes over damage."""
    found, thread = list[str](), threading.get_ident()

    def keep(record: logging.LogRecord) -> bool:
        if is_ours := record.thread == thread and record.levelno >= logging.WARNING:
            found.append(record.getMessage().rstrip("."))
        return not is_ours

    logging.getLogger("ezdxf").addFilter(keep)
    try:
        yield found
    finally:
        logging.getLogger("ezdxf").removeFilter(keep)


def _document(path: Path) -> Any:
    """A text editor may have changed the encoding, or padded the lines."""
    from ezdxf import filemanagement

    data = path.read_bytes()
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        text = data.decode("utf-8-sig" if data.startswith(b"\xef") else "utf-16")
    elif re.search(rb"SECTION[ \t]", data[:4096]):
        text = data.decode(errors="replace")
    else:
        return filemanagement.readfile(path)
    return filemanagement.read(io.StringIO("".join(f"{line.rstrip()}\n" for line in io.StringIO(text, newline=None))))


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
            yield Stroke(layer, "closed", points_along(loop), hatch=(number,))
    elif kind == "MLINE":
        yield from (
            stroke._replace(layer=layer) for part in entity.virtual_entities() for stroke in _flattened(part, number)
        )
    elif (points := points_of(entity)) is not None:
        is_closed = len(points) > 3 and np.abs(points[0] - points[-1]).max() <= 1e-7 * np.ptp(points, axis=0).max()
        yield Stroke(layer, "closed" if is_closed else "open", points, width=width_of_polyline(entity))
    elif kind not in _ANNOTATION:
        yield Stroke(layer, "unread", np.zeros((0, 3)), f"{kind} entities")
