"""The slab's bars, layer by layer, as tables to follow the floor's own."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely

from codecheck.as3600.bending import DUCTILE_KU
from codecheck.basis.basis import Basis
from codecheck.basis.development import Reach, reach_of
from codecheck.demands.records import Actions
from codecheck.outcomes import FAIL
from codecheck.reinforcing.blankets import choices_for, least_mat, ring_of
from codecheck.reinforcing.layers import Group, LayerBars
from codecheck.reinforcing.needs import Needs, Way, of_faces, section_needs, sliding_needs, way_of
from codecheck.reinforcing.stock import Spaced, Stock, lightest, thinned
from codecheck.rules import detailing
from codecheck.rules.flexure import FaceDesign, faces_of, layer_strength
from fea.solution import Solution
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import SNAP, Array, areas_of, overlap, without_holes
from slabmodel.parts.reinforcement import Reinforcement

_MINOR = 0.3  # of the greatest need: bars in a direction that needs less do little to stiffen the slab


def faces_in(basis: Basis, found: Actions) -> list[FaceDesign]:
    """Return every face that is checked in bending."""
    return [*faces_of(basis, found.bending), *(face for _, face in detailing.column_heads(basis, found.heads))]


class SlabBars:
    """`basis` is that of the floor before these bars are added."""

    def __init__(self, basis: Basis, solution: Solution, found: Actions, stock: Stock) -> None:
        self.basis, self.choices = basis, choices_for(basis, stock)
        of_sections = section_needs(basis, faces_in(basis, found))
        self._needs = {
            way: Needs.joined([own, *of_sections.get(way, ())]) for way, own in sliding_needs(basis, solution).items()
        }
        self.layers: dict[Way, LayerBars] = {}

    def choose(self, factor_at: Callable[[Array], Array], level: float = 0.0) -> None:
        """Choose bars for some times the steel needed at each point (point, xy).

        With a `level`, both faces have mats of that share of the ductile limit, in the directions that span.
        """
        most = {
            axis: max(
                (own.developed + own.given).max(initial=0) for way, own in self._needs.items() if way.axis is axis
            )
            for axis in Axis
        }
        for way, needs in self._needs.items():
            raised, trials = needs.raised(factor_at(needs.centres(way))), []
            spans = most[way.axis] >= _MINOR * max(most.values())
            for mat, base in self._starts(way, raised, level * spans):
                trials.append(self._layer(way, raised))
                trials[-1].choose(mat, base)
            self.layers[way] = min(trials, key=lambda each: each.total_cost)

    def _layer(self, way: Way, needs: Needs) -> LayerBars:
        basis = self.basis
        cover = min(makeup.layers[way.face][way.axis].cover for makeup in basis.steel.everywhere)

        def reach(size: int, thickness: float) -> Reach:
            return reach_of(way.face, thickness, size / 1000, cover, basis.fc, basis.design.fsy)

        return LayerBars(needs, thinned(self.choices), reach, self._bounds(way), basis.plan.slab.area)

    def _bounds(self, way: Way) -> Array:
        corners = shapely.get_coordinates(self.basis.plan.slab) @ way.axes.T
        return np.array([corners.min(axis=0), corners.max(axis=0)]).T

    def _starts(self, way: Way, needs: Needs, level: float) -> Iterator[tuple[Spaced | None, Spaced | None]]:
        """Yield the mats worth trying, or with none, the bars to lay wherever any are needed."""
        least, everywhere = least_mat(self.basis, way.face, way.axis)
        base, own = (
            lightest(self.choices, least),
            [each.layers[way.face][way.axis] for each in self.basis.steel.everywhere],
        )
        is_free = not any(layer.bars for layer in own) and len(self.basis.steel.angles) == 1
        if level:
            wanted = level * self._ductile_area(way) - max(layer.area for layer in own)
            yield (
                max((each for each in self.choices if each.area <= wanted), key=lambda each: each.area, default=base),
                None,
            )
            return
        if not (is_free and everywhere):
            yield from ((None, bars) for bars in dict.fromkeys([base, self.choices[0]]))
        if is_free and (everywhere or len(needs.most)):
            more = np.quantile(np.append(needs.developed, 0), [0.5, 0.75, 0.9, 1.0]).tolist()
            areas = everywhere, least, *(max(each, least) for each in more if way.face is Face.BOTTOM)
            yield from (
                (mat, None) for mat in dict.fromkeys(lightest(self.choices, max(each, everywhere)) for each in areas)
            )

    def _ductile_area(self, way: Way) -> float:
        """Return the steel at which kuo reaches 0.36 where the slab is thinnest, allowing for larger bars."""
        thinnest = min(self.basis.steel.everywhere, key=lambda each: each.thickness)
        return 0.92 * 100 * DUCTILE_KU / layer_strength(self.basis, thinnest, way.face, way.axis, 100.0).ku

    def mend(self, basis: Basis, found: Actions) -> bool:
        """Add to the bars wherever a check of them, on another basis, finds them short. Return whether any was."""
        short = defaultdict(list)
        for face in faces_in(basis, found):
            if max(lacking := _lacking(face)) > 0:
                short[way_of(basis, face)].append((face, *lacking))
        for way, own in short.items():
            faces, developed, present = zip(*own, strict=True)
            more = of_faces(way, faces, developed, present)
            layer = self.layers.setdefault(way, self._layer(way, more))
            has = -layer.lacking(more._replace(developed=0 * more.given, present=0 * more.given))
            wanted = np.where(np.array([developed, present]) > 0, has + np.array([more.developed, more.present]), 0.0)
            layer.mend(more._replace(developed=wanted[0], present=wanted[1]))
        return bool(short)

    def tables(self) -> list[Reinforcement]:
        """Return the mats, and then the other groups, layer by layer."""
        groups = [(way, group) for way, layer in self.layers.items() for group in layer.groups]
        groups.sort(
            key=lambda each: (not each[1].is_mat, each[0].face, each[0].axis, round(each[1].low, 0), each[1].start)
        )
        return [table for way, group in groups for table in self._tables(way, group)]

    def _tables(self, way: Way, group: Group) -> Iterator[Reinforcement]:
        steel, slab = self.basis.steel, self.basis.plan.slab
        keys: dict[str, Any] = {f"{way.face.word}_{way.axis.word}": str(group.bars), "angle": way.angle or None}
        is_alone = len(steel.angles) == 1
        if group.is_mat and is_alone:
            yield Reinforcement(**keys, extra=any(each.layers[way.face][way.axis].bars for each in steel.everywhere))
            return
        bounds = self._bounds(way)
        (start, end), (low, high) = np.clip(
            np.reshape(group[1:], (2, 2)), np.floor(20 * bounds[:, :1]) / 20, np.ceil(20 * bounds[:, 1:]) / 20
        )
        region = shapely.Polygon(np.array([[start, low], [end, low], [end, high], [start, high]]) @ way.axes)
        if not is_alone:
            own = shapely.union_all(steel.parts[[each.angles[way.face] == way.angle for each in steel.everywhere]])
            region = areas_of(overlap(region, own.buffer(-SNAP, join_style="mitre")))
        for part in (each for whole in shapely.get_parts(region) for each in without_holes(whole)):
            if (on_slab := overlap(part, slab)).area > 10 * SNAP * on_slab.length:
                yield Reinforcement(**keys, region=ring_of(part), extra=True)


def _lacking(face: FaceDesign) -> tuple[float, float]:
    """Return what a face should have more of, for strength and for its minimum. It may be that none would help."""
    has, ratio = face.provided * face.anchored, face.demand / max(face.capacity(), 1e-9)
    if face.provided > face.ductile_area or (
        ratio > 1 and face.for_strength() > face.ductile_area > has > 0.9 * face.ductile_area
    ):
        return 0.0, 0.0
    details = detailing.detail_checks(face) if face.action.source else ()
    ratios = {each.name: each.utilisation for each in details if each.status == FAIL}
    developed = 0.0
    if ratio > 1:
        developed = max(min(face.for_strength(), face.ductile_area) - has, has * (min(ratio, 1.3) - 1)) + 0.01 * has + 2
    if stressed := max(ratios.get(name, 0.0) for name in ("steel stress", "crack width")):
        developed = max(developed, face.provided * (min(stressed, 1.5) - 0.98))
    return developed, 1.01 * face.minimum() - face.provided * face.developed if "minimum steel" in ratios else 0.0
