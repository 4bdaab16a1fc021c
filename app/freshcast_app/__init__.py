"""The Freshcast page: Panel and Bokeh views over the solver."""
