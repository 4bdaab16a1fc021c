"""Debian's Firefox, driven over Marionette: Playwright drives only its own builds."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

import freshcast_site
from tests.browser.lp_link import LP_LINK, check_lp_summary

PATIENCE = 180
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}
OUTCOME = """
const text = (selector) => document.querySelector(selector)?.textContent ?? "";
const status = text("#offline-status"), result = text("[data-testid=result]"), notice = text("#notice-text");
return notice || (result && status === "Ready offline" ? result : null);
"""


def eventually(look):
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < deadline, "Firefox took too long."
        time.sleep(0.2)
    return found


@contextmanager
def marionette(port):
    """Each message is its length, a colon, and JSON."""
    with socket.create_connection(("127.0.0.1", port), PATIENCE) as link, link.makefile("rb") as incoming:

        def receive():
            return json.loads(incoming.read(int(b"".join(iter(lambda: incoming.read(1) or b":", b":")))))

        def ask(command, **parameters):
            message = json.dumps([0, 1, command, parameters]).encode()
            link.sendall(b"%d:%s" % (len(message), message))
            _, _, error, answer = receive()
            assert not error, error
            return answer.get("value")

        receive()
        ask("WebDriver:NewSession")
        yield ask


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "This test needs firefox-esr or firefox."
    profile = tmp_path_factory.mktemp("firefox")
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            port_file = profile / "MarionetteActivePort"
            with marionette(int(eventually(lambda: port_file.exists() and port_file.read_text()))) as ask:
                yield ask
        finally:
            process.terminate()


def solved(firefox, url):
    firefox("WebDriver:Navigate", url=f"{url}#{LP_LINK}")
    return eventually(lambda: firefox("WebDriver:ExecuteScript", script=OUTCOME, args=[]))


def test_firefox_opens_a_link_and_solves_it(firefox, site_url):
    check_lp_summary(solved(firefox, site_url))


def test_firefox_runs_the_single_file(firefox, tmp_path):
    freshcast_site.build(tmp_path, single_file=True)
    check_lp_summary(solved(firefox, (tmp_path / "freshcast.html").as_uri()))
