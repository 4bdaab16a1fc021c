"""One Panel view for each part of the page."""
