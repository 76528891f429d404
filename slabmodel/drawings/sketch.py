"""What a drawing shows of one floor, whatever its format, and what had to be done in reading it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array, Geometry
from slabmodel.basics.wording import place


class IncompleteDrawingError(ModelError):
    """A drawing gives too little to go on. `attempts` are the arguments that are worth trying next."""

    def __init__(self, message: str, attempts: Sequence[Mapping[str, Any]] = ()) -> None:
        super().__init__(message)
        self.attempts = attempts


class Item(NamedTuple):
    """A shape in m, with the keys of its table that the drawing gives. Walls and beams are centrelines."""

    shape: Geometry
    values: Mapping[str, Any] = {}
    layer: str = ""


class Notes:
    """Everything that was merged, moved, assumed or left out. Like things share a note, which lists them all."""

    def __init__(self) -> None:
        self._places: dict[str, list[str]] = {}

    def add(self, text: str, where: Geometry | str | None = None) -> None:
        """Add a note, or one more place to it."""
        places = self._places.setdefault(text, [])
        if where is not None:
            places.append(where if isinstance(where, str) else place(where.centroid.coords[0]))

    @property
    def lines(self) -> tuple[str, ...]:
        """The notes, by kind."""
        kinds = ("Assumed", "Left out", "Moved", "Merged")
        lines = [text + (f": {', '.join(dict.fromkeys(own))}." if own else ".") for text, own in self._places.items()]
        return tuple(sorted(lines, key=lambda line: [line.startswith(kind) for kind in kinds], reverse=True))


@dataclass
class Sketch:
    """One floor as it is drawn. The slab may be in pieces, and members may repeat or miss each other."""

    name: str
    notes: Notes = field(default_factory=Notes)
    slabs: list[Item] = field(default_factory=list)
    openings: list[Geometry] = field(default_factory=list)
    columns: list[Item] = field(default_factory=list)
    walls: list[Item] = field(default_factory=list)
    beams: list[Item] = field(default_factory=list)
    zones: list[Item] = field(default_factory=list)
    loads: list[Item] = field(default_factory=list)
    grid: list[Geometry] = field(default_factory=list)
    backdrop: list[Array] = field(default_factory=list)  # every line that is drawn, for the picture
    scale: float = 1.0  # m in one unit of the drawing
    contents: str = ""  # its layers or its storeys, for a refusal to list


def check_size(path: Path, most: int) -> None:
    """Refuse a file that is missing, empty, or of more than some bytes."""
    try:
        size = path.stat().st_size if path.is_file() else None
    except (OSError, ValueError):
        size = None
    if size is None:
        raise ModelError("there is no such drawing. Check the path.")
    if not size:
        raise ModelError("is empty. Export it again.")
    if size > most:
        raise ModelError(f"is larger than the limit of {most // 10**6} MB. Export the one floor's structure alone.")
