"""Builds and serves the static Freshcast site."""
