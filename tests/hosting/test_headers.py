"""Headers, files and closed routes."""

import gzip
import mimetypes
import re
import shutil

import pytest
from dash import Input, Output, dcc

from graspa.dashboard.web import statics
from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig


@pytest.fixture(scope="module", params=["/", "/maths/graspa/"])
def prefix(request):
    return request.param


@pytest.fixture(scope="module")
def client(prefix):
    server = create_app(HostConfig(prefix=prefix)).server
    server.testing = True
    return server.test_client()


@pytest.fixture(scope="module")
def scripts(client, prefix):
    """Those in the page, and one that dcc loads later under a fingerprint of its own making."""
    paths = re.findall(r'<script[^>]* src="([^"]+)"', client.get(prefix).text)
    loader = client.get(next(path for path in paths if "dash_core_components." in path)).text
    fingerprint = re.search(r"v\d+_\d+_\d+m\d+", loader)[0]
    assert fingerprint.startswith(f"v{dcc.__version__.replace('.', '_')}m")
    return [*paths, f"{prefix}_dash-component-suites/dash/dcc/async-slider.{fingerprint}.js"]


def test_the_pages_headers(client, prefix):
    headers = client.get(prefix).headers
    (policy,) = headers.getlist("Content-Security-Policy")
    assert "unsafe" not in policy.split("script-src")[1].split(";")[0]
    assert "frame-ancestors 'none'" in policy
    assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == ("nosniff", "DENY")
    assert headers["Cache-Control"] == "no-cache" and "Set-Cookie" not in headers


def test_scripts_are_lasting_javascript_whatever_the_registry_says(client, scripts, monkeypatch):
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    for path in scripts:
        answer = client.get(path)
        assert answer.content_type == "text/javascript; charset=utf-8"
        assert answer.headers["Cache-Control"] == statics.IMMUTABLE


def test_another_versions_address_is_not_lasting(client, scripts):
    for path in scripts:
        other = re.sub(r"\.v[\d_]+m", ".v0_1_0m", path).replace(statics.release(), "0" * 12)
        answer = client.get(other)
        assert (answer.status_code, answer.headers["Cache-Control"]) == (200, "no-cache")


def test_files_are_compressed_for_those_who_ask(client, scripts):
    plain, packed = (client.get(scripts[-1], headers={"Accept-Encoding": e}) for e in ("", "gzip"))
    assert gzip.decompress(packed.data) == plain.data and "Accept-Encoding" in packed.vary


def test_each_encoding_of_a_bundle_has_its_own_etag_which_a_304_repeats(client, prefix):
    path = f"{prefix}_dash-component-suites/dash/dcc/async-slider.js"

    def get(encoding, tag=""):
        return client.get(path, headers={"Accept-Encoding": encoding, "If-None-Match": tag})

    tags = {encoding: get(encoding).headers["ETag"] for encoding in ("gzip", "identity")}
    for encoding, other in (("gzip", "identity"), ("identity", "gzip")):
        same = get(encoding, tags[encoding])
        assert (same.status_code, same.data, same.headers["ETag"]) == (304, b"", tags[encoding])
        assert "Accept-Encoding" in same.vary
        assert get(encoding, tags[other]).status_code == 200


def test_head_has_the_headers_of_get(client, prefix):
    for route in ("frame", "sketch", "sweep/kappa-curve/0"):
        path = f"{prefix}_api/{statics.release()}/{route}"
        head, get = client.head(path).headers, client.get(path).headers
        for name in ("Cache-Control", "Content-Type", "Content-Length"):
            assert head[name] == get[name]


def test_a_405_names_the_methods_that_are_allowed(client, prefix):
    answer = client.put(f"{prefix}_api/{statics.release()}/frame")
    assert (answer.status_code, {*answer.allow}) == (405, {"GET", "HEAD", "OPTIONS", "POST"})


def test_an_extended_page_has_dashs_routes(prefix):
    app = create_app(HostConfig(prefix=prefix))
    app.layout["extra"].children = dcc.Location(id="where")
    app.callback(Output("extra", "title"), Input("where", "pathname"))(str)
    client = app.server.test_client()
    page, deep = client.get(prefix), client.get(f"{prefix}lesson/2")
    assert deep.status_code == 200 and 'id="react-entry-point"' in deep.text
    assert deep.headers["Content-Security-Policy"] == page.headers["Content-Security-Policy"]
    assert client.get(f"{prefix}_api/nothing").status_code == 404
    assert "reloadHash" in client.get(f"{prefix}_reload-hash").json
    # Dash itself refuses a stream that the page has not been given.
    for name in ("streamDownlink", "streamCancel"):
        assert client.post(f"{prefix}_dash-update-component", json={name: {}}).status_code == 403


@pytest.mark.parametrize(
    "path",
    [
        "nothing",
        "nothing/at/all",
        "assets/0/../../app.py",
        "assets/0/%00",
        f"assets/{statics.release()}/js/nothing.js",
        "_dash-assets/icon.svg",
        "_reload-hash",
        "_dash-update-component",
        "_dash-component-suites/os/x.js",
        "_dash-component-suites/dash/x.py",
        "_dash-component-suites/dash/dcc/nothing.v1m1.js",
        "_dash-component-suites/dash/dcc/async-slider.js.map.v1m1.x",
        "_dash-component-suites/dash/v1m1",
    ],
)
def test_other_routes_refuse_plainly_and_no_refusal_is_kept(client, prefix, path):
    for answer in (client.get(prefix + path), client.post(prefix + path, json={"output": 5})):
        assert answer.status_code in (404, 405) and answer.json["error"]
        assert answer.headers["Cache-Control"] == "no-store"


def test_the_release_follows_source_assets_and_libraries_but_not_the_folder(tmp_path, monkeypatch):
    release, copy = statics.release.__wrapped__, tmp_path / "graspa"
    shutil.copytree(statics._PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
    seen = [statics.release()]
    monkeypatch.setattr(statics, "_PACKAGE", copy)
    assert release() == seen[0]
    (copy / "core/nodes.py").write_text("")
    seen.append(release())
    monkeypatch.setattr(statics, "files", dict)
    seen.append(release())
    monkeypatch.setattr(statics, "version", lambda _: "99")
    assert len({*seen, release()}) == 4
