"""deploy/nginx.conf before real replicas, whose names come from a name server of the test's."""

import gzip
import os
import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from socketserver import BaseRequestHandler, UDPServer
from urllib.parse import urlsplit

import pytest

from graspa.dashboard.scene.limits import LARGEST_UPLOAD, LONGEST_FORMULA
from graspa.dashboard.web import statics
from tests.hosting.client import ask, ask_json, eventually
from tests.hosting.probe_app import COMMAND
from tests.running import NGINX, Server, nginx

pytestmark = pytest.mark.skipif(
    not NGINX and not os.environ.get("CI"), reason="nginx is not installed; CI runs these tests"
)
API = "/graspa/_api/probe"


@pytest.fixture(scope="module")
def replica():
    with Server(COMMAND, GRASPA_PREFIX="/graspa", GRASPA_WORKERS="1") as server:
        yield server


@pytest.fixture
def addresses():
    """What the name server says. Nothing listens at 127.0.0.2."""
    return {"one": "127.0.0.1", "two": "127.0.0.1"}


@pytest.fixture
def port(tmp_path, replica, addresses):
    class Names(BaseRequestHandler):
        def handle(self):
            query, connection = self.request
            address = addresses.get(query[13 : 13 + query[12]].decode())
            counts = (0x8180, 1, 1) if address else (0x8183, 1, 0)
            answer = query[:2] + struct.pack("!3H4x", *counts) + query[12:]
            if address:
                answer += struct.pack("!3HIH", 0xC00C, 1, 1, 600, 4) + socket.inet_aton(address)
            connection.sendto(answer, self.client_address)

    with UDPServer(("127.0.0.1", 0), Names) as names:
        threading.Thread(target=names.serve_forever, args=[0.02], daemon=True).start()
        replicas = (f"{name}:{replica.port}" for name in ("one", "two"))
        with nginx(tmp_path, *replicas, names.server_address[1]) as url:
            yield urlsplit(url).port
        names.shutdown()


def logged(folder, count):
    """Each request's replicas, what the cache did, and its path."""
    log = folder / "access.log"
    eventually(lambda: len(log.read_text().splitlines()) >= count)
    return [line.rsplit(" ", 2) for line in log.read_text().splitlines()]


def test_a_recreated_replica_is_found_at_its_new_address(port, addresses):
    addresses.update(one="127.0.0.2", two="127.0.0.2")
    assert ask(port, "/graspa/healthz").status == 502
    addresses.update(one="127.0.0.1", two="127.0.0.1")
    eventually(lambda: ask(port, "/graspa/healthz").status == 200, 20)


@pytest.mark.parametrize("fault", [{"one": "127.0.0.2"}, {"two": None}])
def test_the_other_replica_takes_over(port, addresses, replica, fault):
    addresses.update(fault)
    digest = ask_json(replica.port, f"{API}/digest", b"1,2")
    assert [ask_json(port, f"{API}/digest", b"1,2") for _ in range(20)] == [digest] * 20


def test_a_class_that_asks_at_once_costs_one_frame(port, tmp_path):
    def frame(k):
        return ask(port, f"{API}/cacheable?seconds=0.3", Accept_Encoding=f"gzip, x{k}").data

    with ThreadPoolExecutor(20) as pool:
        (content,) = set(pool.map(frame, range(20)))
    assert [line[1] for line in logged(tmp_path, 20)].count("HIT") == 19
    assert gzip.decompress(content) and ask(port, f"{API}/cacheable?seconds=0.3").data[:1].isdigit()


def test_assets_are_cached_and_a_long_address_too(port, tmp_path):
    long = f"{API}/cacheable?" + "%E2%88%92" * LONGEST_FORMULA
    for path in [f"/graspa/assets/{statics.release()}/icon.svg"] * 2 + [long] * 2:
        assert ask(port, path).status == 200
    assert [line[1] for line in logged(tmp_path, 4)] == ["MISS", "HIT"] * 2


def test_the_cache_keeps_addresses_and_encodings_apart(port):
    path = f"{API}/cacheable?v=1"
    packed = ask(port, path, Accept_Encoding="gzip").data
    other = ask(port, f"{path}gzip").data
    assert other[:1].isdigit() and other != gzip.decompress(packed)
    for refusal in ("gzip;q=0", "br, GZIP; q=0.000, zstd", "identity"):
        assert ask(port, path, Accept_Encoding=refusal).data[:1].isdigit()
    for offer in ("br,gzip;q=0.5", "deflate, gzip"):
        assert ask(port, path, Accept_Encoding=offer).data == packed


def test_no_post_reaches_the_cache_or_the_disk(port, tmp_path):
    answers = [ask(port, f"{API}/cacheable", b"1,2") for _ in range(2)]
    assert answers[0].data != answers[1].data
    assert answers[0].headers["Cache-Control"] == "no-store"
    assert ask(port, f"{API}/digest", bytes(LARGEST_UPLOAD)).status == 200
    kept = {path.name for path in tmp_path.rglob("*") if path.is_file()}
    assert kept == {"nginx.conf", "nginx.pid", "access.log", "error.log"}
    assert "temporary file" not in (tmp_path / "error.log").read_text()


def test_busy_is_passed_on_and_neither_retried_nor_kept(port, tmp_path, replica):
    assert [ask_json(port, f"{API}/busy")["busy"] for _ in range(2)] == [True, True]
    assert logged(tmp_path, 2) == [[f"127.0.0.1:{replica.port}", "MISS", f"{API}/busy"]] * 2
