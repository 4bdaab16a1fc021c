"""What the charts over rounds share: the plot with its axes, and the frame with the player's cursor."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.models import BasicTicker, LinearAxis
from markupsafe import Markup
from numpy.typing import NDArray

from freshcast_app.figures.colours import themed
from freshcast_app.figures.graph import bare_plot
from freshcast_app.ui import models
from freshcast_app.ui.html import h, join, slot


class RoundChart:
    """A chart for a region's slot. It follows, and scrubs, the `Player` whose name is `clock`."""

    def __init__(self, clock: str) -> None:
        self.plot = bare_plot(min_border=4, min_border_right=10, min_border_bottom=24, below=[axis()])
        self.model = models.Chart(css_class="chart", clock=clock, slots={"plot": self.plot})
        self._frame("Empty chart")

    def _frame(self, label: str, legend: Any = None, beside: Markup | None = None) -> None:
        surface = h(
            "div.chart-surface",
            slot("plot", "figure", inert=True),
            h("div.chart-cursor", data_keep=True),
            h("div.chart-tooltip", data_keep=True),
            role="img",
            aria_label=label,
        )
        self.model.html = str(join(h("div.chart-frame", beside, surface), h("div.legend", legend)))

    def _readings(
        self, rounds: Sequence[int], rows: Sequence[tuple[str, Any]], by_height: bool = False
    ) -> None:
        self.model.readings = json.dumps({"rounds": rounds, "rows": rows, "by_height": by_height})


def axis(ticks: int = 5) -> LinearAxis:
    return LinearAxis(
        ticker=BasicTicker(min_interval=1, num_minor_ticks=0, desired_num_ticks=ticks),
        major_label_text_font_size="13px",
        major_tick_in=0,
        major_tick_out=3,
        major_label_standoff=3,
        tags=themed(
            axis_line_color="--link", major_tick_line_color="--link", major_label_text_color="--muted"
        ),
    )


def sample(count: int, most: int) -> NDArray[np.intp]:
    """All of range(count) if it is short, or else `most` evenly spread numbers from it."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)
