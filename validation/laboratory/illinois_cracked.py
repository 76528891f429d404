"""The strips of the Illinois flat floors by the cracked plate, under uniform load. THE STEEL IS ASSUMED.

No layout of the bars was found. They are designed here by working stress, for the ACI 318 frame's strip moments under
the design load. The report's cracking stresses also turned its strains into moments, so are not independent of them.
"""

from collections.abc import Iterator
from typing import Any

from codecheck.basis.basis import basis_of
from codecheck.long_term.analysis import analyse_cracked
from codecheck.simplified.strip_moments import frames_of, from_frames
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.units import Measure
from slabmodel.floor import Floor
from slabmodel.loading.envelope import Choices
from slabmodel.loading.stages import Stage
from validation.laboratory.illinois_frames import BOTH, SECTIONS, SPAN, illinois_floor, unit_moment
from validation.laboratory.illinois_tests import STRIPS, counts
from validation.predictions import plate_predictions
from validation.rows import Row, measured, table

GROUP = "Strips of F1 to F3, cracked with assumed steel"
_STRENGTHS = {"the modulus of rupture": "modulus_of_rupture_psi", "the report's stress": "assumed_cracking_stress_psi"}
_BAR, _COVER = 0.003175, 0.0048  # 1/8 in, and a quarter of 3/4 in
_WORKING, _LEVER, _LEAST = 0.5, 7 / 8, 0.0025  # of the yield stress; of d; of b d
_TOP_BARS = 0.3 * SPAN  # to each side of a line of columns


def with_assumed_steel(materials: dict[str, str]) -> Floor:
    """Return a floor with bars in each span of each strip, and over each line of columns."""
    floor, fsy = illinois_floor(materials["structure"]), Measure("MPa")(f"{materials['fy_ksi']} ksi")
    basis = basis_of(floor, "AS3600:2018")
    design_load = Measure("kPa")(f"{int(materials['design_live_psf']) + int(materials['design_dead_psf'])} psf")
    scale = design_load * SPAN**3 / unit_moment(materials["structure"])
    shares = from_frames(basis, frames_of(basis, "aci318")[0], Choices.of(basis.plan.pieces, BOTH, movable=[]))
    d, areas = floor.slab.thickness - _COVER - _BAR, dict[tuple[str, Face, float], float]()
    for (name, span, location), share in shares.items():
        if name in basis.strips and location in ("start", "peak", "end"):
            face, at = Face.designed_at(location), SPAN * (span + {"start": 0, "peak": 0.5, "end": 1}[location])
            sides = basis.strips[name].band.at(SPAN * (span + 0.5)).sides
            moment = scale * abs(share.slab[face.sense]) / abs(sides[1] - sides[0])
            area = max(1000 * moment / (_WORKING * fsy * _LEVER * d), 1e6 * _LEAST * d)
            areas[name, face, at] = max(area, areas.get((name, face, at), 0.0))
    tables = [_table(name, face, at, area) for (name, face, at), area in areas.items()]
    return floor.replace(reinforcement=[{"cover": _COVER}, *tables], design={"fsy": fsy})


def _table(strip: str, face: Face, at: float, area: float) -> dict[str, Any]:
    reach = _TOP_BARS if face is Face.TOP else SPAN / 2
    corners = [(at - reach, -SPAN), (at + reach, -SPAN), (at + reach, 4 * SPAN), (at - reach, 4 * SPAN)]
    region = corners if Axis.named(strip[0]) is Axis.X else [corner[::-1] for corner in corners]
    return {"strip": strip, "region": region, face.word: area, "bar": _BAR}


def against_tests() -> Iterator[Row]:
    """Set the cracked plate beside the strips that count in the other methods' scatter."""
    for materials in table("cracked/illinois_materials"):
        name, floor = materials["structure"], with_assumed_steel(materials)
        rows = [row for row in table("jirsa1963/measured_flat") if row["structure"] == name and row["M_uniform"]]
        for words, key in _STRENGTHS.items():
            loaded = analyse_cracked(floor, [Stage(loads=BOTH)], f"{materials[key]} psi")[0].inner
            moments = {at: each.total for at, each in plate_predictions(basis_of(floor, "AS3600:2018"), loaded).items()}
            for row in (row for row in rows if counts(row["strip"], row["section"])):
                strip, (span, location) = STRIPS[row["strip"]], SECTIONS[int(row["order"]) - 1]
                moment = moments[strip, span, location]
                if location != "peak":  # between columns the report gives one moment, on the grid line
                    moment = -moments.get((strip, span + (location == "end"), "line"), moment)
                title, method = f"{name}, {row['section']}, {row['strip']}", f"cracked at {words}"
                value = float(row["M_uniform"])
                yield measured(f"{title}: {method}", value, moment / unit_moment(name), method, GROUP, "steel assumed")
