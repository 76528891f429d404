"""Totals across straight sections.

The element's moments are in exact equilibrium with uniform pressure, and with line and point loads on
the mesh's edges and vertices. Integrating them, with the shear concentrated on edges, balances statics
to rounding error along any line at all.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.reference import EDGE_NODES, along_edge, gauss
from fea.probes.sampling import Samples, edge_shear
from fea.solving.system import System
from meshes.outlines.singular import SUPPORT_END
from meshes.triangles.cuts import Cut, cut
from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, as_point, left_of
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.wording import choose, place
from slabmodel.results.probe import Probe


@dataclass(frozen=True, eq=False)
class SectionValues(Tabular):
    """Totals across a section, in kNm and kN. `width` is the length of slab that it cuts.

    `singular` means that it cuts a wall or line support close to an end or corner, where the reaction is
    unbounded. Its moment is sound, but its shear is no design value.
    """

    width: float
    moment: float
    slab_moment: float
    beam_moment: float
    shear: float
    slab_shear: float
    beam_shear: float
    twist: float
    singular: bool

    def _columns(self) -> dict[str, Any]:
        return {
            f"{name.replace('_', ' ')} ({'m' if name == 'width' else 'kN' if 'shear' in name else 'kNm'})": value
            for name, value in vars(self).items()
            if name != "singular"
        } | {"singular": self.singular}


Side = Literal["left", "right"]
_TOTALS = ("moment", "slab_moment", "beam_moment", "shear", "slab_shear", "beam_shear", "twist")


def section_probe(system: System, start: object, end: object, side: str | None) -> Probe[SectionValues]:
    """Probe one section, just to its left or right. By default: the right, unless the left has more clear slab."""
    ends = np.array([as_point(start, "start"), as_point(end, "end")])
    if np.linalg.norm(ends[1] - ends[0]) < SNAP:
        raise RequestError(f"The section starts and ends at {place(ends[0])}. Give two different points.")
    sides = ("right", "left") if side is None else (choose("side", side, ("right", "left")),)
    options = [cut(system.mesh, ends[None] - system.mesh.origin, np.array([name == "left"])) for name in sides]
    clear = [o.covered[0] + np.diff(o.within)[system.mesh.column[o.triangle] < 0].sum() for o in options]
    crossing = options[-1] if clear[-1] > clear[0] + SNAP else options[0]
    if crossing.covered[0] <= ROUND_OFF:
        raise RequestError(f"The section from {place(ends[0])} to {place(ends[1])} cuts no slab. Check its ends.")
    totals = Totals(system, crossing)
    known = {"width": crossing.covered, "singular": unbounded_shear(system, crossing)}
    return Probe(
        {name: getattr(totals, name) for name in _TOTALS},
        lambda found: SectionValues(**{name: frozen(value.reshape(())) for name, value in (found | known).items()}),
    )


class Totals:
    """Rows (section, slot) for the sections of a cut, each made when it is asked for. They face to their right."""

    def __init__(self, system: System, crossing: Cut) -> None:
        self._along = crossing.direction[crossing.line]
        self._facing, self._inside = -left_of(self._along), slab_samples(system, crossing, 2)
        self._on_edges, self._line_shear, self._line_moment, self._line_twist = _on_edges(system, crossing)
        nothing = sparse.csr_array(self._line_moment.shape)
        self._band_moment, self._band_shear, _ = [nothing] * 3 if system.bands is None else in_bands(system, crossing)

    @cached_property
    def slab_moment(self) -> sparse.csr_array:
        return self._inside.moment(self._facing, self._facing) - self._band_moment

    @cached_property
    def slab_shear(self) -> sparse.csr_array:
        return self._inside.shear(self._facing) + self._on_edges - self._band_shear

    @property
    def beam_moment(self) -> sparse.csr_array:
        return self._line_moment + self._band_moment

    @property
    def beam_shear(self) -> sparse.csr_array:
        return self._line_shear + self._band_shear

    @property
    def moment(self) -> sparse.csr_array:
        return self.slab_moment + self.beam_moment

    @property
    def shear(self) -> sparse.csr_array:
        return self.slab_shear + self.beam_shear

    @property
    def twist(self) -> sparse.csr_array:
        return self._inside.moment(self._facing, self._along) + self._line_twist

    def stacked(self, names: Sequence[str]) -> sparse.csr_array:
        """Return some of these, one above another."""
        return sparse.vstack([getattr(self, name) for name in names], format="csr")


def band_share(system: System, crossing: Cut) -> Array:
    """Return how much of the plate's action across each piece of a cut is that of a band which it cuts."""
    if system.bands is None:
        return np.zeros(len(crossing.line))
    facing, bands = left_of(crossing.direction[crossing.line]), system.bands[crossing.triangle]
    return np.minimum(np.einsum("nx,nxy,ny->n", facing, bands, facing), np.linalg.norm(bands, 2, axis=(1, 2)))


