"""Write a figure's pixels as a PNG.

Pillow tries every filter on every row, which takes a third of a figure's time. A plot's rows are
mostly like those above them, so the filter "Up" alone compresses about as well.
"""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _TRUE_COLOUR, _UP, _PER_METRE = 8, 2, 2, 1  # the last three are the format's codes
_LEVEL = 3
_INCH = 0.0254


def encode_png(pixels: NDArray[np.uint8], dpi: float) -> bytes:
    """Return the file of an opaque image of shape (height, width, 3 or 4)."""
    height, width, _ = pixels.shape
    lines = np.empty((height, 1 + 3 * width), dtype=np.uint8)
    lines[:, 0] = _UP
    for colour in range(3):
        plane, changes = pixels[..., colour], lines[:, 1 + colour :: 3]
        changes[0] = plane[0]
        np.subtract(plane[1:], plane[:-1], out=changes[1:])
    density = round(dpi / _INCH)
    chunks = {
        b"IHDR": struct.pack(">2I5B", width, height, _BITS, _TRUE_COLOUR, 0, 0, 0),
        b"pHYs": struct.pack(">2IB", density, density, _PER_METRE),
        b"IDAT": zlib.compress(lines.data, _LEVEL),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        for name, data in chunks.items()
    )
