"""A document as files: one self-contained HTML page, with its pictures, tables and fields beside it."""

import base64
from pathlib import Path

from slabmodel.files.output import replacing
from slabwright._documents.blocks import Document, Drawn, Table
from slabwright._documents.page import html_of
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
    page = html_of(document, images, list(missing))
    with replacing(out / "report.html") as scratch:
        scratch.write_text(page, "utf-8", errors="replace")
    return list(missing)
