"""The choices down the left, and the keys along the bottom."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from slabmodel.basics.directions import Sense
from slabmodel.loading.patterns import Pattern
from slabwright._plots import marks
from slabwright._plots.viewer.model.camera import Box
from slabwright._plots.viewer.model.menu import CHECKERBOARDS, NO_PANEL, PRINCIPAL, STRIPS, UNIFORM
from slabwright._plots.viewer.model.state import State
from slabwright._plots.viewer.page.canvas import PAPER, RULE, Button, Canvas

_PITCH, _GAP, _LISTED = 26, 3, 6
_PATTERNS = {
    "uniform": UNIFORM,
    "no panel": NO_PANEL,
    **dict(zip(("x strips, even", "x strips, odd", "y strips, even", "y strips, odd"), STRIPS, strict=True)),
    **dict(zip(("checker, even", "checker, odd"), CHECKERBOARDS, strict=True)),
}


class _Chip(NamedTuple):
    name: str
    action: Callable[[State], State] | str
    is_chosen: bool
    is_live: bool = True


def draw_menu(canvas: Canvas, box: Box, state: State, deflected: bool) -> None:
    """Draw every choice as a button."""
    canvas.box(box, PAPER)
    fields = [
        _Chip(
            name,
            partial(State.with_field, field=name),
            name == state.field,
            state.sense is None or name not in PRINCIPAL,
        )
        for name in state.menu.fields
    ]
    patterns = [_pattern_chip(state, name, pattern) for name, pattern in _PATTERNS.items()]
    can_range = bool(state.loads.movable) or not state.loads.is_single
    senses = [
        _Chip(name, partial(State.with_envelope, sense=sense), state.sense is sense, can_range)
        for name, sense in (("least", Sense.MIN), ("greatest", Sense.MAX))
    ]
    shapes = [
        _Chip(name, "d" if is_it != deflected else "", is_it == deflected)
        for name, is_it in (("plan", False), ("deflected", True))
    ]
    groups: dict[str, list[Sequence[_Chip]]] = {
        "Field": [fields[:4], fields[4:8], *_rows(fields[8:], 2)],
        "Combination": _combination_rows(state),
        "Pattern": _rows(patterns, 2),
        "Envelope": [senses],
        "Shape": [shapes],
    }
    box = box.grown(-12)
    top = box.top - 4
    for title, rows in groups.items():
        canvas.text(title, (box.left, top + 12), 12, marks.GREY, bold=True)
        top += 24
        for row in rows:
            _draw_row(canvas, box._replace(top=top, bottom=top + _PITCH - _GAP), row)
            top += _PITCH
        top += 4


def _pattern_chip(state: State, name: str, pattern: Pattern) -> _Chip:
    is_chosen = state.is_patterned and pattern == state.pattern
    return _Chip(name, partial(State.with_pattern, pattern=pattern), is_chosen, bool(state.loads.movable))


def _rows(chips: Sequence[_Chip], across: int) -> list[Sequence[_Chip]]:
    return [chips[start : start + across] for start in range(0, len(chips), across)]


def _combination_rows(state: State) -> list[Sequence[_Chip]]:
    """List them all, or a page of them with buttons that go to the other pages."""
    chips = [
        _Chip(each.name, partial(State.with_loads, index=index), index == state.loads_index)
        for index, each in enumerate(state.menu.loads)
    ]
    if len(chips) <= _LISTED + 1:
        return _rows(chips, 1)
    page, pages = state.loads_index // _LISTED, -(-len(chips) // _LISTED)
    turns = [
        _Chip(name, partial(State.with_loads, index=(page + step) % pages * _LISTED), False)
        for name, step in (("earlier", -1), (f"more ({page + 1}/{pages})", 1))
    ]
    return [turns, *_rows(chips[page * _LISTED :][:_LISTED], 1)]


def _draw_row(canvas: Canvas, box: Box, chips: Sequence[_Chip]) -> None:
    pitch = (box.size[0] + _GAP) / len(chips)
    for index, chip in enumerate(chips):
        own = box._replace(left=box.left + index * pitch, right=box.left + (index + 1) * pitch - _GAP)
        canvas.box(own, marks.INK if chip.is_chosen else "white" if chip.is_live else PAPER, RULE, radius=4)
        colour = "white" if chip.is_chosen else marks.INK if chip.is_live else marks.FAINT
        canvas.text(chip.name, own.centre, 12, colour, align="centre", room=own.size[0] - 8)
        canvas.buttons.append(Button(chip.name, own, chip.action))


def draw_keys(canvas: Canvas, box: Box, deflected: bool, can_quit: bool) -> None:
    """List what the mouse and the keys do."""
    canvas.box(box, marks.INK)
    mouse = {
        "Click": "read a point",
        "Drag": "read a section",
        "Tick box or right-click": "panel on or off",
        "Wheel": "zoom",
        "Shift-drag": "move",
        "Right-drag": "turn" if deflected else "move",
    }
    keys = {"F": "field", "C": "combination (with Shift, back)", "U": "uniform", "S": "strips", "K": "checkerboard"}
    keys |= {"N": "no panel", "E": "envelope", "D": "plan or deflected", "R": "reset view", "X": "clear reading"}
    for line, height in ((mouse, 14), (keys | ({"Q": "quit"} if can_quit else {}), 33)):
        left = box.left + 12
        for key, does in line.items():
            canvas.text(key, (left, box.top + height), 12, "white", bold=True)
            left += canvas.width(key, 12, bold=True) + 5
            canvas.text(does, (left, box.top + height), 12, RULE)
            left += canvas.width(does, 12) + 18
