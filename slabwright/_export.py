"""Results as files for other programs."""

from collections.abc import Mapping, Sequence
from typing import Any

from fea.results.envelope import Envelope
from fea.results.response import Response
from fea.results.result import Result
from meshes.files.writing import write_fields, write_triangles
from slabmodel.basics.errors import RequestError
from slabmodel.files.output import PathLike, replacing


def write_vtu(results: Response | Envelope, path: PathLike) -> None:
    """Write every field of a response or an envelope to a VTU file, as `to_pyvista` gives them."""
    if not isinstance(results, Response | Envelope):
        raise RequestError(f'write_vtu takes a response, such as result["Q"], or an envelope, not {results!r:.60}.')
    surface = results.inner.solution.surface
    write_fields(path, surface.points, surface.cells, results.inner.fields, surface.cell_fields())


def write_mesh(result: Result, path: PathLike) -> None:
    """Write an analysis's triangles as a gmsh file with named groups (.msh), or as VTU."""
    if not isinstance(result, Result):
        raise RequestError(f"write_mesh takes the result of slabwright.analyse(floor), not {result!r:.60}.")
    write_triangles(path, result.inner.system.plan, result.inner.system.mesh)


def as_text(cell: object) -> object:
    """Stop a spreadsheet from taking text for a formula, by putting an apostrophe before it."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell


def write_csv(path: PathLike, rows: Sequence[Mapping[str, Any]]) -> None:
    """Write a table as a CSV file that spreadsheets open as UTF-8."""
    import pandas as pd

    frame = pd.DataFrame(list(rows)).map(as_text).rename(columns=as_text)
    with replacing(path) as scratch:
        frame.to_csv(scratch, index=False, float_format="%.10g", encoding="utf-8-sig")
