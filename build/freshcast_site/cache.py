"""The build cache: files named by what they were made from, shared safely by builds that run at once."""

from __future__ import annotations

import hashlib
import os
import sys
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path

import platformdirs
from filelock import FileLock


def cache_dir() -> Path:
    return Path(os.environ.get("FRESHCAST_CACHE") or platformdirs.user_cache_dir("freshcast")).resolve()


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def fingerprint(*parts: object) -> str:
    """A short name for some content. Parts are bytes, mappings of names to bytes, or have a stable repr."""
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, Mapping):
            part = [(name, sha256(part[name])) for name in sorted(part)]
        digest.update(hashlib.sha256(part if isinstance(part, bytes) else repr(part).encode()).digest())
    return digest.hexdigest()[:20]


def cached(name: str, make: Callable[[], bytes]) -> Path:
    """The cache file `name`, made first if it is not there."""
    path = cache_dir() / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{path}.lock"):
            if not path.exists():
                write_whole(path, make())
    return path


def write_whole(path: Path, data: bytes) -> None:
    """Write so that a reader, or an interruption, never meets half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def report(message: str) -> None:
    """Tell the user what the build is doing."""
    print(message, file=sys.stderr, flush=True)
