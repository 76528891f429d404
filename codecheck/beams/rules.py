"""The checks of one span of a beam, each at its worst station."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from codecheck.as3600.beam_bending import restraint_spacing
from codecheck.as3600.bending import DUCTILE_KU, ductility_threshold
from codecheck.as3600.cracking import steel_stress_limit
from codecheck.beams.sections import SpanSections
from codecheck.beams.webs import Web
from codecheck.outcomes import UNCHECKED, BeamNeeds, Check, judged, skipped
from codecheck.rules.detailing import MAY_CRACK
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import cracked_tee, fitments_at

MOST_LAYERS = 3
WIDEST_BARS = 0.3  # m between bars in tension
NO_BARS = "The beam has no bars yet."


class SpanRules:
    """Judges one span."""

    def __init__(self, beam: PlacedBeam, number: int, sections: SpanSections) -> None:
        self.beam, self.number, self.sections, self.basis = beam, number, sections, sections.basis
        self.demands = {face: sections.demand(face) for face in Face}
        self.has_bars = sections.table.has_bars

    def judged(
        self,
        name: str,
        s: float,
        clause: str,
        demand: float,
        capacity: float,
        unit: str,
        *working: str,
        face: Face | None = None,
    ) -> Check:
        """Return a check at a distance along the beam."""
        where = f"{self.beam.name}, span {self.number}, s = {s:.2f}" + (f", {face.word}" if face is not None else "")
        at = self.beam.shape.interpolate(s).coords[0]
        return judged(f"beam {name}", where, at, self.basis.code.clause(clause), demand, capacity, unit, *working)

    def _worst(
        self, stations: Sequence[int] | Array, values: Callable[[int], tuple[float, float]]
    ) -> tuple[int, float, float]:
        """Return the most utilised of some stations, with its demand and capacity."""
        found = [(int(station), *values(int(station))) for station in stations]
        return max(found, key=lambda each: (round(each[1] / max(each[2], 1e-9), 9), each[1]))

    def regions(self, face: Face) -> Iterator[Array]:
        """Yield the stations at which a face needs bars: all together for the bottom, and half by half for the top."""
        live, s = np.flatnonzero(self.demands[face]), self.sections.s
        is_whole = face is Face.BOTTOM or self.sections.actions.is_cantilever
        halves = [live] if is_whole else np.split(live, [np.searchsorted(s[live], (s[0] + s[-1]) / 2)])
        yield from (half for half in halves if len(half))

    def needing_minimum(self, face: Face, stations: Array) -> Array:
        """Return those of some stations that need minimum steel: their peak, and any that may crack."""
        steel = self.sections.faces[face]
        peak = stations[steel.plain[stations].argmax()]
        is_real = steel.plain[peak] > (0.0 if face is Face.BOTTOM else 0.1) * steel.cracking[peak]
        return stations[(steel.plain[stations] > MAY_CRACK * steel.cracking[stations]) | ((stations == peak) & is_real)]

    def area_needed(self, face: Face, stations: Array) -> float:
        """Return the most that some stations need, for strength or as the minimum."""
        sections, demand = self.sections, self.demands[face]
        hardest = self._worst(
            stations, lambda k: (demand[k], sections.strength(k, face, sections.ductile_area(k, face)).capacity)
        )[0]
        for_strength = [
            sections.area_for(int(k), face, demand[k]) for k in (hardest, stations[demand[stations].argmax()])
        ]
        return max([*for_strength, *(sections.minimum(int(k), face) for k in self.needing_minimum(face, stations))])

    def needs(self) -> BeamNeeds:
        """Return the steel that the span needs."""
        s, webs = self.sections.s, self.sections.webs
        bottom, top = ([(own, self.area_needed(face, own)) for own in self.regions(face)] for face in Face)
        middle = (s[0] + s[-1]) / 2
        return BeamNeeds(
            beam=self.beam.name,
            span=self.number,
            start=self.sections.actions.ends[0].s,
            end=self.sections.actions.ends[1].s,
            sagging=max(float(self.sections.faces[Face.BOTTOM].plain.max()), 0.0),
            hogging=max(float(self.sections.faces[Face.TOP].plain.max()), 0.0),
            shear=max(web.shear for web in webs),
            torque=max(web.torque for web in webs),
            bottom=max((area for _, area in bottom), default=0.0),
            top_at_start=max(
                (area for own, area in top if s[own[self.demands[Face.TOP][own].argmax()]] < middle), default=0.0
            ),
            top_at_end=max(
                (area for own, area in top if s[own[self.demands[Face.TOP][own].argmax()]] >= middle), default=0.0
            ),
            fitments=max(web.needed for web in webs),
            greatest_spacing=min((web.widest for web in webs if web.needed), default=math.nan),
        )

    def checks(self) -> Iterator[Check]:
        """Yield every check of strength and detailing."""
        for face in Face:
            for stations in self.regions(face):
                yield self._bending(face, stations)
                if self.has_bars:
                    yield from self._details(face, stations)
        yield from self._shear()
        if self.has_bars:
            yield from self._into_supports()
        yield from self._slenderness()

    def _bending(self, face: Face, stations: Array) -> Check:
        sections, demand, steel = self.sections, self.demands[face], self.sections.faces[face]
        needed = self.area_needed(face, stations)

        def values(k: int) -> tuple[float, float]:
            area = steel.developed[k] if self.has_bars else sections.ductile_area(k, face)
            return demand[k], sections.strength(k, face, float(area)).capacity

        peak = int(stations[steel.plain[stations].argmax()])
        k, moment, capacity = self._worst([peak, *stations], values)
        found, (flange, thickness) = sections.strength(k, face, float(steel.developed[k])), sections.compressed(k, face)
        shape = (
            f"flange {1000 * flange:.0f} by {1000 * thickness:.0f} mm" if flange > sections.width else "the web alone"
        )
        working = [
            f"M* = {moment:.1f} kNm across {sections.flange[k]:.2f} m of beam and flanges, on the shifted envelope"
            + (f", with {sections.webs[k].tension:.0f} kN of tension from torsion" if sections.webs[k].torque else ""),
            "The beam is too small: kuo would pass 0.36" if math.isinf(needed) else f"It needs {needed:.0f} mm2",
        ]
        if self.has_bars:
            working.append(
                f"Ast = {steel.developed[k]:.0f} mm2 developed, of {steel.chords[k].area:.0f}; d = "
                f"{1000 * sections.d(k, face):.0f} mm, with {shape} in compression: "
                f"ku = {found.ku:.3f}, phi = {found.phi:.2f}"
            )
        elif math.isfinite(needed):
            capacity, working = math.nan, [f"{NO_BARS} {working[1]}", working[0]]
        return self.judged("bending", sections.s[k], "8.1", moment, capacity, "kNm", *working, face=face)

    def _details(self, face: Face, stations: Array) -> Iterator[Check]:
        sections, steel, design = self.sections, self.sections.faces[face], self.basis.design

        def check(
            name: str, clause: str, unit: str, words: str, own: Array, values: Callable[[int], tuple[float, float]]
        ) -> Iterator[Check]:
            if len(own):
                k, demand, capacity = self._worst(own, values)
                yield self.judged(name, sections.s[k], clause, demand, capacity, unit, words, face=face)

        def stress(k: int, moments: Array) -> float:
            d = sections.d(k, face)
            axis = cracked_tee(
                steel.developed[k], d, self.basis.plan.modulus / 1000, sections.width, *sections.compressed(k, face)
            )[0]
            return float(1000 * max(face.sign * moments[k], 0.0) / (steel.developed[k] * (d - axis / 3)))

        def stress_limit(k: int) -> float:
            rules = design.crack_width, self.basis.code.edition, design.fsy
            return steel_stress_limit(steel.chords[k].bar, max(steel.chords[k].spacing, 0.05), 1.0, *rules)

        yield from check(
            "minimum steel",
            "8.1.6.1",
            "mm2",
            "Ast must reach alpha_b (D/d)^2 (f'ct.f/fsy) bw d",
            self.needing_minimum(face, stations),
            lambda k: (sections.minimum(k, face), steel.developed[k]),
        )
        barred = stations[steel.developed[stations] > 0]
        yield from self._ductility(face, barred)
        yield from check(
            "bar spacing",
            "8.6.1",
            "mm",
            "Between bars in tension",
            barred,
            lambda k: (1000 * steel.chords[k].spacing, 1000 * WIDEST_BARS),
        )
        yield from check(
            "bar layers",
            "8.1.9",
            "",
            "With clear gaps of 30 mm, or of a bar",
            barred,
            lambda k: (steel.chords[k].layers, MOST_LAYERS),
        )
        short, full = (sections.at(each[face.sense]) for each in (sections.actions.short, sections.actions.full))
        yield from check(
            "steel stress",
            "8.6.1",
            "MPa",
            "Under G + Q, cracked",
            barred,
            lambda k: (stress(k, full), 0.8 * design.fsy),
        )
        if design.crack_control != "minor":
            yield from check(
                "crack width",
                "8.6.2",
                "MPa",
                "Under short-term load, cracked",
                barred,
                lambda k: (stress(k, short), stress_limit(k)),
            )

    def _ductility(self, face: Face, stations: Array) -> Iterator[Check]:
        """Beyond kuo = 0.36, a hard-worked section needs compression steel that is held by fitments."""
        sections, threshold, found = self.sections, ductility_threshold(self.basis.code.edition), []
        for k in stations.tolist():
            own = sections.strength(k, face, sections.faces[face].chords[k].area)
            if own.ku <= DUCTILE_KU:
                found.append((own.ku / DUCTILE_KU, k, own.ku, DUCTILE_KU, "", "kuo, with no compression steel counted"))
            elif self.demands[face][k] > threshold * own.capacity:
                needed = 1e4 * sections.compressed(k, face)[0] * own.ku * sections.d(k, face)
                held = sections.faces[face.other].developed[k] * bool(fitments_at(sections.table, sections.s[k]))
                words = (
                    f"kuo = {own.ku:.3f} is over 0.36, so it needs compression steel of 0.01 b kuo d, within fitments"
                )
                found.append((needed / max(held, 1e-9), k, needed, held, "mm2", words))
        if found:
            _, k, demand, capacity, unit, words = max(found)
            yield self.judged("ductility", sections.s[k], "8.1.5", demand, capacity, unit, words, face=face)

    def _shear(self) -> Iterator[Check]:
        s, webs = self.sections.s, self.sections.webs
        if self.basis.code.edition == 2009:
            reason = "Only the 2018 edition's rules for shear and torsion in beams are held."
            yield skipped(
                "beam shear",
                f"{self.beam.name}, span {self.number}",
                reason,
                self.beam.shape.interpolate(s[0]).coords[0],
            )
            return
        every, twisted = range(len(s)), [k for k, web in enumerate(webs) if web.torque]
        k, demand, capacity = self._worst(every, lambda k: (webs[k].crushing, webs[k].crushing_capacity))
        words = f"V* = {webs[k].shear:.1f} kN and T* = {webs[k].torque:.1f} kNm, as one shear, against phi Vu.max"
        yield self.judged("web crushing", s[k], "8.2.3", demand, capacity, "kN", words)
        k, demand, capacity = self._worst(every, lambda k: (webs[k].shear, webs[k].capacity))
        yield self._of_web(self.judged("shear", s[k], "8.2", demand, capacity, "kN", *_shear_working(webs[k])))
        if twisted:
            k, demand, capacity = self._worst(twisted, lambda k: (webs[k].torque, webs[k].torsion_capacity))
            words = f"T* is over 0.25 phi Tcr. Each outer leg needs {webs[k].for_torque:.0f} mm2/m for it"
            yield self._of_web(self.judged("torsion", s[k], "8.2.5", demand, capacity, "kNm", words))
        if self.has_bars:
            yield from self._fitments([k for k, web in enumerate(webs) if web.needed])

    def _of_web(self, check: Check) -> Check:
        if self.has_bars:
            return check
        needed = max(web.needed for web in self.sections.webs)
        words = f"{NO_BARS} " + (
            f"Its fitments need {needed:.0f} mm2/m, all legs together" if needed else "It needs no fitments"
        )
        return replace(
            check, capacity=math.nan, utilisation=math.nan, status=UNCHECKED, working=(words, *check.working)
        )

    def _fitments(self, stations: list[int]) -> Iterator[Check]:
        s, webs, table = self.sections.s, self.sections.webs, self.sections.table
        if not stations:
            return
        given = {k: own for k in stations if (own := fitments_at(table, s[k]))}
        legs = {k: own.legs for k, own in given.items()}
        k, demand, capacity = self._worst(
            stations, lambda k: (max(webs[k].least, legs.get(k, 2) * webs[k].least_for_torque), webs[k].provided)
        )
        words = "They are needed for the shear, the torque, or a depth over 750 mm. All legs together"
        yield self.judged("minimum fitments", s[k], "8.2.1", demand, capacity, "mm2/m", words)
        if given:
            k, demand, capacity = self._worst(list(given), lambda k: (1000 * given[k].spacing, 1000 * webs[k].widest))
            yield self.judged("fitment spacing", s[k], "8.3", demand, capacity, "mm", "Along the beam")
            k, demand, capacity = self._worst(
                list(given), lambda k: (1000 * webs[k].hoop_width / (legs[k] - 1), 1000 * webs[k].widest_across)
            )
            yield self.judged(
                "fitment legs", s[k], "8.3.2.2", demand, capacity, "mm", "Across the beam: the lesser of D and 600 mm"
            )

    def _into_supports(self) -> Iterator[Check]:
        """Half of the span's bottom steel runs into a simple support, and a quarter into any other."""
        sections, actions = self.sections, self.sections.actions
        if actions.is_cantilever or not self.demands[Face.BOTTOM].any():
            return
        peak = int(sections.faces[Face.BOTTOM].plain.argmax())
        needed = min(
            sections.area_for(peak, Face.BOTTOM, sections.faces[Face.BOTTOM].plain[peak]),
            sections.faces[Face.BOTTOM].chords[peak].area,
        )
        for k, end in (each for each in zip((0, -1), actions.ends, strict=True) if each[1].seat):
            share, there = 0.25 if end.hogs else 0.5, sections.faces[Face.BOTTOM].developed[k]
            words = f"{share:.0%} of the {needed:.0f} mm2 that the span needs must run past the support's face"
            yield self.judged(
                "curtailment", sections.s[k], "8.1.10", share * needed, there, "mm2", words, face=Face.BOTTOM
            )

    def _slenderness(self) -> Iterator[Check]:
        """The slab holds a beam sideways wherever it has a flange."""
        sections = self.sections
        held = sections.s[sections.flange > sections.width + 0.01]
        marks = np.concatenate([sections.s[:1], held, sections.s[-1:]])
        if (longest := float(np.diff(marks).max())) > sections.depth:
            limit = restraint_spacing(sections.width, sections.depth, sections.actions.is_cantilever)
            yield self.judged(
                "slenderness", marks[np.diff(marks).argmax()], "8.9", longest, limit, "m", "With no slab beside it"
            )


def _shear_working(web: Web) -> list[str]:
    own, method = web.strength, "general" if web.is_general else "simplified"
    return [
        f"V* = {web.shear:.1f} kN across the beam and its flanges, by the {method} method",
        f"dv = {1000 * own.dv:.0f} mm, kv = {own.kv:.3f}, theta = {own.angle:.1f} degrees: "
        f"Vuc = {own.concrete:.1f} kN, Vus = {own.fitments:.1f} kN",
        *([f"A torque of {web.torque:.1f} kNm takes its share of the fitments first"] if web.torque else []),
    ]
