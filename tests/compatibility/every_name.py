"""A user's script that calls every public name. Add to this file; never change what is in it."""

from pathlib import Path

from pytest import approx

import slabwright as sw

# A one-way slab, for which statics gives each answer: Q makes 5 * 4^2 / 8 = 10 kNm/m.
concrete = sw.Concrete(fc=32, E=30000, nu=0, unit_weight=25)
slab = sw.one_way(
    spans=[4],
    thickness=0.2,
    ends=("simple", "simple"),
    overhangs=(0, 0),
    width=1.0,
    concrete=concrete,
    loads=[sw.Load(case="Q", pressure=5)],
    reinforcement=[sw.Reinforcement(bottom="N12-200", top="N12-200", cover=0.02)],
    design=sw.Design(use="ordinary"),
)
factors = {"G": 1.2, "Q": 1.5}
result = sw.analyse(floor=slab, theory="kirchhoff", mesh_size=0.5, tolerance=None)
assert result["Q"].at(x=2, y=0.5).mx == approx(10)
assert result.combine(factors, pattern=sw.Pattern.uniform(), movable=["Q"]).reactions.total == approx(54)
assert result.envelope(factors).section(start=(2, 0), end=(2, 1)).max.moment == approx(27)
assert sw.analyse_frame(floor=slab, direction="x", line=None, method="jirsa")["Q"].moment(2) == approx(10)
checks = sw.check(
    floor=slab,
    code="AS3600:2018",
    actions="frame",
    frame_method="as3600",
    punching=None,
    theory="mindlin",
    mesh_size=None,
    tolerance=None,
)
assert max(each.demand for each in checks if each.name == "bending") == approx(27)
compared = sw.compare(floor=slab, code="AS3600:2009", frame_method="aci318", critical="face", theory="kirchhoff")
assert max(row.plate for row in compared) == approx(27, rel=1e-3)
bounds = sw.collapse(floor=slab, loads={"Q": 1}, held=[], capacity=(20, 20), tolerance=0.05, max_triangles=2000)
assert bounds.lower <= 2 * 1.0001 and bounds.upper >= 2 * 0.9999
assert sw.strip_capacity(floor=slab, loads={"Q": 1}, capacity=(20, 20), shear=500).plastic.factor == approx(2, rel=1e-3)
built_in = slab.replace(supports=[each.replace(kind="fixed") for each in slab.supports])
arch = sw.membrane_action(floor=built_in, stiffness=2e5, loads={"Q": 1.5}, held={"G": 1.2})
assert arch.bending > arch.plain

sw.write(floor=slab, path="slab.toml")
assert sw.read(path="slab.toml") == slab
sw.write_mesh(result=result, path="slab.msh")
meshed = sw.from_mesh(
    "slab.msh", concrete=concrete, slab={"thickness": 0.2}, supports=[{"group": "S1", "kind": "fixed"}]
)
assert sw.analyse(meshed)["G"].section((2, 0), (2, 1)).moment == approx(-10)
sw.write_vtu(results=result["Q"], path="slab.vtu")
sw.plot(subject=slab, field=None, path="plan.png", deflected=False, limit=None)
assert Path("slab.vtu").exists() and Path("plan.png").exists()
Path("gauges.csv").write_text("quantity,x,y,loading,measured\nmx,2,0.5,Q,11\n")
assert sw.compare_measured(floor=slab, path="gauges.csv", theory="kirchhoff")[0].ratio == approx(1.1)
done = sw.study(function=lambda n: 2 * n, cases={"n": [1, 2]}, folder="saved", workers=1, cluster=None, progress=False)
assert list(done.to_dataframe()["value"]) == [2, 4]

column = sw.Column(
    at="grid",
    size=0.4,
    below=3,
    capital=sw.Capital(size=0.8),
    drop=sw.Drop(size=2, thickness=0.3),
    fitments=sw.Fitments(bar=0.01, spacing=0.2),
)
floor = sw.Floor(
    concrete=concrete,
    slab=sw.Slab(thickness=0.2),
    grid=sw.Grid(x=[0, 6, 12, 18], y=[0, 6, 12, 18]),
    columns=[column],
    zones=[sw.Zone(region=[(2, 2), (3, 2), (3, 3)], thickness=0.25)],
    beams=[sw.Beam(line=[(0, 0), (18, 0)], width=0.3, depth=0.6)],
    walls=[sw.Wall(line=[(0, 18), (18, 18)], thickness=0.2, below=3)],
    supports=[sw.Support(at=(3, 15))],
    strips=[sw.Strip(name="Mine", line=[(0, 3), (6, 3)], width=1)],
    loads=[sw.Load(case="Q", pressure=3)],
)
frame = sw.analyse_frame(floor, "x", 1)
for pattern, spans in [
    (sw.Pattern.strips("x", first=1), 1),
    (sw.Pattern.adjacent("x", line=1), 2),
    (sw.Pattern.checkerboard(first=0), 1.5),
    (sw.Pattern.panels([(1, 1)]), 0.5),
]:
    carried = frame.combine({"Q": 1}, pattern).reactions.to_dataframe()["force (kN)"].sum()
    assert carried == approx(3 * 36 * spans, rel=0.04)  # the edge spans run on to the columns' faces
