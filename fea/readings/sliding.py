"""Sections that slide along tracks, and totals across every one of them at once.

Each track is cut into short stretches. A running sum along them then gives the total across any section.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.reference import gauss
from meshes.triangles.cuts import Cut, cut
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.directions import End
from slabmodel.basics.shapes import SNAP, Array, counted, left_of, unit
from slabmodel.placed.openings import corners_of, holes_of
from slabmodel.sliding.tracks import TrackLayout, Tracks

_PASSABLE = 0.35  # of a section's width: it passes over a hole up to this size, and stops at any other gap
_SHORTEST = 1e-7  # m


@dataclass(frozen=True, eq=False)
class Stretches:
    """Short lengths of track, in order, each in one triangle and to one side of every line given.

    Their `marks` are distances along all the tracks, laid end to end with room between.
    """

    mesh: SlabMesh
    tracks: Tracks
    crossing: Cut
    origins: Array  # (track,): the mark at which each one's cut starts
    overrun: Array  # (track,): how far its cut runs on past each end
    piece: Array  # (stretch,): of the cut
    marks: Array  # (stretch, start or end)
    is_break: Array  # (stretch,): whether it starts on one of the lines given

    @cached_property
    def track(self) -> Array:
        """(stretch,)."""
        return self.crossing.line[self.piece]

    @cached_property
    def triangle(self) -> Array:
        """(stretch,)."""
        return self.crossing.triangle[self.piece]

    @cached_property
    def length(self) -> Array:
        """(stretch,)."""
        return self.marks[:, 1] - self.marks[:, 0]

    @cached_property
    def middles(self) -> Array:
        """(stretch, xy), in the floor's coordinates."""
        return self.place(self.track, self.marks.mean(axis=1))

    @cached_property
    def facing(self) -> Array:
        """(stretch, xy): the normal to the right of its track."""
        return -left_of(self.crossing.direction[self.track])

    @cached_property
    def reference(self) -> Array:
        """Two Gauss points on each, as (stretch, point, reference axis)."""
        along = (gauss(2)[0] - 0.5)[:, None] * (self.length[:, None] * self.crossing.direction[self.track])[:, None]
        return self.mesh.reference(self.triangle, (self.middles - self.mesh.origin)[:, None] + along)

    def place(self, track: Array, marks: Array) -> Array:
        """Return marks on some tracks as points (mark, xy) in the floor's coordinates."""
        distance = (marks - self.origins[track])[:, None]
        return self.crossing.start[track] + distance * self.crossing.direction[track] + self.mesh.origin


def stretches_of(mesh: SlabMesh, layout: TrackLayout, tracks: Tracks, breaks: Array, finest: float) -> Stretches:
    """Cut tracks at the mesh's edges and at some lines (line, end, xy), and to `finest` of the local span or less."""
    overrun = np.maximum(tracks.shares * layout.longest_span, 4 * layout.plan.thickness.general) / 2
    outward = unit(tracks.lines - tracks.lines[:, ::-1])
    lines = tracks.lines + overrun[:, None, None] * outward - mesh.origin
    crossing = cut(mesh, lines, np.zeros(len(lines), dtype=bool))
    origins = np.cumsum(crossing.length + 4 * overrun) - crossing.length - 2 * overrun
    within = crossing.within + origins[crossing.line, None]
    pieces = np.flatnonzero(np.diff(within)[:, 0] > _SHORTEST)
    pieces = pieces[np.argsort(within[pieces, 0])]
    crossed = _crossings(lines, breaks - mesh.origin, origins)
    ends = np.unique(
        np.concatenate([within[pieces].ravel(), crossed, origins + overrun, origins + crossing.length - overrun])
    )
    marks = np.column_stack([ends[:-1], ends[1:]])
    piece = pieces[np.searchsorted(within[pieces, 0], marks.mean(axis=1)) - 1]
    on_slab = (marks.mean(axis=1) < within[piece, 1]) & (marks[:, 1] > within[piece, 0] + _SHORTEST)
    on_slab &= marks[:, 1] - marks[:, 0] > _SHORTEST
    whole = Stretches(mesh, tracks, crossing, origins, overrun, piece[on_slab], marks[on_slab], np.zeros(0))
    longest = np.clip(finest * layout.spans.at(whole.middles), layout.plan.thickness.general / 4, layout.spacing)
    counts = np.ceil(whole.length / longest).astype(int)
    parent, number = counted(counts)
    marks = whole.marks[parent, :1] + (number[:, None] + [0, 1]) * (whole.length / counts)[parent, None]
    return Stretches(
        mesh, tracks, crossing, origins, overrun, whole.piece[parent], marks, np.isin(marks[:, 0], crossed)
    )


