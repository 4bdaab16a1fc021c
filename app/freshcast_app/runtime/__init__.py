"""Runs the app and the solver in the browser's workers. The rest of the app sees only `host.Host`."""
