"""Reads a drawing of any format that is taken."""

from pathlib import Path

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Geometry
from slabmodel.drawings.dxf.plan import read_dxf
from slabmodel.drawings.dxf.roles import Layers
from slabmodel.drawings.ifc.storey import read_ifc
from slabmodel.drawings.sketch import Sketch

_DWG = (
    "is a DWG, which is a closed format. Save it as DXF from your CAD program (SAVEAS or DXFOUT), or convert it with "
    "the ODA File Converter or LibreDWG's dwg2dxf."
)


def read_sketch(path: Path, layers: Layers | None, units: str | None, window: object, storey: str | None) -> Sketch:
    """Return what a DXF or an IFC file shows of one floor."""
    suffix, box = path.suffix.lower(), _box(window)
    if suffix == ".dwg" or _starts_with(path, b"AC10"):
        raise ModelError(_DWG)
    if suffix == ".dxf":
        if storey is not None:
            raise ModelError("storey: a DXF file has no storeys. Give a window round one plan.")
        return read_dxf(path, layers, units, box)
    if suffix != ".ifc":
        raise ModelError("is neither .dxf nor .ifc. Export the drawing as one of those; if it is zipped, unzip it.")
    if layers or units is not None:
        raise ModelError("layers and units are for DXF. An IFC file says what its parts are, and their units.")
    return read_ifc(path, storey, box)


def _starts_with(path: Path, start: bytes) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(start)) == start
    except (OSError, ValueError):
        return False


def _box(window: object) -> Geometry | None:
    if window is None:
        return None
    try:
        corners = np.array(window, dtype=float).reshape(2, 2)
    except (TypeError, ValueError):
        corners = np.zeros((2, 2))
    if not (np.isfinite(corners).all() and np.ptp(corners, axis=0).all()):
        raise ModelError(f"window: expected two opposite corners, as [[x0, y0], [x1, y1]], not {window!r:.60}.")
    return shapely.box(*corners.min(axis=0), *corners.max(axis=0))
