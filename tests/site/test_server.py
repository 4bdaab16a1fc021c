import gzip
import http.client
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from types import SimpleNamespace

import pytest

import freshcast_site
from freshcast_site import assemble, server
from freshcast_site.errors import SiteError
from tests.browser.driving import running


@pytest.fixture(scope="module")
def files(site, tmp_path_factory):
    out = shutil.copytree(site, tmp_path_factory.mktemp("served") / "site")
    (out / "marks.txt").write_text("private")
    return assemble.current_site(out)


@pytest.fixture(scope="module")
def port(files):
    with running(server.SiteServer("127.0.0.1", 0)) as listening:
        listening.publish(files)
        yield listening.server_address[1]


def connect(port):
    return closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120))


def ask(port, path, method="GET", **headers):
    with connect(port) as connection:
        connection.request(method, path, headers={k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        return response, response.read()


@pytest.mark.parametrize(
    ("path", "content_type"),
    [
        ("/", "text/html"),
        ("/index.html?from=mail", "text/html"),
        ("/service-worker.js", "text/javascript"),
        ("/manifest.webmanifest", "application/manifest+json"),
        ("/icon.svg", "image/svg+xml"),
        ("/licences.txt", "text/plain"),
    ],
)
def test_text_is_typed_compressed_and_revalidated(port, path, content_type):
    plain, body = ask(port, path, Accept_Encoding="gzip;q=0, br")
    packed, packed_body = ask(port, path, Accept_Encoding="deflate, gzip")
    assert plain.headers.get_content_type() == content_type and "Content-Encoding" not in plain.headers
    assert packed.headers["Content-Encoding"] == "gzip" and gzip.decompress(packed_body) == body
    assert packed.headers["Cache-Control"] == "no-cache" and packed.headers["Vary"] == "Accept-Encoding"
    again, nothing = ask(port, path, If_None_Match=packed.headers["ETag"])
    assert (again.status, nothing) == (304, b"")


def test_pieces_are_kept_for_good_and_not_compressed_twice(port, files):
    name = next(name for name in files if name.startswith("pieces/"))
    response, body = ask(port, f"/{name}", "HEAD", Accept_Encoding="gzip")
    assert "immutable" in response.headers["Cache-Control"] and "Content-Encoding" not in response.headers
    assert (int(response.headers["Content-Length"]), body) == (len(files[name]), b"")


@pytest.mark.parametrize(
    "path", ["/marks.txt", "/build.json", "/pieces/", "/../site/index.html", "/%2e%2e/site/marks.txt"]
)
def test_nothing_but_the_site_is_served(port, path):
    assert ask(port, path)[0].status == 404


def test_forty_clients_at_once_all_get_whole_files(port, files):
    together = threading.Barrier(40)

    def load(_):
        together.wait()
        whole = 0
        with connect(port) as connection:
            for name, data in files.items():
                connection.request("GET", f"/{name}")
                whole += connection.getresponse().read() == data
        return whole

    with ThreadPoolExecutor(40) as pool:
        assert list(pool.map(load, range(40))) == [len(files)] * 40


def test_a_port_that_cannot_be_had_is_reported_before_any_build(port, tmp_path):
    for bad in (port, 70_000):
        with pytest.raises(SiteError, match=f"port {bad}"):
            freshcast_site.serve("127.0.0.1", bad, tmp_path / "site")
    assert not (tmp_path / "site").exists()


def test_a_room_is_told_an_address_it_can_use(monkeypatch):
    ips = [SimpleNamespace(ip=ip) for ip in ("127.0.0.1", "169.254.3.4", ("fe80::1", 0, 2), "192.168.1.20")]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: [SimpleNamespace(ips=ips)])
    assert "network open http://192.168.1.20:8000/\n" in server._announcement("0.0.0.0", 8000)
    assert "192.168" not in server._announcement("127.0.0.1", 8000)
    assert "http://[::1]:8000/" in server._announcement("::1", 8000)
