"""The checks of one span of a beam, each at its worst station."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from codecheck.as3600.beam_bending import restraint_spacing
from codecheck.as3600.bending import DUCTILE_KU, ductility_threshold
from codecheck.as3600.cracking import steel_stress_limit
from codecheck.beams.judge import NO_BARS, SpanJudge
from codecheck.beams.sections import SpanSections
from codecheck.beams.web_rules import WebRules
from codecheck.outcomes import BeamNeeds, Check
from codecheck.rules.detailing import MAY_CRACK
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import cracked_tee, fitments_at

MOST_LAYERS = 3
WIDEST_BARS = 0.3  # m between bars in tension


class SpanRules(SpanJudge):
    """Judges one span."""

    def __init__(self, beam: PlacedBeam, number: int, sections: SpanSections) -> None:
        super().__init__(beam, number, sections)
        self.demands = {face: sections.demand(face) for face in Face}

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
        hardest = self.worst(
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
        yield from WebRules(self.beam, self.number, self.sections).checks()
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
        k, moment, capacity = self.worst([peak, *stations], values)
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
                k, demand, capacity = self.worst(own, values)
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
