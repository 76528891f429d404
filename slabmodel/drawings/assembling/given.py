"""The tables that a user gives beside a drawing: values for what is drawn, and parts to add to it."""

from collections.abc import Mapping, Sequence
from typing import Any

from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import suggestion
from slabmodel.drawings.dxf.roles import matches
from slabmodel.drawings.sketch import Item, Notes
from slabmodel.parts.part import Part

Values = dict[str, Any]
_PLACED_BY = {"columns": "at", "walls": "line", "beams": "line", "zones": "region", "loads": ""}
_IN_PLAN = {"columns": {"size", "diameter", "angle"}, "walls": {"thickness"}, "beams": {"width"}}
_HEIGHTS = {"below", "above"}


def values_of(table: object, name: str) -> Values:
    """Return the keys that are set in a table, however it is given."""
    if isinstance(table, Part):
        return {key: getattr(table, key) for key in table.model_fields_set}
    if not isinstance(table, Mapping):
        raise ModelError(f"{name}: expected a table of keys and values, not {table!r:.60}.")
    return {key: value for key, value in table.items() if value is not None}


class Given:
    """A table with no place, or with a `layer`, is for what is drawn. A load with neither is on the whole slab."""

    def __init__(self, tables: Mapping[str, Any], notes: Notes) -> None:
        self.others = {key: value for key, value in tables.items() if key not in _PLACED_BY and value is not None}
        self.added: dict[str, list[Values]] = {name: [] for name in _PLACED_BY}
        self._for_drawn: dict[str, list[Values]] = {name: [] for name in _PLACED_BY}
        self._notes = notes
        for name, place in _PLACED_BY.items():
            own = tables.get(name) or []
            for table in own if isinstance(own, Sequence) and not isinstance(own, str) else [own]:
                values = values_of(table, name)
                is_for_drawn = "layer" in values or (place and place not in values)
                (self._for_drawn if is_for_drawn else self.added)[name].append(values)

    def check_layers(self, name: str, items: Sequence[Item]) -> None:
        """Refuse a table whose layer has nothing of its kind."""
        layers = sorted({item.layer for item in items} - {""})
        for layer in (str(table["layer"]) for table in self._for_drawn[name] if "layer" in table):
            if not any(matches(each, layer) for each in layers):
                raise ModelError(f"{name}: none are drawn on the layer {layer!r}. {suggestion(layer, layers)}")

    def on(self, name: str, layer: str) -> list[Values]:
        """Return the tables for what is drawn on a layer."""
        own = (each for each in self._for_drawn[name] if "layer" not in each or matches(layer, str(each["layer"])))
        return [{key: value for key, value in each.items() if key != "layer"} for each in own]

    def values(self, name: str, item: Item) -> Values:
        """Return an item's values. Those given replace those drawn, but for its sizes in plan."""
        drawn = dict(item.values)
        given = {key: value for table in self.on(name, item.layer) for key, value in table.items()}
        kept = _IN_PLAN.get(name, set()) if _IN_PLAN.get(name, set()) & drawn.keys() else set()
        if "rotation" in given:
            drawn = {key: value for key, value in drawn.items() if key not in (*_HEIGHTS, "rotation")}
        elif "rotation" in drawn:
            kept = kept | _HEIGHTS
        for key in sorted(kept & given.keys()):
            if given.pop(key) != drawn.get(key):
                self._notes.add(f"Left out the {key} given for {name}, where the drawing settles it", item.shape)
        for key in (key for key in given if key in drawn and given[key] != drawn[key]):
            self._notes.add(f"Assumed the {key} given for {name}, in place of the drawing's", item.shape)
        return drawn | given
