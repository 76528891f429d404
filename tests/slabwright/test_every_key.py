"""Every method honours each key of the model, or refuses it by name. A new key fails here until it is tried.

Each trial gives a floor without the key and with it. A method must then answer differently, or say which table it
cannot take. The keys of the first release are tried in their own tests.
"""

import io
import re
from functools import cache

import numpy as np
import pytest
from checked_floors import across, slab
from floors import box

import slabwright as sw
from slabwright._plots.plot import figure_of

STOREYS = "name below above far_end E shortening rotation"
SETTLED = {
    "Floor": "format name notes mesh concrete slab grid zones columns beams walls supports loads strips "
    "reinforcement design",
    "Concrete": "fc E nu unit_weight",
    "Slab": "thickness outline openings",
    "Grid": "x y",
    "Zone": "region thickness",
    "Strip": "name line width",
    "Column": f"{STOREYS} at size diameter angle capital drop fitments shear_head integrity_bars",
    "Capital": "size diameter depth",
    "Drop": "size thickness",
    "Fitments": "bar spacing fsy y1",
    "Wall": f"{STOREYS} line thickness integrity_bars",
    "Beam": "name line width depth EI GJ",
    "Support": "name line at edges kind stiffness rotation",
    "Load": "case pressure region force at line_load line settlement support size width",
    "Reinforcement": "bottom top bottom_x bottom_y top_x top_y cover outer ductility bar region strip angle",
    "Design": "permanent imposed ignored use patterns fsy environment crack_control crack_width restrained "
    "deflection_limit incremental_limit combinations",
}
LOADS = [{"case": "Q", "pressure": 5}]
HELD = across([0, 5, 6.5], 2)
RIBS = {"width": 0.2, "spacing": 0.6, "topping": 0.08}
BEAM = {"line": [(0, 1), (5, 1)], "width": 0.3, "depth": 0.4}
WALL = {"line": [(6.5, 0), (6.5, 2)], "thickness": 0.2, "rotation": "free"}
FRAMED = {"beams": [BEAM | {"line": [(0, 1), (6.5, 1)], "depth": 0.25}], "loads": [{"case": "Q", "pressure": 14}]}


def ribbed(**more):
    return {"zones": [{"region": box(1, 0, 4, 2), "thickness": 0.18, "ribs": RIBS | more}]}


CAGE = BEAM | {"bottom": "2N16", "top": "2N12", "fitments": {"bar": 0.01, "spacing": 0.2}, "cover": 0.03}


def caged(without, given):
    return *({"beams": [CAGE | each], "loads": [{"case": "Q", "pressure": 25}]} for each in (without, given)), "beams"


def designed(parts, **design):
    return parts, parts | {"design": design}, "design"


# Each key's floor without it and with it, and the table that a refusal must name.
TRIALS = {
    "Floor.releases Release.line": ({}, {"releases": [{"line": [(5, 0), (5, 2)]}]}, "releases"),
    "Wall.lifts": (
        {"supports": HELD[:2], "walls": [WALL]},
        {"supports": HELD[:2], "walls": [WALL | {"lifts": True}]},
        "walls",
    ),
    "Support.lifts": ({}, {"supports": [*HELD[:2], HELD[2] | {"lifts": True}]}, "supports"),
    "Support.region": ({}, {"supports": [*HELD, {"region": box(1, 0, 4, 2), "stiffness": 5000}]}, "supports"),
    "Beam.ends": (
        {"supports": [HELD[0] | {"kind": "fixed"}, *HELD[1:]], "beams": [BEAM]},
        {"supports": [HELD[0] | {"kind": "fixed"}, *HELD[1:]], "beams": [BEAM | {"ends": "pinned"}]},
        "beams",
    ),
    "Load.along": ({}, {"loads": [{"case": "Q", "pressure": (5, 0), "along": [(0, 0), (6.5, 0)]}]}, "loads"),
    "Load.moment": ({}, {"loads": [*LOADS, {"case": "Q", "at": (2, 1), "moment": (20, 0)}]}, "loads"),
    "Load.line_load": (
        *({"loads": [{"case": "Q", "line": [(0, 1), (5, 1)], "line_load": each}]} for each in (9, (0, 9))),
        "loads",
    ),
    "Zone.ribs Ribs.width Ribs.spacing Ribs.topping": ({}, ribbed(), "zones"),
    "Ribs.along": (ribbed(), ribbed(along="y"), "zones"),
    "Ribs.angle": (ribbed(), ribbed(angle=30), "zones"),
    "Ribs.twist": (ribbed(angle=30), ribbed(angle=30, twist=0.2), "zones"),
    "Beam.bottom": caged({}, {"bottom": "4N20"}),
    "Beam.top": caged({}, {"top": "4N20"}),
    "Beam.cover": caged({}, {"cover": 0.06}),
    "Beam.extra BeamBars.between BeamBars.bottom": caged({}, {"extra": [{"between": (1, 4), "bottom": "2N20"}]}),
    "BeamBars.top": caged({}, {"extra": [{"between": (3, 5), "top": "2N20"}]}),
    "Beam.fitments": caged({}, {"fitments": {"bar": 0.012, "spacing": 0.1}}),
    "BeamBars.fitments": caged({}, {"extra": [{"between": (0, 5), "fitments": {"bar": 0.012, "spacing": 0.1}}]}),
    "Fitments.legs": caged({}, {"fitments": CAGE["fitments"] | {"legs": 4}}),
    "Beam.side": caged({"depth": 0.9}, {"depth": 0.9, "side": "N12-200"}),
    "Reinforcement.extra": (*({"more_bars": [{"bottom": "N10-200", "extra": each}]} for each in (False, True)), "bars"),
    "Design.exposure": designed({}, exposure="B1"),
    "Design.construction_load": designed({}, construction_load=12),
    "Design.cracked_beams": designed(FRAMED, cracked_beams=0.9),
    "Design.cracked_torsion": designed(
        {
            "beams": [BEAM | {"line": [(0.3, 0), (0.3, 2)]}],
            "loads": [{"case": "Q", "force": 150, "at": (1, 0.1), "size": 0.2}],
        },
        cracked_torsion=0.9,
    ),
    "Design.cracked_columns": designed(
        {
            "supports": HELD[1:],
            "walls": [{"line": [(0, 0), (0, 2)], "thickness": 0.12, "below": 1}],
            "loads": FRAMED["loads"],
        },
        cracked_columns=0.1,
    ),
}


