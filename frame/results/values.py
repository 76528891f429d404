"""What can be read along a frame and at its supports."""

from dataclasses import dataclass
from typing import Any, Generic

import numpy as np
from scipy import sparse

from frame.solving.line import evaluate
from frame.solving.model import FrameModel
from slabmodel.basics.arguments import Value
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, as_lengths
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.wording import choose
from slabmodel.results.probe import Probe

_PARTS = 24


@dataclass(frozen=True, eq=False)
class FrameValues(Tabular, Generic[Value]):
    """Moment (kNm), shear (kN) and deflection (m) over the frame's width, at coordinates `s` along it."""

    s: Value
    moment: Value
    shear: Value
    w: Value

    def _columns(self) -> dict[str, Any]:
        return {"s (m)": self.s, "moment (kNm)": self.moment, "shear (kN)": self.shear, "w (mm)": 1000 * self.w}


@dataclass(frozen=True, eq=False)
class FrameReactions(Tabular):
    """Each support's force and moment, as arrays in order along the frame. Signs are the plate's."""

    names: tuple[str, ...]
    s: Array
    total: float
    force: Array
    moment: Array
    moment_below: Array
    moment_above: Array

    def _columns(self) -> dict[str, Any]:
        moments = {
            f"{name.replace('_', ' ')} (kNm)": getattr(self, name)
            for name in ("moment", "moment_below", "moment_above")
        }
        return {"support": list(self.names), "s (m)": self.s, "force (kN)": self.force, **moments}


def diagram_places(model: FrameModel) -> tuple[Array, Array]:
    """Return distances that trace the diagrams, with both sides of each step, and which are the near side."""
    marks = model.solution.line.marks
    ends = np.unique([marks[0], *model.solution.positions, marks[-1]])
    even = np.linspace(ends[:-1], ends[1:], _PARTS + 1).ravel()
    even = even[np.abs(even[:, None] - marks).min(axis=1) > SNAP]
    s, before = (
        np.concatenate([marks[1:], marks[:-1], even]),
        np.arange(2 * len(marks) - 2 + len(even)) < len(marks) - 1,
    )
    order = np.lexsort((~before, s))
    return s[order], before[order]


def values_probe(model: FrameModel, at: object, side: str) -> Probe[FrameValues[Any]]:
    """Probe distances along the frame, or with None, all along it."""
    if at is None:
        s, before = diagram_places(model)
    else:
        s = as_lengths(at, "s")
        before = np.full(s.size, choose("side", side, ("before", "after")) == "before")
    start, end = model.band.band.start, model.band.band.end
    if ((s < start - SNAP) | (s > end + SNAP)).any():
        raise RequestError(
            f"The {model.band.name} runs from {start:.10g} to {end:.10g}. Give coordinates between them."
        )
    curves = {"moment": model.solution.moment, "shear": model.solution.shear, "w": model.solution.deflection}
    rows = {name: sparse.csr_array(evaluate(curve, s.ravel(), before)) for name, curve in curves.items()}
    return Probe(
        rows, lambda found: FrameValues(frozen(s), **{k: frozen(v.reshape(s.shape)) for k, v in found.items()})
    )


def reactions_probe(model: FrameModel) -> Probe[FrameReactions]:
    """Probe the supports."""
    force, moment = model.solution.reactions.transpose(1, 0, 2)
    shares = np.nan_to_num([(joint.below_share, 1 - joint.below_share) for joint in model.joints]).T[..., None]
    rows = {"total": force.sum(axis=0)[None], "force": force, "moment": moment}
    rows |= {"moment_below": shares[0] * moment, "moment_above": shares[1] * moment}
    names, s = tuple(joint.name for joint in model.joints), frozen(model.solution.positions)

    def wrapped(found: dict[str, Array]) -> FrameReactions:
        return FrameReactions(names, s, **{k: frozen(v[0] if k == "total" else v) for k, v in found.items()})

    return Probe({name: sparse.csr_array(matrix) for name, matrix in rows.items()}, wrapped)
