"""The XML of a VTU file and the numbers of its arrays: as text, base64 or raw bytes, perhaps compressed."""

import lzma
import re
import zlib
from base64 import b64decode
from xml.etree import ElementTree

import numpy as np

from meshes.files.cells import MOST_BYTES, check_count, cut_short, damaged
from meshes.files.cursor import Cursor, integers, numbers_in
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_TYPES = {f"{name}{8 * size}": f"{name[0].lower()}{size}" for name in ("Int", "UInt") for size in (1, 2, 4, 8)}
_TYPES |= {"Float32": "f4", "Float64": "f8"}
_APPENDED = re.compile(rb"<AppendedData([^<>]*)>\s*_")
_COMPRESSORS = ("vtkZLibDataCompressor", "vtkLZMADataCompressor")
_MOST_TAGS = 500_000


class Document:
    """A VTU file. Only the arrays that are asked for are unpacked."""

    def __init__(self, data: bytes) -> None:
        self.appended, self.is_raw, self.unpacked = b"", False, 0
        if found := _APPENDED.search(data):
            end = data.rfind(b"</AppendedData>")
            if end < found.end():
                raise cut_short("its AppendedData has no end")
            self.appended, self.is_raw = data[found.end() : end], b"raw" in found[1]
            data = data[: found.start()] + data[end + len(b"</AppendedData>") :]
        check_count(data.count(b"<"), "XML tags", _MOST_TAGS)
        if b"<!ENTITY" in data or b"\0" in data:
            raise damaged("its XML declares entities, or is not plain text")
        try:
            self.root = ElementTree.fromstring(data)
        except ElementTree.ParseError as error:
            raise cut_short(f"its XML is not whole ({error})") from None
        self.order = ">" if self.root.get("byte_order") == "BigEndian" else "<"
        self.header = self.order + ("i8" if self.root.get("header_type", "").endswith("64") else "u4")
        self.compressor = self.root.get("compressor")
        self.offsets = np.unique([int(each.attrib["offset"]) for each in self.root.iterfind(".//*[@offset]")])

    def numbers(self, element: ElementTree.Element | None, count: int, what: str) -> Array:
        """Return an array that must hold `count` numbers. Integers of any type come as int64."""
        if element is None or not (code := _TYPES.get(element.get("type", ""))):
            raise damaged(f"it has no array of numbers for {what}")
        width = np.dtype(code).itemsize
        if element.get("format", "ascii") == "ascii":
            values = numbers_in(_text(element))
        else:
            self.unpacked += 8 * max(count, 0)
            check_count(self.unpacked, "bytes once unpacked", 2 * MOST_BYTES)
            unpacked = self._unpack(Cursor(self._packed(element)), count * width) if count else b""
            values = np.frombuffer(unpacked, self.order + code)
        if len(values) != count:
            raise damaged(f"its array of {what} holds {len(values):,} numbers, and should hold {count:,}")
        return values.astype(code) if code.startswith("f") else integers(values)

    def _packed(self, element: ElementTree.Element) -> bytes:
        if element.get("format") == "appended":
            start = int(element.attrib["offset"])
            after = np.searchsorted(self.offsets, start, side="right")
            text = self.appended[start : self.offsets[after] if after < len(self.offsets) else None]
            if self.is_raw:
                return text
        else:
            text = _text(element)
        # The header may be encoded apart from the data, with padding of its own.
        runs = re.finditer(rb"[^=]+=*", text.translate(None, b" \t\r\n"))
        return b"".join(b64decode(run[0], validate=True) for run in runs)

    def _unpack(self, cursor: Cursor, length: int) -> bytes:
        if not self.compressor:
            return cursor.binary("u1", int(cursor.binary(self.header, 1)[0])).tobytes()
        if self.compressor not in _COMPRESSORS:
            raise MeshError(f"is compressed by {self.compressor[:40]}, which is not read. Save it with zlib or none.")
        count, blocks = int(cursor.binary(self.header, 3)[0]), []
        check_count(count, "compressed blocks", _MOST_TAGS)
        for size in cursor.binary(self.header, count).tolist():
            stream = zlib.decompressobj() if "ZLib" in self.compressor else lzma.LZMADecompressor(memlimit=MOST_BYTES)
            try:
                blocks.append(stream.decompress(cursor.binary("u1", size).tobytes(), max(length, 0) + 1))
            except (zlib.error, lzma.LZMAError) as error:
                raise damaged(f"its data cannot be unpacked ({error})") from None
            length -= len(blocks[-1])
            if length < 0 or not stream.eof:
                raise damaged("its data unpack to another length than it promises")
        return b"".join(blocks)


def _text(element: ElementTree.Element) -> bytes:
    """Return an array's own text, from before and after any keys that VTK puts in it."""
    return " ".join([element.text or "", *(child.tail or "" for child in element)]).encode()
