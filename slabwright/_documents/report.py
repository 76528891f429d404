"""A document as files: one self-contained HTML page, with its pictures, tables and fields beside it."""

import base64
from pathlib import Path

from slabmodel.files.output import replacing
from slabwright._documents.blocks import Document, Drawn, Table
from slabwright._documents.page import html_of
from slabwright._export import write_csv


def write_report(document: Document, out: Path) -> None:
    """Write a document's tables and pictures, and then its page."""
    images = {}
    for block in document.blocks:
        if isinstance(block, Table) and block.file and block.rows:
            write_csv(out / block.file, block.rows)
        elif isinstance(block, Drawn):
            block.draw(out / block.file)
            if block.title:
                images[block.file] = base64.b64encode((out / block.file).read_bytes()).decode()
    with replacing(out / "report.html") as scratch:
        scratch.write_text(html_of(document, images), "utf-8", errors="replace")
