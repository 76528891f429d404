"""A report's files, which are made on several threads."""

import csv
import gc
import math
import sys
import threading

import pytest

import slabwright as sw
from slabwright._cli.answer import answer
from slabwright._documents.blocks import Document, Drawn
from slabwright._export import write_csv


def test_a_file_that_fails_is_reported_and_the_process_is_left_as_it_was(tmp_path):
    def refuse(path):
        raise sw.OutputError(f"{path.name}: cannot be written.")

    def state():
        return sys.getswitchinterval(), gc.get_freeze_count(), threading.active_count()

    blocks = [Drawn("", "a.txt", lambda path: path.write_text("whole")), Drawn("", "b.png", refuse)]
    before = state()
    with pytest.raises(sw.OutputError, match=r"b\.png: cannot be written"):
        answer(lambda: Document("Title", "", "Done.", {}, blocks), True, False, tmp_path, spinner=False)
    assert (tmp_path / "a.txt").read_text() == "whole" and state() == before


def test_a_table_keeps_text_as_text_and_leaves_what_is_missing_blank(tmp_path):
    rows = [{"name": '=柱, "1"', "m": -1 / 3, "n": 2}, {"name": "b\nc", "m": math.nan, "n": None, "+more": math.inf}]
    write_csv(tmp_path / "a.csv", rows)
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["name", "m", "n", "'+more"],
            ['\'=柱, "1"', "-0.3333333333", "2", ""],
            ["b\nc", "", "", "inf"],
        ]
