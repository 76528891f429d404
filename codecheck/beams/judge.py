"""What the rules for a span of a beam share."""

from collections.abc import Callable, Sequence

from codecheck.beams.sections import SpanSections
from codecheck.outcomes import Check, judged
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.placed.beams import PlacedBeam

NO_BARS = "The beam has no bars yet."


class SpanJudge:
    """Makes the checks of one span."""

    def __init__(self, beam: PlacedBeam, number: int, sections: SpanSections) -> None:
        self.beam, self.number, self.sections, self.basis = beam, number, sections, sections.basis
        self.has_bars = sections.table.has_bars

    def judged(
        self,
        name: str,
        s: float,
        clause: str,
        demand: float,
        capacity: float,
        unit: str,
        *working: str,
        face: Face | None = None,
    ) -> Check:
        """Return a check at a distance along the beam."""
        where = f"{self.beam.name}, span {self.number}, s = {s:.2f}" + (f", {face.word}" if face is not None else "")
        at = self.beam.shape.interpolate(s).coords[0]
        return judged(f"beam {name}", where, at, self.basis.code.clause(clause), demand, capacity, unit, *working)

    def worst(
        self, stations: Sequence[int] | Array, values: Callable[[int], tuple[float, float]]
    ) -> tuple[int, float, float]:
        """Return the most utilised of some stations, with its demand and capacity."""
        found = [(int(station), *values(int(station))) for station in stations]
        return max(found, key=lambda each: (round(each[1] / max(each[2], 1e-9), 9), each[1]))
