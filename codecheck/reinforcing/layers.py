"""One layer's bars: perhaps a mat, and rectangles of bars that meet what it leaves."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from codecheck.basis.development import Reach
from codecheck.reinforcing.needs import Needs
from codecheck.reinforcing.rectangles import covering
from codecheck.reinforcing.stock import Spaced, lightest
from slabmodel.basics.shapes import Array

FIXED_COST = 2000.0
"""What one more group of bars is worth, in mm2/m times m2: about 15 kg of steel."""

_GRID = 0.1  # m: the corners of a rectangle are on it
_SLACK = 1e-6  # mm2/m
_NARROWEST = 0.6  # m
_CORE = 0.3  # of a section: the part that is covered at first, since sections overlap


class Group(NamedTuple):
    """Bars over a rectangle, in its layer's axes. A mat has no edges."""

    bars: Spaced
    start: float = -math.inf
    end: float = math.inf
    low: float = -math.inf
    high: float = math.inf

    @property
    def is_mat(self) -> bool:
        """Whether it covers the floor."""
        return math.isinf(self.start)


class LayerBars:
    """Chooses groups for some needs, and mends them when more needs are found."""

    def __init__(
        self, needs: Needs, choices: Sequence[Spaced], reach: Callable[[int, float], Reach], bounds: Array, area: float
    ) -> None:
        """`reach` is for a bar's size and the slab's thickness. The slab has an `area`, within `bounds` (2, 2)."""
        self.needs, self.choices, self._reach, self._bounds, self._area = needs, choices, reach, bounds, area
        self.groups: list[Group] = []

    def cost(self, group: Group) -> float:
        """Return its steel, with the trouble of fixing it."""
        if group.is_mat:
            return group.bars.area * self._area
        extents = np.diff(np.clip(np.reshape(group[1:], (2, 2)), self._bounds[:, :1], self._bounds[:, 1:]))
        return group.bars.area * float(extents.prod()) + FIXED_COST

    @property
    def total_cost(self) -> float:
        """That of all its groups."""
        return sum(map(self.cost, self.groups))

    def gives(self, group: Group, needs: Needs) -> Array:
        """Return the mean area that a group gives across each section, as (developed or present, section)."""
        if group.is_mat:
            return np.full((2, len(needs.most)), group.bars.area)
        low, high = needs.across.T
        share = np.clip((np.minimum(high, group.high) - np.maximum(low, group.low)) / (high - low), 0, 1)
        inside = np.minimum(needs.along[:, 0] - group.start, group.end - needs.along[:, 1])
        shift, least, idle, length = self._reaches(group.bars.size, needs.thickness)
        developed = np.clip((inside - shift) / length, 0, 1) * (inside >= idle)
        return (
            group.bars.area * share * np.array([developed, np.clip(inside / length, 0, 1) * (inside >= least - shift)])
        )

    def _reaches(self, size: int, thickness: Array) -> list[Array]:
        known = np.array([thickness.min(initial=np.inf), thickness.max(initial=0)]) if len(thickness) else np.ones(2)
        values = np.array([self._reach(size, round(float(each), 3)) for each in known]).T
        return [np.interp(thickness, known, each) for each in values]

    def lacking(self, needs: Needs, groups: Sequence[Group] | None = None) -> Array:
        """Return what each section still lacks, as (developed or present, section)."""
        lacking = np.array([needs.developed, needs.present])
        for group in self.groups if groups is None else groups:
            near = self._near(group, needs)
            lacking[:, near] -= self.gives(group, needs.only(near))
        return lacking

    @staticmethod
    def _near(group: Group, needs: Needs) -> Array:
        is_across = (needs.across[:, 1] > group.low) & (needs.across[:, 0] < group.high)
        return np.flatnonzero(is_across & (needs.along[:, 0] >= group.start) & (needs.along[:, 1] <= group.end))

    def _round(self, bars: Spaced, box: Sequence[float], thickness: float) -> Group:
        """Return the group whose bars are fully developed over a rectangle."""
        beyond, widening = (
            self._reach(bars.size, round(thickness, 3)).full + 0.002,
            max(_NARROWEST - (box[3] - box[2]), 0) / 2,
        )
        lows = (math.floor(each / _GRID + 1e-6) * _GRID for each in (box[0] - beyond, box[2] - widening))
        highs = (math.ceil(each / _GRID - 1e-6) * _GRID for each in (box[1] + beyond, box[3] + widening))
        return Group(bars, *(round(each, 3) for pair in zip(lows, highs, strict=True) for each in pair))

    def _cover(self, which: Array, lacking: Array, bars: Spaced | None) -> list[Group]:
        """Return groups over some sections: all of these bars, or each of those that it needs."""
        needs = self.needs.only(which)
        levels = (
            np.maximum(lacking[which], self.choices[0].area) if bars is None else np.full(len(needs.most), bars.area)
        )
        beyond = self._reach(
            (bars or lightest(self.choices, np.median(levels))).size, round(float(np.median(needs.thickness)), 3)
        ).full
        found = []
        middles = needs.across.mean(axis=1, keepdims=True)
        cores = middles + _CORE * (needs.across - middles)
        for *box, level in covering(needs.along, cores, levels, beyond, FIXED_COST).tolist():
            thickness = needs.thickness[self._near(Group(self.choices[0], *box), needs)].max(initial=0)
            found.append(self._round(bars or lightest(self.choices, level), box, float(thickness)))
        return found

    def choose(self, mat: Spaced | None, base: Spaced | None) -> None:
        """Start from a mat, or from `base` bars wherever any are needed. Then add what is lacking, and pare it down."""
        self.groups = [Group(mat)] if mat else []
        self.needs = self.needs.only(self.lacking(self.needs).max(axis=0) > _SLACK)
        is_point = np.diff(self.needs.across)[:, 0] < 0.01
        if base and (wanted := is_point & (self.needs.given == 0)).any():
            self.groups += self._cover(wanted, self.needs.developed, base)
        settled = len(self.groups)
        if (short := (lacking := self.lacking(self.needs).max(axis=0)) > _SLACK).any():
            self.groups += self._cover(short, lacking, None)
        self._settle(self.needs)
        for index in 2 * list(reversed(range(bool(mat), len(self.groups)))):
            self._pare(index, keeps_bars=index < settled)
        self.groups = [group for group in self.groups if group.start < group.end]

    def _pare(self, index: int, keeps_bars: bool) -> None:
        """Make one group as light as the others allow. One that is not needed is given no length."""
        group = self.groups[index]
        needs = self.needs.only(self._near(group, self.needs))
        left = self.lacking(
            needs, [each for own, each in enumerate(self.groups) if own != index and _meet(each, group)]
        )
        if not (depends := left.max(axis=0) > _SLACK).any():
            self.groups[index] = group._replace(end=group.start)
            return
        needs = needs.only(depends)
        left = np.minimum(left[:, depends], self.gives(group, needs)) - _SLACK
        found = []
        for bars in [group.bars] if keeps_bars else self._about(group.bars):
            trial = group._replace(bars=bars)
            if (self.gives(trial, needs) >= left).all():
                found.append(self._shrunk(trial, needs, left))
        self.groups[index] = min(found, key=self.cost)

    def _about(self, bars: Spaced) -> list[Spaced]:
        return [bars, *(each for each in self.choices if bars.area / 3 < each.area < 1.3 * bars.area)]

    def _shrunk(self, group: Group, needs: Needs, left: Array) -> Group:
        """Bring in each side in turn, by ever smaller steps, while every section still has enough."""
        for steps in (8, 3, 1):
            moving = {"start": 1, "end": -1, "low": 1, "high": -1}
            while moving:
                for side, way in list(moving.items()):
                    trial = group._replace(**{side: round(getattr(group, side) + way * steps * _GRID, 3)})
                    if trial.high - trial.low >= _NARROWEST - 1e-6 and (self.gives(trial, needs) >= left).all():
                        group = trial
                    else:
                        del moving[side]
        return group

    def mend(self, more: Needs) -> None:
        """Meet more needs, taking nothing from what is there."""
        self.needs = Needs.joined([self.needs, more])
        self._settle(more)

    def _settle(self, needs: Needs) -> None:
        """Meet the greatest shortfall in the cheapest way, until there is none."""
        lacking = self.lacking(needs)
        while (short := lacking.max(axis=0) > _SLACK).any():
            needs, lacking = needs.only(short), lacking[:, short]
            worst = lacking.max(axis=0).argmax(keepdims=True)
            _, index, group = min(self._mendings(needs.only(worst), lacking[:, worst]), key=lambda each: each[0])
            lacking += sum(self.gives(each, needs) for each in self.groups[index : index + 1]) - self.gives(
                group, needs
            )
            self.groups[index : index + 1] = [group]

    def _mendings(self, need: Needs, lacking: Array) -> Iterator[tuple[float, int, Group]]:
        """Yield changes that meet one need: their cost, the index of the group changed or added, and that group."""
        box, thickness = [*need.along[0], *need.across[0]], float(need.thickness[0])
        added = self._round(lightest(self.choices, lacking.max()), box, thickness)
        yield self.cost(added), len(self.groups), added
        for index, group in enumerate(self.groups):
            if not _meet(group, added):
                continue
            for bars in [group.bars, *[each for each in self.choices if each.area > group.bars.area][:4]]:
                whole, more = self._round(bars, box, thickness), self._longer(group, bars, thickness)
                longer = more._replace(start=min(more.start, whole.start), end=max(more.end, whole.end))
                sides: list[dict[str, Any]] = [
                    {},
                    {"low": min(group.low, whole.low)},
                    {"high": max(group.high, whole.high)},
                ]
                sides += [sides[1] | sides[2], {"low": group.low - 2 * _GRID}, {"high": group.high + 2 * _GRID}]
                for trial in (each._replace(**side) for each in (more, longer) for side in sides):
                    if (self.gives(trial, need) - self.gives(group, need) >= lacking - _SLACK).all():
                        yield self.cost(trial) - self.cost(group), index, trial

    def _longer(self, group: Group, bars: Spaced, thickness: float) -> Group:
        """Return a group with other bars, longer by as much as those need to develop."""
        before, after = (self._reach(each.size, round(thickness, 3)).full for each in (group.bars, bars))
        more = math.ceil(max(after - before, 0) / _GRID) * _GRID
        return group._replace(bars=bars, start=group.start - more, end=group.end + more)


def _meet(one: Group, other: Group) -> bool:
    """Whether two groups may cross one section."""
    return one.start < other.end and other.start < one.end
