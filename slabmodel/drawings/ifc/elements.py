"""A building's slabs, walls, columns and beams as plain data, which can pass between processes."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry
from slabmodel.placed.reaching import joined

Kind = Literal["slab", "wall", "column", "beam"]
Material = Literal["concrete", "masonry", "steel or timber", "lining", "unknown"]

# In the order tried, since "Stahlbeton" is concrete and "concrete block" is masonry.
_MATERIALS: dict[Material, str] = {
    "masonry": "masonry|brick|block|cmu|mauerwerk|ziegel|kalksand|porenbeton|ladrillo|maconnerie",
    "concrete": r"concrete|conc\b|b[eé]ton|hormig|calcestruzzo|\brc\b|\bstb\b|\bc\d\d\b|^[mn]\d\d\b|\dpsi",
    "lining": "gypsum|plasterboard|gips|drywall|stud|glass|glaz|insulat|d[aä]mmung|screed|estrich|tile|carpet",
    "steel or timber": r"steel|stahl|acier|acero|metal|\bs[234]\d5|\ba(36|992|572|500)|fy\d\d|timber|wood|holz|glulam",
}


def material_of(names: list[str]) -> Material:
    """Return the most structural of some materials, by their names."""
    kinds = {next((kind for kind, words in _MATERIALS.items() if re.search(words, name.lower())), "") for name in names}
    order: tuple[Material, ...] = ("concrete", "masonry", "steel or timber")
    return next((kind for kind in order if kind in kinds), "lining" if kinds == {"lining"} else "unknown")


@dataclass(frozen=True)
class Element:
    """One element, in m: as `triangles` (triangle, corner, xyz), or as a `prism` in plan between two `levels`."""

    kind: Kind
    name: str
    levels: tuple[float, float]
    storey: str = ""  # that it is filed under
    material: Material = "unknown"
    is_bearing: bool | None = None
    triangles: Array = field(default_factory=lambda: np.empty((0, 3, 3)))
    prism: Geometry | None = None
    axis: Geometry | None = None  # of a wall or a beam in an analysis view, with its `width`
    width: float = 0.0
    core: float = 0.0  # the thickness of its structural layer, if it has others

    @property
    def bottom(self) -> float:
        """Its lowest level."""
        return self.levels[0]

    @property
    def top(self) -> float:
        """Its highest level."""
        return self.levels[1]

    @cached_property
    def plan(self) -> Geometry:
        """Its shadow from above."""
        return shadow(self.triangles) if self.prism is None else self.prism

    def section(self, level: float) -> Geometry:
        """Return its cut by a level plane. A body that is not closed gives its shadow."""
        if self.prism is not None:
            return self.prism
        starts, ends = self.triangles, np.roll(self.triangles, -1, axis=1)
        crosses = (starts[..., 2] > level) != (ends[..., 2] > level)
        starts, ends = starts[crosses], ends[crosses]
        points = starts + (level - starts[:, 2:]) / (ends[:, 2:] - starts[:, 2:]) * (ends - starts)
        lines = shapely.union_all(shapely.linestrings(points[:, :2].reshape(-1, 2, 2)), grid_size=SNAP / 100)
        faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
        plan = self.plan
        cut = joined([face for face in faces if plan.contains(face.representative_point())])
        return cut if cut.area else plan


def shadow(triangles: Array) -> Geometry:
    """Return the plan of some triangles."""
    shapes = shapely.polygons(triangles[..., :2])
    return joined(list(shapes[shapely.area(shapes) > SNAP**2 / 100]))


class Building(NamedTuple):
    """The storeys' levels by name, the elements of each view, and the storeys and names of what could not be read."""

    storeys: dict[str, float]
    physical: list[Element]
    analytical: list[Element]
    unread: list[tuple[str, str]]
