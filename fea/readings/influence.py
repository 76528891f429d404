"""An influence surface, read at points."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from fea.elements.reference import CUBIC, values
from fea.probes.targets import Target
from fea.solution import Solution
from fea.solving.system import System
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array

_GRADING = 0.3  # of its distance from a peak: the greatest side of a triangle in the finer mesh
_FINEST = 0.1  # slab thicknesses


class InfluenceSurface:
    """The `effects` on a target of a unit force on each unknown. `aim` finds the target on any mesh of the floor."""

    def __init__(self, solution: Solution, aim: Callable[[System], Target]) -> None:
        self.solution, self._aim = solution, aim
        self.target = aim(solution.system)
        self.effects = solution.system.influence(self.target.row)[:, 0]

    def at(self, points: Array) -> Array:
        """Return the effect of 1 kN at points (n, xy). Any that are close to a peak are read on a finer mesh."""
        found, target, mesh = self.on_own_mesh(points), self.target, self.solution.system.mesh
        if not len(target.peaks):
            return found
        distance, nearest = KDTree(target.peaks).query(points)
        peak, triangle = mesh.locate(target.peaks - mesh.origin)
        side, thickness = (
            np.array([each[triangle[peak == index]].max() for index in range(len(target.peaks))])[nearest]
            for each in (_sides(mesh), mesh.thickness)
        )
        is_singular = distance < target.singular * thickness
        if (is_close := (distance < target.reach * side) & ~is_singular).any():
            found[is_close] = self._finer.on_own_mesh(points[is_close])
        return np.where(is_singular, np.nan, found)

    def on_own_mesh(self, points: Array) -> Array:
        """Return the effect of 1 kN at points (n, xy), as the analysis's own mesh has it."""
        mesh = self.solution.system.mesh
        point, triangle = mesh.locate(points - mesh.origin)
        return np.bincount(point, self.in_triangles(triangle, points[point]), len(points)) / np.bincount(point)

    def in_triangles(self, triangle: Array, points: Array) -> Array:
        """Return the same for points whose triangles (n,) are known."""
        system, kink = self.solution.system, self.target.kink
        points = points - system.mesh.origin
        shapes = values(CUBIC, system.mesh.reference(triangle, points))
        found = (shapes * self.effects[system.unknowns.w[triangle]]).sum(axis=1)
        return found if kink is None else found + kink.missed(triangle, points)

    @cached_property
    def _finer(self) -> "InfluenceSurface":
        system = self.solution.system
        mesh, peaks = system.mesh, shapely.multipoints(self.target.peaks - system.mesh.origin)
        while True:
            wanted = np.maximum(_GRADING * shapely.distance(mesh.tree.geometries, peaks), _FINEST * mesh.thickness)
            coarse = np.flatnonzero(_sides(mesh) > wanted)
            if not len(coarse):
                return InfluenceSurface(Solution(System(system.plan, mesh, system.unknowns.mindlin)), self._aim)
            mesh = mesh.refined(coarse)


def _sides(mesh: SlabMesh) -> Array:
    """Return each triangle's longest side."""
    return mesh.facet_length[mesh.skfem.t2f].max(axis=0)
