"""A document as files: one self-contained HTML page, with its pictures, tables and fields beside it."""

import base64
from datetime import date
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment

from slabmodel.files.output import replacing
from slabwright._documents.blocks import Document, Drawn, Table, cell
from slabwright._documents.inputs import INPUTS
from slabwright._export import write_csv
from slabwright._plots.screen import NoGraphicsError


def write_report(document: Document, out: Path) -> list[str]:
    """Write everything that can be made. Return why any picture is missing."""
    missing: dict[str, None] = {}
    images = {}
    for block in document.blocks:
        if isinstance(block, Table) and block.file and block.rows:
            write_csv(out / block.file, block.rows)
        elif isinstance(block, Drawn):
            try:
                block.draw(out / block.file)
            except NoGraphicsError as error:
                missing[str(error)] = None
            else:
                images[block.file] = base64.b64encode((out / block.file).read_bytes()).decode() if block.title else ""
    template = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        (files(__package__) / "report.html").read_text("utf-8")
    )
    page = template.render(
        document=document,
        images=images,
        missing=missing,
        cell=cell,
        inputs=INPUTS,
        version=version("slabwright"),
        today=date.today(),
    )
    with replacing(out / "report.html") as scratch:
        scratch.write_text(page, "utf-8")
    return list(missing)
