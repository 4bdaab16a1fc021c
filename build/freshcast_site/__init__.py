"""Builds and serves Freshcast's page. Needs the `site` extra."""

from freshcast_site.assemble import build
from freshcast_site.server import serve

__all__ = ["build", "serve"]
