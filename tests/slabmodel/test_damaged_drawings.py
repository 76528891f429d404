"""Drawings that are cut short, damaged or made to be costly are read or refused, within a cap on time and memory."""

import random

import ezdxf
import pytest
from buildings import small_building
from damage import capped, damage
from floors import EXAMPLES, box

import slabwright as sw


def floor_or_refusal(path, data, **arguments):
    path.write_bytes(data)
    try:
        return sw.from_drawing(path, **arguments)
    except sw.ModelError as error:
        assert path.name in str(error)
        return None


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_dxf(tmp_path, form):
    path, chance = tmp_path / "a.dxf", random.Random(1)
    ezdxf.readfile(EXAMPLES / "plan.dxf").saveas(path, fmt=form)
    whole = path.read_bytes()
    start, end = whole.index(b"ENTITIES"), whole.index(b"OBJECTS")
    with capped():
        for length in [0, 1, *chance.sample(range(len(whole) - 10), 8)]:
            assert floor_or_refusal(path, whole[:length]) is None
        found = [
            floor_or_refusal(path, whole[:start] + damage(whole[start:end], chance) + whole[end:]) for _ in range(12)
        ]
    assert None in found


def test_an_ifc(tmp_path):
    path, chance = small_building().saved(tmp_path / "a.ifc"), random.Random(1)
    whole = path.read_bytes()
    with capped():
        for length in [0, 1, *chance.sample(range(len(whole) - 10), 8)]:
            assert floor_or_refusal(path, whole[:length], storey="First") is None
        found = [floor_or_refusal(path, damage(whole, chance), storey="First") for _ in range(4)]
    assert None in found


def with_blocks(path, depth, copies, loops=False):
    document = ezdxf.new()
    document.blocks.new("B0").add_circle((0, 0), 200)
    for level in range(depth):
        block = document.blocks.new(f"B{level + 1}")
        for copy in range(copies):
            block.add_blockref(f"B{level}", (copy, 0))
    if loops:
        document.blocks.get("B0").add_blockref(f"B{depth}", (0, 0))
    document.modelspace().add_blockref(f"B{depth}", (0, 0), dxfattribs={"layer": "COLUMNS"})
    document.saveas(path)
    return path


@pytest.mark.parametrize(
    ("blocks", "words"),
    [((2, 1, True), "contains itself"), ((40, 1), "more than 16 deep"), ((9, 30), "than the limit")],
)
def test_blocks_that_multiply_themselves_are_refused(tmp_path, blocks, words):
    with capped(), pytest.raises(sw.ModelError, match=words):
        sw.from_drawing(with_blocks(tmp_path / "a.dxf", *blocks))


@pytest.mark.parametrize("spread", [0, 100])
def test_thousands_of_columns_in_one_place_are_one_or_refused(tmp_path, spread):
    document, chance = ezdxf.new(), random.Random(1)
    space = document.modelspace()
    space.add_lwpolyline(box(0, 0, 9000, 6000), close=True, dxfattribs={"layer": "SLAB"})
    for _ in range(3000):
        x, y = (3000 + chance.uniform(0, spread) for _ in "xy")
        space.add_lwpolyline(box(x, y, x + 400, y + 400), close=True, dxfattribs={"layer": "COLUMNS"})
    document.saveas(tmp_path / "a.dxf")
    with capped():
        if spread:
            with pytest.raises(sw.ModelError, match="heaped"):
                sw.from_drawing(tmp_path / "a.dxf", units="mm")
        else:
            assert len(sw.from_drawing(tmp_path / "a.dxf", units="mm").columns) == 1


def test_damage_that_ezdxf_passes_over_is_noted(tmp_path):
    head, block, tail = (EXAMPLES / "plan.dxf").read_text().partition("ENDBLK")
    (tmp_path / "a.dxf").write_text(head + "SEQEND" + tail)
    assert block and "may be damaged" in " ".join(sw.from_drawing(tmp_path / "a.dxf").notes)
