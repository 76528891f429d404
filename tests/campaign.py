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
from slabmodel.floor import plan_for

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


def as_built(random, floor):
    """Add some of: a curved edge and wall, a band, a joint, a pinned beam, a bed, ribs, lift-off and uneven loads."""
    tables = plain(floor.model_dump(exclude_defaults=True))
    outline, near = tables["slab"]["outline"], random.uniform(-0.2, 0.2, 2).round(2).tolist()
    x, y = np.add((2.0, 2.0), near).tolist()
    ribs = {"width": 0.15, "spacing": 0.6, "topping": 0.08, "along": pick(random, ["x", "both"]), "angle": 20.0}
    arc = [[x - 1.2, y + 0.7], {"via": [x - 0.5, y + 0.95]}, [x + 0.2, y + 0.7]]
    extras = [
        ("walls", {"line": arc, "thickness": 0.2, "rotation": "free", "lifts": bool(random.integers(2))}),
        ("beams", {"line": [[x - 1.5, y - 1.2], [x + 0.6, y + 0.1]], "width": random.uniform(0.5, 1.2), "depth": 0.4}),
        ("beams", {"line": [[x + 0.5, y - 1.3], [x + 0.3, y + 0.4]], "width": 0.25, "depth": 0.5, "ends": "pinned"}),
        (
            "releases",
            {"line": [[x - 1.4, y], *[{"via": [x - 0.5, y + 0.3]}] * int(random.integers(2)), [x + 0.7, y + 0.2]]},
        ),
        (
            "supports",
            {"region": plain(box(x - 1.5, y - 1.5, x, y)), "stiffness": 2e4, "lifts": bool(random.integers(2))},
        ),
        ("zones", {"region": plain(box(x - 0.6, y - 0.8, x + 0.9, y + 0.9)), "thickness": 0.35, "ribs": ribs}),
        ("loads", {"case": "ramp", "line": arc, "line_load": [2.0, 9.0]}),
        (
            "loads",
            {
                "case": "drift",
                "region": plain(box(x - 1, y - 1, x, y)),
                "pressure": [0.0, 6.0],
                "along": [[x - 1, 0.0], [x, 0.0]],
            },
        ),
        ("loads", {"case": "post", "at": [x - 0.7, y - 0.4], "force": 20.0, "moment": [5.0, -8.0]}),
    ]
    for kind, table in (each for each in extras if random.random() < 0.4):
        if kind != "beams" or plan_for(floor).slab.covers(shapely.LineString(table["line"])):
            tables.setdefault(kind, []).append(plain(table))
    if random.random() < 0.4:
        outline.append({"via": (np.mean([outline[-1], outline[0]], axis=0) - (1.0, 0)).tolist()})
    return sw.Floor(**tables)


def places(value, path=()):
    """Yield the path of everything within some tables."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield (*path, key), value
        yield from places(item, (*path, key))


def points(tables):
    found = [
        holder[path[-1]]
        for path, holder in places(tables)
        if {"line", "region", "outline", "openings", "at", "along"} & {*path}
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
    floor = as_built(np.random.default_rng([seed, 2]), floor) if seed % 3 else floor
    tables = plain(floor.model_dump(exclude_defaults=True))
    damage = [pick(random, SHAPING) for _ in range(pick(random, [1, 1, 2]) * (seed % 4 in (1, 2)))]
    damage += [pick(random, BREAKING)] * (seed % 4 == 3)
    for each in damage:
        each(random, tables)
    return tables, " ".join(each.__name__ for each in damage) or "sound"


def sampled(load, slab):
    """Return points and forces that have a load's resultant, and the perimeter of any region."""
    if load.pressure is not None:
        shape = slab & shapely.Polygon(load.region) if load.region else slab
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
        where, pressure = ((corners[:, 1:] + corners[:, :-1]) / 2).reshape(-1, 2), load.pressure
        if load.along:
            way = np.subtract(load.along[1], load.along[0])
            pressure = pressure[0] + (pressure[1] - pressure[0]) * (where - load.along[0]) @ way / (way @ way)
        return where, shapely.area(triangles).repeat(3) / 3 * pressure, shape.length
    if not load.line:
        return np.array([load.at]), np.array([load.force or 0.0]), 0
    corners, gauss = np.array(load.line), 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
    lengths = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    shares = ((np.cumsum(lengths) - lengths)[:, None] + lengths[:, None] * gauss).ravel() / lengths.sum()
    where = (corners[:-1, None] + gauss[:, None] * np.diff(corners, axis=0)[:, None]).reshape(-1, 2)
    return where, lengths.repeat(2) / 2 * np.interp(shares, (0, 1), np.broadcast_to(load.line_load, 2)), 0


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
            where, forces, perimeter = sampled(load, slab)
            total, first = total + forces.sum(), first + forces @ where + (load.moment or 0)
            slack += np.abs(load.pressure or 0).max() * perimeter * 1e-3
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
            pushing = [
                result["Q"].reactions[each.name].force
                for each in plan_for(floor).supports
                if getattr(each, "lifts", False) and "Q" in result
            ]
        except sw.SlabError as error:
            assert damage != "sound", error
            return {"damage": damage, "outcome": type(error).__name__, "message": str(error)}
    assert miss < 1e-6, f"{damage}: out of balance by {miss}"
    assert min(pushing, default=0) > -1e-5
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
