import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure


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
    plot = figure(width=200, height=200)
    plot.scatter("x", "x", source=source)
    return pn.pane.Bokeh(plot)
