"""Slabwright: analysis of reinforced-concrete floor slabs.

Each name is imported when first used, so that importing the package is quick.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from slabwright._shadows import refuse_shadows as _refuse_shadows

_refuse_shadows()

_HOMES = {
    "slabmodel.errors": (
        "NotApplicableError",
        "SlabError",
        "ModelError",
        "RequestError",
        "MeshError",
        "AnalysisError",
        "MechanismError",
        "OutputError",
    ),
    "slabmodel.slab": ("Concrete", "Slab", "Grid", "Zone", "Strip"),
    "slabmodel.members": ("Fitments", "Column", "Capital", "Drop", "Beam", "Wall", "Support"),
    "slabmodel.loads": ("Load",),
    "slabmodel.floor": ("Floor",),
    "slabmodel.file": ("write",),
    "slabmodel.patterns": ("Pattern",),
    "fea.analysis": ("analyse",),
    "slabwright._plots": ("plot",),
    "slabwright._export": (
        "write_mesh",
        "write_vtu",
    ),
    "frame.result": ("analyse_frame",),
    "frame.pattern_estimate": ("estimate_patterns", "pattern_ratios"),
    "slabmodel.one_way": ("one_way",),
    "slabmodel.reinforcement": ("Reinforcement", "Design"),
    "codecheck.check": ("check",),
    "codecheck.comparison": ("compare",),
    "codecheck.punching.methods": ("punching",),
    "codecheck.punching.connection": ("Connection",),
    "codecheck.plastic.floors": ("collapse",),
    "codecheck.plastic.strips": ("strip_capacity",),
    "codecheck.plastic.membrane": ("membrane_action",),
    "validation.measurements": ("compare_measured",),
    "slabwright._study": ("study",),
    "slabwright._files": ("read",),
    "meshes.groups": ("from_mesh",),
}
__all__ = [name for names in _HOMES.values() for name in names] + ["as3600"]

if _TYPE_CHECKING:
    from codecheck.check import check as check
    from codecheck.comparison import compare as compare
    from codecheck.plastic.floors import collapse as collapse
    from codecheck.plastic.membrane import membrane_action as membrane_action
    from codecheck.plastic.strips import strip_capacity as strip_capacity
    from codecheck.punching.connection import Connection as Connection
    from codecheck.punching.methods import punching as punching
    from fea.analysis import analyse as analyse
    from frame.pattern_estimate import estimate_patterns as estimate_patterns
    from frame.pattern_estimate import pattern_ratios as pattern_ratios
    from frame.result import analyse_frame as analyse_frame
    from meshes.groups import from_mesh as from_mesh
    from slabmodel.errors import AnalysisError as AnalysisError
    from slabmodel.errors import MechanismError as MechanismError
    from slabmodel.errors import MeshError as MeshError
    from slabmodel.errors import ModelError as ModelError
    from slabmodel.errors import NotApplicableError as NotApplicableError
    from slabmodel.errors import OutputError as OutputError
    from slabmodel.errors import RequestError as RequestError
    from slabmodel.errors import SlabError as SlabError
    from slabmodel.file import write as write
    from slabmodel.floor import Floor as Floor
    from slabmodel.loads import Load as Load
    from slabmodel.members import Beam as Beam
    from slabmodel.members import Capital as Capital
    from slabmodel.members import Column as Column
    from slabmodel.members import Drop as Drop
    from slabmodel.members import Fitments as Fitments
    from slabmodel.members import Support as Support
    from slabmodel.members import Wall as Wall
    from slabmodel.one_way import one_way as one_way
    from slabmodel.patterns import Pattern as Pattern
    from slabmodel.reinforcement import Design as Design
    from slabmodel.reinforcement import Reinforcement as Reinforcement
    from slabmodel.slab import Concrete as Concrete
    from slabmodel.slab import Grid as Grid
    from slabmodel.slab import Slab as Slab
    from slabmodel.slab import Strip as Strip
    from slabmodel.slab import Zone as Zone
    from slabwright import as3600 as as3600
    from slabwright._export import write_mesh as write_mesh
    from slabwright._export import write_vtu as write_vtu
    from slabwright._files import read as read
    from slabwright._plots import plot as plot
    from slabwright._study import study as study
    from validation.measurements import compare_measured as compare_measured


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _import_module("importlib.metadata").version("slabwright")
    if name == "as3600":
        return _import_module("slabwright.as3600")
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(_import_module(module), name)
            return globals()[name]
    raise AttributeError(f"module 'slabwright' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
