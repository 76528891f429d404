"""Jobs as a user runs them."""

import resource
import time

import slabwright as sw


def flat_plate(along, across, thickness=0.22):
    return sw.Floor(
        concrete=sw.Concrete(fc=32),
        slab=sw.Slab(thickness=thickness),
        grid=sw.Grid(x=[7 * i for i in range(int(along) + 1)], y=[7 * j for j in range(int(across) + 1)]),
        columns=[sw.Column(at="grid", size=0.5, below=3, above=3)],
        loads=[sw.Load(case="Q", pressure=3)],
    )


def envelopes(along, across, thickness=0.22):
    """From the model to strip envelopes over all patterns. The first call includes our imports."""
    start = time.perf_counter()
    result = sw.analyse(flat_plate(along, across, thickness))
    analysed = time.perf_counter() - start
    result.envelope({"G": 1.2, "Q": 1.5}).strips()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    return {"seconds": time.perf_counter() - start, "analysed": analysed, "GB": peak, "triangles": result.triangles}


def refusal(along, across):
    start = time.perf_counter()
    try:
        sw.analyse(flat_plate(along, across))
    except sw.MeshError:
        return {"seconds": time.perf_counter() - start}
    raise AssertionError("The floor was not refused.")


def study(workers):
    cases = {"along": [3], "across": [2], "thickness": [0.2 + 0.002 * step for step in range(60)]}
    start = time.perf_counter()
    assert not sw.study(envelopes, cases, workers=int(workers)).failed
    return {"seconds": time.perf_counter() - start}
