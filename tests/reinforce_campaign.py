"""Seeded floors through `reinforce`. Each must pass when read back from its file, or say truly why it cannot.

Run it as: python tests/reinforce_campaign.py [COUNT [FIRST_SEED]]
"""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from built_floors import built_floor, moved

import slabwright as sw

HEAVY = ("N12-150", "N16-150", "N20-150")


def floor_to_reinforce(seed):
    """Return a floor that is bare, or one time in five has light steel of its own. Some are turned, or exposed."""
    random, tables = np.random.default_rng([seed, 15]), built_floor(seed)
    tables = moved(tables, random) if seed % 4 == 1 else tables
    own = [tables["reinforcement"][0] | {"bottom": random.choice(["N10-250", "SL72"]), "top": None}]
    design = [{}, {}, {}, {"exposure": "B1"}, {"crack_control": "moderate"}, {"incremental_limit": 500}]
    return sw.Floor(**tables | {"reinforcement": own * (seed % 5 == 2), "design": design[random.integers(len(design))]})


def read_back(floor):
    with tempfile.TemporaryDirectory() as folder:
        sw.write(floor, Path(folder) / "floor.toml")
        return sw.read(Path(folder) / "floor.toml")


def stands(floor):
    """Return the least factors on the design loads that the collapse load lies between."""
    bounds = [
        sw.collapse(floor, loads, tolerance=0.1, max_triangles=1500) for loads in ({"G": 1.35}, {"G": 1.2, "Q": 1.5})
    ]
    return min(each.lower for each in bounds), min(each.upper for each in bounds)


def is_beyond_steel(found):
    """Return whether no even mat, with heavy fitments, cures all the kinds of check that were said to fail."""
    names, angle = {each.name for each in found.checks.failed}, found.floor.reinforcement[-1].angle
    columns = [each.replace(fitments={"bar": 0.016, "spacing": 0.1}) for each in found.floor.columns]
    cover = next(table.cover for table in found.floor.reinforcement if table.cover)
    mats = ({"bottom": bars, "top": bars, "cover": cover, "angle": angle} for bars in HEAVY)
    trials = (sw.check(found.floor.replace(columns=columns, reinforcement=[mat])) for mat in mats)
    return all(names & {each.name for each in checks.failed} for checks in trials)


def trial(seed):
    with warnings.catch_warnings(action="error"):
        floor = floor_to_reinforce(seed)
        found = sw.reinforce(floor)
        assert found.floor.reinforcement[: len(floor.reinforcement)] == floor.reinforcement
        checks = sw.check(read_back(found.floor))
        assert checks.verdict == found.checks.verdict
        row = {"status": checks.status, "kg/m2": found.mass / found.schedule.area, "lower": None, "upper": None}
        if checks.failed:
            has_cure = found.thickness or all(each.name == "cover" for each in checks.failed)
            row["status"] = "fail, with a cure" if has_cure else "fail, with no cure"
            return row | {"breach": not is_beyond_steel(found), "detail": " ".join(found.obstacles)}
        if not floor.beams:
            row["lower"], row["upper"] = stands(found.floor)
    unreached = [each for each in checks.unchecked if "no critical perimeter" not in each.working[0]]
    return row | {"breach": bool(unreached) or (row["lower"] or 1) < 1, "detail": str(unreached)}


def main(count=100, first=0):
    done = sw.study(trial, {"seed": range(first, first + count)})
    table = done.to_dataframe()
    print(
        table.groupby("status").agg({"seed": "count", "kg/m2": "median", "lower": "min", "breach": "sum"}).to_string()
    )
    for row in table[table.breach.eq(True)].itertuples():
        print(f"breach: seed {row.seed}: {row.detail}")
    for case, reason in done.failed:
        print(case, reason)
    return table.breach.any() or table.error.any()


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