assert sw.estimate_patterns(floor=floor, direction="x", panel=(1, 1), allowed=4 / 3).H == 0
assert sw.pattern_ratios(aspect=1, H=0, J=0, K=0, printed=True)[0] == approx(2)  # Jirsa, Sozen and Siess, Table 3
connection = sw.Connection(size=0.4, d=0.2, fc=25)
found = sw.punching(connection=connection, shear=100, moment=(0, 0), method="AS3600:2018")
assert found.nominal == approx(0.34 * 5000 * 2.4 * 0.2)
assert sw.as3600.concrete_modulus(32) == 30100

for error in (sw.ModelError, sw.RequestError, sw.MeshError, sw.AnalysisError, sw.NotApplicableError, sw.OutputError):
    assert issubclass(error, sw.SlabError)
assert issubclass(sw.MechanismError, sw.AnalysisError)

light = sw.one_way([4], 0.2, concrete={"E": 30000, "nu": 0, "unit_weight": 0}, loads=[{"case": "Q", "pressure": 1}])
stage = sw.Stage(loads={"Q": 1}, creep=2, shrinkage=0, beta=0.5, maturity=1, pattern=None, movable=None, name="Long")
history = sw.analyse_cracked(floor=light, stages=[stage], tensile_strength=3.0, theory="kirchhoff", mesh_size=0.5)
assert history["Long"].at(2, 0.5).w == approx(3 * 5 * 4**4 / 384 / 20000, rel=1e-3)

ribs = sw.Ribs(width=0.15, spacing=0.9, topping=0.08, along="x", angle=0, twist=1)
built = light.replace(
    zones=[sw.Zone(region=light.slab.outline, thickness=0.4, ribs=ribs)],
    releases=[sw.Release(line=[(0, 0), (0, 1)])],
    supports=[support.replace(lifts=True) for support in light.supports],
)
assert sw.analyse(built)["Q"].ribs(2, 0.5).moment_x == approx(0.9 * 4**2 / 8, rel=0.01)


drawing = Path(__file__).parents[2] / "examples" / "plan.dxf"
drawn = sw.from_drawing(
    drawing,
    layers={"slab": "S-SLAB-EDGE", "columns": ["S-COLS"]},
    units="mm",
    window=[[-3000, -3000], [30000, 20000]],
    storey=None,
    picture="drawn.png",
    concrete={"fc": 32},
    slab={"thickness": 0.25},
    columns={"below": 3},
)
assert len(drawn.columns) == 11 and drawn.replace(notes=["Mine"]).notes == ("Mine",)


beam = sw.Beam(
    line=[(0, 0.5), (4, 0.5)],
    width=0.3,
    depth=0.45,
    bottom="2N16",
    top="2N12",
    side="N12-300",
    fitments=sw.Fitments(bar=0.01, spacing=0.2, legs=2),
    cover=0.035,
    extra=[sw.BeamBars(between=(1, 3), bottom="1N16", top="1N12", fitments={"bar": 0.01, "spacing": 0.15})],
)
own = [sw.Reinforcement(bottom="N10-300", cover=0.03), sw.Reinforcement(bottom_x="N10-300", extra=True)]
bare = slab.replace(beams=[beam], reinforcement=own, design=sw.Design(exposure="A2"))
chosen = sw.reinforce(
    floor=bare,
    code="AS3600:2018",
    sizes=[10, 12, 16],
    spacings=[150, 200, 300],
    deflection="simplified",
    theory="mindlin",
    mesh_size=0.5,
    tolerance=None,
)
assert chosen.checks.passed and chosen.floor.beams[0].bottom == "2N16" and chosen.checks.steel.beams[0].beam == "B1"
assert (chosen.obstacles, chosen.thickness) == ((), None) and chosen.verdict.startswith("PASS") and not chosen.notes
assert chosen.mass == approx(sum(row.mass for row in chosen.schedule.by_size)) and chosen.schedule[0].mark == "B01"
sw.write_dxf(found=chosen, path="plans.dxf")
sw.plot(chosen, "top", "top.png")

try:  # with a misspelt case, so that no window opens
    sw.view(subject=result, combinations=["1.2G + 1.5Q", factors], movable="q")
except sw.RequestError as refusal:
    assert "Did you mean 'Q'" in str(refusal)

surface = result.influence(section=((2, 0), (2, 1)), point=None, reaction=None, quantity="moment", side=None)
assert (surface.at(x=1, y=0.5), surface.unit) == (approx(0.5), "kNm") and surface.name.startswith("moment")
assert surface.by_panel(case="Q") == approx({(0, 0): 10})
sw.plot(surface, "Q", "influence.png")
