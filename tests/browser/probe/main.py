import numpy as np
from bokeh.models import ColumnDataSource, Plot, Scatter
from panel.viewable import Viewable


def create_app(host):
    jobs = {}

    def run(request):
        def tell(kind):
            return lambda value: host.send("heard", [request["id"], kind, value])

        callbacks = {f"on_{kind}": tell(kind) for kind in ("progress", "done", "error")}
        jobs[request["id"]] = host.run_job(request["name"], request["payload"], **callbacks)

    host.on("run", run)
    host.on("cancel", lambda key: jobs[key].cancel())

    source = ColumnDataSource({"x": np.arange(3.0)}, name="source")
    source.on_change("data", lambda attr, old, new: host.send("heard", ["data", "done", new["x"].tolist()]))
    plot = Plot(width=200, height=200)
    plot.add_glyph(source, Scatter(x="x", y="x"))

    class Root(Viewable):
        def _get_model(self, doc, root=None, parent=None, comm=None):
            return plot

    return Root()
