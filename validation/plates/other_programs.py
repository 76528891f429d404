"""Cases that other programs publish. Those of SAFE, NAFEMS and StructurePoint were seen only as others quote them."""

import math
from collections.abc import Iterator
from typing import Any

from fea.analysis import THEORIES, analyse
from frame.results.result import analyse_frame
from slabmodel.floor import Floor
from validation.rows import Row, known, within

_INCH, _FOOT, _KSI, _KIP, _PSF = 0.0254, 0.3048, 6.894757, 4.448222, 0.04788026


def _plate(outline: Any, thickness: float, modulus: float, nu: float, pressure: float, **parts: Any) -> Floor:
    parts = {"supports": [{"edges": "all"}], "loads": [{"case": "Q", "pressure": f"{pressure} kPa"}], **parts}
    concrete = {"E": modulus, "nu": nu, "unit_weight": 0}
    return Floor(concrete=concrete, slab={"thickness": thickness, "outline": outline}, **parts)


def _box(x: float, y: float) -> list[tuple[float, float]]:
    return [(0, 0), (x, 0), (x, y), (0, y)]


def safe() -> Iterator[Row]:
    """Compare with SAFE's Examples 1 and 4, in inches: a plate on simple edges, and with its long edges on beams."""
    corners, thickness, modulus = _box(360 * _INCH, 240 * _INCH), 8 * _INCH, 3000 * _KSI
    found = analyse(_plate(corners, thickness, modulus, 0.3, 100 * _PSF), "kirchhoff")["Q"]
    for x, y, w in ((180, 120, 0.1265195), (60, 60, 0.0492961), (60, 120, 0.0684443), (180, 60, 0.0906034)):
        yield within(f"SAFE Example 1: w at ({x}, {y})", w, found.at(x * _INCH, y * _INCH).w / _INCH, 0.001)
    rigidity = 4 * 360 * _INCH * 1000 * modulus * thickness**3 / (12 * 0.91)
    beams = [{"line": line, "EI": rigidity} for line in (corners[:2], corners[2:])]
    ends = [{"line": line} for line in (corners[1:3], corners[::3])]
    found = analyse(_plate(corners, thickness, modulus, 0.3, 100 * _PSF, beams=beams, supports=ends), "kirchhoff")["Q"]
    for y, w in ((120, 0.18572), (60, 0.15349), (0, 0.07365)):
        yield within(f"SAFE Example 4: w at (180, {y})", w, found.at(180 * _INCH, y * _INCH).w / _INCH, 0.002)


def benchmarks() -> Iterator[Row]:
    """Compare with NAFEMS LE6, Code_Aster's SSLS27 and SSLS101, and STAAD's thick square."""
    cos, sin = math.sqrt(3) / 2, 0.5
    rhombus = _plate([(0, 0), (10, 0), (10 + 10 * cos, 10 * sin), (10 * cos, 10 * sin)], 0.1, 210000, 0.3, 0.7)
    disc = [(2, 0), {"via": (-2, 0)}]
    circle = _plate(disc, 0.2, 30000, 0.3, 1, supports=[], walls=[{"line": disc, "thickness": 0.2, "rotation": "free"}])
    for theory in THEORIES:
        stress = analyse(rhombus, theory)["Q"].at(5 + 5 * cos, 5 * sin).m1 * 6 / 0.1**2 / 1000
        yield within(f"NAFEMS LE6, {theory}: principal stress", 0.802, stress, 0.01)
        centre = analyse(circle, theory)["Q"].at(0, 0)
        w = 5.3 / 1.3 * 2**4 / 64 * 12 * 0.91 / (30e6 * 0.2**3) + (theory == "mindlin") * 2.6 * 1.2 / (30e6 * 0.2)
        yield within(f"SSLS101, a round slab on a wall, {theory}: w", w, centre.w, 0.01)
        yield within(f"SSLS101, a round slab on a wall, {theory}: m", 3.3 * 4 / 16, centre.mx, 0.01)
    twist = [{"case": "Q", "force": sign * 0.001, "at": (12, y)} for sign, y in ((1, 0), (-1, 1))]
    blade = _plate(_box(12, 1), 0.05, 1e5, 0.25, 0, loads=twist, supports=[{"line": [(0, 0), (0, 1)], "kind": "fixed"}])
    yield within("SSLS27: corner w, micrometres", 3.537, 1e6 * analyse(blade, "kirchhoff")["Q"].at(12, 0).w, 0.005)
    side = 20 * _INCH
    thick = analyse(_plate(_box(side, side), side / 4, 1e4 * _KSI, 0.4, 1000 * _KSI))["Q"].at(side / 2, side / 2)
    why = "the span is four thicknesses, and the published value is Reissner's, with stress through the thickness"
    yield within("STAAD's thick square: w by Mindlin's closed form, 0.001 in", 7.222, 1000 * thick.w / _INCH, 0.002)
    yield known("STAAD's thick square: w, 0.001 in", 6.826, 1000 * thick.w / _INCH, why)
    yield known("STAAD's thick square: stress, psi", 5071, thick.mx * 6 / (side / 4) ** 2 / _KSI, why)


