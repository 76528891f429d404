"""CSV tables as people and spreadsheets save them."""

import csv
import io
import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import suggestion
from slabmodel.files.output import PathLike
from slabmodel.files.text import read_text

_HEADING = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]])?", re.DOTALL)
_NUMBER = re.compile(r"([-+]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_GROUPED = r"[-+]?[1-9]\d{0,2}(?:[%s]\d{3})+(?:[%s]\d*)?"


class SheetRow(NamedTuple):
    """A row's cells by heading, with numbers rewritten to have a decimal point and their column's unit."""

    line: int
    cells: dict[str, str]


def _plain(cell: str) -> str:
    return " ".join(cell.replace("\u2212", "-").replace("\u200b", "").split())


def read_sheet(path: PathLike, required: str, words: Sequence[str], numbers: Sequence[str]) -> list[SheetRow]:
    """Read the table under the first row that has the `required` heading. A heading may carry a unit in brackets.

    Other columns are kept too, unless they look like misspellings of these.
    """
    delimiter, headings, rows = _table(path, read_text(path), required)
    names = [name for name, _ in headings]
    for name in filter(None, names):
        if name not in (*words, *numbers) and get_close_matches(name, (*words, *numbers), cutoff=0.7):
            raise ModelError(f"{path}: unknown column {name!r}. {suggestion(name, (*words, *numbers))}")
        if names.count(name) > 1:
            raise ModelError(f"{path}: two columns are headed {name!r}. Keep one.")
    figures = [
        match[1]
        for _, row in rows
        for name, cell in zip(names, row, strict=False)
        if name in numbers and (match := _NUMBER.fullmatch(cell))
    ]
    point = _decimal_mark(path, figures)
    found, faults = [], []
    for line, row in rows:
        if any(cell for index, cell in enumerate(row) if index >= len(names) or not names[index]):
            hint = " A decimal comma needs semicolons between the cells." if delimiter == "," else ""
            faults.append(f"{path}: line {line} has a cell with no heading.{hint}")
        cells = {name: cell for name, cell in zip(names, row, strict=False) if name and cell}
        for name, unit in headings:
            if name in numbers and (match := _NUMBER.fullmatch(cells.get(name, ""))):
                other = ".,".replace(point, "")
                if re.search(f"[{other}' ]", match[1]) and not re.fullmatch(_GROUPED % (other + "' ", point), match[1]):
                    faults.append(
                        f"{path}: line {line}: {name}: {match[1]!r} does not use the "
                        f"file's decimal mark {point!r}. Use one throughout."
                    )
                number = re.sub(f"[{other}' ]", "", match[1]).replace(",", ".")
                cells[name] = f"{number} {match[2] or unit}".strip()
        found.append(SheetRow(line, cells))
    if faults:
        raise ModelError("\n".join(faults))
    return found


def _table(path: PathLike, text: str, required: str) -> tuple[str, list[tuple[str, str]], list[tuple[int, list[str]]]]:
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [_plain(cell) for cell in row]) for row in reader]
        except csv.Error:
            continue
        for index, (_, row) in enumerate(rows):
            headings = [
                (((match := _HEADING.fullmatch(cell)) and match[1].casefold()) or "", (match and match[2]) or "")
                for cell in row
            ]
            if required in (name for name, _ in headings) and len(row) > 1:
                body = [
                    (line, cells)
                    for line, cells in rows[index + 1 :]
                    if any(cells) and cells != row and not cells[0].startswith("#")
                ]
                return delimiter, headings, body
    raise ModelError(f"{path}: no row has a column headed {required!r}. Add a header row.")


def _decimal_mark(path: PathLike, figures: Sequence[str]) -> str:
    """Decide between point and comma from the numbers that can be read only one way."""
    sure = [
        mark
        for figure in figures
        for mark, other in (".,", ",.")
        if figure.rfind(mark) > figure.rfind(other) and not re.fullmatch(_GROUPED % (mark, other), figure)
    ]
    if not sure and (doubtful := next((figure for figure in figures if "," in figure), None)):
        raise ModelError(
            f"{path}: the comma in {doubtful!r} could mark decimals or thousands. Write it with a decimal point."
        )
    return "," if sure.count(",") > sure.count(".") else "."
