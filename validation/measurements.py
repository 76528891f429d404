"""A user's own measurements, against the analyses."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, InitVar, dataclass, replace
from functools import cached_property

from codecheck.basis.basis import Basis, basis_of
from codecheck.long_term.analysis import strength_of
from fea.analysis import analyse
from fea.cracked.history import History, run
from fea.cracked.plate import CrackedPlate
from fea.probes.points import LINEAR, unit_of
from fea.results.response import Response
from fea.results.result import Theory
from slabmodel.basics.errors import ModelError, RequestError, SlabError
from slabmodel.basics.tables import Rows
from slabmodel.basics.units import Measure
from slabmodel.basics.wording import Factors, choose
from slabmodel.files.output import PathLike
from slabmodel.files.sheets import read_sheet
from slabmodel.floor import Floor, floor_of, loaded_plan
from slabmodel.loading.combinations import parse_combination
from slabmodel.loading.envelope import Choices
from slabmodel.loading.patterns import Pattern
from slabmodel.loading.stages import Stage, completed
from slabmodel.parts.reinforcement import Design
from validation.predictions import CRACKED, PLATE, Predicted, plate_predictions, predictions
from validation.rows import Row, Scatter, measured, scatter

_WORDS = ("name", "quantity", "unit", "loading", "panels", "strip", "location", "note")
_NUMBERS = ("measured", "x", "y", "x2", "y2", "span")
_TOTALS = {"moment": "kNm", "shear": "kN", "twist": "kNm"}


@dataclass(frozen=True)
class Measurement:
    """One measured value beside one method's, in `unit`. `ratio` is measured over predicted."""

    name: str
    quantity: str
    unit: str
    method: str
    measured: float
    predicted: float
    ratio: float
    note: str


@dataclass(frozen=True, eq=False, repr=False)
class Measurements(Rows[Measurement]):
    """Every measurement of a floor, against every method that predicts it."""

    records: InitVar[Iterable[Measurement]]
    _: KW_ONLY
    floor: Floor

    @property
    def rows(self) -> list[Row]:
        """The same, in the form of the published validation."""
        return [
            measured(f"{m.name}: {m.method}", m.measured, m.predicted, m.method, f"{m.quantity} ({m.unit})", m.note)
            for m in self
        ]

    @property
    def summary(self) -> Rows[Scatter]:
        """The mean and scatter of the ratios, by quantity and method."""
        return scatter(self.rows)


class _Predictor:
    def __init__(self, floor: Floor, theory: Theory, cracked: bool) -> None:
        self.cases = loaded_plan(floor).cases
        self.plate = analyse(floor, theory)
        self._cracked = CrackedPlate(loaded_plan(floor), theory, None) if cracked else None
        self._stages: dict[str, History] = {}
        self._known: dict[str, dict[str, dict[tuple[str, int, str], Predicted]]] = {}

    @cached_property
    def _basis(self) -> Basis:
        basis = basis_of(self.plate.floor.replace(design=Design(permanent=self.cases, imposed=())), "AS3600:2018")
        if self.plate.floor.grid is None:
            raise RequestError("A strip needs a grid in the model. Add one, or give the section's ends.")
        return replace(basis, plan=loaded_plan(floor_of(basis.plan)))  # the file names the grid's own strips and panels

    def predict(self, cells: dict[str, str], quantity: str) -> dict[str, tuple[float, str]]:
        """Return each method's value for one row, and a note on it."""
        factors, pattern = _loading(cells, self.cases)
        elastic = self.plate.combine(factors, pattern)
        loading = str((factors, elastic.panels))
        if "strip" in cells and quantity == "moment":
            found = self._by_strips(cells, loading, factors, pattern)
        else:
            found = {PLATE: _read(elastic, cells, quantity)}
        if self._cracked:
            if loading not in self._stages:
                stages, strength = completed([Stage(loads=factors, pattern=pattern)]), strength_of(self._cracked.plan)
                self._stages[loading] = History(self._cracked, strength, run(self._cracked, stages, strength), ())
            history = self._stages[loading]
            if "strip" in cells and quantity == "moment":
                value, note = plate_predictions(self._basis, history[0].inner)[self._key(cells, loading)].total, ""
            else:
                value, note = _read(history[0], cells, quantity)
            found[CRACKED] = value, "; ".join(filter(None, [note, "the slab has yielded" if history.yielded else ""]))
        return found

    def _by_strips(
        self, cells: dict[str, str], loading: str, factors: Factors, pattern: Pattern | None
    ) -> dict[str, tuple[float, str]]:
        if loading not in self._known:
            pieces = self.plate.inner.system.pieces
            choices = Choices.of(pieces, factors, [pattern] if pattern else None, None if pattern else [])
            self._known[loading] = predictions(self._basis, self.plate, choices)
        key, found = self._key(cells, loading), self._known[loading]
        return {method: (own[key].total, "") for method, own in found.items() if key in own and not own[key].unmet}

    def _key(self, cells: dict[str, str], loading: str) -> tuple[str, int, str]:
        strip, span, location = _cells(cells, "strip", "span", "location")
        keys = {" ".join(map(str, key)).lower(): key for key in self._known[loading][PLATE]}
        return keys[choose("design section", f"{strip} {span.removesuffix('.0')} {location}".lower(), keys)]


