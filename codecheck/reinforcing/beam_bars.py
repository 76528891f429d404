"""A beam's bars and fitments, added to any that it has."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from codecheck.as3600.anchorage import development_length
from codecheck.as3600.beam_shear import DEEP, fitment_spacing, minimum_fitments
from codecheck.basis.basis import Basis
from codecheck.basis.development import OVER_FRESH
from codecheck.beams.actions import BeamActions
from codecheck.beams.anchors import Carried, area_at_end
from codecheck.beams.checks import SIDE_BARS, checked_beam, spans_with
from codecheck.beams.rules import MOST_LAYERS, WIDEST_BARS, SpanRules
from codecheck.beams.webs import Web, leg_area
from codecheck.outcomes import FAIL
from codecheck.reinforcing.blankets import cover_for
from codecheck.reinforcing.stock import Spaced, Stock, lightest
from slabmodel.basics.directions import End, Face
from slabmodel.basics.shapes import Array
from slabmodel.parts.bars import Counted, read_bars, read_counted
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Fitments
from slabmodel.placed.cages import ASSUMED_COVER, ASSUMED_FITMENT, chord_of, fitments_at

_ROUNDS = 10
_COMPRESSION = 0.9  # of the steel in tension: the most that is laid opposite it, against creep
_DENSEST = 0.025  # of the web: the most steel that is laid for stiffness
_JOINING = 1.2  # m: extra steel that stops nearer than this to more is carried through
_OF_WEB = ("beam shear", "beam torsion", "beam minimum fitments")
_OF_STIFFNESS = ("beam deflection", "beam incremental deflection")
_OF_CHORDS = ("beam bending", "beam minimum steel", "beam steel stress", "beam crack width", "beam curtailment")


class _Added(NamedTuple):
    """Bars along a whole face, and more between pairs of distances."""

    through: Counted
    extra: list[tuple[float, float, Counted]]
    cost: float


class BeamBarChooser:
    """Chooses steel from what the last choice left each section needing, until the beam's own checks pass."""

    def __init__(self, basis: Basis, actions: BeamActions, stock: Stock) -> None:
        self.basis, self.actions, self.stock = basis, actions, stock
        own = actions.beam.table
        self.given = own if own.cover else own.replace(cover=cover_for(basis, ASSUMED_COVER))
        self.length, self.width, self.depth = actions.beam.shape.length, own.width or 0.0, own.depth or 0.0
        self._at_ends: Carried = {}
        self._as_given = spans_with(basis, actions, self.given, {})

    def chosen(self, factor: float, at_ends: Carried) -> Beam:
        """Return the beam with its steel: some times what strength needs, or more where its checks ask.

        `at_ends` are the least areas to bring to ends where it laps with another beam.
        """
        self._at_ends = at_ends
        table, factors, for_web, first = self.given, dict.fromkeys(Face, factor), 1.0, None
        for attempt in range(_ROUNDS):
            before, table = table, self._from(spans_with(self.basis, self.actions, table, {}), factors, for_web)
            failed = [each for each in checked_beam(self.basis, self.actions, table, {}).checks if each.status == FAIL]
            ratios = {
                names: max((each.utilisation for each in failed if each.name in names), default=0.0)
                for names in (_OF_WEB, _OF_STIFFNESS, _OF_CHORDS)
            }
            if first is None and not (ratios[_OF_WEB] or ratios[_OF_CHORDS]):
                first = table
            if not failed:
                return table
            if before == table and attempt > 3:
                break
            for face in Face if attempt else ():
                own = [
                    each.utilisation for each in failed if each.name in _OF_CHORDS and each.where.endswith(face.word)
                ]
                factors[face] *= np.clip(1.02 * max(own), 1.04, 1.3) if own else 1.0
                factors[face] *= np.clip(ratios[_OF_STIFFNESS] ** 1.7, 1.15, 2) if ratios[_OF_STIFFNESS] else 1.0
            for_web *= np.clip(ratios[_OF_WEB], 1.05, 1.3) if attempt and ratios[_OF_WEB] else 1.0
        return first or table

    def _from(self, spans: Sequence[SpanRules], factors: dict[Face, float], for_web: float) -> Beam:
        changes, extra = dict[str, Any](), list[dict[str, Any]]()
        lacking = {
            face: [self._lacking(face, *pair, factors[face]) for pair in zip(spans, self._as_given, strict=True)]
            for face in Face
        }
        for face in Face:
            in_compression = _COMPRESSION * np.clip((min(factors.values()) - 1.3) / 2, 0, 1)
            opposite = [
                in_compression * own.max() * (rules.sections.actions.is_cantilever == (face is Face.BOTTOM))
                for own, rules in zip(lacking[face.other], spans, strict=True)
            ]
            added = self._bars(face, spans, [np.maximum(*pair) for pair in zip(lacking[face], opposite, strict=True)])
            changes[face.word] = (
                " + ".join(
                    filter(None, [getattr(self.given, face.word), str(added.through) if added.through.number else None])
                )
                or None
            )
            extra += [{"between": (start, end), face.word: str(bars)} for start, end, bars in added.extra]
        changes["fitments"], closer = self._fitments(spans, for_web)
        if (
            self.depth > DEEP
            and sum(each.area for each in read_bars(self.given.side or 0)) < read_bars(SIDE_BARS)[0].area
        ):
            side = lightest(self.stock.spaced(16, 300), read_bars(SIDE_BARS)[0].area - 1e-6)
            changes["side"] = " + ".join(filter(None, [self.given.side, str(side)]))
        return self.given.replace(**changes, extra=[*self.given.extra, *extra, *closer])

    def _lacking(self, face: Face, rules: SpanRules, given: SpanRules, factor: float) -> Array:
        """Return the area to add at each station."""
        sections, needed = rules.sections, np.zeros(len(rules.sections.s))
        for stations in rules.regions(face):
            demand = rules.demands[face][stations]
            peak = int(stations[demand.argmax()])
            most = sections.ductile_area(peak, face)
            needed[stations] = min(sections.area_for(peak, face, demand.max()), most) * demand / demand.max()
            for station in rules.needing_minimum(face, stations).tolist():
                needed[station] = max(needed[station], sections.minimum(station, face))
            needed[stations] = np.maximum(
                needed[stations],
                np.minimum(factor * needed[stations], min(0.9 * most, 1e6 * _DENSEST * self.width * self.depth)),
            )
        return needed - np.interp(sections.s, given.sections.s, given.sections.faces[face].developed)

    def _bars(self, face: Face, spans: Sequence[SpanRules], lacking: list[Array]) -> _Added:
        peaks = [
            own.max() for own, rules in zip(lacking, spans, strict=True) if not rules.sections.actions.is_cantilever
        ]
        s, every = (np.concatenate([[], *each]) for each in ([rules.sections.s for rules in spans], lacking))
        for end in (end for end in End if (end, face) in self._at_ends):
            more = self._at_ends[end, face] - area_at_end(self.basis, self.given, self.length, end, face) - 1e-6
            s, every = (np.insert(own, end * len(own), value) for own, value in ((s, end * self.length), (every, more)))
        levels = (
            {0.0, every.max(initial=0)}
            if face is Face.TOP
            else {max(peaks, default=0.0) * share for share in (0.5, 0.7, 1.0)}
        )
        sizes = [size for size in self.stock.sizes if size >= 12] or self.stock.sizes
        return min(
            (self._of_size(face, size, level, s, every) for size in sizes for level in sorted(levels)),
            key=lambda each: each.cost,
        )

    def _of_size(self, face: Face, size: int, level: float, s: Array, lacking: Array) -> _Added:
        """Return bars of one size, of which those that run right through give some area."""
        one, edge = Counted(1, size).area, (self.given.cover or 0) + ASSUMED_FITMENT
        given = read_counted(getattr(self.given, face.word))
        fewest = max(math.ceil((self.width - 2 * edge - size / 1000) / WIDEST_BARS) + 1, 2) - sum(
            each.number for each in given
        )
        through, extra = Counted(min(max(math.ceil(level / one - 1e-9), fewest, 0), 99), size), []
        anchor = development_length(
            size / 1000, self.basis.fc, 0.015, self.basis.design.fsy, face is Face.TOP and self.depth > OVER_FRESH
        )
        for run in _runs(s, lacking > through.area, 2 * anchor + _JOINING):
            bars = Counted(min(math.ceil((lacking[run].max() - through.area) / one), 99), size)
            extra.append((*self._between(s[run[0]] - anchor - 0.1, s[run[-1]] + anchor + 0.1), bars))
        layers = max(
            chord_of((*given, through, bars), self.width, edge).layers
            for bars in (Counted(0, size), *(each for *_, each in extra))
        )
        steel = (through.area + 15 * through.number) * self.length + sum(
            (end - start) * (bars.area + 15 * bars.number) + 800 for start, end, bars in extra
        )
        return _Added(through, extra, steel * (1 + 0.3 * max(layers - 1, 0) + 10 * (layers > MOST_LAYERS)))

    def _between(self, start: float, end: float) -> tuple[float, float]:
        """Return two distances rounded outward, and taken to the beam's end if they are near it."""
        start, end = math.floor(10 * start) / 10, math.ceil(10 * end) / 10
        return start if start > 0.5 else 0.0, end if end < self.length - 0.5 else round(self.length, 3)

    def _fitments(self, spans: Sequence[SpanRules], factor: float) -> tuple[Fitments, list[dict[str, Any]]]:
        """Return those for the whole beam, and closer ones where they are needed."""
        s = np.concatenate([[], *(rules.sections.s for rules in spans)])
        webs = [web for rules in spans for web in rules.sections.webs]
        choices = list(self._fitment_choices())
        minimum = minimum_fitments(self.basis.fc, self.width, choices[0].fsy)
        light = [
            each
            for each in choices
            if each.legs * leg_area(each) >= minimum and each.spacing <= fitment_spacing(self.depth)
        ]
        base = self.given.fitments or (light or choices[::-1])[0]
        there = [fitments_at(self.given, at) or base for at in s.tolist()]
        closer: list[dict[str, Any]] = []
        for run in _runs(
            s, ~np.array([_suit(*pair, factor) for pair in zip(there, webs, strict=True)], dtype=bool), _JOINING + 0.4
        ):
            own = next(
                (each for each in choices if all(_suit(each, webs[k], factor) for k in range(run[0], run[-1] + 1))),
                choices[-1],
            )
            closer.append({"between": self._between(s[run[0]] - 0.2, s[run[-1]] + 0.2), "fitments": own})
        covered = sum(each["between"][1] - each["between"][0] for each in closer)
        heaviest = max((each["fitments"] for each in closer), key=choices.index, default=base)
        if (
            covered > 0.7 * self.length
            and not self.given.fitments
            and all(_suit(heaviest, web, factor) for web in webs)
        ):
            return heaviest, []
        return base, closer

    def _fitment_choices(self) -> Iterator[Fitments]:
        """Yield them from the lightest."""
        hoop = self.width - 2 * (self.given.cover or 0) - ASSUMED_FITMENT
        fewest = max(math.ceil(hoop / min(0.6, self.depth)) + 1, 2)
        spaced: list[Spaced] = self.stock.spaced(16, 300)
        options = [
            (each, legs)
            for each in spaced
            for legs in range(fewest, min(fewest + 5, 41), 2)
            if legs == fewest or hoop / legs > 0.07
        ]
        for each, legs in sorted(
            options, key=lambda own: own[0].area * (2 * hoop + own[1] * self.depth) * (1 + 5 / own[0].spacing)
        ):
            yield Fitments(
                bar=each.size / 1000, spacing=each.spacing / 1000, legs=legs, fsy=min(self.basis.design.fsy, 500)
            )


def _suit(fitments: Fitments, web: Web, factor: float) -> bool:
    """Return whether some fitments meet a section's needs."""
    leg = leg_area(fitments) / factor
    is_spread = fitments.spacing <= web.widest and web.hoop_width / (fitments.legs - 1) <= web.widest_across
    return not web.needed or (is_spread and fitments.legs * leg >= web.needed and leg >= web.for_torque)


def _runs(s: Array, is_short: Array, gap: float) -> list[Array]:
    """Return the stations that are short, in groups that are more than some gap apart."""
    short = np.flatnonzero(is_short)
    return np.split(short, 1 + np.flatnonzero(np.diff(s[short]) > gap)) if len(short) else []
