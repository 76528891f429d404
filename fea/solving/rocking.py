"""The ways that a floor can rock, as rigid parts, off supports that do not pull."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import ConvexHull

from fea.elements.unknowns import Unknowns
from fea.solving.stability import Bodies
from slabmodel.basics.shapes import Array

_TOUCHES = 1e-6  # of a motion's size: a place that moves less stays on its support


def rocking_motions(unknowns: Unknowns, modes: Array, resting: Array, firm: Array) -> Iterator[Array]:
    """Yield the motions (dof,) that all others are sums of, which sink no `resting` unknown and move no `firm` one.

    For one part on its own, those are the turns about each side of its supports' hull.
    """
    if not len(resting):
        return
    bodies = Bodies(unknowns, modes)
    free = bodies.free(firm)
    if not free.size:
        return
    outermost = []
    for body in np.unique(bodies.of_dof[resting]):
        own = resting[bodies.of_dof[resting] == body]
        hull = shapely.multipoints(modes[own, 1:]).convex_hull.simplify(_TOUCHES)
        outermost += [own[np.abs(modes[own, 1:] - at).sum(axis=1).argmin()] for at in shapely.get_coordinates(hull)]
    for ray in _edges_of_cone(bodies.motions[np.unique(outermost)] @ free):
        yield bodies.motions @ (free @ ray)


def _edges_of_cone(sinks: Array) -> Array:
    """Return the extreme directions (ray, motion) for which no row of `sinks` (place, motion) is positive."""
    count = sinks.shape[1]
    points = np.vstack([np.zeros(count), sinks])
    if count == 1:
        normals = np.array([[1.0], [-1.0]])
    elif len(points) == count + 1:
        normals = -np.linalg.pinv(sinks).T
    else:
        normals = ConvexHull(points, qhull_options="QJ").equations[:, :-1]
    return np.unique(normals[(sinks @ normals.T).max(axis=0) < _TOUCHES].round(8), axis=0)
