"""Values that are written in a region, beside a beam, or in a layer's name."""

import re
from collections.abc import Callable, Sequence
from typing import Any

Values = dict[str, Any]
_NUMBER = r"(?<![\d.,])(\d+(?:[.,]\d{1,2})?)(?![\d]|[.,]\d)"
_MM = r"(?<![\w.,+-])(\d{2,4})(?![\d]|[.,]\d)"
_CASES = {"g": "G", "sdl": "G", "dl": "G", "dead": "G", "q": "Q", "ll": "Q", "live": "Q"}


def thickness_in(text: str) -> Values:
    """Read "300", "300 THK", "t = 300", "250 mm slab" or "ZONE-300". These are in mm."""
    forms = (
        rf"^\s*{_MM}\s*$",
        rf"{_MM}\s*(?:mm|thk|thick|deep)",
        r"\b(?:t|h|d|thk|zone|drop|slab)\s*[-_=:]?\s*(\d{3,4})(?![\d.,])",
    )
    found = {int(match) for form in forms for match in re.findall(form, text, re.IGNORECASE)}
    return {"thickness": min(found) / 1000} if len(found) == 1 and 75 <= min(found) <= 3000 else {}


def section_in(text: str) -> list[float]:
    """Read the two sides in "B1 300x600", in mm. Offices differ over which comes first."""
    match = re.search(r"(?<!\d)(\d{3,4})\s*[wd]?\s*[x\u00d7/]\s*(\d{3,4})(?!\d)", text, re.IGNORECASE)
    return [int(side) / 1000 for side in match.groups()] if match else []


def loads_in(text: str, key: str) -> list[Values]:
    """Read "Q = 5 kPa", "SDL 1.5 kPa, LL 3 kPa", "G 12 kN/m" or "Q 40 kN", whichever a shape's `key` takes."""
    unit = {"pressure": r"kpa|kn/m\^?[2\u00b2]", "line_load": r"kn/m(?![\^2\u00b2])", "force": "kn(?!/|m)"}[key]
    found = re.findall(rf"(?<![a-z])({'|'.join(_CASES)})\s*[-_=:]?\s*{_NUMBER}[\s_]*(?:{unit})", text, re.IGNORECASE)
    return [{"case": _CASES[case.lower()], key: float(number.replace(",", "."))} for case, number in found]


def agreed(texts: Sequence[str], read: Callable[[str], Values]) -> Values:
    """Return what some texts give, if all that give anything agree."""
    found = [values for values in map(read, texts) if values]
    return found[0] if found and all(values == found[0] for values in found) else {}
