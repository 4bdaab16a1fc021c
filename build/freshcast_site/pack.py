"""Packs: many files in one download, read by static/worker/pack.js.

A pack is the length of its index (4 bytes, little-endian), the index as JSON `[[name, size], ...]`, and
the files end to end. It is shipped gzipped, so its size does not depend on the host compressing anything.
"""

from __future__ import annotations

import gzip
import json
from collections.abc import Mapping


def pack(files: Mapping[str, bytes]) -> bytes:
    names = sorted(files)
    index = json.dumps([[name, len(files[name])] for name in names]).encode()
    return b"".join([len(index).to_bytes(4, "little"), index, *(files[name] for name in names)])


def unpack(data: bytes) -> dict[str, bytes]:
    offset = 4 + int.from_bytes(data[:4], "little")
    files = {}
    for name, size in json.loads(data[4:offset]):
        files[name] = data[offset : offset + size]
        offset += size
    return files


def compressed(files: Mapping[str, bytes]) -> bytes:
    return gzip.compress(pack(files), mtime=0)
