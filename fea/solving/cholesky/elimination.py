"""Eliminates the regions in turn. What each front leaves waits for the first front that needs it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fea.solving.cholesky.dissection import Schedule
from fea.solving.cholesky.fronts import PADDING, Eliminated, Stiffnesses, assembled, eliminate, front_of
from fea.solving.threads import in_parallel, serial_blas
from slabmodel.basics.shapes import Array


class Batch(NamedTuple):
    """Like elements. Their stiffnesses are only worked out when a front needs them."""

    triangle: Array  # (element,): one that it lies in or beside. A poor choice costs time, not accuracy
    unknowns: Array  # (element, place), with PADDING for a place that is held
    blocks: Callable[[Array], Array]  # gives a new array (chosen element, place, place)

    def stiffnesses(self, chosen: Array) -> Stiffnesses:
        """Return those of some elements."""
        unknowns, blocks = self.unknowns[chosen], self.blocks(chosen)
        element, place = np.nonzero(unknowns == PADDING)
        blocks[element, place, :] = blocks[element, :, place] = 0
        return Stiffnesses(unknowns, blocks)


_Waiting = dict[int, list[Callable[[], Stiffnesses]]]
"""What each stage is to add into its fronts."""


def eliminated(batches: Sequence[Batch], region: Array, schedule: Schedule) -> list[Eliminated]:
    """Return the factor. The unknowns are numbered so that their `region` never falls."""
    region, stage = np.append(region, len(schedule.stage)), np.append(schedule.stage, -1)  # for the padding

    def stages_of(unknowns: Array) -> Iterator[tuple[int, Array]]:
        """Yield each stage that some of these elements go to, with which they are."""
        due = stage[front_of(unknowns, region)]
        return ((each, np.flatnonzero(due == each)) for each in np.unique(due[due >= 0]).tolist())

    waiting: _Waiting = defaultdict(list)
    for batch in batches:
        for due, chosen in stages_of(batch.unknowns):
            waiting[due].append(partial(batch.stiffnesses, chosen))

    def run(task: int) -> tuple[list[Eliminated], _Waiting]:
        steps = []
        left: _Waiting = defaultdict(list)
        for now in np.flatnonzero(schedule.task == task).tolist():
            parts = [part() for part in (*waiting.pop(now, ()), *left.pop(now, ()))]
            for fronts in assembled(parts, region) if parts else ():
                step, condensed = eliminate(fronts)
                steps.append(step)
                for due, chosen in stages_of(condensed.unknowns):
                    left[due].append(partial(condensed.subset, chosen))
        return steps, left

    factor = []
    with serial_blas():
        for wave in range(schedule.wave[-1] + 1):
            for steps, left in in_parallel(run, np.flatnonzero(schedule.wave == wave).tolist()):
                factor += steps
                for due, parts in left.items():
                    waiting[due] += parts
    return factor
