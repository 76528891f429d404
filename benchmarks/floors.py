"""Ten varied floors on which the mesh's accuracy is measured."""

from pathlib import Path

import slabwright as sw

EXAMPLES = Path(__file__).parent.parent / "examples"
STOREYS = {"below": 3.0, "above": 3.0}


def floor(name, thickness=0.22, outline=None, openings=(), **parts):
    loads = [sw.Load(case="Q", pressure=3), *parts.pop("loads", [])]
    slab = sw.Slab(thickness=thickness, outline=outline, openings=openings)
    return sw.Floor(name=name, concrete=sw.Concrete(fc=32), slab=slab, loads=loads, **parts)


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


FLOORS = [
    floor(
        "Flat plate, unequal spans",
        grid=sw.Grid(x=[0, 5, 12, 18], y=[0, 6, 13]),
        columns=[sw.Column(at="grid", size=(0.4, 0.6), **STOREYS)],
    ),
    floor(
        "Drop panels",
        grid=sw.Grid(x=[0, 8, 16], y=[0, 8, 16]),
        columns=[sw.Column(at="grid", size=0.5, drop=sw.Drop(size=2.8, thickness=0.35), **STOREYS)],
    ),
    floor(
        "Round columns, capitals, overhangs",
        outline=box(-2, -1.5, 16, 13.5),
        grid=sw.Grid(x=[0, 7, 14], y=[0, 6, 12]),
        columns=[sw.Column(at="grid", diameter=0.45, capital=1.2, below=3.5)],
    ),
    sw.read(EXAMPLES / "flat_plate.toml").replace(name="Core wall and openings"),
    sw.read(EXAMPLES / "beam_and_slab.toml").replace(name="Beams, balcony, line load"),
    floor(
        "Band beams",
        grid=sw.Grid(x=[0, 9, 18], y=[0, 6, 12]),
        columns=[sw.Column(at="grid", size=0.5, **STOREYS)],
        zones=[sw.Zone(region=box(-0.25, y - 0.9, 18.25, y + 0.9), thickness=0.4) for y in (0, 6, 12)],
    ),
    floor(
        "Panels on walls",
        thickness=0.15,
        grid=sw.Grid(x=[0, 4, 9], y=[0, 5, 9]),
        walls=[
            sw.Wall(line=line, thickness=0.15, below=2.7)
            for line in ([*box(0, 0, 9, 9), (0, 0)], [(4, 0), (4, 9)], [(0, 5), (9, 5)])
        ],
    ),
    floor(
        "Skew edge on a wall",
        outline=[(-0.2, -0.2), (13, -0.2), (17, 12.2), (-0.2, 12.2)],
        grid=sw.Grid(x=[0, 5, 10], y=[0, 6, 12]),
        columns=[sw.Column(at="grid", size=0.4, **STOREYS)],
        walls=[sw.Wall(line=[(13, -0.2), (17, 12.2)], thickness=0.2, below=3)],
    ),
    floor(
        "L-shaped, opening at a column",
        outline=[(-0.2, -0.2), (12.2, -0.2), (12.2, 6.2), (6.2, 6.2), (6.2, 12.2), (-0.2, 12.2)],
        openings=[box(4.6, 5.4, 5.8, 6.6)],
        grid=sw.Grid(x=[0, 6, 12], y=[0, 6, 12]),
        columns=[sw.Column(at="grid", size=0.4, **STOREYS)],
    ),
    floor(
        "Wall ends, point load",
        outline=box(0, 0, 12, 8),
        grid=sw.Grid(x=[0, 6, 12], y=[0, 8]),
        walls=[
            sw.Wall(line=line, thickness=0.2, **STOREYS)
            for line in ([(0, 0), (0, 8)], [(12, 0), (12, 8)], [(6, 2.5), (6, 5.5)])
        ],
        loads=[sw.Load(case="Q", force=40, at=(2.6, 3.1))],
    ),
]
