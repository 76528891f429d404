"""Everything that can be plotted. This loads every analysis, so the usual pictures do without it."""

from typing import Any

from codecheck.collapse.floors import Collapse
from codecheck.collapse.membrane import MembraneAction
from codecheck.collapse.strips import StripCapacity
from codecheck.comparison import Comparison
from codecheck.outcomes import Checks, Steel
from codecheck.punching.outcome import Punching
from codecheck.reinforcing.reinforce import Reinforced
from fea.cracked.history import History
from fea.probes.beam_actions import BeamValues
from fea.results.envelope import Envelope
from fea.results.influence import Influence
from fea.results.response import Response
from frame.results.response import FrameEnvelope, FrameResponse
from slabmodel.basics.shapes import Array
from slabmodel.floor import Floor
from slabmodel.results.bounds import Bounds, Governing
from slabmodel.results.strips import StripResult, Strips
from slabmodel.sliding.layer_map import LayerMap
from validation.measurements import Measurements

Plottable = (
    Floor
    | Response
    | Envelope
    | History
    | Influence
    | Governing[Any, Any]
    | Strips
    | StripResult
    | BeamValues[Array]
    | Bounds[BeamValues[Array], Response]
    | FrameResponse
    | FrameEnvelope
    | Checks
    | Steel
    | Reinforced
    | LayerMap
    | Comparison
    | Punching
    | Measurements
    | Collapse
    | StripCapacity
    | MembraneAction
)

WHOLE = Punching | Measurements | Collapse | StripCapacity | MembraneAction
"""Results whose picture has no parts to choose from."""

DIAGRAMS = Strips | StripResult | BeamValues | Bounds | FrameResponse | FrameEnvelope
IN_PARTS = Reinforced | Comparison


def is_other_result(subject: object) -> bool:
    """Return whether something is a result, other than a field or a plan, that has a picture."""
    if isinstance(subject, Bounds):
        return isinstance(subject.max, BeamValues)
    return isinstance(subject, WHOLE | DIAGRAMS | IN_PARTS)
