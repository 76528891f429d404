"""The commands that validate, study, import and copy examples."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from slabmodel.basics.errors import RequestError
from slabwright._cli.options import (
    All,
    Cracked,
    Json,
    Out,
    whole,
)


def validate(
    suite: Annotated[str | None, Parameter(help="One suite; by default, all. A wrong name lists them.")] = None,
    /,
    *,
    model: Annotated[Path | None, Parameter(help="Your own floor, to compare with --measurements.")] = None,
    measurements: Annotated[Path | None, Parameter(help="A CSV file of measured values.")] = None,
    cracked: Cracked = False,
    in_full: All = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Recompute the published solutions and tests, or compare a floor with your own measurements."""
    from slabwright._cli.answer import answer
    from slabwright._documents.validation import measurements_document, suites_document
    from slabwright._progress import progress

    if model is None and measurements is None and not cracked:
        return answer(lambda: suites_document(suite, progress), json, in_full, out, spinner=False)
    if model is None or measurements is None or suite:
        raise RequestError("--model and --measurements go together, with no suite. --cracked needs them both.")
    return answer(lambda: measurements_document(model, measurements, cracked), json, in_full, out)


def study(
    file: Annotated[Path, Parameter(help="The study file (TOML).")],
    /,
    *,
    workers: Annotated[
        int | None, Parameter(converter=whole, help="How many processes; by default, one for each core.")
    ] = None,
    cluster: Annotated[str | None, Parameter(help="The address of a Dask scheduler to use instead.")] = None,
    in_full: All = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Vary a model's values and gather one table. It resumes if interrupted, and exits with 1 if a case fails."""
    from slabwright._cli.answer import answer
    from slabwright._documents.study import study_document

    return answer(lambda: study_document(file, out, workers, cluster), json, in_full, out, spinner=False)


def import_drawing(
    file: Annotated[Path, Parameter(help="The drawing (DXF or IFC).")],
    /,
    *,
    out: Annotated[Path | None, Parameter(help="The model file to write; by default, named like the drawing.")] = None,
    layer: Annotated[
        list[str] | None,
        Parameter(help="Such as slab=EDGE. Roles: slab, openings, columns, walls, beams, zones, loads, grid."),
    ] = None,
    units: Annotated[str | None, Parameter(help="A DXF file's: mm, cm, m, in or ft.")] = None,
    window: Annotated[
        tuple[float, float, float, float] | None, Parameter(help="X0 Y0 X1 Y1 round one plan, in a DXF's units.")
    ] = None,
    storey: Annotated[str | None, Parameter(help="An IFC file's storey, by name.")] = None,
    fc: Annotated[str | None, Parameter(help="The concrete's strength, in MPa.")] = None,
    thickness: Annotated[str | None, Parameter(help="The slab's, in m.")] = None,
    height: Annotated[str | None, Parameter(help="Of the storeys below and above, in m.")] = None,
    beam_depth: Annotated[str | None, Parameter(help="Overall, in m.")] = None,
    overwrite: Annotated[bool, Parameter(help="Replace the model file if it is there.")] = False,
    in_full: All = False,
    json: Json = False,
) -> int:
    """Take a floor from its drawing. Writes a model file, and a picture of the floor over the drawing."""
    from slabwright._cli.answer import answer
    from slabwright._documents.imported import ImportCommand, import_document

    out = out or Path(f"{file.stem}.toml")
    command = ImportCommand(file, out, layer or [], units, window, storey, fc, thickness, height, beam_depth, overwrite)
    return answer(lambda: import_document(command), json, in_full, None, spinner=False)


def example(
    name: Annotated[str | None, Parameter(help="One model; by default, every example.")] = None,
    /,
    *,
    in_full: All = False,
    json: Json = False,
    out: Annotated[Path, Parameter(help="The folder to copy into.")] = Path("examples"),
) -> int:
    """Copy the example models and scripts into a folder, to start from."""
    from slabwright._cli.answer import answer
    from slabwright._documents.examples import examples_document

    return answer(lambda: examples_document(name, out), json, in_full, None, spinner=False)
