"""The centrelines of walls and beams that are drawn by their faces."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, lengths_of, segments, unit
from slabmodel.drawings.sketch import Notes
from slabmodel.drawings.tracing.crowding import near_pairs
from slabmodel.drawings.tracing.gaps import GAP

_PARALLEL = np.cos(np.radians(8))
_THINNEST = 0.04


class Run(NamedTuple):
    """A length of wall or beam of one width."""

    line: Geometry
    width: float

    @property
    def plan(self) -> Geometry:
        """Its outline."""
        return self.line.buffer(self.width / 2, cap_style="flat", join_style="mitre")


def runs_within(outline: Geometry, widest: float) -> list[Run]:
    """Return the runs between the opposite faces of an outline. They stop short of its corners and junctions."""
    outline = shapely.simplify(outline, SNAP / 10)
    within = outline.buffer(2 * SNAP, join_style="mitre")
    shapely.prepare(within)
    return _apart(_chained([run for run in _between(segments(outline), widest) if within.covers(_core(run))]))


def runs_between(lines: Sequence[Geometry], widest: float) -> list[Run]:
    """Return the runs between open lines that go side by side."""
    if not lines:
        return []
    edges = segments(shapely.simplify(shapely.multilinestrings(list(lines)), SNAP / 10))
    return _apart(_chained(list(_between(edges, widest))))


def _core(run: Run) -> Geometry:
    return Run(run.line, 0.8 * run.width).plan


def _between(edges: Array, widest: float) -> Iterator[Run]:
    """Yield a straight run wherever two edges (edge, end, xy) face each other."""
    edges = edges[lengths_of(edges) > SNAP]
    lines, ways = shapely.linestrings(edges), unit(edges[:, 1] - edges[:, 0])
    pairs = near_pairs(lines, widest + SNAP).T
    cosines = np.einsum("nx,nx->n", ways[pairs[:, 0]], ways[pairs[:, 1]])
    for (one, other), cosine in zip(pairs, cosines, strict=True):
        if one >= other or abs(cosine) < _PARALLEL:
            continue
        way = unit(ways[one] + np.sign(cosine) * ways[other])
        axes, origin = np.array([way, left_of(way)]), edges[one, 0]
        faces = [own[np.argsort(own[:, 0])] for own in (edges[[one, other]] - origin) @ axes.T]
        along = np.array([max(face[0, 0] for face in faces), min(face[1, 0] for face in faces)])
        across = np.array([np.interp(along, *face.T) for face in faces])  # (face, end)
        widths = np.abs(across[1] - across[0])
        if along[1] - along[0] > SNAP and widths.min() >= _THINNEST and widths.max() <= widest + SNAP:
            middle = origin + np.column_stack([along, across.mean(axis=0)]) @ axes
            yield Run(shapely.LineString(middle), float(widths.mean()))


def _chained(runs: list[Run]) -> list[Run]:
    """Join the short runs between the chords of two arcs, and drop any that is wider than it is long."""
    chains: list[tuple[list[Array], list[Run]]] = []
    left = sorted(runs, key=lambda run: -run.line.length)
    tree, used = shapely.STRtree([run.line for run in left]), set()
    for index, run in enumerate(left):
        if index in used:
            continue
        used.add(index)
        points, own = list(shapely.get_coordinates(run.line)), [run]
        for _ in range(2):
            while found := _next(points, run.width, left, tree, used):
                used.add(found[0])
                points[-1:] = [(points[-1] + found[1][0]) / 2, found[1][1]]
                own.append(left[found[0]])
            points.reverse()
        chains.append((points, own))
    widths = [np.average([run.width for run in own], weights=[run.line.length for run in own]) for _, own in chains]
    joined = [
        Run(shapely.LineString(points), round(float(width), 4))
        for (points, _), width in zip(chains, widths, strict=True)
    ]
    return [run for run in joined if run.line.length >= 0.9 * run.width]


def _next(
    points: list[Array], width: float, runs: list[Run], tree: shapely.STRtree, used: set[int]
) -> tuple[int, Array] | None:
    """Return the nearest unused run that carries a chain on, with its ends in order."""
    way, found = unit(points[-1] - points[-2]), []
    for index in set(tree.query(shapely.Point(points[-1]), "dwithin", distance=GAP + width / 6).tolist()) - used:
        ends = shapely.get_coordinates(runs[index].line)
        ends = ends if (ends[1] - ends[0]) @ way > 0 else ends[::-1]
        step = ends[0] - points[-1]
        is_in_line = unit(ends[1] - ends[0]) @ way > _PARALLEL**4 and abs(step @ left_of(way)) < GAP / 3
        if is_in_line and abs(runs[index].width - width) < GAP / 3 and (ends[1] - points[-1]) @ way > SNAP:
            found.append((float(np.linalg.norm(step)), index, ends))
    return min(found, key=lambda each: each[:2])[1:] if found else None


def _apart(runs: list[Run]) -> list[Run]:
    """Keep the most slender of runs that claim the same concrete."""
    kept: list[Run] = []
    plans: list[Geometry] = []
    for run in sorted(runs, key=lambda run: -run.line.length / run.width):
        plan = run.plan
        shared = shapely.area(shapely.intersection(plan, [each for each in plans if each.intersects(plan)])).sum()
        if shared < 0.45 * plan.area:
            kept.append(run)
            plans.append(plan)
    return kept


def note_what_is_lost(concrete: Geometry, runs: Sequence[Run], what: str, notes: Notes) -> None:
    """Note the parts of some outlines that no run stands for, corners and junctions aside."""
    for part in _uncovered(concrete, runs):
        notes.add(f"Left out parts of {what} that have no two parallel faces", part)


def _uncovered(concrete: Geometry, runs: Sequence[Run]) -> Iterator[Geometry]:
    plans = [run.plan.buffer(GAP, join_style="mitre") for run in runs]
    for part in shapely.get_parts(concrete.difference(shapely.union_all(plans))):
        beside = [run.width for run, plan in zip(runs, plans, strict=True) if plan.dwithin(part, SNAP)]
        if part.area > (2 * max(beside) ** 2 if len(beside) > 1 else GAP * part.length / 2):
            yield part
