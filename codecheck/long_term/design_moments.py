"""How cracking moves the design moments."""

from collections.abc import Sequence
from dataclasses import replace

from codecheck.basis.basis import Basis
from codecheck.long_term.analysis import strength_of
from fea.cracked.plate import CrackedPlate
from fea.readings.strips import results_along
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import ModelError
from slabmodel.loading.stages import Stage, completed
from slabmodel.plan.strips import DesignStrip
from slabmodel.results.strips import DesignSection

NOTE = (
    "The cracked plate's moment is the elastic envelope, plus the change that cracking makes under uniform, strip and "
    "checkerboard loads. Each is a first loading, and the bars are kept elastic."
)


def before_and_after_cracking(
    basis: Basis, strips: Sequence[DesignStrip], share: float, theory: str, mesh_size: Quantity | None
) -> list[tuple[DesignSection, ...]]:
    """Return the elastic plate's design sections and then the cracked plate's, each over the usual patterns."""
    if not basis.steel.is_given:
        raise ModelError("reinforcement: the cracked plate needs the bars, and the floor has none. Add them.")
    plate, choices = CrackedPlate(basis.plan, theory, mesh_size), basis.choices().by_usual_patterns()
    distinct = {choices.pieces.weights(option.combination).tobytes(): option for option in choices.options}
    known = []
    for loading in (option.combination for option in distinct.values()):
        stage = Stage(name="strength", loads=loading.factors, pattern=loading.pattern, movable=loading.movable)
        known.append((loading, plate.advanced(None, completed([stage])[0], strength_of(basis.plan)).state))
    choices = replace(choices, options=tuple(distinct.values()))
    return [
        results_along(each, choices, strips, share).sections for each in (plate.elastic, plate.elastic.knowing(known))
    ]
