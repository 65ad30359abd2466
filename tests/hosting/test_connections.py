"""The server with no proxy, beside clients that stall, crawl or send too much."""

import hashlib
import json
import random
import select
import socket
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import pytest

from graspa.dashboard.scene.limits import LARGEST_UPLOAD, LONGEST_FORMULA
from graspa.dashboard.web import slow_clients
from tests.hosting.client import ask, ask_json, begin, eventually
from tests.hosting.probe_app import BODY_MEMORY, COMMAND
from tests.running import Server

# The short timeout, in seconds.
TIMEOUT = 1
DIGEST = "/_api/probe/digest"
UPLOAD = f"POST {DIGEST} HTTP/1.1\r\nHost: x\r\nContent-Length: 5000000\r\n\r\n"
BEGINNINGS = [
    "",
    "GET /healthz HTTP/1.1\r\nHost: x\r\nSlow: ",
    "GET /healthz HTTP/1.1\r\nHost: x\r\n\r\nGET /healthz HTTP/1.1\r\nSlow: ",
    UPLOAD + "1,2\n",
    f"POST {DIGEST} HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\nffff\r\n",
]


@pytest.fixture(scope="module")
def hasty():
    with Server(COMMAND, GRASPA_WORKERS="1", TIMEOUT=str(TIMEOUT)) as server:
        yield server


def open_files(server):
    return [*Path(f"/proc/{server.workers()[0]}/fd").iterdir()]


def is_dropped(connection):
    try:
        return bool(select.select([connection], [], [], 0)[0]) and not connection.recv(2**16)
    except ConnectionError:
        return True


def test_others_are_answered_while_a_hundred_stall(two_workers):
    with ExitStack() as stack:
        stalled = [stack.enter_context(begin(two_workers.port, text)) for text in BEGINNINGS * 20]
        assert ask(two_workers.port, "/healthz").data == b"ok\n"
        assert ask(two_workers.port, DIGEST, b"1,2").status == 200
        assert not any(map(is_dropped, stalled))


@pytest.mark.parametrize("crumb", [b"", b"a"], ids=["stalled", "crawling"])
def test_slow_connections_are_dropped(hasty, crumb):
    def crawl():
        for connection in slow:
            with suppress(ConnectionError):
                connection.send(crumb)
        return all(map(is_dropped, slow))

    with ExitStack() as stack:
        slow = [stack.enter_context(begin(hasty.port, text)) for text in BEGINNINGS * 20]
        eventually(crawl, 10 * TIMEOUT)


def test_a_fast_start_does_not_buy_a_long_stall(hasty):
    with begin(hasty.port, UPLOAD + "1" * 4_000_000) as connection:
        eventually(lambda: is_dropped(connection), 10 * TIMEOUT)


def test_a_client_that_never_reads_is_dropped(hasty):
    with begin(hasty.port, "GET /_api/probe/large HTTP/1.1\r\nHost: x\r\n\r\n") as connection:
        assert connection.recv(12) == b"HTTP/1.1 200"
        before = len(open_files(hasty))
        eventually(lambda: len(open_files(hasty)) < before, 10 * TIMEOUT)


def test_a_slow_route_is_not_a_slow_client(hasty):
    assert ask(hasty.port, f"/_api/probe/cacheable?seconds={1.5 * TIMEOUT}", b"1").status == 200


def test_five_megabytes_arrive_at_half_a_megabit_and_never_reach_the_disk(hasty):
    table, step = random.Random(0).randbytes(LARGEST_UPLOAD), 2**16
    rate = 500_000 / 8 * slow_clients.TIMEOUT / TIMEOUT

    def on_disk():
        return {path.readlink() for path in open_files(hasty) if path.is_file()}

    def slowly():
        before, start = on_disk(), time.monotonic()
        for sent in range(0, len(table), step):
            time.sleep(max(0, start + sent / rate - time.monotonic()))
            yield table[sent : sent + step]
            assert on_disk() == before

    answer = ask(hasty.port, DIGEST, slowly(), Content_Length=str(len(table)))
    assert json.loads(answer.data)["digest"] == hashlib.sha256(table).hexdigest()


def test_a_chunked_body_arrives(two_workers):
    digest = ask_json(two_workers.port, DIGEST, iter([b"1,2\n", b"3,4\n"]))["digest"]
    assert digest == hashlib.sha256(b"1,2\n3,4\n").hexdigest()


def test_too_large_a_body_is_refused_in_words(two_workers):
    large = bytes(LARGEST_UPLOAD + 1)
    for body, headers in ((large, {}), (iter([large]), {}), (b"", {"Content_Length": "9" * 12})):
        answer = ask(two_workers.port, DIGEST, body, **headers)
        assert answer.status == 413 and "limit of 5 MB" in json.loads(answer.data)["error"]


def test_a_body_that_ends_early_is_refused(two_workers):
    with begin(two_workers.port, UPLOAD + "1,2\n") as connection:
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(12) == b"HTTP/1.1 400"


def test_the_memory_for_uploads_is_bounded_and_comes_back(one_worker):
    port, half = one_worker.port, bytes(BODY_MEMORY // 2)
    with begin(port, UPLOAD + "1" * (BODY_MEMORY * 9 // 10)):
        # Each of these takes the worker's loop round, which reads more of the upload.
        for _ in range(20):
            assert ask(port, DIGEST, b"").status == 200
        assert ask_json(port, DIGEST, half)["busy"]
        assert ask(port, DIGEST, bytes(slow_clients.CHUNK)).status == 200
    eventually(lambda: ask(port, DIGEST, half).status == 200)


def test_too_long_an_address_or_headers_are_refused_in_words(two_workers):
    headers = {f"X{k}": "a" * 8000 for k in range(90)}
    for answer, status in (
        (ask(two_workers.port, "/healthz?" + "a" * 900_000), 414),
        (ask(two_workers.port, "/healthz", **headers), 431),
    ):
        assert answer.status == status and "limit of 0.5 MB" in json.loads(answer.data)["error"]


def test_requests_are_served_in_order_of_arrival(one_worker):
    with ExitStack() as stack:
        first, *others = (HTTPConnection("127.0.0.1", one_worker.port) for _ in range(9))
        for connection in (first, *others):
            stack.enter_context(closing(connection)).request("GET", "/healthz")
            connection.getresponse().read()
        # The others queue up while this one computes.
        first.request("GET", "/_api/probe/compute")
        time.sleep(0.1)
        for connection in others:
            connection.request("GET", "/_api/probe/cacheable")
        turns = [int(connection.getresponse().read().split()[1]) for connection in others]
    assert turns == sorted(turns)


def test_the_longest_formula_fits_in_an_address(two_workers):
    query = "%E2%88%92" * LONGEST_FORMULA
    assert ask_json(two_workers.port, f"/_api/probe/worker?{query}")["query"] == len(query)


def test_a_class_that_connects_at_once_is_shared_between_the_workers(two_workers):
    def worker(connection):
        connection.request("GET", "/_api/probe/worker")
        return json.load(connection.getresponse())["pid"]

    eventually(
        lambda: len({ask_json(two_workers.port, "/_api/probe/worker")["pid"] for _ in "abcd"}) > 1
    )
    with ExitStack() as stack:
        kept = [HTTPConnection("127.0.0.1", two_workers.port, timeout=60) for _ in range(400)]
        for connection in kept:
            stack.enter_context(closing(connection)).connect()
        first = [*map(worker, kept)]
        assert first == [*map(worker, kept)]
    # The kernel deals them by a hash. This is five standard deviations above half.
    assert max(Counter(first).values()) <= 250
