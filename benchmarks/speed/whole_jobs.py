"""Jobs as a user runs them."""

import resource
import time
import timeit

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


def cracked(along, across):
    """The usual history against the elastic analysis and its strips' envelopes, each the best of three once loaded."""
    steel = [sw.Reinforcement(bottom="N12-200", top="N12-200", cover=0.025)]
    steel += [sw.Reinforcement(strip=strip, top="N16-150") for strip in ("column", "edge")]
    floor = flat_plate(along, across)
    floor = floor.replace(loads=[*floor.loads, sw.Load(case="G", pressure=1)], reinforcement=steel)
    jobs = {
        "elastic": lambda: sw.analyse(floor).envelope({"G": 1.2, "Q": 1.5}).strips(),
        "seconds": lambda: sw.analyse_cracked(floor).warnings,
    }
    return {name: min(timeit.repeat(job, number=1, repeat=4)[1:]) for name, job in jobs.items()}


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
