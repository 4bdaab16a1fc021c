"""The page's own Bokeh models. Their browser halves are in static/app.

Bulky values cross as JSON text, which the standard library encodes far faster than Bokeh would.
"""

from __future__ import annotations

from bokeh.core.properties import Bool, Dict, Instance, Int, String
from bokeh.model import Model


class Markup(Model):
    """HTML in the page's own DOM. Each element with a `data-slot` holds the model of that name."""

    html = String(default="")
    css_class = String(default="")
    slots = Dict(String, Instance(Model))


class Controls(Markup):
    """The buttons of the clock called `clock`. A new `cue` sets its length and its round."""

    clock = String(default="")
    cue = String(default="{}")


class Graph(Markup):
    """A network's figure, which follows a clock and reports gestures under its `name`."""

    clock = String(default="")
    scene = String(default="null")
    film = String(default="null")
    overlay = String(default="null")
    selected = Int(default=-1)
    drag = String(default="pan")
    reports = Bool(default=False)


class Chart(Markup):
    """A figure over rounds, with a cursor on the clock's round and `readings` for the pointer."""

    clock = String(default="")
    readings = String(default="{}")
