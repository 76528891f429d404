"""Seeded floors as they are built, as plain tables, and changes to them that should not change a check."""

import copy

import numpy as np
import shapely
from floors import box, turned

STOREYS = {"below": 3.0, "above": 3.0}


def listed(points):
    return [[float(x), float(y)] for x, y in points]


def lines_of(random, least=4.0, most=7.0):
    return np.cumsum([0, *random.uniform(least, most, random.integers(1, 3)).round(1)]).tolist()


def column(random, at):
    shape = {"diameter": 0.45} if random.random() < 0.25 else {"size": random.uniform(0.3, 0.6, 2).round(2).tolist()}
    return {"at": [float(at[0]), float(at[1])], "angle": 0.0, **shape, **STOREYS}


def flat(random):
    """Columns in rows, some a little off line, perhaps with an overhang, a drop, a band or beams."""
    x, y = lines_of(random), lines_of(random)
    over, stray = random.choice([0.4, 0.4, 1.3]), random.choice([0, 0.01, 0.12])
    columns = [column(random, np.add((a, b), random.uniform(-stray, stray, 2))) for a in x for b in y]
    tables = {"outline": box(-0.4, -0.4, x[-1] + over, y[-1] + 0.4), "columns": columns, "grid": {"x": x, "y": y}}
    extra = random.integers(5)
    if extra == 0:
        columns[len(columns) // 2]["drop"] = {"size": [1.8, 1.8], "thickness": 0.34}
    elif extra == 1:
        tables["zones"] = [{"region": listed(box(-1, y[1] - 0.6, x[-1] + 2, y[1] + 0.6)), "thickness": 0.4}]
    elif extra == 2:
        rows = [columns[k :: len(y)] for k in range(len(y))]
        tables["beams"] = [
            {"line": [list(row[0]["at"]), list(row[-1]["at"])], "width": 0.3, "depth": 0.55} for row in rows
        ]
    return tables


def walled(random):
    """Rooms or one-way spans on walls, perhaps with a doorway or a balcony."""
    x, depth = lines_of(random, 3.0, 5.5), round(random.uniform(3.5, 8), 1)
    lines = [[(a, 0), (a, depth)] for a in x]
    if len(x) > 2 and random.random() < 0.5:
        lines[1:2] = [[(x[1], 0), (x[1], depth / 2 - 0.5)], [(x[1], depth / 2 + 0.4), (x[1], depth)]]
    lines += [[(0, b), (x[-1], b)] for b in (0, depth) if random.random() < 0.5]
    restraint = {"below": 3.0} if random.random() < 0.5 else {"rotation": "free"}
    return {
        "outline": box(-0.1, -0.1, x[-1] + random.choice([0.1, 0.1, 1.3]), depth + 0.1),
        "walls": [{"line": listed(line), "thickness": 0.2, **restraint} for line in lines],
        "grid": {"x": x, "y": [0, depth]},
    }


def scattered(random):
    """Columns that stand in no rows, some turned, perhaps with a skew wall."""
    centres = np.array([(0, 0), (5, -1), (10, 0.5), (9, 6.5), (4, 8), (-1, 5.5)]) + random.uniform(-0.7, 0.7, (6, 2))
    columns = [column(random, at) | {"angle": float(random.choice([0, 25, -40]))} for at in centres]
    edge = shapely.MultiPoint(centres).convex_hull.buffer(random.choice([0.6, 1.0]), join_style="mitre")
    tables = {"outline": shapely.get_coordinates(edge)[:-1], "columns": columns}
    middle = np.add((4.6, 3.4), random.uniform(-0.7, 0.7, 2))
    if random.random() < 0.5:
        return tables | {"columns": [*columns, column(random, middle)]}
    wall = turned([(-1.3, 0), (1.3, 0)], random.uniform(0, 180), middle)
    return tables | {"walls": [{"line": listed(wall), "thickness": 0.2, **STOREYS}]}


def built_floor(seed):
    """Return the tables of a reinforced floor."""
    random = np.random.default_rng([seed, 13])
    tables = (flat, flat, walled, walled, scattered)[random.integers(5)](random)
    outline = listed(tables.pop("outline"))
    x, y = random.uniform(1.0, 1.6, 2).round(2).tolist()
    loads = [{"case": "G", "pressure": 1.0}, {"case": "Q", "pressure": float(random.choice([2, 3, 5]))}]
    loads += [{"case": "G", "line_load": 12.0, "line": [[x, y], [x + 1.2, y + 1.5]]}] * (random.random() < 0.3)
    loads += [{"case": "Q", "pressure": 25.0, "region": listed(box(x, y, x + 1.1, y + 0.8))}] * (random.random() < 0.3)
    mat = {"bottom": "SL102", "top": "SL81"} if random.random() < 0.15 else {"bottom": "N12-200", "top": "N12-150"}
    angle = float(random.choice([0, 0, 0, 0, 25]))
    steel = [{**mat, "cover": 0.025, "angle": angle}]
    steel += [{"top": "N16-125", "angle": angle, "region": listed(box(2.9, -3, 8.1, 12))}] * (random.random() < 0.4)
    openings = [listed(box(x + 0.6, -2.5, x + 1.4, 0.7))] * (random.random() < 0.3 and "beams" not in tables)
    slab = {"thickness": round(random.uniform(0.18, 0.26), 2), "outline": outline, "openings": openings}
    return {"concrete": {"fc": 32}, "slab": slab, "loads": loads, "reinforcement": steel, **tables}


def points_of(tables):
    """Return every point in some tables, each as the list that holds it."""
    found = [*tables["slab"]["outline"], *(point for opening in tables["slab"]["openings"] for point in opening)]
    for kind in ("columns", "walls", "beams", "zones", "loads", "reinforcement"):
        for table in tables.get(kind, ()):
            found += [table["at"]] if "at" in table else [*table.get("line", ()), *table.get("region", ())]
    return found


def without_grid(tables):
    return {key: value for key, value in copy.deepcopy(tables).items() if key != "grid"}


def moved(tables, random):
    """Turn, perhaps mirror, and shift the floor with its bars."""
    tables, degrees = without_grid(tables), float(random.uniform(-180, 180))
    mirror, shift = float(random.choice([-1, 1])), random.choice([0, 20, 4e5]) * random.uniform(0, 1, 2)
    for point in points_of(tables):
        point[:] = listed(turned([(point[0], mirror * point[1])], degrees, shift))[0]
    for table in [*tables.get("columns", ()), *tables["reinforcement"]]:
        table["angle"] = mirror * table["angle"] + degrees
    return tables


def regridded(tables, random):
    """Remove the grid, or give one that misses the supports."""
    tables = without_grid(tables)
    if random.random() < 0.7:
        tables["grid"] = {axis: (np.array(lines_of(random, 2, 11)) + random.uniform(-1, 1)).tolist() for axis in "xy"}
    return tables


def nudged(tables, random):
    """Move a column, a wall's end or a corner of the slab by up to 50 mm, with whatever meets it there."""
    tables = copy.deepcopy(tables)
    ends = [point for wall in tables.get("walls", ()) for point in wall["line"]]
    choices = [*tables["slab"]["outline"], *ends, *(each["at"] for each in tables.get("columns", ()))]
    chosen = list(choices[random.integers(len(choices))])
    step = turned([(random.uniform(0.002, 0.05), 0)], random.uniform(0, 360))[0]
    for point in (point for point in points_of(tables) if point == chosen):
        point[:] = point[0] + step[0], point[1] + step[1]
    return tables


def redrawn(tables, random):
    """Draw drops as zones, openings as notches, loads as two, walls in pieces, and corners the other way round."""
    tables = copy.deepcopy(tables)
    slab = tables["slab"]
    for each in (each for each in tables.get("columns", ()) if "drop" in each):
        drop, (x, y) = each.pop("drop"), each["at"]
        region = box(x - drop["size"][0] / 2, y - drop["size"][1] / 2, x + drop["size"][0] / 2, y + drop["size"][1] / 2)
        tables.setdefault("zones", []).append({"region": listed(region), "thickness": drop["thickness"]})
    notched = shapely.Polygon(slab["outline"]).difference(shapely.union_all([*map(shapely.Polygon, slab["openings"])]))
    if notched.geom_type == "Polygon" and not notched.interiors:
        slab |= {"outline": listed(notched.exterior.coords[:-1]), "openings": []}
    tables["loads"] = [
        load | {key: share * load[key] for key in ("pressure", "line_load") if key in load}
        for load in tables["loads"]
        for share in (0.3, 0.7)
    ]
    pieces = []
    for wall in tables.get("walls", ()):
        start, end = np.array(wall["line"])
        joint = start + random.uniform(0.3, 0.7) * (end - start)
        pieces += [wall | {"line": listed([start, joint])}, wall | {"line": listed([end, joint])}]
    tables["walls"] = pieces
    slab["outline"].reverse()
    for table in (table for kind in ("zones", "loads", "reinforcement") for table in tables.get(kind, ())):
        if "region" in table:
            table["region"] = np.roll(table["region"][::-1], random.integers(4), axis=0).tolist()
    return tables


def weakened(tables, random):
    """Add a sleeve or a small opening, or take some steel away."""
    tables = copy.deepcopy(tables)
    x, y = random.uniform(0.8, 2.4, 2)
    size = random.choice([0.1, 0.15, 0.5])
    hole = box(x, y, x + size, y + size)
    lines = shapely.MultiLineString([load["line"] for load in tables["loads"] if "line" in load])
    if random.random() < 0.5 and not shapely.dwithin(lines, shapely.Polygon(hole), 0.01):
        tables["slab"]["openings"].append(listed(hole))
        return tables
    layer = str(random.choice(["bottom_x", "bottom_y", "top_x", "top_y"]))
    angle = tables["reinforcement"][0]["angle"]
    tables["reinforcement"].append({layer: 0, "angle": angle, "region": listed(box(x - 2, y - 2, x + 1, y + 1))})
    return tables
