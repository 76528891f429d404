"""Builds the manual as a site that needs no server or network: `python docs/site [FOLDER]`.

The README is its first page, and the README's tables of pages are its navigation. A broken link or anchor, a page
that those tables leave out, or a public name with no docstring fails the build.
"""

import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from reference import reference_pages
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def navigation(readme: str, reference: list[str]) -> str:
    """Return a hidden table of contents for each heading under "Manual". The docstrings follow the API's summary."""
    trees = []
    for group in readme.partition("\n## Manual\n")[2].split("\n### ")[1:]:
        entries = []
        for title, page in re.findall(r"^\| \[(.+?)\]\((.+?)\.md\)", group, re.MULTILINE):
            entries += [f"{title} <{page}>", *(reference if page == "docs/api" else [])]
        trees.append("\n".join(["```{toctree}", ":hidden:", f":caption: {group.splitlines()[0]}", *entries, "```"]))
    return "\n\n".join(trees)


def gather(source: Path) -> None:
    """Lay the pages out as in the repository, so that the same links serve in both."""
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns(HERE.name))
    shutil.copytree(ROOT / "validation/data", source / "validation/data")
    for page in (source / "docs").glob("*.md"):
        page.write_text(page.read_text("utf-8").replace("](../README.md", "](../index.md"), "utf-8")
    readme, reference = (ROOT / "README.md").read_text("utf-8"), reference_pages(ROOT)
    for name, text in {"index": f"{readme}\n{navigation(readme, list(reference))}\n", **reference}.items():
        (source / name).parent.mkdir(exist_ok=True)
        (source / f"{name}.md").write_text(text, "utf-8")


def main() -> int:
    out = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build/manual"
    with TemporaryDirectory() as scratch:
        gather(Path(scratch, "source"))
        status = build_main(["-q", "-W", "-c", str(HERE), "-d", f"{scratch}/cache", f"{scratch}/source", str(out)])
    print("The manual has the faults above." if status else f"Open {out / 'index.html'}")
    return status


sys.exit(main())
