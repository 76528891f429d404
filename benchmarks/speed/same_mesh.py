"""One mesh and 48 load cases, from assembly to the moments in every triangle, by us and by NGSolve.

The plate is 56 m by 42 m, simply supported and thin, and each case loads one of its 48 panels.
"""

import time

import numpy as np

import slabwright as sw
from fea.panel_states import PanelStates
from fea.probes.points import PointValues, point_probe
from fea.solving.system import System
from fea.solving.threads import in_parallel
from meshes.generate import mesh_plan
from slabmodel.floor import loaded_plan

PROBE = (10.1, 9.7)
REPEATS = 2
FLOOR = sw.Floor(
    concrete=sw.Concrete(fc=32, unit_weight=0),
    slab=sw.Slab(thickness=0.22),
    grid=sw.Grid(x=np.arange(9) * 7, y=np.arange(7) * 7),
    supports=[sw.Support(edges="all")],
    loads=[sw.Load(case="Q", pressure=1)],
)


def ours(plan, mesh):
    assert mesh.skfem.f2t.size  # numbers the edges, as ng.Mesh does before its clock starts

    def run():
        system = System(plan, mesh, mindlin=False)
        pieces = np.eye(system.pieces.count)[:, system.pieces.index("Q", np.arange(48))]
        blocks = [pieces[:, block] for block in PanelStates(system).blocks]  # as an envelope solves them
        return system, list(in_parallel(system.solve, blocks))

    def probe(found):
        system, blocks = found
        return point_probe(system, *PROBE, PointValues).read(sum(block.sum(axis=1) for block in blocks)).mx

    return run, probe


def ngsolve(plan, mesh):
    import ngsolve as ng
    from netgen import meshing

    theirs, corners = meshing.Mesh(dim=2), mesh.skfem.t.T.copy()
    clockwise = np.linalg.det(mesh.jacobian) < 0
    corners[clockwise] = corners[clockwise, ::-1]
    theirs.AddPoints(np.pad(mesh.skfem.p.T, [(0, 0), (0, 1)]))
    for panel in range(48):
        theirs.AddElements(2, theirs.AddRegion(f"p{panel}", 2), corners[mesh.panel == panel].astype(np.int32), base=0)
    edge = mesh.skfem.facets.T[mesh.skfem.boundary_facets()]
    theirs.AddElements(1, theirs.AddRegion("edge", 1), edge.astype(np.int32), base=0)
    grid, nu = ng.Mesh(theirs), FLOOR.concrete.nu

    def run():
        with ng.TaskManager():
            moments, deflections = ng.HDivDiv(grid, order=2, discontinuous=True), ng.H1(grid, order=3, dirichlet="edge")
            space = moments * deflections * ng.NormalFacetFESpace(grid, order=2)
            (m, w, turn), (dm, dw, dturn) = space.TnT()
            n = ng.specialcf.normal(2)

            def work(m, w, turn):
                kink = (m * n * n) * ((ng.grad(w) - turn) * n) * ng.dx(element_boundary=True)
                return kink - ng.InnerProduct(m, w.Operator("hesse")) * ng.dx

            flexibility = (ng.InnerProduct(m, dm) - nu / (1 + nu) * ng.Trace(m) * ng.Trace(dm)) / (1 - nu)
            form = ng.BilinearForm(space, symmetric=True, condense=True)
            form += work(m, dw, dturn) + work(dm, w, turn) - flexibility * ng.dx
            form.Assemble()
            inverse = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
            solved = []
            for panel in range(48):
                load = ng.LinearForm(dw * ng.dx(definedon=grid.Materials(f"p{panel}"))).Assemble().vec
                state = ng.GridFunction(space)
                load.data += form.harmonic_extension_trans * load
                state.vec.data = inverse * load
                state.vec.data += form.harmonic_extension * state.vec
                state.vec.data += form.inner_solve * load
                solved.append(state)
        return solved

    return run, lambda solved: sum(state.components[0](grid(*PROBE))[0] for state in solved)


def timed(name, triangles):
    plan = loaded_plan(FLOOR)
    size, times = (plan.slab.area / (0.4 * int(triangles))) ** 0.5, []
    for _ in range(REPEATS):
        mesh = mesh_plan(plan, size, graded=False)
        run, probe = {"ours": ours, "ngsolve": ngsolve}[name](plan, mesh)
        start = time.perf_counter()
        found = run()
        times.append(time.perf_counter() - start)
        moment = probe(found)
        del found
    return {"seconds": min(times), "triangles": mesh.count, "moment": moment}
