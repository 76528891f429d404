"""Seeded floors through `check`, `compare` and the frames, each set against a change that should not matter.

Run it as: python tests/check_campaign.py [COUNT [FIRST_SEED]]
"""

import sys
import warnings
from contextlib import suppress

import numpy as np
from built_floors import built_floor, moved, nudged, redrawn, regridded, weakened

import slabwright as sw

KINDS = ("bending", "shear", "deflection", "punching")
SLIGHT = 0.1  # a utilisation below this is compared as if it were this


def utilisations(checks):
    return {check.name: max(check.utilisation, SLIGHT) for check in checks.governing if check.name in KINDS}


def ratios(before, after):
    """Return each kind's governing utilisation after a change, over that before it."""
    before, after = utilisations(before), utilisations(after)
    assert {"bending", "shear"} <= before.keys() & after.keys()
    return {
        kind: 1.0 if after[kind] == before[kind] else after[kind] / before[kind]
        for kind in before.keys() & after.keys()
    }


def within(share, change, only_lower=False):
    def test(tables, checks, random):
        found = ratios(checks, sw.check(sw.Floor(**change(tables, random))))
        least, most = min(found.values()), max(found.values())
        return least, most, least < 1 - share or (most > 1 + share and not only_lower), found

    return test


def never_kinder(tables, checks, random):
    """A floor that fails still does. The ratio is for bending, and is cut off at 99 where a face is left bare."""
    after = sw.check(sw.Floor(**weakened(tables, random)))
    ratio = ratios(checks, after)["bending"]
    return ratio, min(ratio, 99), checks.status == "fail" and after.status != "fail", {}


def stands(tables, checks, random):
    """Moments are in proportion to load, so the load that just passes is the design load over the utilisation."""
    if tables.get("beams"):
        tables = tables | {"beams": []}
        checks = sw.check(sw.Floor(**tables))
    worst = utilisations(checks)["bending"]
    bounds = [
        sw.collapse(checks.floor, loads, tolerance=0.1, max_triangles=700)
        for loads in ({"G": 1.35}, {"G": 1.2, "Q": 1.5})
    ]
    lower, upper = (worst * min(getattr(each, bound) for each in bounds) for bound in ("lower", "upper"))
    return lower, upper, upper < 1, {}


PROPERTIES = {
    "turn, mirror or shift": within(0.03, moved),
    "remove the grid, or miss the supports": within(0.03, regridded, only_lower=True),
    "move a support or corner": within(0.05, nudged),
    "redraw": within(0.01, redrawn),
    "add an opening, or remove steel": never_kinder,
    "collapse over the load that just passes": stands,
}


def other_doors(floor):
    """Each gives an answer or says that it does not apply."""
    for actions in ("frame", "coefficients"):
        assert sw.check(floor, actions=actions).status in ("pass", "fail", "incomplete")
    with suppress(sw.NotApplicableError):
        assert all(np.isfinite(row.plate) for row in sw.compare(floor) if row.measure == "total")
    for direction, line in (("x", None), ("x", 0), ("y", 1)):
        with suppress(sw.NotApplicableError, sw.MechanismError, sw.RequestError):
            sections = sw.analyse_frame(floor, direction, line).envelope({"G": 1.2, "Q": 1.5}).sections()
            assert np.isfinite([section.moment for section in sections]).all()


def trial(seed):
    name, random, tables = (
        list(PROPERTIES)[seed % len(PROPERTIES)],
        np.random.default_rng([seed, 14]),
        built_floor(seed),
    )
    with warnings.catch_warnings(action="error"):
        checks = sw.check(sw.Floor(**tables))
        assert not [each for each in checks.unchecked if each.name in ("bending", "shear")]
        least, most, is_breach, detail = PROPERTIES[name](tables, checks, random)
        other_doors(sw.Floor(**(moved(tables, random) if seed % 4 < 2 else nudged(tables, random))))
    return {"property": name, "least": least, "most": most, "breach": bool(is_breach), "detail": str(detail)}


def main(count=500, first=0):
    done = sw.study(trial, {"seed": range(first, first + count)})
    table = done.to_dataframe()
    print(table.groupby("property").agg({"seed": "count", "least": "min", "most": "max", "breach": "sum"}).to_string())
    for row in table[table.breach.eq(True)].itertuples():
        print(f"breach: seed {row.seed}, {row.property}: {row.least:.3f} to {row.most:.3f} {row.detail}")
    for case, reason in done.failed:
        print(case, reason)
    return table.breach.any() or table.error.any()


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
