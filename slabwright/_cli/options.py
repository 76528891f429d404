"""The options that commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter, Token


def whole(_type: object, tokens: Sequence[Token]) -> int:
    """Read a whole number. cyclopts would round a fraction."""
    if not float(tokens[0].value).is_integer():
        raise ValueError(f"Expected a whole number, not {tokens[0].value}.")
    return int(float(tokens[0].value))


Model = Annotated[Path, Parameter(help="The model file (TOML).")]
Json = Annotated[bool, Parameter(help="Print JSON instead of tables.")]
All = Annotated[bool, Parameter(name="--all", help="Print every table whole, and unfold the report's working.")]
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
Combinations = Annotated[
    list[str] | None,
    Parameter(help='Such as "1.2G + 1.5Q"; repeat it for several. With cases G and Q alone: that, and 1.35G.'),
]
Movable = Annotated[list[str] | None, Parameter(help="A case that patterns switch; by default Q.")]
