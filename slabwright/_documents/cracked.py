"""`slabwright run` with the cracked plate."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from codecheck.long_term.analysis import history_of
from codecheck.long_term.usual_history import FINISHES
from fea.cracked.history import SPREAD, History, greatest_deflection
from fea.readings.sliding import greatest_of_each
from slabmodel.floor import loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Drawn, Rank, Table, Text, largest, picture, records
from slabwright._documents.inputs import file_facts, model_block, plan_block, warning_block
from slabwright._export import write_vtu
from slabwright._files import read
from slabwright._progress import progress


def cracked_document(file: Path, tensile_strength: str | None, theory: str, mesh_size: str | None) -> Document:
    """Take a model file through the usual history."""
    floor, facts = read(file), file_facts(file)
    plan = loaded_plan(floor).as_supported
    history = history_of(plan, None, tensile_strength, theory, mesh_size, progress)
    last = history[-1]
    data: dict[str, Any] = {
        "name": floor.name,
        "tensile strength (MPa)": history.tensile_strength,
        "stages": records(history),
        "panels": _panel_rows(history),
        "reactions": records(last.reactions),
        "yielded": [asdict(each) for each in history.yielded],
        "assumptions": history.assumptions,
        "warnings": history.warnings,
    }
    blocks: list[Block] = [
        warning_block(history.warnings, floor.notes),
        plan_block(floor),
        Table(
            "The greatest deflection at each stage",
            data["stages"],
            file="stages.csv",
            note="with the tensile strength varied",
            rank=Rank.ANSWER,
            least=len(history),
        ),
        Table(
            "The greatest deflection of each panel",
            data["panels"],
            file="deflections.csv",
            rank=Rank.ANSWER,
            extremes=[largest("total (mm)"), largest("after the finishes (mm)")],
        ),
        Text("Assumptions", history.assumptions, rank=Rank.ANSWER),
        picture("Long-term deflection", "w.png", last, "w"),
        picture("Deflection after the finishes", "w_incremental.png", last - history[FINISHES], "w"),
        picture("Cracking of the bottom face", "cracked_bottom.png", last, "cracked_bottom"),
        picture("Cracking of the top face", "cracked_top.png", last, "cracked_top"),
        Table("", data["reactions"], file="reactions.csv"),
        Drawn("", "long_term.vtu", partial(write_vtu, last)),
        model_block(floor),
    ]
    facts["Analysis"] = "Long-term deflection of the cracked plate"
    outcome = "incomplete" if history.yielded else ""
    return Document(floor.name, summary(plan), _headline(history), data, blocks, outcome, facts)


def _panel_rows(history: History) -> list[dict[str, Any]]:
    system, total = history.inner.elastic.system, history[-1].inner.deflections
    later = total - history[FINISHES].inner.deflections
    points = system.modes[: len(total), 1:] + system.mesh.origin
    panel = system.plan.panels.index_at(points)
    return [
        {
            "panel": str(system.plan.panels.names[panel[node]]),
            "x (m)": float(points[node, 0]),
            "y (m)": float(points[node, 1]),
            "total (mm)": 1000 * float(total[node]),
            "after the finishes (mm)": 1000 * float(later[other]),
        }
        for node, other in zip(greatest_of_each(panel, abs(total)), greatest_of_each(panel, abs(later)), strict=True)
    ]


def _headline(history: History) -> str:
    w, x, y = greatest_deflection(history[-1])
    words = f"The long-term deflection is {1000 * w:.1f} mm, at ({x:.2f}, {y:.2f})."
    if history.has_range:
        least, most = (1000 * greatest_deflection(each[-1])[0] for each in (history.stronger, history.weaker))
        words += f" With {100 * SPREAD:.0f} % more or less tensile strength it is {least:.1f} or {most:.1f} mm."
    if history.yielded:
        words += " These are TOO SMALL: the slab has yielded, as the warnings say."
    return words
