"""Chooses steel, checks the floor with it, and adds more until nothing fails that steel could cure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.actions.plate import plate_actions
from codecheck.basis.basis import Basis
from codecheck.beams.actions import beam_actions
from codecheck.beams.anchors import Carried, area_at_end
from codecheck.check import Conditions, DeflectionMethod, checkable, checks_of, deflects_cracked
from codecheck.connections.punching import punching_checks
from codecheck.demands.records import Actions
from codecheck.long_term.checks import add_cracked_deflections
from codecheck.outcomes import FAIL, UNCHECKED, Check, Checks
from codecheck.reinforcing.beam_bars import BeamBarChooser
from codecheck.reinforcing.blankets import blanket_tables, cover_tables
from codecheck.reinforcing.members import Changes, fitment_choices, integrity_bars, with_members
from codecheck.reinforcing.slab_bars import SlabBars
from codecheck.reinforcing.stock import Stock
from fea.analysis import analyse_plan, for_plan
from fea.results.result import Result
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.directions import Axis, End, Face
from slabmodel.basics.shapes import Array
from slabmodel.floor import Floor
from slabmodel.parts.beams import Beam
from slabmodel.placed.chains import joints_of
from slabmodel.sliding.tracks import TrackLayout

DEFLECTIONS = ("deflection", "incremental deflection")
_MOST_MENDINGS = 8
_LEVELS = (0.0, 0.0, 0.0, 0.2, 0.4, 0.7)  # of the ductile limit: the mats on both faces, each time the steel is raised
_DOUBTFUL = 1.3  # a deflection further over its limit than this may be beyond any steel


class Options(NamedTuple):
    """What `reinforce` was asked."""

    code: str
    deflection: DeflectionMethod | None
    theory: str
    mesh_size: Quantity | None
    tolerance: float | None
    stock: Stock


class Attempt(NamedTuple):
    """A floor with steel, and its check. `stiffened` says that it has more than strength needs."""

    floor: Floor
    checks: Checks
    stiffened: bool = False


def _extended(floor: Floor, tables: Sequence[object]) -> Floor:
    return floor.replace(reinforcement=[*floor.reinforcement, *tables]) if tables else floor


class Search:
    """The steel for one floor."""

    def __init__(self, floor: Floor, options: Options) -> None:
        self.options, self.stock = options, options.stock
        floor = _extended(floor, list(cover_tables(checkable(floor, options.code))))
        basis = checkable(floor, options.code)
        has_bottom = any(each.layers[Face.BOTTOM][axis].bars for each in basis.steel.everywhere for axis in Axis)
        if has_bottom or len(basis.steel.angles) > 1:
            floor = _extended(floor, list(blanket_tables(basis, self.stock)))
        self.floor, self.basis = floor, checkable(floor, options.code)
        self.is_cracked = deflects_cracked(self.basis, options.deflection, "plate")
        self.conditions = Conditions(options.code, "plate", f"AS3600:{self.basis.code.edition}", self.is_cracked)
        self._plate = plate = self._analysed(self.basis)
        self.slab = SlabBars(self.basis, plate.inner, plate_actions(self.basis, plate.inner, False), self.stock)
        self.choosers = {
            each.beam.name: BeamBarChooser(self.basis, each, self.stock)
            for each in beam_actions(self.basis, plate.inner)
        }
        self._chosen: dict[tuple[object, ...], Beam] = {}
        self._raisings: list[tuple[Array, Array, Array]] = []  # points, their reaches and their factors

    def _analysed(self, basis: Basis) -> Result:
        return analyse_plan(basis.plan, self.options.theory, self.options.mesh_size, self.options.tolerance)

    def result(self, gives_up: bool = False) -> Attempt:
        """Return the floor with its steel. If it `gives_up`, it is only to learn quickly whether any steel will do."""
        first = latest = self._attempt(gives_up)
        if gives_up and any(not self._wants_steel(each) for each in first.checks.failed):
            return first
        if gives_up and self._wanting(first):
            most = self._attempt(gives_up, level=1.0)
            return first if self._wanting(most) else most
        heaviest = None
        for level in _LEVELS:
            if not (wanting := self._wanting(latest)):
                return latest
            if heaviest is None and (level or max(np.nan_to_num(each.utilisation) for each in wanting) > _DOUBTFUL):
                heaviest = self._attempt(gives_up, level=1.0)
                if self._wanting(heaviest):
                    return first
            self._raise(wanting)
            latest = self._attempt(gives_up, level)
        return heaviest if heaviest and self._wanting(latest) else latest

    def _wanting(self, attempt: Attempt) -> list[Check]:
        return [each for each in attempt.checks if self._wants_steel(each)]

    def _wants_steel(self, check: Check) -> bool:
        """Return whether more steel than bending needs might cure a check."""
        if check.status == UNCHECKED:
            return check.name == "deflection" and any(word in check.working[0] for word in ("yield", "converge"))
        counts_steel = self.basis.needs_general_shear or self.basis.code.edition == 2009
        return check.status == FAIL and (check.name in DEFLECTIONS or (check.name == "shear" and counts_steel))

    def _raise(self, wanting: Sequence[Check]) -> None:
        points = np.nan_to_num([(each.x, each.y) for each in wanting])
        reaches = np.where(
            [np.isnan(each.x) for each in wanting], np.inf, 0.8 * TrackLayout(self.basis.plan).span_at(points)
        )
        power = np.array([2.0 if each.name in DEFLECTIONS else 3.5 for each in wanting])
        factors = np.clip(np.nan_to_num([each.utilisation for each in wanting], nan=1.15) ** power, 1.15, 2.5)
        self._raisings.append(
            (points, reaches * (1 + len(self._raisings) / 3), factors * (1 + len(self._raisings) / 10))
        )

    def _factor_at(self, points: Array) -> Array:
        found = np.ones(len(points))
        for centres, reaches, factors in self._raisings:
            found *= np.where(np.linalg.norm(points[:, None] - centres, axis=2) <= reaches, factors, 1.0).max(axis=1)
        return found

    def _beams(self, level: float) -> dict[str, Beam]:
        """Choose each beam's steel alone. Where two carry each other on, both then bring the greater area there."""
        alone = {name: self._beam(chooser, level, {}) for name, chooser in self.choosers.items()}
        at_ends: dict[str, dict[tuple[End, Face], float]] = defaultdict(dict)
        for (name, end), (other, its_end) in joints_of(self.basis.plan.beams).items():
            for face in Face:
                at_ends[name][end, face] = area_at_end(self.basis, alone[other.name], other.shape.length, its_end, face)
        return alone | {name: self._beam(self.choosers[name], level, own) for name, own in at_ends.items()}

    def _beam(self, chooser: BeamBarChooser, level: float, at_ends: Carried) -> Beam:
        beam = chooser.actions.beam
        points = shapely.get_coordinates(beam.shape.segmentize(0.5))
        key = beam.name, 10.0 if level == 1 else float(self._factor_at(points).max()), tuple(at_ends.items())
        if key not in self._chosen:
            self._chosen[key] = chooser.chosen(key[1], at_ends)
        return self._chosen[key]

    def _attempt(self, gives_up: bool, level: float = 0.0) -> Attempt:
        self.slab.choose(self._factor_at, level)
        beams = self._beams(level)
        for mending in range(_MOST_MENDINGS + 1):
            floor = _extended(self.floor, self.slab.tables())
            floor = _extended(floor, list(blanket_tables(checkable(floor, self.options.code), self.stock)))
            basis = checkable(floor, self.options.code)
            is_same = basis.plan.panels.is_same_as(self.basis.plan.panels)  # bars change nothing else that is elastic
            plate = for_plan(self._plate, basis.plan) if is_same else self._analysed(basis)
            found = plate_actions(basis, plate.inner, deflections=not self.is_cracked and not basis.hinge)
            if mending == _MOST_MENDINGS or not self.slab.mend(basis, found):
                break
        floor = with_members(basis.plan, floor, self._at_columns(basis, floor, found, plate), beams)
        basis = checkable(floor, self.options.code)
        checks = checks_of(basis, replace(found, examined=[*found.examined]), plate, self.conditions)
        if self.is_cracked and not (gives_up and checks.failed):
            add_cracked_deflections(basis, self.options.theory, self.options.mesh_size, found)
            checks = checks_of(basis, found, plate, self.conditions)
        return Attempt(floor, checks, bool(level or self._raisings))

    def _at_columns(self, basis: Basis, floor: Floor, found: Actions, plate: Result) -> Changes:
        """Return integrity bars, and the lightest fitments that cure each column's punching."""
        changes: Changes = {
            name: {"integrity_bars": bars} for name, bars in integrity_bars(basis, found, self.stock).items()
        }
        columns = {column.name for column in basis.plan.columns}

        def failing(own: Basis) -> set[str]:
            checks = punching_checks(own, replace(found, examined=[]), plate.inner, self.conditions.punching)
            return {each.where for each in checks if each.status == FAIL} & columns

        def cured(names: set[str], fitments: object) -> set[str]:
            trial = with_members(basis.plan, floor, {name: {"fitments": fitments} for name in names}, {})
            return names - failing(checkable(trial, self.options.code))

        choices = fitment_choices(basis, self.stock)
        left = cured(wanting, choices[-1]) if (wanting := failing(basis)) else set()
        for fitments in choices:
            for name in cured(left, fitments) if left else ():
                changes.setdefault(name, {})["fitments"] = fitments
                left = left - {name}
        return changes