def made(parts):
    parts = {"supports": HELD, "loads": LOADS, **parts}
    return slab(box(0, 0, 6.5, 2), 0.18, parts.pop("loads"), {"bottom": "N12-150", "top": "N12-150"}, **parts)


def checked(floor, **options):
    found = sw.check(floor, **options)
    said = " ".join([*(each.working[0] for each in found.unchecked), *found.assumptions])
    made = [each for each in found if each.status in ("pass", "fail")]
    return [value for each in made for value in (each.demand, each.capacity)], said


def drawn(floor):
    figure_of(floor).savefig(picture := io.BytesIO(), format="raw", dpi=50)
    return np.frombuffer(picture.getvalue(), np.uint8), ""


def at_points(response):
    return response.at([2, 3, 5.5], [0.3, 1, 1]).w, ""


METHODS = {
    "plate": lambda floor: at_points(sw.analyse(floor, mesh_size=1).combine({"G": 1, "Q": 1})),
    "frame": lambda floor: ([sw.analyse_frame(floor, "x")["Q"].moment(2)], ""),
    "check": lambda floor: checked(floor, mesh_size=1),
    "check by frame": lambda floor: checked(floor, actions="frame"),
    "check by coefficients": lambda floor: checked(floor, actions="coefficients"),
    "collapse": lambda floor: ([sw.collapse(floor, tolerance=0.1, max_triangles=300).upper], ""),
    "cracked": lambda floor: at_points(sw.analyse_cracked(floor, mesh_size=1)[-1]),
    "picture": drawn,
}
# What has no bearing on a method: the stiffness of cracked members on elastic or plastic ones, and twist on a drawing.
NO_BEARING = {"design": ("plate", "frame", "collapse", "picture"), "Ribs.twist": ("picture",)}
# Nor has steel on elastic actions or the plan. Only the checks see fitments that keep the bars' depth, or side bars.
NO_BEARING |= dict.fromkeys(
    ["bars", *(key for key in TRIALS if TRIALS[key][0].get("beams", [{}])[0].get("cover"))],
    ("plate", "frame", "picture"),
)
NO_BEARING |= {key: (*NO_BEARING[key], "cracked") for key in ("Fitments.legs", "Beam.side")}
NO_BEARING["Design.exposure"] = ("cracked",)


@cache
def answer(floor, method):
    try:
        return METHODS[method](floor)
    except sw.NotApplicableError as error:
        return [], str(error)


def test_every_key_of_the_model_is_settled_or_has_a_trial():
    tables = [
        each
        for name in sw.__all__
        if hasattr(each := getattr(sw, name), "model_fields") and name not in ("Stage", "Connection")
    ]
    keys = {f"{table.__name__}.{key}" for table in tables for key in table.model_fields}
    settled = {f"{table}.{key}" for table, own in SETTLED.items() for key in own.split()}
    assert keys == settled | {key for trial in TRIALS for key in trial.split()}


@pytest.mark.parametrize("trial", TRIALS)
def test_each_method_honours_the_key_or_refuses_it_by_name(trial):
    without, given, table = TRIALS[trial]
    for method in set(METHODS) - {*NO_BEARING.get(table, ()), *NO_BEARING.get(trial, ())}:
        (before, _), (after, said) = (answer(made(parts), method) for parts in (without, given))
        is_named = re.search(rf"{table}(\[\d+\]|\.\w+)|Beam B1 has no strength|Beams are checked with", said)
        differs = len(before) != len(after) or not np.allclose(before, after, rtol=1e-5, atol=0)
        assert is_named or (len(after) and differs), method