def _bays(along: float, across: float, slab: float, column: dict[str, Any], modulus: float, psf: float) -> Floor:
    """Return three bays by three, from feet, inches, ksi and psf."""
    return Floor(
        concrete={"E": modulus * _KSI, "unit_weight": 0},
        slab={"thickness": slab * _INCH},
        grid={"x": [n * along * _FOOT for n in range(4)], "y": [n * across * _FOOT for n in range(4)]},
        columns=[{"at": "grid", "E": 4696 * _KSI, **column}],
        loads=[{"case": "Q", "pressure": psf * _PSF}],
    )


def structure_point() -> Iterator[Row]:
    """Compare the ACI 318 frame with StructurePoint's flat plate and flat slab, in kips, feet and million lb in."""
    floor = _bays(18, 14, 7, {"size": "16 in", "below": "9 ft", "above": "9 ft"}, 3834, 193)
    frame, unit = analyse_frame(floor, "x", 1, "aci318"), _KIP * _FOOT
    sections, plate = frame["Q"].sections(), analyse(floor)["Q"]
    published = {(0, "start"): -32.42, (0, "peak"): 44.94, (0, "end"): -66.99, (1, "peak"): 33.23}
    for (span, location), moment in published.items():
        name = f"StructurePoint's flat plate, span {span}, {location}"
        yield within(f"{name}: frame", moment, sections.section(span, location).moment / unit, 0.01)
        x = _FOOT * (18 * span + {"start": 2 / 3, "peak": 9, "end": 18 - 2 / 3}[location])
        across = plate.section((x, 7 * _FOOT), (x, 21 * _FOOT)).moment / unit
        yield known(f"{name}: plate", moment, across, "the published value is a frame's, whose torsion member is soft")
    drops = {"size": "20 in", "below": "13 ft", "above": "13 ft", "drop": {"size": "10 ft", "thickness": "14.25 in"}}
    with_drops = analyse_frame(_bays(30, 30, 10, drops, 4287, 270), "x", 1, "aci318")
    for words, joint, (constant, arm, storeys) in (
        ("flat plate", frame.joints[1], (1325, 367.48, 2251.2)),
        ("flat slab", with_drops.joints[1], (10632, 1352.6, 4092.7)),
    ):
        million = 1000 * _KIP * _INCH
        yield within(f"StructurePoint's {words}: C, in^4", constant, joint.C / _INCH**4, 0.002)
        yield within(f"StructurePoint's {words}: Kt", arm, joint.Kt / 2 / million, 0.002)
        yield within(f"StructurePoint's {words}: Kc", storeys, joint.Kc / million, 0.005)
