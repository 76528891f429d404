"""`slabwright example`."""

from pathlib import Path

from slabmodel.basics.wording import choose
from slabmodel.files.output import replacing
from slabwright._documents.blocks import Document, Text

_PACKAGE = Path(__file__).parent.parent
_FIRST = "flat_plate"


def examples_document(name: str | None, out: Path) -> Document:
    """Copy one example model, or all the examples, into a folder. A file already there is never replaced."""
    source = _PACKAGE / "_examples" if (_PACKAGE / "_examples").is_dir() else _PACKAGE.parent / "examples"
    files = sorted(file for file in source.rglob("*") if file.suffix in (".toml", ".py", ".csv", ".dxf"))
    if name is not None:
        name = choose("example", name.removesuffix(".toml"), sorted(file.stem for file in source.glob("*.toml")))
        files = [source / f"{name}.toml"]
    written, kept = [], []
    for file in files:
        target = out / file.relative_to(source)
        if target.exists():
            kept.append(str(target))
            continue
        with replacing(target) as scratch:
            scratch.write_bytes(file.read_bytes())
        written.append(str(target))
    blocks = [Text("Written", written), Text("Already there, and left as they are", kept)]
    verdict = f"Try: slabwright run {out / (name or _FIRST)}.toml --out out"
    return Document("Examples", f"In {out}", verdict, {"written": written, "kept": kept}, [*blocks])
