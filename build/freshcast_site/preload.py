"""Runs inside Pyodide during the build. What it imports is in the memory snapshot, and costs no time later."""

import gc
import importlib
import json
import sys
import types

MODULES = """
    numpy networkx param bokeh.document bokeh.models panel
    base64 bisect csv dataclasses difflib fractions heapq random zlib
    encodings.ascii encodings.cp1252 encodings.latin_1 encodings.utf_8_sig
"""


def preload() -> str:
    """Import the libraries, and return the files that they came from, as JSON."""
    # Panel's own bridge reaches into JavaScript as it is imported, which a snapshot cannot hold.
    # freshcast_app.runtime.document does its work instead.
    bridge = types.ModuleType("panel.io.pyodide")
    bridge.__dict__["serve"] = None
    sys.modules[bridge.__name__] = bridge

    for name in MODULES.split():
        importlib.import_module(name)
    modules = [module for module in sys.modules.values() if type(module) is types.ModuleType]
    files = [module.__dict__.get("__file__") for module in modules]

    sys.path_importer_cache.clear()  # The browser's file system differs from this one.
    gc.collect()
    gc.freeze()
    return json.dumps([file for file in files if isinstance(file, str)])
