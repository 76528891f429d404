"""`slabwright run` with the plate model."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from fea.analysis import analyse_plan
from fea.readings.design_moments import design_moments
from fea.results.result import Result
from slabmodel.basics.directions import LAYERS
from slabmodel.floor import loaded_plan, summary
from slabmodel.results.strips import Strips
from slabwright._documents.blocks import (
    Block,
    Document,
    Drawn,
    Rank,
    Record,
    Severity,
    Table,
    Text,
    cell,
    greatest,
    in_section,
    largest,
    least,
    picture,
    records,
)
from slabwright._documents.inputs import file_facts, mesh_block, model_block, moment_pictures, plan_block, warning_block
from slabwright._documents.loadings import EACH_ALONE, envelopes, loading_fact, loadings
from slabwright._documents.plate_rows import Design, meaningful_strips, panel_rows, plate_data, span_rows
from slabwright._export import write_mesh, write_vtu
from slabwright._files import read

_REACTIONS = ["support", "x (m)", "y (m)"] + [
    f"{s} {q}" for q in ("force (kN)", "mx (kNm)", "my (kNm)") for s in ("max", "min")
]
_MOST_FORCE, _LEAST_FORCE = greatest("max force (kN)"), least("min force (kN)")
_ALONG = [f"{at} (kNm)" for at in ("line", "start", "peak", "end", "hogging")]
_ON_A_PAGE = 9
_IN_ONE_RIB = "the greatest actions in one, clear of singular points"
_ASSUMED = "The plate is linear elastic and uncracked. Long-term deflections will be several times those shown."


def plate_document(
    file: Path,
    combinations: Sequence[str],
    movable: Sequence[str] | None,
    theory: str,
    mesh_size: str | None,
    tolerance: float | None,
) -> Document:
    """Analyse a model file."""
    floor, facts = read(file), file_facts(file)
    plan = loaded_plan(floor).as_supported
    loadings(combinations, plan.cases)  # refuses a misspelt combination before the long work
    result = analyse_plan(plan, theory, mesh_size, tolerance)
    designs = [
        Design(envelope, meaningful_strips(envelope), *design_moments(result.inner, envelope.inner.choices))
        for envelope in envelopes(result, combinations, movable)
    ]
    data = plate_data(result, designs)
    found = data["envelopes"]
    blocks: list[Block] = [warning_block(result.warnings, floor.notes), plan_block(floor)]
    if len(designs) == 1:
        blocks += _design_blocks(result, designs[0], found[0], "")
    else:
        rows = list(map(_extremes, designs, found))
        extremes = [largest(heading) for heading in list(rows[0])[1:]]
        blocks.append(Table("Each case's greatest actions", rows, rank=Rank.ANSWER, extremes=extremes))
        for number, (design, own) in enumerate(zip(designs, found, strict=True), start=1):
            blocks += in_section(own["loading"], _design_blocks(result, design, own, f"case-{number}/"), Rank.DETAIL)
    blocks += [
        Table("Load cases", data["cases"], list(data["cases"][0])[:-1], note="unfactored", rank=Rank.ANSWER, least=4),
        Text("Assumptions", [_ASSUMED], rank=Rank.ANSWER),
        mesh_block(result),
        model_block(floor),
        Drawn("", "mesh.msh", partial(write_mesh, result)),
    ]
    facts["Loading"] = loading_fact([design.envelope for design in designs])
    return Document(floor.name, summary(plan), _verdict(designs, found), data, blocks, facts=facts)


def _design_blocks(result: Result, design: Design, found: Record, folder: str) -> list[Block]:
    return (
        _tables(design, found, folder)
        + _pictures(result, design, found, folder)
        + _files(result, design, found, folder)
    )


def _verdict(designs: Sequence[Design], found: Sequence[Record]) -> str:
    """Give the extremes that the first table shows. Several designs are the cases, each on its own."""
    moments = [row for design in designs for row in design.moments]
    reactions = [row for each in found for row in each["reactions"]]
    sentences = [EACH_ALONE] if len(designs) > 1 else []
    if moments:
        most, fewest = (pick(moments, key=lambda row: row.moment) for pick in (max, min))
        sagging, hogging = (f"{row.moment:+.1f} kNm/m ({row.bars} bars, panel {row.panel})" for row in (most, fewest))
        sentences.append(f"The slab's design moments range from {sagging} to {hogging}.")
    if reactions:
        sentences.append(_reaction_range(reactions, is_whole=len(designs) == 1))
    return " ".join(sentences) or "Analysed."


def _reaction_range(rows: Sequence[Record], is_whole: bool) -> str:
    """A support that pulls under one case alone may well push under the whole load."""
    most, fewest = max(rows, key=_MOST_FORCE), max(rows, key=_LEAST_FORCE)
    pulls = ", which pulls" if is_whole and fewest["min force (kN)"] < -0.05 else ""
    return (
        f"Reactions range from {cell(most['max force (kN)'], '(kN)')} kN ({most['support']}) "
        f"to {cell(fewest['min force (kN)'], '(kN)')} kN ({fewest['support']}{pulls})."
    )


def _extremes(design: Design, found: Record) -> Record:
    moments = [row.moment for row in design.moments]
    return {
        "loading": found["loading"],
        "max design moment (kNm/m)": max(moments, default=None),
        "min design moment (kNm/m)": min(moments, default=None),
        "max reaction (kN)": max((row["max force (kN)"] for row in found["reactions"]), default=None),
        "min reaction (kN)": min((row["min force (kN)"] for row in found["reactions"]), default=None),
    }


def _per_metre(measure: Severity) -> Severity:
    return lambda row: measure(row) / row["width (m)"]


def _tables(design: Design, found: Record, folder: str) -> list[Block]:
    turned = f"; x bars at {angle:.3g} degrees" if (angle := design.moment_map.angle) else ""
    answer = partial(Table, rank=Rank.ANSWER)
    of_members = [greatest("max moment (kNm)"), least("min moment (kNm)"), greatest("shear (kN)")]
    return [
        answer(
            "Design moments by panel",
            panel_rows(design.moments),
            note=f"greatest Wood-Armer mean on a sliding section{turned}",
            extremes=[largest(f"{face.word} {axis.word} (kNm/m)") for face, axis in LAYERS],
        ),
        answer(
            "Strip moments",
            span_rows(design.strips),
            note="sagging positive, beams included",
            extremes=[_per_metre(greatest(*_ALONG)), _per_metre(least(*_ALONG))],
        ),
        answer("Beams", found["beams"], note="between column faces", extremes=of_members),
        answer("Ribs", found["ribs"], None, f"{folder}ribs.csv", note=_IN_ONE_RIB, extremes=of_members),
        answer(
            "Bearing pressure", found["beds"], extremes=[greatest("max pressure (kPa)"), least("min pressure (kPa)")]
        ),
        answer(
            "Reactions",
            found["reactions"],
            _REACTIONS,
            f"{folder}reactions.csv",
            note="upward positive",
            extremes=[_MOST_FORCE, _LEAST_FORCE],
        ),
        Table(
            "Forces at corners of line supports",
            found["corner forces"],
            note="part of the reactions",
            extremes=[_LEAST_FORCE, _MOST_FORCE],
        ),
    ]


def _files(result: Result, design: Design, found: Record, folder: str) -> list[Block]:
    envelope = design.envelope
    return [
        Table("", found["design moments"], file=f"{folder}design_moments.csv"),
        Table("", found["sections"], file=f"{folder}sections.csv"),
        Table("", records(*design.strips), file=f"{folder}strips.csv"),
        Table("", records(*map(envelope.beam, result.beams)), file=f"{folder}beams.csv"),
        Drawn("", f"{folder}envelope.vtu", partial(write_vtu, envelope)),
    ]


def _pictures(result: Result, design: Design, found: Record, folder: str) -> list[Block]:
    envelope, factors = design.envelope, design.envelope.inner.last_factors
    unfactored = result.combine(dict.fromkeys(factors, 1.0))
    layers = [
        picture(f"Wood-Armer envelope {field}", f"{folder}{field}.png", envelope, field)
        for field in ("mx_bottom", "my_bottom", "mx_top", "my_top")
    ]
    return [
        picture("Map of design moments", f"{folder}design_moments.png", design.moment_map),
        *([picture("Map of pressure", f"{folder}pressure.png", envelope, "pressure_max")] if found["beds"] else []),
        *in_section("Bending moments", moment_pictures(result, factors, folder)),
        picture("Deflection, unfactored", f"{folder}w.png", unfactored, "w", deflected=True),
        *in_section("Wood-Armer envelopes", layers),
        *in_section("Strip diagrams", strip_pictures(design.strips, folder)),
    ]


def strip_pictures(strips: Strips, folder: str = "") -> list[Block]:
    """Return the strips' diagrams, a direction and at most a page to each picture."""
    blocks: list[Block] = []
    for direction in dict.fromkeys(strip.direction for strip in strips):
        own = [strip for strip in strips if strip.direction == direction]
        for page, first in enumerate(range(0, len(own), _ON_A_PAGE), start=1):
            title, name = f"Strips along {direction}", f"{folder}strips_{direction}"
            if page > 1:
                title, name = f"{title}, page {page}", f"{name}_{page}"
            shown = Strips(strips.floor, strips.loading, tuple(own[first : first + _ON_A_PAGE]))
            blocks.append(picture(title, f"{name}.png", shown))
    return blocks