def _crossings(lines: Array, others: Array, origins: Array) -> Array:
    """Return the marks at which lines are crossed by others."""
    line, other = shapely.STRtree(shapely.linestrings(others)).query(shapely.linestrings(lines), "intersects")
    along, way = unit(lines[line, 1] - lines[line, 0]), left_of(unit(others[other, 1] - others[other, 0]))
    slope, gap = (np.einsum("nx,nx->n", each, way) for each in (along, others[other, 0] - lines[line, 0]))
    square = np.abs(slope) > 1e-9
    return origins[line[square]] + gap[square] / slope[square]


@dataclass(frozen=True, eq=False)
class Sections:
    """Sections along some stretches. Each is centred in its `home` stretch, unless an edge cuts it short."""

    stretches: Stretches
    home: Array  # (section,)
    centre: Array  # (section,): a mark
    marks: Array  # (section, start or end)

    @cached_property
    def centres(self) -> Array:
        """(section, xy)."""
        return self.stretches.place(self.stretches.track[self.home], self.centre)

    def ends(self, section: int) -> Array:
        """Return one section's ends, as (end, xy)."""
        return self.stretches.place(np.full(2, self.stretches.track[self.home[section]]), self.marks[section])

    @cached_property
    def covered(self) -> Array:
        """The first and last stretch of each, as (section, 2)."""
        starts = self.stretches.marks[:, 0]
        return np.maximum(np.searchsorted(starts, self.marks + np.array([_SHORTEST, -_SHORTEST])) - 1, 0)

    @cached_property
    def _differences(self) -> sparse.csr_array:
        """What turns the running sum before each stretch into totals, as (section, stretch and one more)."""
        own, count = self.stretches, len(self.home)
        share = np.clip((self.marks - own.marks[self.covered, 0]) / own.length[self.covered], 0, 1)
        entries = np.stack([1 - share, share], axis=-1) * np.array([[-1], [1]])
        return sparse_from(
            np.arange(count)[:, None, None], self.covered[..., None] + [0, 1], entries, (count, len(own.length) + 1)
        )

    def total(self, values: Array) -> Array:
        """Return the sums across each section of what each stretch holds, for values (stretch, ...)."""
        running = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values, axis=0, dtype=float, out=running[1:])
        return self._differences @ running

    @cached_property
    def width(self) -> Array:
        """The length of slab that each cuts."""
        return self.total(self.stretches.length)

    def mean(self, values: Array) -> Array:
        """Return the mean across each section of a value (stretch,)."""
        return self.total(values * self.stretches.length) / self.width

    def greatest_over(self, values: Array) -> Array:
        """Return for each stretch the greatest value (section,) of the sections that cover it, or zero."""
        first, last = self.covered.T
        level, found = np.log2(np.maximum(last - first + 1, 1)).astype(int), np.zeros(len(self.stretches.length))
        for power in range(level.max(initial=0), -1, -1):  # `found` holds for the 2 ** power stretches from each
            found[2**power :] = np.maximum(found[2**power :], found[: -(2**power)])
            own = level == power
            np.maximum.at(found, first[own], values[own])
            np.maximum.at(found, last[own] + 1 - 2**power, values[own])
        return found


