"""Seeded random floors, sound and damaged. Each must end in a result that balances statics, or in a SlabError.

Run it as: python tests/campaign.py [COUNT [FIRST_SEED]]
"""

import faulthandler
import math
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import shapely
from floors import box, centroid
from random_floors import random_floor

import slabwright as sw

HANG_SECONDS = 240
JUNK = [math.nan, math.inf, 0, -1, 1e-9, 1e9, 1e300, 10**400, "", "abc", "3 kg", "1e-7 m", "1e9 m", True, [], {}, [[0]]]


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def gridded(random):
    x, y = (np.cumsum([0, *random.uniform(3, 8, random.integers(1, 3)).round(1)]).tolist() for _ in "xy")
    shape = {"diameter": 0.5} if random.random() < 0.3 else {"size": random.uniform(0.3, 0.6, 2).round(2).tolist()}
    over = random.choice([0.0, 0.3, 1.2])
    return sw.Floor(
        concrete=sw.Concrete(fc=32),
        slab=sw.Slab(thickness=0.22, outline=box(-over, -over, x[-1] + over, y[-1] + over)),
        grid=sw.Grid(x=x, y=y),
        columns=[sw.Column(at="grid", below=3, **shape)],
        beams=[sw.Beam(line=[(0, at), (x[-1], at)], width=0.3, depth=0.6) for at in y if random.random() < 0.5],
        walls=[sw.Wall(line=[(0, 0), (0, y[-1])], thickness=0.2, below=3)] * int(random.integers(2)),
        zones=[sw.Zone(region=box(1, 1, 2.5, 2), thickness=0.3)],
        loads=[sw.Load(case="Q", pressure=4), sw.Load(case="line", line_load=5, line=[(0, 1), (x[-1], 2)])],
    )


def places(value, path=()):
    """Yield the path of everything within some tables."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield (*path, key), value
        yield from places(item, (*path, key))


def points(tables):
    found = [
        holder[path[-1]] for path, holder in places(tables) if {"line", "region", "outline", "openings", "at"} & {*path}
    ]
    return [each for each in found if isinstance(each, list) and len(each) == 2 and all(type(v) is float for v in each)]


def pick(random, items):
    return items[random.integers(len(items))]


def gap(random):
    return float(random.choice([-1, 1]) * 10 ** random.uniform(-7, -1.7))


def nudge(random, tables):
    for point in points(tables):
        point[random.integers(2)] += gap(random) * (random.random() < 0.4)


def junk(random, tables):
    path, holder = pick(random, list(places(tables)))
    holder[path[-1]] = pick(random, JUNK)


def scale(random, tables):
    path, holder = pick(random, [each for each in places(tables) if type(each[1][each[0][-1]]) is float])
    holder[path[-1]] *= float(10.0 ** random.integers(-4, 4))


def drop(random, tables):
    path, holder = pick(random, list(places(tables)))
    del holder[path[-1]]


def repeat(random, tables):
    path, holder = pick(random, [each for each in places(tables) if isinstance(each[1], list)])
    holder.insert(path[-1], plain(holder[path[-1]]))


def swap(random, tables):
    first, second = pick(random, points(tables)), pick(random, points(tables))
    first[:], second[:] = list(second), list(first)


def near_miss(random, tables):
    """Add a part whose corners all but meet those of others."""
    first, second, third = ([value + gap(random) for value in pick(random, points(tables))] for _ in range(3))
    kind, table = pick(
        random,
        [
            ("beams", {"line": [first, second], "width": 0.3, "depth": 0.5}),
            ("walls", {"line": [first, second], "thickness": 0.2, "below": 3.0}),
            ("zones", {"region": [first, second, third], "thickness": 0.28}),
            ("columns", {"at": first, "size": 0.35, "below": 3.0}),
            ("supports", {"at": first}),
            ("loads", {"case": "extra", "pressure": 3.0, "region": [first, second, third]}),
        ],
    )
    tables.setdefault(kind, []).append(table)


def sliver(random, tables):
    x, y = pick(random, points(tables))
    tables["slab"].setdefault("openings", []).append(plain(box(x, y, x + abs(gap(random)), y + random.uniform(0.1, 9))))


def survey(random, tables):
    for point in points(tables):
        point[:] = point[0] + 334_000, point[1] + 6_250_000
    for axis, shift in (("x", 334_000), ("y", 6_250_000)) if "grid" in tables else ():
        tables["grid"][axis] = [at + shift for at in tables["grid"][axis]]


def unsupported(random, tables):
    tables["columns"] = tables["columns"][:1] * int(random.integers(2))


SHAPING = [nudge, nudge, swap, near_miss, near_miss, near_miss, sliver, survey, unsupported]
BREAKING = [junk, scale, scale, drop, repeat]


def tables_of(seed):
    """Return a floor's tables and what was done to them. Every fourth floor is sound."""
    random = np.random.default_rng([seed, 1])
    floor = gridded(random) if random.random() < 0.5 else random_floor(seed)
    tables = plain(floor.model_dump(exclude_defaults=True))
    damage = [pick(random, SHAPING) for _ in range(pick(random, [1, 1, 2]) * (seed % 4 in (1, 2)))]
    damage += [pick(random, BREAKING)] * (seed % 4 == 3)
    for each in damage:
        each(random, tables)
    return tables, " ".join(each.__name__ for each in damage) or "sound"


