"""The slab's shear across sliding sections."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from fea.probes.sampling import Samples, edge_shear
from fea.readings.sliding import Sections, Stretches, sections_along, stretches_of
from fea.solution import Solution, StateEffects, reader
from fea.solving.system import System
from slabmodel.basics.shapes import Array
from slabmodel.loading.envelope import Choices
from slabmodel.sliding.shear_tracks import ShearLayout
from slabmodel.sliding.tracks import SECTION

_STRETCHES = 10  # to the width of a section


@dataclass(frozen=True, eq=False)
class SlidingShears:
    """The size of each section's greatest shear in kN, and its (greatest, least) moment in kNm."""

    sections: Sections
    shear: Array  # (section,)
    moments: Array  # (2, section)


def sliding_shears(solution: Solution, choices: Choices, layout: ShearLayout) -> SlidingShears:
    """Return the exact envelope of the totals across every section. Each band takes its own."""
    system, tracks = solution.system, layout.tracks()
    stretches = stretches_of(system.mesh, layout.layout, tracks, layout.breaks, SECTION / _STRETCHES)
    shares = tracks.shares[stretches.track]
    band = layout.band_at(stretches.middles)
    sections = sections_along(stretches, layout.layout, lambda home, at: layout.widths(at, shares[home]), band)
    counts = sparse.diags_array(1.0 * ~shapely.intersects_xy(layout.exempt, stretches.middles))
    sides = band if system.bands is None else 2 * band + system.bands[stretches.triangle].any(axis=(1, 2))
    readers = [reader(counts @ each) for each in _rows(system, stretches, sides)]
    effects = StateEffects(solution, lambda states: np.vstack([sections.total(read(states)) for read in readers]))
    shear, moments = np.split(choices.extremes(effects).values, 2, axis=1)
    return SlidingShears(sections, np.abs(shear).max(axis=0), moments)


def _rows(system: System, stretches: Stretches, band: Array) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return each stretch's shear and moment.

    The two triangles at an edge each give a concentrated shear, and these all but cancel. So both go to the
    stretch that follows, except at the side of a band, where each is that side's own.
    """
    mesh, crossing, count = system.mesh, stretches.crossing, len(stretches.length)
    weights = np.repeat(stretches.length[:, None] / 2, 2, axis=1)
    inside = Samples(system, stretches.triangle, stretches.reference, weights, np.arange(count), count)
    piece, end = np.nonzero(crossing.shares)
    line, triangle, side = crossing.line[piece], crossing.triangle[piece], crossing.side[piece, end]
    marks = stretches.origins[line] + crossing.distance[piece, end]
    before, after = (np.maximum(np.searchsorted(stretches.marks[:, 0], marks + hair) - 1, 0) for hair in (-1e-6, 1e-6))
    stretch = np.where((end == 1) & (band[before] != band[after]) & (stretches.track[before] == line), before, after)
    sense = np.sign(np.einsum("nx,nx->n", mesh.tangent[mesh.skfem.t2f[side, triangle]], stretches.facing[stretch]))
    reference = mesh.reference(triangle, crossing.points(crossing.distance)[piece, end])
    on_edges = edge_shear(system, triangle, side, reference, sense * (stretches.track[stretch] == line), stretch, count)
    return inside.shear(stretches.facing) + on_edges, inside.moment(stretches.facing, stretches.facing)
