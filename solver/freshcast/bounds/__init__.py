"""Lower bounds, each with a sentence that says why it holds."""
