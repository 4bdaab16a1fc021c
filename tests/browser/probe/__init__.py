"""A stand-in app whose jobs misbehave on request, built with the real runtime and the real libraries."""

from pathlib import Path
from unittest import mock

from freshcast_site import assemble, sources


def build_probe(out):
    here = Path(__file__).parent
    files = {
        name: data
        for name, data in sources.python_files().items()
        if name.startswith(("freshcast/", "freshcast_app/runtime/", "freshcast_app/__init__"))
    }
    files |= {f"freshcast_app/{name}": (here / name).read_bytes() for name in ("main.py", "jobs.py")}
    with mock.patch.object(sources, "python_files", return_value=files):
        assemble.write_site(out)
    return out
