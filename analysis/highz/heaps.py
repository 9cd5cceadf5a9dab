"""Keeps the HDF5 library from looping for ever on a damaged heap of strings, as src/store/input_file.cpp does."""

from __future__ import annotations

import io
import re
import struct
from typing import BinaryIO

SIGNATURE = b"GCOL\x01\x00\x00\x00"
HEADER = struct.Struct("<H6xQ")
"""Of a heap and of each object in it: the object's index, which is 0 for the free space, and the size."""
BLOCK_BYTES = 1 << 20


def _is_sound(stream: BinaryIO, offset: int, file_size: int) -> bool:
    """Whether the heap's objects follow each other up to its end."""
    stream.seek(offset + len(SIGNATURE))
    size = int.from_bytes(stream.read(8), "little")
    if not HEADER.size <= size <= file_size - offset:
        return False
    objects = stream.read(size - HEADER.size)
    place = 0
    while len(objects) - place >= HEADER.size:
        index, length = HEADER.unpack_from(objects, place)
        step = HEADER.size + (length + 7) // 8 * 8 if index else length
        if not HEADER.size <= step <= len(objects) - place:
            return False
        place += step
    return True


def guarded(stream: BinaryIO) -> BinaryIO:
    """The stream, or a copy in which damaged heaps lack their signature, so that reading their strings is an error."""
    file_size = stream.seek(0, io.SEEK_END)
    heaps = []
    for start in range(0, file_size, BLOCK_BYTES):
        stream.seek(start)
        block = stream.read(BLOCK_BYTES + len(SIGNATURE) - 1)
        heaps += [start + found.start() for found in re.finditer(SIGNATURE, block)]
    damaged = [offset for offset in heaps if not _is_sound(stream, offset, file_size)]
    stream.seek(0)
    if not damaged:
        return stream
    image = bytearray(stream.read())
    for offset in damaged:
        image[offset] = 0
    return io.BytesIO(image)
