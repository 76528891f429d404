"""Irregular floors from a seed, each of which can be turned and moved."""

import numpy as np
from floors import box, floor, turned

import slabwright as sw


def random_floor(seed, degrees=0.0, shift=(0, 0)):
    """Return a floor on columns, with an opening, a zone, a beam and loads of each kind, and its loads' data."""
    random = np.random.default_rng(seed)

    def put(points):
        return turned(points, degrees, shift)

    def near(points, spread):
        return (np.array(points) + random.uniform(-spread, spread, np.shape(points))).tolist()

    outline = near([(0, 0), (5, -0.5), (10, 0), (10, 8), (0, 8)], 0.4)
    centres = near([(1.3, 1.3), (8.7, 1.3), (8.7, 6.7), (1.3, 6.7)], 0.3)
    shapes = [{"size": tuple(random.uniform(0.3, 0.7, 2))} for _ in range(3)] + [{"diameter": 0.5}]
    columns = [
        sw.Column(at=at, below=random.uniform(2.5, 5), angle=degrees + random.uniform(-45, 45), **shape)
        for at, shape in zip(put(centres), shapes, strict=True)
    ]
    first, second = put(near([(3, 3.5), (7, 5)], 0.5))
    return floor(
        put(outline),
        openings=[put(near(box(4.3, 5.8, 5.7, 6.8), 0.2))],
        zones=[sw.Zone(region=put(near(box(6, 2.5, 9, 4), 0.3)), thickness=random.uniform(0.15, 0.35))],
        columns=columns,
        beams=[sw.Beam(line=put(centres[:2]), width=0.3, depth=random.uniform(0.4, 0.7))],
        loads=[
            sw.Load(case="Q", pressure=5),
            sw.Load(case="patch", pressure=8, region=put(near(box(2, 2, 5, 4.5), 0.5))),
            sw.Load(case="line", line_load=6, line=put(near([(1, 4), (9, 3)], 0.4))),
            sw.Load(case="first", force=50, at=first),
            sw.Load(case="second", force=50, at=second),
        ],
    )
