"""The mass that `reinforce` gives the example flat plate, against that of the steel needed point by point.

Run it as: python benchmarks/steel_mass.py
"""

import time
from pathlib import Path

import numpy as np
import shapely

import slabwright as sw
from slabmodel.floor import plan_for

KG = 7.85e-3  # for each mm2/m over a square metre

given = sw.read(Path(__file__).parents[1] / "examples/flat_plate.toml")
columns = [column.replace(fitments=None, integrity_bars=None) for column in given.columns]
bare = given.replace(reinforcement=[], columns=columns)
start = time.perf_counter()
found = sw.reinforce(bare)
print(f"{found.verdict} In {time.perf_counter() - start:.0f} s, with {len(found.floor.reinforcement)} tables.")

needed, slab = sw.check(bare).steel.map, plan_for(bare).slab
areas = needed.values[:, :, shapely.intersects_xy(slab, needed.x, needed.y)]  # (face, axis, square)
least = np.array([[sw.as3600.minimum_steel(32, 0.25, d, "columns")] for d in (0.219, 0.207)])
with_mat = np.array([np.maximum(areas[0], least), areas[1]])
for words, own in (("wherever a face is in tension", areas), ("over all the bottom too", with_mat)):
    mass = KG * slab.area * own.mean(axis=2).sum()
    print(f"With minimum steel {words}: {mass:,.0f} kg needed, and a ratio of {found.mass / mass:.2f}.")
