"""How uniform, strip and checkerboard loading change the sagging moment in a floor's middle panel."""

import slabwright as sw

lines = [0, 6, 12, 18]
flat_plate = sw.Floor(
    name="Flat plate",
    concrete=sw.Concrete(fc=32),
    slab=sw.Slab(thickness=0.2),
    grid=sw.Grid(x=lines, y=lines),
    columns=[sw.Column(at="grid", size=0.4, below=3.0)],
    loads=[sw.Load(case="Q", pressure=5.0)],
)
along_x = [[(0, at), (18, at)] for at in lines]
along_y = [[(at, 0), (at, 18)] for at in lines]
on_beams = flat_plate.replace(
    name="Slab on beams", beams=[sw.Beam(line=line, width=0.3, depth=0.8) for line in along_x + along_y]
)

factors = {"G": 1.2, "Q": 1.5}
patterns = {
    "uniform": sw.Pattern.uniform(),
    "strips": sw.Pattern.strips("x", first=1),
    "checkerboard": sw.Pattern.checkerboard(),
}
across_the_middle = (9, 6), (9, 12)

for floor in (flat_plate, on_beams):
    result = sw.analyse(floor)
    moments = {
        name: result.combine(factors, pattern).section(*across_the_middle).slab_moment
        for name, pattern in patterns.items()
    }
    moments["worst of all"] = result.envelope(factors).section(*across_the_middle).max.slab_moment
    print(floor.name)
    for name, moment in moments.items():
        print(f"  {name:<13}{moment:7.1f} kNm  {moment / moments['uniform']:.2f} x uniform")
