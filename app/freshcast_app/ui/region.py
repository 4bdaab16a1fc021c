"""The Panel component that every view is made of."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

import param
from bokeh.document import Document
from bokeh.model import Model
from panel.reactive import Reactive
from panel.viewable import Viewable

from freshcast_app.ui import models


class Region(Reactive):
    """Semantic HTML with slots for other regions, Panel objects and Bokeh figures.

    Build `html` with `freshcast_app.ui.html`, which escapes text. Setting it patches the DOM in place, so
    focus and typing survive. A part that is left out of the HTML for a while keeps its state.
    """

    html = param.String(default="")
    css_class = param.String(default="", constant=True)
    slots = param.Dict(default={}, doc="By name: a Panel object, or a figure with a Bokeh `model`.")

    _manual_params: ClassVar[list[str]] = ["slots"]

    def __init__(self, css_class: str = "", html: str = "", **slots: Any) -> None:
        super().__init__(css_class=css_class, html=html, slots=slots)

    def follow(self, source: param.Parameterized, names: str, render: Callable[[], str]) -> None:
        """Show `render()` now, and again when a parameter among the space-separated `names` changes."""

        def refresh(*_events: Any) -> None:
            self.html = render()

        source.param.watch(refresh, names.split())
        refresh()

    def add(self, **slots: Any) -> None:
        self.slots = {**self.slots, **slots}

    @property
    def _synced_params(self) -> list[str]:
        return ["html"]

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        return {name: str(value) for name, value in params.items()}

    def _get_model(
        self, doc: Document, root: Model | None = None, parent: Model | None = None, comm: Any = None
    ) -> Model:
        model = models.Markup(html=str(self.html), css_class=self.css_class)
        self._manual_update((), model, doc, root or model, parent, comm)
        self._models[(root or model).ref["id"]] = (model, parent)
        return model

    def _manual_update(
        self, events: Any, model: Model, doc: Document, root: Model, parent: Model | None, comm: Any
    ) -> None:
        def model_of(part: Any) -> Model:
            if not isinstance(part, Viewable):
                return part.model
            known = part._models.get(root.ref["id"])
            return known[0] if known else part._get_model(doc, root, model, comm)

        model.update(slots={name: model_of(part) for name, part in self.slots.items()})
