"""The hybridised Hellan-Herrmann-Johnson triangle, with TDNNS shear strains for Mindlin's theory."""

import numpy as np

from fea.elements.batch import Elements
from fea.elements.reference import LIFT, MASS, ROTATION_GRADIENT, SHEAR_MASS, SIDE_ROTATION
from fea.elements.unknowns import Unknowns
from slabmodel.basics.shapes import Array, axes_at
from slabmodel.placed.stiffness import SHEAR_FACTOR
from slabmodel.plan.plan import Plan

Chosen = Array | slice
_ALL = slice(None)


def rigidity(plan: Plan, thickness: Array) -> Array:
    """Return the bending rigidity D, in kNm."""
    return plan.modulus * thickness**3 / (12 * (1 - plan.floor.concrete.nu**2))


def elasticity(nu: float) -> Array:
    """Return (mx, my, mxy) for the curvatures (xx, yy, 2 xy), over the rigidity."""
    return np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])


def voigt(first: Array, second: Array) -> Array:
    """Return what multiplies (mx, my, mxy) to give first . m . second, for vectors (..., xy)."""
    (ax, ay), (bx, by) = np.moveaxis(first, -1, 0), np.moveaxis(second, -1, 0)
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=-1)


def onto_axes(degrees: float) -> Array:
    """Return what turns (mx, my, mxy) into the moments on axes at an angle."""
    x, y = axes_at(degrees)
    return np.array([voigt(x, x), voigt(y, y), voigt(x, y)])


def kinks(unknowns: Unknowns, triangles: Chosen = _ALL) -> Array:
    """Return each facet's normal rotation less the triangle's own, as (triangle, side, point, dof)."""
    mesh, own = unknowns.mesh, 18 if unknowns.mindlin else 10
    normal = mesh.normal[mesh.skfem.t2f.T[triangles]] @ mesh.inverse[triangles].transpose(0, 2, 1)
    kink = np.empty((len(normal), 3, 3, own + 9))
    kink[..., :own] = -np.einsum("tsa,sqaf->tsqf", normal, SIDE_ROTATION[..., :own], optimize=True)
    kink[..., own:] = np.eye(9).reshape(3, 3, 9)
    return kink


def _tables(mindlin: bool) -> tuple[Array, Array]:
    """Return what a triangle's own curvature and its sides' kinks are made of, each as (term, node and dof).

    Own terms are the four reference gradients of rotation. Each side has three: its normal rotation, and the
    triangle's rotation along each reference axis.
    """
    own = 18 if mindlin else 10
    inside, sides = np.zeros((4, 6, own + 9)), np.zeros((3, 3, 6, own + 9))
    inside[..., :own] = ROTATION_GRADIENT[..., :own].reshape(4, 6, own)
    sides[:, 0, :, own:] = LIFT @ np.eye(9).reshape(3, 3, 9)
    sides[:, 1:, :, :own] = -np.einsum("snq,sqaf->sanf", LIFT, SIDE_ROTATION[..., :own])
    return inside.reshape(4, -1), sides.reshape(9, -1)


def _to_xy(inverse: Array) -> Array:
    """Return what turns the four reference gradients into (xx, yy, 2 xy), as (triangle, component, gradient)."""
    return voigt(inverse[:, :, None], inverse[:, None, :]).reshape(-1, 4, 3).transpose(0, 2, 1)


def own_curvature(unknowns: Unknowns, triangles: Chosen = _ALL) -> Array:
    """Return each triangle's own (xx, yy, 2 xy) at its six nodes, as (triangle, component, node and dof)."""
    return _to_xy(unknowns.mesh.inverse[triangles]) @ _tables(unknowns.mindlin)[0]


def triangles_of(unknowns: Unknowns, triangles: Array) -> Elements:
    """Return some triangles. Their stresses are mx, my and mxy, each at six nodes.

    The curvature is a triangle's own, plus the kinks along its sides spread over its area.
    """
    mesh, nu = unknowns.mesh, unknowns.plan.floor.concrete.nu
    facets, inverse, area = mesh.skfem.t2f.T[triangles], mesh.inverse[triangles], mesh.area[triangles]
    normal, stiffness = mesh.normal[facets], rigidity(unknowns.plan, mesh.thickness[triangles])
    across = voigt(normal, normal) * (mesh.outward[triangles] * mesh.facet_length[facets] / area[:, None])[..., None]
    parts = np.concatenate(
        [np.ones((len(area), 3, 1)), normal @ inverse.transpose(0, 2, 1)], axis=2
    )  # (triangle, side, term)
    geometry = np.concatenate([_to_xy(inverse), np.einsum("tsk,tsa->tksa", across, parts).reshape(-1, 3, 9)], axis=2)
    elastic, table = elasticity(nu), np.vstack(_tables(unknowns.mindlin))
    bending, shearing = _rigidities(unknowns, triangles)
    moments = -(bending @ geometry).reshape(-1, len(table)) @ table
    shear = (slice(10, 18), _shear_stiffness(shearing, inverse, area)) if unknowns.mindlin else None
    dofs = unknowns.triangle_dofs[triangles]
    return Elements(
        dofs,
        moments.reshape(len(area), 18, dofs.shape[1]),
        np.kron(np.linalg.inv(elastic), MASS),
        area / stiffness,
        unknowns.count,
        shear,
        stiffness[:, None, None] * np.linalg.solve(bending, elastic) if any(unknowns.plan.thickness.ribs) else None,
    )


def _rigidities(unknowns: Unknowns, triangles: Array) -> tuple[Array, Array]:
    """Return the moments for unit curvatures (triangle, 3, 3), and the shears for unit strains (triangle, 2, 2)."""
    plan, nu = unknowns.plan, unknowns.plan.floor.concrete.nu
    thickness = unknowns.mesh.thickness[triangles, None, None]
    bending = rigidity(plan, thickness) * elasticity(nu)
    shearing = SHEAR_FACTOR * plan.modulus / (2 * (1 + nu)) * thickness * np.eye(2)
    zone = plan.plate_thickness.ribbed_at(unknowns.mesh.middles[triangles])
    for index, ribs in enumerate(plan.thickness.ribs):
        if ribs:
            axes, back = axes_at(ribs.table.angle), onto_axes(-ribs.table.angle)
            bending[zone == index] = back @ ribs.bending(plan.modulus, nu) @ back.T
            shearing[zone == index] = axes.T @ np.diag(ribs.shear(plan.modulus, nu)) @ axes
    return bending, shearing


def _shear_stiffness(shearing: Array, inverse: Array, area: Array) -> Array:
    return np.tensordot(inverse @ shearing @ inverse.transpose(0, 2, 1) * area[:, None, None], SHEAR_MASS, axes=2)
