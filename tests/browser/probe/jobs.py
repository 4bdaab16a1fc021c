def run(name, payload, progress):
    """The payload is the job: code that sets `result`."""
    scope = {"progress": progress}
    exec(payload, scope)
    return scope["result"]
