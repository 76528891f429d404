"""The plate against three-dimensional elastic solids, with their columns modelled. Each floor is under 10 kPa.

Moments are over one bay's width, and deflections are in mm.
"""

from collections.abc import Iterator
from typing import Any

from fea.analysis import analyse
from fea.results.response import Response
from slabmodel.floor import Floor
from validation.rows import Row, table, within

_CONCRETE = {"E": 30000, "nu": 0.2, "unit_weight": 0}
_LOADS = [{"case": "Q", "pressure": 10}]
# A plate is not a solid. These are the shares by which it may differ.
_ACROSS_BANDS, _STOREY_BELOW, _ANY = 0.08, 0.16, 0.2


def _box(x0: float, y0: float, x1: float, y1: float) -> list[tuple[float, float]]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def solved(name: str, is_end_span: bool, as_zone: bool = False) -> tuple[Response, dict[str, Any]]:
    """Return one bay's width of floor between lines of symmetry, with a column at the origin, and its dimensions.

    It runs to the middle of the next span, from the middle of the last or from an edge flush with the column.
    """
    row = next(row for row in table("solid/floors") if row["floor"] == name)
    size: dict[str, Any] = {
        key: cell if key in ("floor", "thickening") else float(cell or 0) for key, cell in row.items()
    }
    span, half, kind = size["span_x"], size["span_y"] / 2, size["thickening"]
    start, end, lines = (-size["column_x"] / 2, 1.5 * span, (0, span)) if is_end_span else (-span / 2, span / 2, (0,))
    corners = _box(start, -half, end, half)
    column: dict[str, Any] = {"size": (size["column_x"], size["column_y"]), "below": 3, "above": 3}
    column |= {"drop": {"size": size["width"], "thickness": size["depth"]}} if kind == "drop" else {}
    beams = [[(start, 0), (end, 0)]] if kind == "beams" or (kind == "band" and not as_zone) else []
    beams += [[(x, -half), (x, half)] for x in lines if kind == "beams"]
    band = {"region": _box(start, -size["width"] / 2, end, size["width"] / 2), "thickness": size["depth"]}
    floor = Floor(
        concrete=_CONCRETE,
        slab={"thickness": size["slab"], "outline": corners},
        columns=[{"at": (x, 0), **column} for x in lines],
        beams=[{"line": line, "width": size["width"], "depth": size["depth"]} for line in beams],
        zones=[band] if as_zone else [],
        supports=[{"line": corners if is_end_span else [*corners, corners[0]], "kind": "symmetry"}],
        loads=_LOADS,
    )
    return analyse(floor)["Q"], size


def _interior(response: Response, size: dict[str, Any]) -> dict[str, float]:
    x, y = size["span_x"] / 2, size["span_y"] / 2
    along = {"midspan": x, "column face": size["column_x"] / 2}
    across = {"midspan across": y, "band's edge": size["width"] / 2}
    return (
        {"w centre": 1000 * response.at(x, y).w, "w midspan": 1000 * response.at(x, 0).w}
        | {name: response.section((at, -y), (at, y)).moment for name, at in along.items()}
        | {name: response.section((-x, at), (x, at)).moment for name, at in across.items()}
    )


def _end_span(response: Response, size: dict[str, Any]) -> dict[str, float]:
    span, y, face, column = size["span_x"], size["span_y"] / 2, size["column_x"] / 2, response.reactions[0]
    along = {"outer face": face, "midspan": span / 2, "inner face": span - face}
    return {
        "w centre": 1000 * response.at(span / 2, y).w,
        "both storeys": column.mx,
        "storey below": column.mx_below,
    } | {name: response.section((at, -y), (at, y)).moment for name, at in along.items()}


def against_solids(is_end_span: bool) -> Iterator[Row]:
    """Compare an interior panel, or the end span of three. A band is entered as a beam, and again as a zone."""
    for row in table("solid/end_span" if is_end_span else "solid/interior"):
        name, is_band = row["floor"], row["floor"].startswith("band")
        for as_zone in (False, True) if is_band else (False,):
            found = (_end_span if is_end_span else _interior)(*solved(name, is_end_span, as_zone))
            title = f"{name}{' as a zone' if as_zone else ''}, {'end span' if is_end_span else 'interior'}"
            for quantity in (quantity for quantity in found if row[quantity]):
                is_across = is_band and quantity in ("w centre", "midspan across", "band's edge")
                share = _ACROSS_BANDS if is_across else _STOREY_BELOW if quantity == "storey below" else _ANY
                yield within(f"{title}: {quantity}", float(row[quantity]), found[quantity], share)


def ribbed() -> Iterator[Row]:
    """Compare the centre deflection of a simply supported square of 9 m, as a waffle and with ribs one way."""
    corners = _box(0, 0, 9, 9)
    for along, words, expected in (("both", "waffle", 7.26), ("x", "ribs one way", 15.78)):
        ribs = {"width": 0.15, "spacing": 0.9, "topping": 0.08, "along": along}
        floor = Floor(
            concrete=_CONCRETE,
            slab={"thickness": 0.4, "outline": corners},
            zones=[{"region": corners, "thickness": 0.4, "ribs": ribs}],
            supports=[{"edges": "all"}],
            loads=_LOADS,
        )
        yield within(f"{words}: w centre", expected, 1000 * analyse(floor)["Q"].at(4.5, 4.5).w, 0.08)
