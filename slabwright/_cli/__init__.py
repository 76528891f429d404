"""The command line. Each command imports its work only when it runs, so that help is quick."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, CycloptsError, Parameter, Token

from slabmodel.basics.errors import RequestError, SlabError

BAD_INPUT = 2
INTERRUPTED = 130


def _version() -> str:
    from importlib.metadata import version

    return version("slabwright")


app = App(
    name="slabwright",
    help="Analyse reinforced-concrete floor slabs.",
    help_format="plaintext",
    version=_version,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)


def _whole(_type: object, tokens: Sequence[Token]) -> int:
    """cyclopts would round a fraction."""
    if not float(tokens[0].value).is_integer():
        raise ValueError(f"Expected a whole number, not {tokens[0].value}.")
    return int(float(tokens[0].value))


Model = Annotated[Path, Parameter(help="The model file (TOML).")]
Json = Annotated[bool, Parameter(help="Print JSON instead of tables.")]
Out = Annotated[Path | None, Parameter(help="A folder for the report, pictures, CSV tables and fields.")]
Theory = Annotated[Literal["mindlin", "kirchhoff"], Parameter(help="With shear deformation, or thin.")]
FrameKind = Literal["jirsa", "aci318", "as3600"]
FrameMethod = Annotated[FrameKind, Parameter(help="The kind of equivalent frame.")]
Code = Annotated[str, Parameter(help="AS3600:2018, AS3600:2018+A1 (before Amendment 2) or AS3600:2009.")]
MeshSize = Annotated[str | None, Parameter(help="The side of a triangle away from columns, in m.")]
Deflection = Annotated[
    Literal["simplified", "cracked"] | None,
    Parameter(help="By the code's clause, or by a cracked analysis; by default, that on irregular floors only."),
]
Cracked = Annotated[bool, Parameter(help="Add the cracked plate, which needs the floor's bars.")]
Tolerance = Annotated[float | None, Parameter(help="Refine until strip moments settle to this share, such as 0.005.")]


@app.command
def run(
    file: Model,
    /,
    *,
    combination: Annotated[
        list[str] | None,
        Parameter(help='Such as "1.2G + 1.5Q"; repeat it for several. With cases G and Q alone: that, and 1.35G.'),
    ] = None,
    movable: Annotated[list[str] | None, Parameter(help="A case that patterns switch; by default Q.")] = None,
    method: Annotated[
        Literal["plate", "frame", "cracked"],
        Parameter(help="Finite elements, equivalent frames, or long-term deflection."),
    ] = "plate",
    tensile_strength: Annotated[
        str | None, Parameter(help="For the cracked plate, in MPa; by default from fc.")
    ] = None,
    frame_method: FrameMethod = "jirsa",
    direction: Annotated[Literal["x", "y"] | None, Parameter(help="Only the frames that run this way.")] = None,
    line: Annotated[
        int | None, Parameter(converter=_whole, help="Only the frame on this grid line, counted from 0.")
    ] = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
    json: Json = False,
    out: Out = None,
) -> int:
    """Analyse a floor, and print its design moments and reactions under the worst load patterns."""
    from slabwright._cli.emit import emit

    if tensile_strength is not None and method != "cracked":
        raise RequestError("--tensile-strength is for the cracked plate. Add --method cracked.")
    if method == "frame":
        from slabwright._documents.frames import frames_document

        return emit(lambda: frames_document(file, combination or [], movable, frame_method, direction, line), json, out)
    if direction or line is not None:
        raise RequestError("--direction and --line choose frames. Add --method frame.")
    if method == "cracked":
        if combination or movable or tolerance is not None:
            raise RequestError(
                "The cracked plate takes the usual history on one mesh, so --combination, --movable and --tolerance "
                "do not apply. Give your own stages in a script, with analyse_cracked."
            )
        from slabwright._documents.cracked import cracked_document

        return emit(lambda: cracked_document(file, tensile_strength, theory, mesh_size), json, out, spinner=False)
    from slabwright._documents.plate import plate_document

    return emit(lambda: plate_document(file, combination or [], movable, theory, mesh_size, tolerance), json, out)


@app.command
def check(
    file: Model,
    /,
    *,
    code: Code = "AS3600:2018",
    actions: Annotated[
        Literal["plate", "frame", "coefficients"], Parameter(help="Where the actions come from.")
    ] = "plate",
    frame_method: FrameMethod = "as3600",
    punching: Annotated[str | None, Parameter(help="Another method for punching, such as ACI318-19 or ESM.")] = None,
    deflection: Deflection = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
    strict: Annotated[bool, Parameter(negative="", help="Exit with 1 if anything is unchecked, too.")] = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Check a floor against AS 3600, and find the steel that it needs. Exits with 1 if a check fails."""
    from slabwright._cli.emit import emit
    from slabwright._documents.checks import checks_document

    options = {"frame_method": frame_method, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return emit(
        lambda: checks_document(file, code, actions=actions, punching=punching, deflection=deflection, **options),
        json,
        out,
        strict=strict,
    )


@app.command
def reinforce(
    file: Model,
    /,
    *,
    code: Code = "AS3600:2018",
    sizes: Annotated[list[str] | None, Parameter(help="The bar sizes to choose from, in mm, such as 12,16,20.")] = None,
    spacings: Annotated[list[str] | None, Parameter(help="Likewise their spacings, such as 150,200,300.")] = None,
    deflection: Deflection = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
    json: Json = False,
    out: Annotated[
        Path | None, Parameter(help="A folder for the model, plans and schedule; by default NAME_steel.")
    ] = None,
) -> int:
    """Choose the bars that make a floor pass, and draw and list them. Exits with 1 if no steel will do."""
    from slabwright._cli.emit import emit
    from slabwright._documents.reinforced import reinforced_document

    folder = out or Path(f"{file.stem}_steel")
    options = {"deflection": deflection, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return emit(lambda: reinforced_document(file, folder, code, sizes, spacings, **options), json, folder)


@app.command
def compare(
    file: Model,
    /,
    *,
    code: Code = "AS3600:2018",
    frame_method: Annotated[FrameKind | None, Parameter(help="Only this kind of frame; by default, all three.")] = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
    cracked: Cracked = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Set the equivalent frames and the code's coefficients against the plate model, section by section."""
    from slabwright._cli.emit import emit
    from slabwright._documents.comparison import comparison_document

    options = {"frame_method": frame_method, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return emit(lambda: comparison_document(file, code, cracked=cracked, **options), json, out)


@app.command
def validate(
    suite: Annotated[str | None, Parameter(help="One suite; by default, all. A wrong name lists them.")] = None,
    /,
    *,
    model: Annotated[Path | None, Parameter(help="Your own floor, to compare with --measurements.")] = None,
    measurements: Annotated[Path | None, Parameter(help="A CSV file of measured values.")] = None,
    cracked: Cracked = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Recompute the published solutions and tests, or compare a floor with your own measurements."""
    from slabwright._cli.emit import emit
    from slabwright._documents.validation import measurements_document, suites_document
    from slabwright._progress import progress

    if model is None and measurements is None and not cracked:
        return emit(lambda: suites_document(suite, progress), json, out, spinner=False)
    if model is None or measurements is None or suite:
        raise RequestError("--model and --measurements go together, with no suite. --cracked needs them both.")
    return emit(lambda: measurements_document(model, measurements, cracked), json, out)


@app.command
def study(
    file: Annotated[Path, Parameter(help="The study file (TOML).")],
    /,
    *,
    workers: Annotated[
        int | None, Parameter(converter=_whole, help="How many processes; by default, one for each core.")
    ] = None,
    cluster: Annotated[str | None, Parameter(help="The address of a Dask scheduler to use instead.")] = None,
    json: Json = False,
    out: Out = None,
) -> int:
    """Vary a model's values and gather one table. It resumes if interrupted, and exits with 1 if a case fails."""
    from slabwright._cli.emit import emit
    from slabwright._documents.study import study_document

    return emit(lambda: study_document(file, out, workers, cluster), json, out, spinner=False)


@app.command(name="import")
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
    json: Json = False,
) -> int:
    """Take a floor from its drawing. Writes a model file, and a picture of the floor over the drawing."""
    from slabwright._cli.emit import emit
    from slabwright._documents.imported import ImportCommand, import_document

    out = out or Path(f"{file.stem}.toml")
    command = ImportCommand(file, out, layer or [], units, window, storey, fc, thickness, height, beam_depth, overwrite)
    return emit(lambda: import_document(command), json, None, spinner=False)


@app.command
def example(
    name: Annotated[str | None, Parameter(help="One model; by default, every example.")] = None,
    /,
    *,
    json: Json = False,
    out: Annotated[Path, Parameter(help="The folder to copy into.")] = Path("examples"),
) -> int:
    """Copy the example models and scripts into a folder, to start from."""
    from slabwright._cli.emit import emit
    from slabwright._documents.examples import examples_document

    return emit(lambda: examples_document(name, out), json, None, spinner=False)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Exit status: 0 done, 1 a check failed, 2 bad input."""
    try:
        return app(arguments, exit_on_error=False) or 0
    except CycloptsError:
        return BAD_INPUT
    except SlabError as error:
        print(f"slabwright: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        return 0
    except KeyboardInterrupt:
        return INTERRUPTED
