"""The types of Slabwright's arguments and results, for annotations and `isinstance`. Only its calls make them."""

from codecheck.as3600.anchorage import RequiredCover
from codecheck.as3600.beam_shear import BeamShear
from codecheck.as3600.bending import Bending
from codecheck.as3600.coefficients import PanelMoments, SpanMoments
from codecheck.as3600.deflection import Cracked, Deflection
from codecheck.as3600.editions import CodeName
from codecheck.check import ActionSource, DeflectionMethod
from codecheck.collapse.floors import Collapse
from codecheck.collapse.membrane import Curve, MembraneAction
from codecheck.collapse.strips import Hinge, Limit, StripCapacity
from codecheck.comparison import Compared, Comparison, Tally
from codecheck.outcomes import BeamNeeds, Check, Checks, Steel, SteelNeeded
from codecheck.punching.methods import PunchingMethod
from codecheck.punching.outcome import Punching
from codecheck.reinforcing.reinforce import Reinforced
from codecheck.reinforcing.schedule import BarMark, Schedule, SizeMass
from codecheck.simplified.diagrams import Diagram
from fea.cracked.history import History
from fea.cracked.response import StageResponse
from fea.cracked.yielding import Yielded
from fea.probes.beam_actions import BeamValues
from fea.probes.points import PointActions, PointValues
from fea.probes.reactions import CornerForce, LineReaction, Reaction, Reactions
from fea.probes.ribs import RibValues
from fea.probes.sections import SectionValues
from fea.refining.accuracy import Accuracy
from fea.results.envelope import Envelope, PointBounds, ReactionBounds, SectionBounds
from fea.results.influence import Influence
from fea.results.response import Response
from fea.results.result import Result, Theory
from frame.building.joints import FrameMethod, Joint
from frame.patterns.estimate import PatternEstimate
from frame.results.design import FrameSection, FrameSections
from frame.results.response import FixedEnd, FrameEnvelope, FrameResponse, Range
from frame.results.result import FrameResult, Member
from frame.results.values import FrameReactions, FrameValues
from meshes.outlines.singular import SingularPoint
from slabmodel.basics.arguments import Critical, Quantity
from slabmodel.basics.directions import Direction
from slabmodel.basics.tables import Rows
from slabmodel.results.bounds import Bounds, Governing
from slabmodel.results.strips import DesignSection, StripResult, Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._study.running import Study
from validation.measurements import Measurement, Measurements

__all__ = [
    "Accuracy",
    "ActionSource",
    "BarMark",
    "BeamNeeds",
    "BeamShear",
    "BeamValues",
    "Bending",
    "Bounds",
    "Check",
    "Checks",
    "CodeName",
    "Collapse",
    "Compared",
    "Comparison",
    "CornerForce",
    "Cracked",
    "Critical",
    "Curve",
    "Deflection",
    "DeflectionMethod",
    "DesignSection",
    "Diagram",
    "Direction",
    "Envelope",
    "FixedEnd",
    "FrameEnvelope",
    "FrameMethod",
    "FrameReactions",
    "FrameResponse",
    "FrameResult",
    "FrameSection",
    "FrameSections",
    "FrameValues",
    "Governing",
    "Hinge",
    "History",
    "Influence",
    "Joint",
    "LayerMap",
    "Limit",
    "LineReaction",
    "Measurement",
    "Measurements",
    "Member",
    "MembraneAction",
    "PanelMoments",
    "PatternEstimate",
    "PointActions",
    "PointBounds",
    "PointValues",
    "Punching",
    "PunchingMethod",
    "Quantity",
    "Range",
    "Reaction",
    "ReactionBounds",
    "Reactions",
    "Reinforced",
    "RequiredCover",
    "Response",
    "Result",
    "RibValues",
    "Rows",
    "Schedule",
    "SectionBounds",
    "SectionValues",
    "SingularPoint",
    "SizeMass",
    "SpanMoments",
    "StageResponse",
    "Steel",
    "SteelNeeded",
    "StripCapacity",
    "StripResult",
    "Strips",
    "Study",
    "Tally",
    "Theory",
    "Yielded",
]
