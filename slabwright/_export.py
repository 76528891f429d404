"""Results as files for other programs."""

import csv
import math
import os
import threading
from collections.abc import Mapping, Sequence
from typing import Any

from fea.results.envelope import Envelope
from fea.results.response import Response
from fea.results.result import Result
from meshes.files.writing import write_fields, write_triangles
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.files.output import PathLike, replacing

_FINDING = threading.Lock()


def fields_of(results: Response | Envelope) -> Mapping[str, Array]:
    """Return the fields on the surface. A report's threads ask for the same ones, and should find them only once."""
    with _FINDING:
        return results.inner.fields


def write_vtu(results: Response | Envelope, path: PathLike) -> None:
    """Write every field of a response or an envelope to a VTU file, as `to_pyvista` gives them."""
    if not isinstance(results, Response | Envelope):
        raise RequestError(f'write_vtu takes a response, such as result["Q"], or an envelope, not {results!r:.60}.')
    fields, surface = fields_of(results), results.inner.solution.surface
    write_fields(path, surface.points, surface.cells.astype("int32"), fields, surface.cell_fields())


def write_mesh(result: Result, path: PathLike) -> None:
    """Write an analysis's triangles as a gmsh file with named groups (.msh), or as VTU."""
    if not isinstance(result, Result):
        raise RequestError(f"write_mesh takes the result of slabwright.analyse(floor), not {result!r:.60}.")
    write_triangles(path, result.inner.system.plan, result.inner.system.mesh)


def as_text(cell: object) -> object:
    """Stop a spreadsheet from taking text for a formula, by putting an apostrophe before it."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell


def _written(cell: object) -> object:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.10g}"
    return as_text(cell)


def write_csv(path: PathLike, rows: Sequence[Mapping[str, Any]]) -> None:
    """Write a table as a CSV file that spreadsheets open as UTF-8. What is missing is left blank."""
    headings = list({heading: None for row in rows for heading in row})
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator=os.linesep)
        writer.writerow(map(as_text, headings))
        writer.writerows([_written(row.get(heading)) for heading in headings] for row in rows)
