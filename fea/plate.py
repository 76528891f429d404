"""The hybridised Hellan-Herrmann-Johnson triangle, with TDNNS shear strains for Mindlin's theory."""

import numpy as np

from fea.elements import Elements
from fea.reference import LIFT, MASS, ROTATION_GRADIENT, SHEAR_MASS, SIDE_ROTATION
from fea.unknowns import Unknowns
from slabmodel.plan import Plan
from slabmodel.shapes import Array
from slabmodel.stiffness import SHEAR_FACTOR


def rigidity(plan: Plan, thickness: Array) -> Array:
    """Return the bending rigidity D, in kNm."""
    return plan.modulus * thickness**3 / (12 * (1 - plan.floor.concrete.nu**2))


def voigt(first: Array, second: Array) -> Array:
    """Return what multiplies (mx, my, mxy) to give first . m . second, for vectors (..., xy)."""
    (ax, ay), (bx, by) = np.moveaxis(first, -1, 0), np.moveaxis(second, -1, 0)
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=-1)


def kinks(unknowns: Unknowns) -> Array:
    """Return each facet's normal rotation less the triangle's own, as (triangle, side, point, dof)."""
    mesh = unknowns.mesh
    own = 18 if unknowns.mindlin else 10
    normal = np.einsum("tax,tsx->tsa", mesh.inverse, mesh.normal[mesh.skfem.t2f.T])
    kink = np.empty((mesh.count, 3, 3, own + 9))
    kink[..., :own] = -np.einsum("tsa,sqaf->tsqf", normal, SIDE_ROTATION[..., :own], optimize=True)
    kink[..., own:] = np.eye(9).reshape(3, 3, 9)
    return kink


def own_curvature(unknowns: Unknowns) -> Array:
    """Return each triangle's own (xx, yy, 2 xy) at its six nodes, as (triangle, component, node and dof)."""
    mesh = unknowns.mesh
    to_xy = voigt(mesh.inverse[:, :, None], mesh.inverse[:, None, :]).reshape(mesh.count, 4, 3).transpose(0, 2, 1)
    return to_xy @ np.pad(ROTATION_GRADIENT[..., : 18 if unknowns.mindlin else 10], [(0, 0)] * 3 + [(0, 9)]).reshape(
        4, -1
    )


def _curvature(unknowns: Unknowns) -> Array:
    """Return the triangle's own curvature, plus the kinks along its sides spread over its area."""
    mesh = unknowns.mesh
    facets = mesh.skfem.t2f.T
    scale = mesh.outward * mesh.facet_length[facets] / mesh.area[:, None]
    across = voigt(mesh.normal[facets], mesh.normal[facets]) * scale[..., None]  # (triangle, side, component)
    return own_curvature(unknowns) + across.transpose(0, 2, 1) @ (LIFT @ kinks(unknowns)).reshape(mesh.count, 3, -1)


def bending(unknowns: Unknowns) -> Elements:
    """Return the triangles in bending. Their stresses are mx, my and mxy, each at six nodes."""
    mesh, nu = unknowns.mesh, unknowns.plan.floor.concrete.nu
    curvature = _curvature(unknowns)
    elastic = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    moments = -(rigidity(unknowns.plan, mesh.thickness)[:, None, None] * elastic) @ curvature
    work = -(mesh.area[:, None, None, None] * MASS) @ curvature.reshape(mesh.count, 3, 6, -1)
    shape = (mesh.count, 18, -1)
    return Elements(unknowns.triangle_dofs(), work.reshape(shape), moments.reshape(shape), unknowns.count)


def shearing(unknowns: Unknowns) -> Elements:
    """Return the triangles in transverse shear, for Mindlin's theory."""
    mesh, plan = unknowns.mesh, unknowns.plan
    stiffness = SHEAR_FACTOR * plan.modulus / (2 * (1 + plan.floor.concrete.nu)) * mesh.thickness
    metric = mesh.inverse @ mesh.inverse.transpose(0, 2, 1) * (stiffness * mesh.area)[:, None, None]
    stress = np.tensordot(metric, SHEAR_MASS, axes=2)
    return Elements(unknowns.gamma, np.broadcast_to(np.eye(8), stress.shape), stress, unknowns.count)
