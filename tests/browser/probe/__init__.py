"""The real site with a stand-in page, whose jobs are Python code that a test sends."""

import itertools
from pathlib import Path
from unittest import mock

from freshcast_site import assemble, sources
from tests.browser.driving import wait_until


def build_probe(out):
    here = Path(__file__).parent
    files = sources.python_files()
    files["freshcast_app/main.py"] = (here / "main.py").read_bytes()
    files["freshcast_app/jobs/__init__.py"] += b"\n" + (here / "jobs.py").read_bytes()
    with mock.patch.object(sources, "python_files", return_value=files):
        assemble.write_site(out)
    return out


class Probe:
    """Runs jobs in a page of the probe site."""

    def __init__(self, page):
        self.page = page
        self._numbers = itertools.count()
        page.evaluate("window.heard = []; freshcast.on('heard', (message) => heard.push(message))")

    def start(self, code):
        """Queue code that sets `result`, and may call `progress`."""
        job = next(self._numbers)
        self.page.evaluate("(job) => freshcast.send('run', job)", {"id": job, "name": "", "payload": code})
        return job

    def cancel(self, job):
        self.page.evaluate("(job) => freshcast.send('cancel', job)", job)

    def heard(self, job):
        return [tuple(rest) for about, *rest in self.page.evaluate("heard") if about == job]

    def wait(self, job, *kinds):
        """The job's first report of one of these kinds; by default, how it ended."""
        kinds = list(kinds or ("done", "error"))
        wait_until(self.page, f"heard.some(([job, kind]) => job === {job!r} && {kinds}.includes(kind))")
        return next(report for report in self.heard(job) if report[0] in kinds)

    def run(self, code):
        kind, value = self.wait(self.start(code))
        assert kind == "done", value
        return value
