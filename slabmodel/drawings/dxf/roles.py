"""Which layers show what."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache

from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import choose, suggestion

Layers = Mapping[str, str | Sequence[str]]

# Whole words, in the order tried: "SLAB-OPENING" is an opening, and "COLUMN-GRID" a grid.
_USUAL = {
    "": "text|txt|anno|dims?|dimensions?|iden|tags?|labels?|notes?|rebar|reo|reinf|reinforcement|bars?|title|"
    "above|over|abv|upper|demo|partitions?|prht|curtain|glaz|doors?|windows?|finish|fnsh|footings?|fndn|piles?",
    "grid": "grids?|gridlines?|axis|axes|achsen?|ejes?",
    "loads": "loads?|loadings?|lasten|cargas?",
    "openings": "openings?|opngs?|open|voids?|holes?|penetrations?|penos?|vacios?|huecos?|aussparung(en)?|tremies?",
    "zones": "zones?|drops?|thickenings?|casetones|macizos?|abacos?",
    "columns": "col(umn|mn|m)?s?|columnas?|pillars?|pilar(es)?|poteaux?|stutzen?",
    "walls": "walls?|shearwalls?|cores?|muros?|wand|wande|murs?|voiles?",
    "beams": "beams?|bands?|girders?|vigas?|unterzuge?|poutres?",
    "slab": "slabs?|floors?|flor|edges?|outline|boundary|perimeter|eos|losas?|forjado|decken?|dalles?|superficie",
}
ROLES = ("slab", "openings", "columns", "walls", "beams", "zones", "loads", "grid")


@cache
def guessed_role(layer: str) -> str:
    """Return the role that a layer's name suggests, or an empty string."""
    plain = unicodedata.normalize("NFKD", layer).encode("ascii", "ignore").decode()
    words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower())
    return next((role for role, usual in _USUAL.items() if any(re.fullmatch(usual, word) for word in words)), "")


def matches(layer: str, name: str) -> bool:
    """Whether a layer is the one named, in any case. A name may have * for any letters."""
    return fnmatchcase(layer.casefold(), name.strip().casefold().replace("[", "[[]"))


class Roles:
    """The roles that are given, and for the others, those guessed from the layers' names."""

    def __init__(self, layers: Layers | None) -> None:
        if not isinstance(layers, Mapping | None):
            raise ModelError(f'layers: expected roles and layers, such as {{"slab": "EDGE"}}, not {layers!r:.60}.')
        self.given: dict[str, list[str]] = {}
        for role, names in (layers or {}).items():
            own = [names] if isinstance(names, str) else names or []
            if not isinstance(own, Collection) or not all(isinstance(name, str) for name in own):
                raise ModelError(f"layers: {role} takes a layer's name or a list of them, not {names!r:.60}.")
            self.given[choose("role", role, ROLES)] = [name for name in own if name.strip()]

    def named(self, layer: str) -> list[str]:
        """Return the roles that a layer is given."""
        return [role for role, names in self.given.items() if any(matches(layer, name) for name in names)]

    def of(self, layer: str) -> str:
        """Return a layer's role, or an empty string."""
        guess = guessed_role(layer)
        return next(iter(self.named(layer)), "" if guess in self.given else guess)

    def check_against(self, layers: Collection[str]) -> None:
        """Refuse a name that matches none of a drawing's layers, and a layer with two roles."""
        for role, names in self.given.items():
            for name in (name for name in names if not any(matches(layer, name) for layer in layers)):
                raise ModelError(
                    f"layers: nothing is drawn on {name!r}, for {role}. {suggestion(name, sorted(layers))}"
                )
        for layer in (layer for layer in layers if set(self.named(layer)) > {self.of(layer)}):
            if set(self.named(layer)) != {"slab", "openings"}:
                raise ModelError(f"layers: {layer!r} is given as {' and '.join(self.named(layer))}. Give it one role.")
