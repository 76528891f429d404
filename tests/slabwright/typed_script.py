"""A user's script, which a type checker must accept. Each `type: ignore` marks a slip that it must catch."""

from pathlib import Path
from typing import assert_type

import numpy as np

import slabwright as sw
from slabwright.typing import Check, Checks, DesignSection, Envelope, Response, Result

floor = sw.Floor(
    concrete=sw.Concrete(fc="32 MPa"),
    slab={"thickness": 0.2},
    grid=sw.Grid(x=[0, 6], y=np.array([0, 5])),
    columns=[sw.Column(at="grid", size="400 mm", below=3, capital=0.6)],
    beams=[sw.Beam(line=[(0, 0), (6, 0)], width=0.3, depth="500 mm")],
    loads=[sw.Load(case="Q", pressure=3), {"case": "G", "force": 10, "at": [2, 2]}],
    reinforcement=[sw.Reinforcement(bottom="N12-200", top=565, cover=("20 mm", 0.03))],
)
assert_type(floor.slab.thickness, float)
assert_type(floor.replace(name="Level 1"), sw.Floor)

result: Result = sw.analyse(floor, "kirchhoff", mesh_size="1 m")
response: Response = result.combine({"Q": 1.5}, sw.Pattern.strips("x"))
assert_type(response.at(3, "2500 mm").mx, float)
assert response.at([1, 2], 2.5).mx_bottom.shape == (2,)
assert_type(response.section((3, 0), (3, 5), side="left").moment, float)
assert_type(response.beam("B1", at=3).torque, float)
assert_type(response.reactions["C1"].force, float)

envelope: Envelope = result.envelope([{"G": 1.35}, {"G": 1.2, "Q": 1.5}])
assert_type(envelope.at(3, 2).max.w, float)
assert_type(envelope.at(3, 2).governing("mx", "max").response, Response)
assert_type(envelope.strips("x")[0].section(0, "peak"), DesignSection)

frame = sw.analyse_frame(floor, "x", 0, "aci318")
assert_type(frame["Q"].moment(3), float)
assert_type(frame.envelope({"Q": 1}).moment(3).max, float)

checks: Checks = sw.check(floor, "AS3600:2009", actions="frame")
assert_type(checks.governing[0], Check)
assert_type(sw.as3600.concrete_modulus(32), float)
assert_type(sw.punching(sw.Connection(size=0.4, d="160 mm", fc=32), 300).capacity, float)
assert_type(sw.plot(floor, path="plan.png"), Path)


def slips() -> None:
    sw.analyze(floor)  # type: ignore[attr-defined]
    sw.analyse(floor, "thick")  # type: ignore[arg-type]
    sw.Slab(thicknes=0.2)  # type: ignore[call-arg]
    sw.plot(result)  # type: ignore[call-overload]
    print(response.at(3, 2).moment)  # type: ignore[attr-defined]
    checks.code = "AS3600:2018"  # type: ignore[misc]
