"""Jobs as a user runs them."""

import resource
import time
import timeit

import slabwright as sw
from meshes.generate import MOST_TRIANGLES


def flat_plate(along, across, thickness=0.22):
    return sw.Floor(
        concrete=sw.Concrete(fc=32),
        slab=sw.Slab(thickness=thickness),
        grid=sw.Grid(x=[7 * i for i in range(int(along) + 1)], y=[7 * j for j in range(int(across) + 1)]),
        columns=[sw.Column(at="grid", size=0.5, below=3, above=3)],
        loads=[sw.Load(case="Q", pressure=3)],
    )


def reinforced(along, across):
    steel = [sw.Reinforcement(bottom="N12-200", top="N12-200", cover=0.025)]
    steel += [sw.Reinforcement(strip=strip, top="N16-150") for strip in ("column", "edge")]
    floor = flat_plate(along, across)
    return floor.replace(loads=[*floor.loads, sw.Load(case="G", pressure=1)], reinforcement=steel)


def peak_memory():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9


def checked(along, across):
    """From the model to its verdict, once a small floor has loaded the program."""
    sw.check(reinforced(2, 2))
    start = time.perf_counter()
    checks = sw.check(reinforced(along, across))
    return {"seconds": time.perf_counter() - start, "GB": peak_memory(), "triangles": checks.plate.triangles}


def at_the_limit():
    """A floor of 12 bays on the finest mesh that is allowed, to its reactions and its strips' envelopes."""
    start = time.perf_counter()
    result = sw.analyse(flat_plate(4, 3), mesh_size=0.0758)
    analysed = time.perf_counter() - start
    assert result.triangles >= MOST_TRIANGLES, result.triangles  # the limit is on an estimate, made before meshing
    assert abs(result["Q"].reactions.total / (3 * 28.5 * 21.5) - 1) < 1e-9
    result.envelope({"G": 1.2, "Q": 1.5}).strips()
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "analysed": analysed, "GB": peak_memory(), "triangles": result.triangles}


def envelopes(along, across, thickness=0.22):
    """From the model to strip envelopes over all patterns. The first call includes our imports."""
    start = time.perf_counter()
    result = sw.analyse(flat_plate(along, across, thickness))
    analysed = time.perf_counter() - start
    result.envelope({"G": 1.2, "Q": 1.5}).strips()
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "analysed": analysed, "GB": peak_memory(), "triangles": result.triangles}


def cracked(along, across):
    """The usual history against the elastic analysis and its strips' envelopes, each the best of three once loaded."""
    floor = reinforced(along, across)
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
