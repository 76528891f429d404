"""The plate, the frames and the coefficients, side by side."""

from collections.abc import Iterator, Mapping, Sequence

from codecheck.as3600.editions import CodeName
from codecheck.basis.analysed import Subject
from codecheck.basis.basis import Basis, basis_of
from codecheck.long_term.design_moments import NOTE, before_and_after_cracking
from codecheck.simplified.compared import Compared, Comparison, Tally
from codecheck.simplified.diagrams import diagrams_of
from codecheck.simplified.estimates import Estimate, flat_slab_estimates, four_sided_estimates, one_way_estimates
from codecheck.simplified.side_by_side import by_span, central, panel_rows, total_rows, with_cracking
from codecheck.simplified.strip_moments import Key, Share, as_shares, frames_of, from_flat_slab, from_frames
from fea.readings.strips import results_along
from fea.results.result import Result, Theory
from frame.building.band import IRREGULAR, beyond_frames
from frame.building.joints import METHODS, FrameMethod
from slabmodel.basics.arguments import Critical, Quantity
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.plan.strips import DesignStrip, critical_share

__all__ = ["Compared", "Comparison", "Tally", "coefficient_totals", "compare"]

_USUAL_FRAME = "as3600"


def compare(
    floor: Floor | Result,
    code: CodeName = "AS3600:2018",
    *,
    frame_method: FrameMethod | None = None,
    critical: Critical = "face",
    theory: Theory | None = None,
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
    cracked: bool = False,
) -> Comparison:
    """Set the frames' and the coefficients' design moments against the plate's, under the strength combinations.

    Jirsa's, the ACI 318 and the AS 3600 frames are all compared, and each row's `frame` is the last. With a
    `frame_method`, that frame alone is. Each method's moment is the one that it would design for. The plate's is
    at the `critical` section. `cracked` adds the cracked plate's, which needs the floor's bars.
    `theory`, `mesh_size` and `tolerance` are as `analyse` takes them. Give the result of `analyse` in place of the
    floor, and its plate is not analysed again.
    """
    subject = Subject.of(floor, theory, mesh_size, tolerance)
    basis, share = basis_of(subject.floor, code), critical_share(critical)
    if (beyond := beyond_frames(basis.plan)) or not basis.is_regular:
        raise NotApplicableError(beyond or IRREGULAR)
    methods = METHODS if frame_method is None else (choose("frame method", frame_method, METHODS),)
    built = {method: frames_of(basis, method) for method in methods}
    models = [model for own, _ in built.values() for model in own]
    refused = dict.fromkeys(reason for _, own in built.values() for reason in own)
    plate, choices = subject.plate(basis.plan), basis.choices()

    panels = four_sided_estimates(basis, "B") + four_sided_estimates(basis, "A")
    strips = list(_strips_compared(basis, panels, has_frames=bool(models)))
    along = results_along(plate.inner, choices, strips, share)
    by_frames = {method: from_frames(basis, own, choices) for method, (own, _) in built.items()}
    by_coefficients, clause = coefficient_totals(basis)
    spans, named = by_span(along.sections), frame_method or _USUAL_FRAME
    rows = [*total_rows(spans, by_frames, named, by_coefficients, clause), *panel_rows(spans, panels)]
    if cracked:
        sections = before_and_after_cracking(basis, strips, share, subject.theory, subject.mesh_size)
        rows = list(with_cracking(rows, *sections))

    unmet = [(clause, each.unmet) for each in by_coefficients.values()] + [(each.clause, each.unmet) for each in panels]
    reasons = dict.fromkeys(f"{method}, where {reason}." for method, own in unmet for reason in own)
    of_plate = f"The plate is {plate.theory.title()}'s, uncracked, and its twisting moments are left out."
    return Comparison(
        rows,
        floor=subject.floor,
        frame_method=named,
        assumptions=(*basis.assumptions[:-1], of_plate, *([NOTE] if cracked else [])),
        warnings=plate.warnings,
        not_applicable=(*refused, *_unmet_by_frames(by_frames), *reasons),
        plate=plate,
        frame_methods=tuple(methods),
        diagrams=tuple(diagrams_of(basis, models, along, choices)),
    )


def coefficient_totals(basis: Basis) -> tuple[dict[Key, Share], str]:
    """Return the strip totals of Clause 6.10.2 or 6.10.4, and which it is."""
    if basis.one_way is None:
        return from_flat_slab(basis, flat_slab_estimates(basis)), basis.code.clause("6.10.4")
    return as_shares(one_way_estimates(basis)), basis.code.clause("6.10.2")


def _strips_compared(basis: Basis, panels: Sequence[Estimate], has_frames: bool) -> Iterator[DesignStrip]:
    """Yield the floor's strips, with each frame's whole width and each panel's central three quarters."""
    for strip in basis.strips.values():
        if len(strip.lines) == 1 and has_frames:
            yield frame_strip(basis.plan, strip)
        yield strip
        if any(each.strip is strip for each in panels):
            yield central(basis, strip)


def _unmet_by_frames(by_frames: Mapping[str, Mapping[Key, Share]]) -> Iterator[str]:
    """Yield each reason once, with the kinds of frame that it rules out."""
    ruled_out: dict[str, list[str]] = {}
    for method, shares in by_frames.items():
        for reason in dict.fromkeys(reason for share in shares.values() for reason in share.unmet):
            ruled_out.setdefault(reason, []).append(method)
    for reason, (*others, last) in ruled_out.items():
        frames = f"{', '.join(others)} and {last} frames" if others else f"{last} frame"
        yield f"The {frames}, where {reason}."
