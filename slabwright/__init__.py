"""Slabwright: analysis of reinforced-concrete floor slabs.

Each name is imported when first used, so that importing the package is quick.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from slabwright._shadows import refuse_shadows as _refuse_shadows

_refuse_shadows()

_HOMES = {
    "slabmodel.basics.errors": (
        "NotApplicableError",
        "SlabError",
        "ModelError",
        "RequestError",
        "MeshError",
        "AnalysisError",
        "MechanismError",
        "OutputError",
    ),
    "slabmodel.parts.slab": ("Concrete", "Slab", "Grid", "Zone", "Ribs", "Release", "Strip"),
    "slabmodel.parts.members": ("Fitments", "Column", "Capital", "Drop", "Wall", "Support"),
    "slabmodel.parts.beams": ("Beam", "BeamBars"),
    "slabmodel.parts.loads": ("Load",),
    "slabmodel.floor": ("Floor",),
    "slabmodel.files.model_file": ("write",),
    "slabmodel.loading.patterns": ("Pattern",),
    "slabmodel.loading.stages": ("Stage",),
    "fea.analysis": ("analyse",),
    "codecheck.long_term.analysis": ("analyse_cracked",),
    "slabwright._plots.plot": ("plot",),
    "slabwright._plots.viewer.view": ("view",),
    "slabwright._plots.bars.dxf": ("write_dxf",),
    "slabwright._export": (
        "write_mesh",
        "write_vtu",
    ),
    "frame.results.result": ("analyse_frame",),
    "frame.patterns.estimate": ("estimate_patterns", "pattern_ratios"),
    "slabmodel.one_way": ("one_way",),
    "slabmodel.parts.reinforcement": ("Reinforcement", "Design"),
    "codecheck.check": ("check",),
    "codecheck.reinforcing.reinforce": ("reinforce",),
    "codecheck.comparison": ("compare",),
    "codecheck.punching.methods": ("punching",),
    "codecheck.punching.connection": ("Connection",),
    "codecheck.collapse.floors": ("collapse",),
    "codecheck.collapse.strips": ("strip_capacity",),
    "codecheck.collapse.membrane": ("membrane_action",),
    "validation.measurements": ("compare_measured",),
    "slabwright._study.running": ("study",),
    "slabwright._files": ("read",),
    "meshes.groups": ("from_mesh",),
    "slabwright._drawings": ("from_drawing",),
}
__all__ = [name for names in _HOMES.values() for name in names] + ["as3600"]

if TYPE_CHECKING:
    from codecheck.check import check as check
    from codecheck.collapse.floors import collapse as collapse
    from codecheck.collapse.membrane import membrane_action as membrane_action
    from codecheck.collapse.strips import strip_capacity as strip_capacity
    from codecheck.comparison import compare as compare
    from codecheck.long_term.analysis import analyse_cracked as analyse_cracked
    from codecheck.punching.connection import Connection as Connection
    from codecheck.punching.methods import punching as punching
    from codecheck.reinforcing.reinforce import reinforce as reinforce
    from fea.analysis import analyse as analyse
    from frame.patterns.estimate import estimate_patterns as estimate_patterns
    from frame.patterns.estimate import pattern_ratios as pattern_ratios
    from frame.results.result import analyse_frame as analyse_frame
    from meshes.groups import from_mesh as from_mesh
    from slabmodel.basics.errors import AnalysisError as AnalysisError
    from slabmodel.basics.errors import MechanismError as MechanismError
    from slabmodel.basics.errors import MeshError as MeshError
    from slabmodel.basics.errors import ModelError as ModelError
    from slabmodel.basics.errors import NotApplicableError as NotApplicableError
    from slabmodel.basics.errors import OutputError as OutputError
    from slabmodel.basics.errors import RequestError as RequestError
    from slabmodel.basics.errors import SlabError as SlabError
    from slabmodel.files.model_file import write as write
    from slabmodel.floor import Floor as Floor
    from slabmodel.loading.patterns import Pattern as Pattern
    from slabmodel.loading.stages import Stage as Stage
    from slabmodel.one_way import one_way as one_way
    from slabmodel.parts.beams import Beam as Beam
    from slabmodel.parts.beams import BeamBars as BeamBars
    from slabmodel.parts.loads import Load as Load
    from slabmodel.parts.members import Capital as Capital
    from slabmodel.parts.members import Column as Column
    from slabmodel.parts.members import Drop as Drop
    from slabmodel.parts.members import Fitments as Fitments
    from slabmodel.parts.members import Support as Support
    from slabmodel.parts.members import Wall as Wall
    from slabmodel.parts.reinforcement import Design as Design
    from slabmodel.parts.reinforcement import Reinforcement as Reinforcement
    from slabmodel.parts.slab import Concrete as Concrete
    from slabmodel.parts.slab import Grid as Grid
    from slabmodel.parts.slab import Release as Release
    from slabmodel.parts.slab import Ribs as Ribs
    from slabmodel.parts.slab import Slab as Slab
    from slabmodel.parts.slab import Strip as Strip
    from slabmodel.parts.slab import Zone as Zone
    from slabwright import as3600 as as3600
    from slabwright._drawings import from_drawing as from_drawing
    from slabwright._export import write_mesh as write_mesh
    from slabwright._export import write_vtu as write_vtu
    from slabwright._files import read as read
    from slabwright._plots.bars.dxf import write_dxf as write_dxf
    from slabwright._plots.plot import plot as plot
    from slabwright._plots.viewer.view import view as view
    from slabwright._study.running import study as study
    from validation.measurements import compare_measured as compare_measured
else:  # so that a type checker can report a name that is not here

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