def sections_along(
    stretches: Stretches, layout: TrackLayout, width_at: Callable[[Array, Array], Array], kinds: Array
) -> Sections:
    """Centre sections on the ends of every stretch, and set others against every break.

    `width_at` gives their widths from their home stretches and centres. A section keeps to stretches of one of
    the `kinds` (stretch,), and none lies in a negative kind.
    """
    own = stretches
    widths = width_at(np.arange(len(own.length)), own.middles)
    parted = _is_broken(own, layout, widths) | (np.diff(kinds) != 0)
    run = np.cumsum(np.append(False, parted))
    firsts, lasts = np.flatnonzero(np.append(True, parted)), np.flatnonzero(np.append(parted, True))
    limits = np.column_stack([own.marks[firsts, 0], own.marks[lasts, 1]])

    flush = (own.marks[own.is_break, :1] + widths[own.is_break, None] * [-0.5, 0.5]).ravel()
    beside = np.maximum(np.searchsorted(own.marks[:, 0], flush) - 1, 0)
    on_slab = (flush >= own.marks[beside, 0]) & (flush <= own.marks[beside, 1])
    home = np.concatenate([np.arange(len(own.length)), lasts, beside[on_slab]])
    centre = np.concatenate([own.marks[:, 0], own.marks[lasts, 1], flush[on_slab]])

    track = own.track[home]
    distance = centre - own.origins[track] - own.overrun[track]
    on_track = (distance >= -SNAP) & (distance <= own.crossing.length[track] - 2 * own.overrun[track] + SNAP)
    home, centre = (each[on_track & (kinds[home] >= 0)] for each in (home, centre))
    width = width_at(home, own.place(own.track[home], centre))
    marks = np.clip(centre[:, None] + width[:, None] * [-0.5, 0.5], limits[run[home], :1], limits[run[home], 1:])
    length = np.diff(marks)[:, 0]
    kept = length > 10 * SNAP
    short = np.flatnonzero(kept & (length < width / 4))
    kept[short] = ~_clips_a_corner(layout, *(own.place(own.track[home[short]], marks[short, end]) for end in End))
    return Sections(own, home[kept], centre[kept], marks[kept])


def _is_broken(stretches: Stretches, layout: TrackLayout, widths: Array) -> Array:
    """Return whether each stretch is parted from the next. The slab across a joint or a slot is no help to it."""
    gaps, broken = stretches.marks[1:, 0] - stretches.marks[:-1, 1], np.diff(stretches.track) != 0
    at = np.flatnonzero((gaps > 10 * _SHORTEST) & ~broken)
    middles = shapely.points(stretches.place(stretches.track[at], stretches.marks[at, 1] + gaps[at] / 2))
    holes, size = holes_of(layout.plan.slab), np.full(len(at), np.inf)
    gap, hole = shapely.STRtree(holes).query(middles, "dwithin", distance=SNAP)
    size[gap] = 2 * shapely.minimum_bounding_radius(holes)[hole]
    broken[at] = size > _PASSABLE * widths[at]
    return broken


def _clips_a_corner(layout: TrackLayout, starts: Array, ends: Array) -> Array:
    """Return which sections only cut off the tip of a corner. Such a one gives a point's value, not a total."""
    tips = corners_of(layout.plan.slab)[0]
    length = np.linalg.norm(ends - starts, axis=1)
    section, tip = shapely.STRtree(shapely.points(tips)).query(
        shapely.points((starts + ends) / 2), "dwithin", distance=length
    )
    along = np.einsum("nx,nx->n", tips[tip] - starts[section], (ends - starts)[section]) / length[section] ** 2
    return np.bincount(section, (along > 0.02) & (along < 0.98), len(length)) > 0


def greatest_of_each(groups: Array, values: Array) -> Array:
    """Return the index of the greatest value in each group."""
    order = np.lexsort((-values, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
