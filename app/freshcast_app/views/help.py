"""The model in a minute, and the keys."""

from __future__ import annotations

from markupsafe import Markup

from freshcast_app.figures.colours import AGE_SHADES, ink_on
from freshcast_app.ui.html import dialog, h, join

_KEYS = {
    "Space": "play or pause",
    "← →": "step",
    "Home End": "first or last round",
    "- +": "speed",
    "Ctrl+Enter": "solve",
    "V D E R T": "select, draw, erase, root, must hear",
    "Ctrl+Z Ctrl+Y": "undo, redo",
    "P": "present: a larger graph, with no tools",
    "↑ ↓ Enter": "on the graph: go to a node, and pick it",
    "Shift+arrows": "on the graph: move that node",
}


def _sketch(ages: tuple[int, int, int], call: int | None) -> Markup:
    """Three nodes in a row, the root first, with the link at place `call` lit."""

    def node(place: int, age: int) -> Markup:
        fill, x = AGE_SHADES[min(12 * age, len(AGE_SHADES) - 1)], 24 + 76 * place
        number = h("text", "★" if place == 0 else age, x=x, y=31, fill=ink_on(fill))
        return join(h("circle", cx=x, cy=24, r=19, fill=fill), number)

    lit = call is not None and h("path.lit", d=f"M{43 + 76 * call} 24h34m-9-7 9 7-9 7")
    return h(
        "svg.sketch",
        h("path", d="M24 24h152"),
        lit,
        (node(place, age) for place, age in enumerate(ages)),
        viewBox="0 0 200 48",
        aria_hidden=True,
    )


def help_dialog() -> Markup:
    steps = (
        (
            _sketch((0, 2, 3), None),
            "News gets old",
            "The root ★ always has the latest news. A node's number says how many rounds old its news is.",
        ),
        (
            _sketch((0, 1, 4), 0),
            "One call at a time",
            "In each round, a node can be on the phone with at most one neighbour. All news ages by one.",
        ),
        (
            _sketch((0, 2, 2), 1),
            "Fresher news wins",
            "Both ends of a call leave with the fresher of their news, which is one round older by then.",
        ),
    )
    keys = (
        h("div", h("dt", (h("kbd", key) for key in names.split())), h("dd", use))
        for names, use in _KEYS.items()
    )
    return dialog(
        "help-dialog",
        "How it works",
        h("ol.rules", (h("li", sketch, h("h3", title), h("p", text)) for sketch, title, text in steps)),
        h(
            "p",
            "Freshcast plans who calls whom in each round, and proves how close to the best possible its "
            "plan is. It can keep everyone fresh for ever, or spread one piece of news fast. The model and "
            "its algorithms are from ",
            h("cite", "Timeliness Through Telephones"),
            " by Chen, An, Niaparast, Ravi and Rudenko. Everything runs on this device.",
        ),
        h("h3.eyebrow", "Keys"),
        h("dl.keys", keys),
        look="wide",
    )
