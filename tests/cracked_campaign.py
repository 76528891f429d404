"""Seeded floors through the usual history. Each must converge and balance statics; every fifth is also meshed finer.

Run it as: python tests/cracked_campaign.py [COUNT [FIRST_SEED]]
"""

import sys
import warnings

import numpy as np
from built_floors import built_floor, moved

import slabwright as sw


def floor_of(seed):
    """Some are thinner, some have no top steel but over a band, and some are turned."""
    random, tables = np.random.default_rng([seed, 16]), built_floor(seed)
    tables["slab"]["thickness"] -= float(random.choice([0, 0.03, 0.05]))
    if random.random() < 0.25:
        del tables["reinforcement"][0]["top"]
    return sw.Floor(**(moved(tables, random) if random.random() < 0.3 else tables))


def trial(seed):
    floor = floor_of(seed)
    with warnings.catch_warnings(action="error"):
        history = sw.analyse_cracked(floor)
        found = {"residual": max(stage.residual for stage in history), "yielded": bool(history.yielded)}
        found["steps"] = max(stage.inner.reached.steps for stage in history)
        if seed % 5 == 0:
            system, w = history.inner.elastic.system, history[-1].inner.deflections
            x, y = system.modes[np.abs(w).argmax(), 1:] + system.mesh.origin
            finer = sw.analyse_cracked(floor, mesh_size=system.mesh.size / 2)
            found["halved"] = abs(finer[-1].at(x, y).w / history[-1].at(x, y).w - 1)
    assert found["residual"] < 1e-8
    return found


def main(count=200, first=0):
    done = sw.study(trial, {"seed": range(first, first + count)})
    table = done.to_dataframe()
    print(table.groupby("yielded")[["steps", "residual", "halved"]].agg(["count", "median", "max"]).to_string())
    print(table.nlargest(5, "halved").to_string())
    for case, reason in done.failed:
        print(case, reason)
    return bool(done.failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
