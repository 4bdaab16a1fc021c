"""Puts the page together."""

from __future__ import annotations

from freshcast_app.page import Page
from freshcast_app.runtime.host import Host
from freshcast_app.views.shell import Shell


def create_app(host: Host) -> Shell:
    page = Page(host)
    page.loader.open_start()
    return Shell(page)
