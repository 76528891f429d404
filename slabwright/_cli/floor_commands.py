"""The commands that work on one floor. Each imports its work only when it runs, so that help is quick."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from slabmodel.basics.errors import RequestError
from slabwright._cli.options import (
    All,
    Code,
    Combinations,
    Cracked,
    Deflection,
    FrameKind,
    FrameMethod,
    Json,
    MeshSize,
    Model,
    Movable,
    Out,
    Theory,
    Tolerance,
    whole,
)


def run(
    file: Model,
    /,
    *,
    combination: Combinations = None,
    movable: Movable = None,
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
        int | None, Parameter(converter=whole, help="Only the frame on this grid line, counted from 0.")
    ] = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
    in_full: All = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Analyse a floor, and print its design moments and reactions under the worst load patterns."""
    from slabwright._cli.answer import answer

    if tensile_strength is not None and method != "cracked":
        raise RequestError("--tensile-strength is for the cracked plate. Add --method cracked.")
    if method == "frame":
        from slabwright._documents.frames import frames_document

        return answer(
            lambda: frames_document(file, combination or [], movable, frame_method, direction, line), json, in_full, out
        )
    if direction or line is not None:
        raise RequestError("--direction and --line choose frames. Add --method frame.")
    if method == "cracked":
        if combination or movable or tolerance is not None:
            raise RequestError(
                "The cracked plate takes the usual history on one mesh, so --combination, --movable and --tolerance "
                "do not apply. Give your own stages in a script, with analyse_cracked."
            )
        from slabwright._documents.cracked import cracked_document

        return answer(
            lambda: cracked_document(file, tensile_strength, theory, mesh_size), json, in_full, out, spinner=False
        )
    from slabwright._documents.plate import plate_document

    return answer(
        lambda: plate_document(file, combination or [], movable, theory, mesh_size, tolerance), json, in_full, out
    )


def view_floor(
    file: Model,
    /,
    *,
    combination: Combinations = None,
    movable: Movable = None,
    theory: Theory = "mindlin",
    mesh_size: MeshSize = None,
    tolerance: Tolerance = None,
) -> int:
    """Explore a floor in a window: choose fields, switch panels' loads, and read points and sections."""
    from slabwright._cli.view import view_file

    return view_file(file, combination, movable, theory, mesh_size, tolerance)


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
    in_full: All = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Check a floor against AS 3600, and find the steel that it needs. Exits with 1 if a check fails."""
    from slabwright._cli.answer import answer
    from slabwright._documents.checks import checks_document

    options = {"frame_method": frame_method, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return answer(
        lambda: checks_document(
            file, code, out is not None, actions=actions, punching=punching, deflection=deflection, **options
        ),
        json,
        in_full,
        out,
        strict=strict,
    )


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
    in_full: All = False,
    json: Json = False,
    out: Annotated[
        Path | None, Parameter(help="A folder for the model, plans and schedule; by default NAME_steel.")
    ] = None,
) -> int:
    """Choose the bars that make a floor pass, and draw and list them. Exits with 1 if no steel will do."""
    from slabwright._cli.answer import answer
    from slabwright._documents.reinforced import reinforced_document

    folder = out or Path(f"{file.stem}_steel")
    options = {"deflection": deflection, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return answer(lambda: reinforced_document(file, folder, code, sizes, spacings, **options), json, in_full, folder)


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
    in_full: All = False,
    json: Json = False,
    out: Out = None,
) -> int:
    """Set the equivalent frames and the code's coefficients against the plate model, section by section."""
    from slabwright._cli.answer import answer
    from slabwright._documents.comparison import comparison_document

    options = {"frame_method": frame_method, "theory": theory, "mesh_size": mesh_size, "tolerance": tolerance}
    return answer(
        lambda: comparison_document(file, code, out is not None, cracked=cracked, **options), json, in_full, out
    )
