"""Puts the page together."""

from __future__ import annotations

from freshcast_app.page import Page
from freshcast_app.runtime.host import Host
from freshcast_app.sharing.navigation import Navigator
from freshcast_app.sharing.saving import Saver
from freshcast_app.sharing.share import ShareDialog
from freshcast_app.sharing.shelf import WorkDialog
from freshcast_app.views.shell import Shell


def create_app(host: Host) -> Shell:
    page = Page(host)
    linked = page.loader.open_start()
    shell = Shell(page)
    saver = Saver(page)
    shell.add(share=ShareDialog(page), work=WorkDialog(page, saver, Navigator(page, saver, linked)))
    return shell
