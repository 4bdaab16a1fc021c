"""The default method: anytime searches that improve a schedule and its bound together."""
