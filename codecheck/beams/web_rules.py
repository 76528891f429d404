"""The checks of one span of a beam in shear and torsion."""

import math
from collections.abc import Iterator
from dataclasses import replace

from codecheck.beams.judge import NO_BARS, SpanJudge
from codecheck.beams.webs import Web
from codecheck.outcomes import UNCHECKED, Check, skipped
from slabmodel.placed.cages import fitments_at


class WebRules(SpanJudge):
    """Judges the web and its fitments."""

    def checks(self) -> Iterator[Check]:
        """Yield each check, at its worst station."""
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
        k, demand, capacity = self.worst(every, lambda k: (webs[k].crushing, webs[k].crushing_capacity))
        words = f"V* = {webs[k].shear:.1f} kN and T* = {webs[k].torque:.1f} kNm, as one shear, against phi Vu.max"
        yield self.judged("web crushing", s[k], "8.2.3", demand, capacity, "kN", words)
        k, demand, capacity = self.worst(every, lambda k: (webs[k].shear, webs[k].capacity))
        yield self._of_web(self.judged("shear", s[k], "8.2", demand, capacity, "kN", *_shear_working(webs[k])))
        if twisted:
            k, demand, capacity = self.worst(twisted, lambda k: (webs[k].torque, webs[k].torsion_capacity))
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
        k, demand, capacity = self.worst(
            stations, lambda k: (max(webs[k].least, legs.get(k, 2) * webs[k].least_for_torque), webs[k].provided)
        )
        words = "They are needed for the shear, the torque, or a depth over 750 mm. All legs together"
        yield self.judged("minimum fitments", s[k], "8.2.1", demand, capacity, "mm2/m", words)
        if given:
            k, demand, capacity = self.worst(list(given), lambda k: (1000 * given[k].spacing, 1000 * webs[k].widest))
            yield self.judged("fitment spacing", s[k], "8.3", demand, capacity, "mm", "Along the beam")
            k, demand, capacity = self.worst(
                list(given), lambda k: (1000 * webs[k].hoop_width / (legs[k] - 1), 1000 * webs[k].widest_across)
            )
            yield self.judged(
                "fitment legs", s[k], "8.3.2.2", demand, capacity, "mm", "Across the beam: the lesser of D and 600 mm"
            )


def _shear_working(web: Web) -> list[str]:
    own, method = web.strength, "general" if web.is_general else "simplified"
    return [
        f"V* = {web.shear:.1f} kN across the beam and its flanges, by the {method} method",
        f"dv = {1000 * own.dv:.0f} mm, kv = {own.kv:.3f}, theta = {own.angle:.1f} degrees: "
        f"Vuc = {own.concrete:.1f} kN, Vus = {own.fitments:.1f} kN",
        *([f"A torque of {web.torque:.1f} kNm takes its share of the fitments first"] if web.torque else []),
    ]