def in_bands(system: System, crossing: Cut) -> tuple[sparse.csr_array, ...]:
    """Return the moment, shear and twist that bands carry across each section, in the plate that they thicken."""
    along, share = crossing.direction[crossing.line], band_share(system, crossing)
    facing, samples = -left_of(along), slab_samples(system, crossing, 2)
    inside = replace(samples, weight=samples.weight * share[:, None])
    shear = inside.shear(facing) + _on_edges(system, crossing, share)[0]
    return inside.moment(facing, facing), shear, inside.moment(facing, along)


def unbounded_shear(system: System, crossing: Cut) -> Array:
    """Return which sections cut a line support within two slab thicknesses of a singular end or corner."""
    mesh = system.mesh
    held = [
        own
        for bearing, own in zip(system.plan.bearings, system.unknowns.bearing_facets, strict=True)
        if bearing.vertical
    ]
    facet = mesh.skfem.t2f[crossing.side, crossing.triangle[:, None]]
    piece, end = np.nonzero(np.isin(facet, np.concatenate([[], *held])) & (crossing.shares > 0))
    reach = 2 * mesh.thickness[crossing.triangle[piece]]
    near = mesh.near_singular(crossing.points(crossing.distance)[piece, end], reach, SUPPORT_END)
    return np.bincount(crossing.line[piece], near, len(crossing.length)) > 0


def slab_samples(system: System, crossing: Cut, count: int) -> Samples:
    """Return Gauss points that integrate along each section."""
    points, weights = gauss(count)
    first, length = crossing.within[:, :1], np.diff(crossing.within)
    reference = system.mesh.reference(crossing.triangle, crossing.points(first + length * points))
    return Samples(system, crossing.triangle, reference, length * weights, crossing.line, len(crossing.length))


def _on_edges(system: System, crossing: Cut, of_pieces: Array | None = None) -> tuple[sparse.csr_array, ...]:
    """Return the slab's shear concentrated on edges, and the beams' shear, moment and twist.

    Each piece of the cut may be taken for only a share.
    """
    mesh, count, shares = system.mesh, len(crossing.length), crossing.shares
    shares = shares if of_pieces is None else shares * of_pieces[:, None]
    piece, end = np.nonzero(shares)
    line, triangle, side = crossing.line[piece], crossing.triangle[piece], crossing.side[piece, end]
    facet = mesh.skfem.t2f[side, triangle]
    along = crossing.direction[line]
    facing = -left_of(along)
    weight = shares[piece, end] * np.sign(np.einsum("nx,nx->n", mesh.tangent[facet], facing))
    reference = mesh.reference(triangle, crossing.points(crossing.distance)[piece, end])
    edge_of = np.full(mesh.skfem.nfacets, -1)
    edge_of[system.edges.facet] = np.arange(len(system.edges.facet))
    beam = edge_of[facet] >= 0
    in_slab, in_beams = (
        edge_shear(system, triangle[own], side[own], reference[own], weight[own], line[own], count)
        for own in (~beam, beam)
    )

    facet, fraction = facet[beam], crossing.fraction[piece, end][beam]
    weight = weight[beam] / (mesh.skfem.f2t[:, facet] >= 0).sum(axis=0)  # each triangle beside it sees the crossing
    slots, shape = system.slots.beam[edge_of[facet]], (count, system.slots.size)
    slope = (weight / mesh.facet_length[facet])[:, None] * along_edge(EDGE_NODES, fraction, derivative=1)
    shear = in_beams + sparse_from(line[beam, None], slots[:, 0], slope, shape)
    axes = np.stack([mesh.tangent[facet], mesh.normal[facet]], axis=1)  # what moment and torque turn
    nodal = (weight[:, None] * along_edge(EDGE_NODES, fraction))[:, None]
    moment, twist = (
        sparse_from(line[beam, None, None], slots, (axes @ direction[beam, :, None]) * nodal, shape)
        for direction in (facing, along)
    )
    return in_slab, shear, moment, twist
