"""A clamped square plate, by each program, on meshes made finer until both moments are within 0.1 %."""

import time

import numpy as np

# Moments over q a2 for nu = 0.3, at the centre and at the middle of an edge (Taylor and Govindjee, 2004).
CENTRE, EDGE = 0.0229051, -0.0513338
WITHIN = 1e-3
SIDE, THICKNESS, MODULUS, NU = 6.0, 0.06, 3e7, 0.3
GIVE_UP_SECONDS = 20


def ours(divisions):
    import slabwright as sw

    floor = sw.Floor(
        concrete=sw.Concrete(E=MODULUS / 1000, nu=NU, unit_weight=0),
        slab=sw.Slab(thickness=THICKNESS, outline=[(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)]),
        supports=[sw.Support(edges="all", kind="fixed")],
        loads=[sw.Load(case="Q", pressure=1)],
        name=str(time.perf_counter()),  # so that nothing is remembered from the last run
    )
    return sw.analyse(floor, "kirchhoff", SIDE / divisions)["Q"].at([SIDE / 2, 0], SIDE / 2).mx


def _nodes(divisions):
    """Yield each node's number, place, and whether it is on the edge."""
    for j, i in np.ndindex(divisions + 1, divisions + 1):
        on_edge = bool({i, j} & {0, divisions})
        yield j * (divisions + 1) + i + 1, SIDE * i / divisions, SIDE * j / divisions, on_edge


def _quads(divisions):
    for j, i in np.ndindex(divisions, divisions):
        first = j * (divisions + 1) + i + 1
        yield j * divisions + i + 1, (first, first + 1, first + divisions + 2, first + divisions + 1)


def _probed(divisions):
    """The quads whose first corners are the centre and the middle of the edge x = 0."""
    row = divisions // 2 * divisions
    return row + divisions // 2 + 1, row + 1


def opensees(divisions):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("ElasticMembranePlateSection", 1, MODULUS, NU, THICKNESS, 0.0)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, x, y, on_edge in _nodes(divisions):
        ops.node(node, x, y, 0.0)
        ops.fix(node, 1, 1, *[int(on_edge)] * 3, 1)
        ops.load(node, 0.0, 0.0, (SIDE / divisions) ** 2, 0.0, 0.0, 0.0)
    for quad, corners in _quads(divisions):
        ops.element("ShellDKGQ", quad, *corners, 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    to_corner = np.array([1 + 3**0.5 / 2, -0.5, 1 - 3**0.5 / 2, -0.5])  # from the four Gauss points
    return [to_corner @ np.reshape(ops.eleResponse(quad, "stresses"), (4, 8))[:, 3] for quad in _probed(divisions)]


def pynite(divisions):
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", MODULUS, MODULUS / (2 + 2 * NU), NU, 0)
    for node, x, y, on_edge in _nodes(divisions):
        model.add_node(str(node), x, y, 0)
        model.def_support(str(node), True, True, on_edge, on_edge, on_edge, True)
    for quad, corners in _quads(divisions):
        model.add_quad(str(quad), *map(str, corners), THICKNESS / 10, "concrete")  # thin, as its quad has shear
        model.add_quad_surface_pressure(str(quad), 1)
    model.analyze_linear(check_stability=False)
    return [float(np.ravel(model.quads[str(quad)].moment(-1, -1))[0]) for quad in _probed(divisions)]


def to_accuracy(name):
    """Return the first mesh that is accurate enough, or the last one tried, with its best time."""
    solve = {"ours": ours, "opensees": opensees, "pynite": pynite}[name]
    solve(2)  # loads the program
    for divisions in (4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128):
        start = time.perf_counter()
        error = float(np.abs(np.abs(np.divide(solve(divisions), (CENTRE, EDGE))) / SIDE**2 - 1).max())
        times = [time.perf_counter() - start]
        if error <= WITHIN or times[0] > GIVE_UP_SECONDS:
            break
    while sum(times) < 3:
        start = time.perf_counter()
        solve(divisions)
        times.append(time.perf_counter() - start)
    return {"seconds": min(times), "divisions": divisions, "error": error}
