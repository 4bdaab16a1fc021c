"""The Bokeh figures. They import no Panel, so notebooks and standalone files use them too."""
