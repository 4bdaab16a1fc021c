"""Safe HTML. A plain `str` is always text and is escaped; only `Markup` passes as it is.

Controls reach Python through `Page.on(action, handler)`:

- a button with `data-action` sends its `data-value`; a field sends its value when it changes, or while
  the user types if it has `data-live`; a checkbox sends a bool; a form sends its fields as a dict;
- `data-dialog` opens the dialog of that id, and `data-close` closes the one around it;
- `aria-keyshortcuts` makes those keys press a visible button;
- in an element with `data-clock`, the child with the player's `data-round` is marked as current.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from markupsafe import Markup, escape

from freshcast_app.ui.icons import PATHS

_VOID = {"br", "hr", "img", "input", "meta"}


def join(*children: Any) -> Markup:
    """Text, markup and iterables of them, in a row. None and False are left out."""
    return Markup("".join(_flatten(children)))


def _flatten(children: Iterable[Any]) -> Iterable[str]:
    for child in children:
        if child is None or child is False:
            continue
        if isinstance(child, str) or not isinstance(child, Iterable):
            yield escape(child)
        else:
            yield from _flatten(child)


def h(tag: str, *children: Any, **attributes: Any) -> Markup:
    """An element: `h("p.note.small", "text", data_value=3, hidden=True, for_="id")`.

    None and False drop an attribute, except that `aria_*` booleans are spelled out.
    """
    name, *classes = tag.split(".")
    written = [f' class="{escape(" ".join(filter(None, classes)))}"'] if classes else []
    for key, value in attributes.items():
        key = key.rstrip("_").replace("_", "-")
        if key.startswith("aria-") and isinstance(value, bool):
            value = str(value).lower()
        if value is not None and value is not False:
            written.append(f" {key}" if value is True else f' {key}="{escape(value)}"')
    opening = f"<{name}{''.join(written)}>"
    return Markup(opening if name in _VOID else f"{opening}{''.join(_flatten(children))}</{name}>")


def slot(name: str, css_class: str = "slot", **attributes: Any) -> Markup:
    """The place for a region's part of that name. Unless given a class, it adds no box of its own."""
    return h(f"div.{css_class}", data_slot=name, **attributes)


def icon(name: str) -> Markup:
    return h(f"svg.icon.icon-{name}", h("path", d=PATHS[name]), viewBox="0 0 24 24", aria_hidden=True)


def button(
    label: str,
    action: str | None = None,
    value: Any = None,
    *,
    symbol: str | None = None,
    look: str = "",
    keys: str | None = None,
    **attributes: Any,
) -> Markup:
    """A button with an optional icon.

    `look` holds classes joined by dots: primary, quiet, small, bare (the icon alone, with the label as its
    name) or shy (bare on a narrow screen). `keys` is written as for aria-keyshortcuts.
    """
    if keys or "bare" in look or "shy" in look:
        shortcut = f" ({keys.split()[0].replace('Control', 'Ctrl')})" if keys else ""
        attributes.setdefault("title", label + shortcut)
    attributes.setdefault("type", "button")
    return h(
        f"button.button.{look}",
        symbol and icon(symbol),
        h("span.label", label),
        data_action=action,
        data_value=value,
        aria_keyshortcuts=keys,
        **attributes,
    )


def options(choices: Mapping[Any, str], chosen: Any) -> Markup:
    return join(h("option", text, value=value, selected=value == chosen) for value, text in choices.items())


def field(label: str, control_id: str, control: Markup, hint: str | None = None) -> Markup:
    return h("div.field", h("label", label, for_=control_id), control, hint and h("p.hint", hint))


def select(
    label: str, action: str, choices: Mapping[Any, str], chosen: Any, hint: str | None = None
) -> Markup:
    """A labelled drop-down list. Its id is its action."""
    return field(label, action, h("select", options(choices, chosen), id=action, data_action=action), hint)


def entry(label: str, action: str, value: Any, hint: str | None = None, **attributes: Any) -> Markup:
    """A labelled one-line field. Its id is its action."""
    control = h("input", id=action, data_action=action, value=value, autocomplete="off", **attributes)
    return field(label, action, control, hint)


def checkbox(label: str, action: str, checked: bool) -> Markup:
    return h(
        "label.check", h("input", type="checkbox", id=action, data_action=action, checked=checked), label
    )


def tabs(label: str, action: str, choices: Mapping[str, str], chosen: str, look: str = "") -> Markup:
    """A row of tabs. Give what they show to `tab_panel` with the same action."""
    row = (
        h(
            "button.tab",
            text,
            type="button",
            role="tab",
            id=f"{action}-{value}",
            aria_selected=value == chosen,
            aria_controls=f"{action}-panel",
            tabindex=0 if value == chosen else -1,
            data_action=action,
            data_value=value,
        )
        for value, text in choices.items()
    )
    return h(f"div.tabs.{look}", row, role="tablist", aria_label=label)


def tab_panel(action: str, chosen: str, *children: Any) -> Markup:
    return h(
        "div.tab-panel", children, role="tabpanel", id=f"{action}-panel", aria_labelledby=f"{action}-{chosen}"
    )


def card(title: str | None, *children: Any, look: str = "", **attributes: Any) -> Markup:
    return h(f"section.card.{look}", title and h("h2", title), children, **attributes)


def badge(text: str, kind: str = "") -> Markup:
    """`kind` is good, warning, error or nothing."""
    return h(f"span.badge.{kind}", text)


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]], label: str) -> Markup:
    """A table whose first column names its rows."""
    head = h("thead", h("tr", (h("th", text, scope="col") for text in headings)))
    body = h("tbody", (h("tr", h("th", row[0], scope="row"), (h("td", c) for c in row[1:])) for row in rows))
    return h("table.table", head, body, aria_label=label)


def dialog(dialog_id: str, title: str, *children: Any, look: str = "") -> Markup:
    """A modal dialog. Escape, the backdrop and its Close button shut it."""
    heading = h(
        "div.dialog-head",
        h("h2", title, id=f"{dialog_id}-title"),
        button("Close", symbol="close", look="quiet.bare", data_close=True),
    )
    body = h("div.dialog-body", heading, children)
    return h(f"dialog.dialog.{look}", body, id=dialog_id, aria_labelledby=f"{dialog_id}-title")