def _loading(cells: dict[str, str], cases: tuple[str, ...]) -> tuple[Factors, Pattern | None]:
    factors = parse_combination(cells["loading"], cases) if "loading" in cells else dict.fromkeys(cases, 1.0)
    indices = [int(index) for index in re.findall(r"-?\d+", cells.get("panels", ""))]
    if len(indices) % 2 or ("panels" in cells and not indices):
        raise RequestError(f"panels are pairs, such as (0,1) (1,1), not {cells['panels']!r}.")
    return factors, Pattern.panels(zip(indices[::2], indices[1::2], strict=True)) if indices else None


def _read(response: Response, cells: dict[str, str], quantity: str) -> tuple[float, str]:
    if quantity in _TOTALS:
        x, y, x2, y2 = _cells(cells, "x", "y", "x2", "y2")
        return getattr(response.section((x, y), (x2, y2)), quantity), ""
    point = response.at(*_cells(cells, "x", "y"))
    return getattr(point, quantity), "at a singular point" if point.singular and quantity != "w" else ""


def _cells(cells: dict[str, str], *names: str) -> list[str]:
    for name in (name for name in names if name not in cells):
        raise RequestError(f"{name} is missing. This row needs {', '.join(names)}.")
    return [cells[name] for name in names]


def _compared(predictor: _Predictor, line: int, cells: dict[str, str]) -> Iterator[Measurement]:
    quantity, text = _cells(cells, "quantity", "measured")
    quantity = choose("quantity", quantity.lower(), (*LINEAR, *_TOTALS))
    unit, text = (
        _TOTALS.get(quantity) or unit_of(quantity),
        text if " " in text else f"{text} {cells.get('unit', '')}".strip(),
    )
    if quantity == "w" and " " not in text:
        raise RequestError(f'a deflection of {text} could be in m or mm. Write "{text} mm", or add a unit column.')
    unit, scale = ("mm", 1000) if quantity == "w" else (unit, 1)
    value = Measure(unit)(text)
    others = {name: cell for name, cell in cells.items() if name not in (*_WORDS, *_NUMBERS)}
    for name in (name for name in others if re.search("case|load|comb|pattern", name)):
        raise RequestError(f"the column {name!r} is not read. Head it 'loading' or 'panels', or else 'note'.")
    remarks = [*filter(None, [cells.get("note")]), *(f"{name}: {cell}" for name, cell in others.items())]
    for method, (predicted, note) in predictor.predict(cells, quantity).items():
        predicted = scale * float(predicted)
        said = "; ".join(filter(None, [note, *remarks]))
        ratio = value / predicted if predicted else float("nan")
        yield Measurement(cells.get("name", f"line {line}"), quantity, unit, method, value, predicted, ratio, said)


def compare_measured(
    floor: Floor, path: PathLike, theory: Theory = "mindlin", *, cracked: bool = False
) -> Measurements:
    """Set the measurements in a CSV file beside the plate's values, and at a design section, every method's.

    `cracked` adds the cracked plate, taking each row's loading as a first, short one.
    """
    rows = read_sheet(path, "measured", _WORDS, _NUMBERS)
    if not rows:
        raise ModelError(f"{path}: has no measurements under its header. Add some.")
    predictor, faults = _Predictor(floor, theory, cracked), []
    found: list[Measurement] = []
    for line, cells in rows:
        try:
            found += _compared(predictor, line, cells)
        except (SlabError, ValueError) as error:
            faults.append(f"{path}: line {line}: {str(error).rstrip('.')}.".replace("?.", "?"))
    if faults:
        raise ModelError("\n".join(faults))
    return Measurements(found, floor=floor)
