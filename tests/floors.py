"""Floors that several test files use. Unless stated: t = 0.2, E = 30000, nu = 0.2, 10 kPa, no self-weight."""

import math
import subprocess
import sys
from pathlib import Path

import slabwright as sw

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
THEORIES = ("kirchhoff", "mindlin")
EI = 30e6 * 0.2**3 / 12  # kNm2 per metre, with nu = 0


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def turned(points, degrees, shift=(0, 0)):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [(x * cos - y * sin + shift[0], x * sin + y * cos + shift[1]) for x, y in points]


def floor(outline=None, *, nu=0.2, unit_weight=0, thickness=0.2, openings=(), **parts):
    parts.setdefault("loads", [sw.Load(case="Q", pressure=10)])
    return sw.Floor(
        concrete=sw.Concrete(fc=32, E=30000, nu=nu, unit_weight=unit_weight),
        slab=sw.Slab(thickness=thickness, outline=outline, openings=openings),
        **parts,
    )


def simple(outline=None, **parts):
    """Simply supported all round: by default 6 x 6."""
    parts.setdefault("supports", [sw.Support(edges="all")])
    return floor(outline or box(0, 0, 6, 6), **parts)


def one_way(span=6, width=2, ends=("simple", "simple"), **parts):
    """Spans along x with nu = 0, so that beam theory is exact. An end of None is free."""
    held = [sw.Support(line=[(x, 0), (x, width)], kind=kind) for x, kind in zip((0, span), ends, strict=True) if kind]
    parts["supports"] = held + parts.get("supports", [])
    return floor(box(0, 0, span, width), **{"nu": 0, **parts})


def cantilever(**parts):
    return one_way(2, 1, ("fixed", None), **parts)


def flat_plate(x=(0, 5, 12, 18), y=(0, 6, 10, 17), **parts):
    parts.setdefault("columns", [sw.Column(at="grid", size=(0.4, 0.5), below=3, above=3)])
    return floor(parts.pop("outline", None), grid=sw.Grid(x=x, y=y), **parts)


def thin(model, **options):
    return sw.analyse(model, "kirchhoff", **options)["Q"]


def centroid(reactions):
    """Where the reactions' resultant acts."""
    return (
        sum(r.force * r.x + r.mx for r in reactions) / reactions.total,
        sum(r.force * r.y + r.my for r in reactions) / reactions.total,
    )


def python(code, **options):
    """Run code in a new interpreter that can import this module."""
    code = f"import sys; sys.path.append({str(Path(__file__).parent)!r})\n{code}"
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300, **options)


def failures(rows):
    return [row for row in rows if row.status == "fail"]
