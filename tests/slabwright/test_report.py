"""The report, in a browser and in print."""

import csv
import hashlib
import html
import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from floors import EXAMPLES

import slabwright as sw
from slabwright._cli import main
from slabwright._documents.blocks import Document, Rank, Text
from slabwright._documents.checks import checks_document
from slabwright._documents.page import html_of

NAME = "<b>A & B</b></style>"


def browse(page, folder, *asked):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *flags, f"--user-data-dir={folder}/profile", *asked, page.as_uri()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def pages(page, folder):
    browse(page, folder, f"--print-to-pdf={folder}/report.pdf", "--no-pdf-header-footer")
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", (folder / "report.pdf").read_bytes())
    assert all((int(wide), int(tall)) == pytest.approx((595, 842), abs=1) for wide, tall in sizes)  # A4, in points
    return len(sizes)


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    """The folder of an overloaded floor with a beam that has no bars, and with markup in its names."""
    folder = tmp_path_factory.mktemp("report")
    text = (EXAMPLES / "wall_supported.toml").read_text().replace("Wall-supported floor", NAME)
    text = text.replace("pressure = 2.0", "pressure = 25")
    text += '[[columns]]\nname = "=SUM(A1)<script>"\nat = [1, 1]\nsize = 0.3\nbelow = 3\n'
    text += "[[beams]]\nline = [[0, 3], [4, 3]]\nwidth = 0.3\ndepth = 0.4\n"
    (folder / "floor.toml").write_text(text)
    options = "--mesh-size", "1.5", "--deflection", "simplified", "--out", str(folder)
    assert main(["check", str(folder / "floor.toml"), *options]) == 1
    return folder


def checks_in(folder):
    return list(csv.DictReader((folder / "checks.csv").read_text("utf-8-sig").splitlines()))


def test_the_examples_check_prints_on_at_most_twelve_pages(tmp_path):
    assert main(["check", str(EXAMPLES / "flat_plate.toml"), "--out", str(tmp_path)]) == 0
    assert 3 <= pages(tmp_path / "report.html", tmp_path) <= 12


def test_the_first_page_says_all_that_is_signed_for_and_is_one_page(failing, tmp_path):
    sheet = (failing / "report.html").read_text("utf-8").partition("</header>")[0]
    digest = hashlib.sha256((failing / "floor.toml").read_bytes()).hexdigest()[:16]
    said = ["floor.toml", digest, "AS3600:2018", sw.__version__, "FAIL:", "<h2>The worst check", "<h2>Failures"]
    said += ["<h2>Not checked", "<h2>Not covered", "<h2>Assumptions", "Designed by", "Date", "Checked by"]
    places = [sheet.index(words) for words in said]
    assert places == sorted(places)
    (tmp_path / "sheet.html").write_text(sheet, "utf-8")
    assert pages(tmp_path / "sheet.html", tmp_path) == 1


def test_a_warning_too_long_for_the_first_page_is_given_whole_further_on():
    warning = "Far too long. " * 2000 + "The end."
    blocks = [Text("Warnings", [warning], rank=Rank.ANSWER, alarming=True)]
    sheet, _, rest = html_of(Document("Title", "", "", None, blocks), {}).partition("</header>")
    assert "[...]" in sheet and 'href="#s1"' in sheet and "The end." not in sheet and warning in rest


def test_only_the_working_of_checks_that_pass_is_folded_away(failing):
    page, checks = (failing / "report.html").read_text("utf-8"), checks_in(failing)
    unfolded = html.unescape(re.sub("<details>.*?</details>", "", page, flags=re.DOTALL))
    others = [row for row in checks if row["status"] != "pass"]
    assert {row["status"] for row in others} == {"fail", "unchecked"}
    assert all(row["working"] in unfolded for row in others)
    assert (unfolded.count('class="working"'), page.count('class="working"')) == (len(others), len(checks))


def test_all_unfolds_the_working():
    document = checks_document(EXAMPLES / "wall_supported.toml", "AS3600:2018", actions="coefficients")
    folded, whole = (html_of(replace(document, in_full=each), {}) for each in (False, True))
    assert folded.count("<details>") == whole.count("<details open>") > 0 and "<details>" not in whole


def test_every_link_leads_to_its_section_and_the_files_lie_beside_the_report(failing):
    page = (failing / "report.html").read_text("utf-8")
    contents = re.findall(r'<li><a href="#(\w+)">(.*?)</a>', page)
    assert {"Plan", "Failures", "Model"} <= {heading for _, heading in contents}
    assert contents == re.findall(r'<section id="(\w+)"[^>]*>\s*<div[^>]*>\s*<h2>\d+\. (.*?)(?: <small|</h2)', page)
    assert set(re.findall('href="#(.*?)"', page)) == {anchor for anchor, _ in contents}
    assert (failing / "envelope.vtu").exists()
    assert "'=SUM(A1)<script>" in [row["where"] for row in checks_in(failing)]


def test_in_a_browser_a_report_has_no_errors_asks_for_nothing_and_shows_names_as_typed(failing, tmp_path):
    logs = "--enable-logging=stderr", f"--log-net-log={tmp_path}/net.json"
    run = browse(failing / "report.html", tmp_path, *logs, "--dump-dom")
    assert html.unescape(re.search("<h1>(.*?)</h1>", run.stdout)[1]) == NAME
    tags = re.sub('="[^"]*"', "", run.stdout)
    assert "<b>" not in tags and "<script" not in tags and tags.count("</style>") == 1
    assert "CONSOLE" not in run.stderr  # where blocked requests and page errors are logged
    assert all(link.startswith(("data:", "#")) for link in re.findall('(?:src|href)="([^"]*)"', run.stdout))
    initiators = re.findall('"initiator":"([^"]*)"', (tmp_path / "net.json").read_text())
    assert not [origin for origin in initiators if origin.startswith(("file", "null"))]
