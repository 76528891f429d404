"""Writes PNG files. Pillow's writer takes three times as long on these pictures, and holds up other threads."""

import struct
import zlib
from pathlib import Path

import numpy as np

from slabmodel.basics.shapes import Array

_UP = 2  # the filter that stores each row as its difference from the row above


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def write_png(path: Path, pixels: Array, dpi: float) -> None:
    """Write bytes (row, column, RGBA)."""
    height, width, _ = pixels.shape
    rows, filtered = pixels.reshape(height, -1), np.empty((height, 1 + 4 * width), np.uint8)
    filtered[:, 0], filtered[0, 1:] = _UP, rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    per_metre = round(dpi / 0.0254)
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
        + _chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1))
        + _chunk(b"IDAT", zlib.compress(filtered.data, 3))
        + _chunk(b"IEND", b"")
    )
