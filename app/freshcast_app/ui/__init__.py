"""Building blocks: safe HTML, and the Panel component that shows it."""
