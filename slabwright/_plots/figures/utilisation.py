"""The utilisation of checks, mapped on the plan."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from codecheck.outcomes import Check, Checks
from slabmodel.basics.wording import choose
from slabmodel.floor import plan_for
from slabwright._plots.check_plans import LETTERS, main_kinds
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.figures.paper import Key, add_key
from slabwright._plots.figures.plan import draw_plan, plan_panes

_TOPS = (0.25, 0.5, 0.75, 0.9, 1 + 1e-9)  # of each colour but the last
_COLOURS = ("#eef4f9", "#cfe1f0", "#9dc4e1", "#fbe7a1", "#f7bd5a", "#ea6a5a")
_KEY = Key("", _COLOURS, [(index / 6, f"{top:.2f}") for index, top in enumerate((0, *_TOPS))])
_BESIDE = ((0, 1), (0, -1), (0, 0))  # so that a column shows from under its figure


def _placed(checks: Checks) -> list[Check]:
    return [check for check in checks if not math.isnan(check.x)]


def _direction(check: Check) -> str:
    return check.where[0] if check.name == "bending" and check.where[:2] in ("x-", "y-") else ""


def chosen(checks: Checks, kind: str | None) -> list[Check]:
    """Return the checks of one kind that have a place, or else those of the main kinds and of beams."""
    placed = _placed(checks)
    if kind is None:
        kinds = main_kinds(checks)
        return [each for each in placed if each.name in kinds or each.name.removeprefix("beam ") in LETTERS]
    names = [(each.name, f"{each.name} {_direction(each)}".strip()) for each in placed]
    choose("kind of check", kind, dict.fromkeys(name for pair in names for name in pair))
    return [each for each, pair in zip(placed, names, strict=True) if kind in pair]


def _letter(name: str) -> str:
    return LETTERS.get(name) or ("B" if name.startswith("beam") else "!")


def _label(check: Check, lettered: bool, directed: bool) -> Label:
    mark = (_letter(check.name) if lettered else "") + (_direction(check) if directed else "")
    if math.isnan(check.utilisation):
        text, colour = "?", "white"
    else:
        text = "no steel" if math.isinf(check.utilisation) else f"{check.utilisation:.2f}"
        colour = _COLOURS[sum(check.utilisation > top for top in _TOPS)]
    sides = _BESIDE if check.name == "punching" else ((0, 0),)
    fails, text = check.status == "fail", f"{mark} {text}".strip()
    clearance = 1 if fails else 8 if lettered and check.utilisation < 0.5 else 2  # so that the plan shows through
    return Label((check.x, check.y), text, sides, box=colour, bold=fails, gap=2, clearance=clearance)


def _rank(check: Check) -> tuple[bool, bool, float]:
    """Failures come first, and then what is unchecked, so that a pass hides neither."""
    is_made = not math.isnan(check.utilisation)
    return check.status != "fail", is_made, -check.utilisation if is_made else 0


def draw_checks(axes: Axes, checks: Checks, kind: str | None) -> None:
    """Draw the plan with the utilisation of one kind of check, or of the main kinds. The worst have first place."""
    ranked = sorted(chosen(checks, kind), key=_rank)
    draw_plan(axes, plan_for(checks.floor).as_supported)
    write(axes, [_label(each, kind is None, kind in (None, "bending")) for each in ranked])


def checks_title(kind: str | None) -> str:
    """Return what a plan of checks shows."""
    return f"Utilisation: {kind.replace('bending ', 'bending along ')}" if kind else "Utilisation"


def checks_figure(checks: Checks, kind: str | None) -> Figure:
    """Return one plan: of a kind of check, such as "shear" or "bending x", or else of the worst of the main kinds."""
    names = dict.fromkeys(each.name for each in chosen(checks, kind))
    notes = "Demand over capacity; ? is not checked. Where figures would overlap, the worst is shown."
    if kind is None:
        meanings: dict[str, list[str]] = {}
        for name in names:
            meanings.setdefault(_letter(name), []).append("beams" if _letter(name) == "B" else name)
        notes += "\n" + "; ".join(f"{letter}: {', '.join(dict.fromkeys(own))}" for letter, own in meanings.items())
    title = f"{checks_title(kind)}\n{checks.floor.name}, to {checks.code}. {checks.verdict}"
    figure, (axes,) = plan_panes(plan_for(checks.floor).as_supported, title, notes=notes, key=True)
    draw_checks(axes, checks, kind)
    add_key(axes, _KEY)
    return figure