def imbalance(floor, result):
    """How far the reactions miss the loads as drawn, beyond what snapping by a millimetre allows."""
    if floor.slab.outline is None:
        return max(result[case].residual for case in result.cases)
    slab = shapely.Polygon(floor.slab.outline).difference(
        shapely.union_all([*map(shapely.Polygon, floor.slab.openings)])
    )
    misses = [result[case].residual for case in result.cases]
    for case in set(result.cases) - {"G"}:
        total, first, slack = 0, np.zeros(2), 0
        for load in (load for load in floor.loads if load.case == case):
            if load.pressure is not None:
                shape = slab & shapely.Polygon(load.region) if load.region else slab
                force, slack = load.pressure * shape.area, slack + abs(load.pressure) * shape.length * 1e-3
            elif load.line:
                force = load.line_load * (shape := shapely.LineString(load.line)).length
            else:
                force, shape = load.force, shapely.Point(load.at)
            total, first = total + force, first + force * np.array(shape.centroid.coords[0] if force else (0, 0))
        reactions = result[case].reactions
        slack *= any("snapped" in warning for warning in result.warnings) or 1e-3
        if total:
            assert max(abs(each.force) for each in reactions) < 1000 * abs(total) or "clamp" in str(result.warnings)
            misses.append((abs(reactions.total - total) - slack) / abs(total))
            misses.append((math.dist(centroid(reactions), first / total) - 2e-3) / 10 - slack / abs(total))
    return max(misses)


def trial(seed):
    tables, damage = tables_of(seed)
    with warnings.catch_warnings(action="error"):
        try:
            floor = sw.Floor(**tables)
            result = sw.analyse(floor, ("mindlin", "kirchhoff")[seed // 4 % 2])
            moments = [section.moment for section in result[result.cases[-1]].strips().sections]
            miss = imbalance(floor, result)
        except sw.SlabError as error:
            assert damage != "sound", error
            return {"damage": damage, "outcome": type(error).__name__, "message": str(error)}
    assert miss < 1e-6, f"{damage}: out of balance by {miss}"
    assert np.isfinite(moments).all()
    with tempfile.TemporaryDirectory() as folder:
        sw.write(floor, Path(folder, "floor.toml"))
        assert sw.read(Path(folder, "floor.toml")) == floor
    return {"damage": damage, "outcome": "balanced", "message": ""}


def watched(seed):
    faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
    try:
        return trial(seed)
    finally:
        faulthandler.cancel_dump_traceback_later()


def main(count=500, first=0):
    done = sw.study(watched, {"seed": range(first, first + count)})
    table = done.to_dataframe()
    print(table.groupby([table.damage == "sound", "outcome"]).size().rename_axis(["sound", "outcome"]))
    for case, reason in done.failed:
        print(case, reason)
    return table


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:])).error.any()))
