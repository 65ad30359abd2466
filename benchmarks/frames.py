"""What a new frame of a drag costs the server over HTTP, in turns with plain Dash's callback."""

import json
import random
import re
import time
from collections.abc import Callable
from http.client import HTTPConnection
from urllib.parse import urlencode

from benchmarks.plain_dash import CALLBACK, callback_body, plain_server
from tests.running import Server, fetch

Query = dict[str, str]
# A path, and a body if it is a POST.
Request = tuple[str, bytes | None]

_TURNS, _FRAMES = 15, 12
_DRAGS: dict[str, Callable[[int, int], Query]] = {
    "n": lambda n, k: {"n": str(min(n + 6, 200) - k)},
    "κ": lambda n, k: {"n": str(n), "kappa": f"{10 ** (k * 0.7):.2g}"},
    "jump": lambda n, k: {"n": str(n), "jumps": str((k - 5) / 20)},
}


def _sketch(release: str, query: Query) -> Request:
    # The seed changes nothing here, except that no cache has seen the frame.
    return f"/_api/{release}/sketch?{urlencode(query)}&seed={random.randrange(10**9)}", None


def _callback(query: Query) -> Request:
    return CALLBACK, json.dumps(callback_body(query)).encode()


def _cost(server: Server, requests: list[Request]) -> tuple[float, float]:
    """The mean seconds and bytes of an answer, asking for one after another."""
    connection, size = HTTPConnection("127.0.0.1", server.port), 0
    connection.connect()
    start = time.perf_counter()
    for path, body in requests:
        headers = {"Content-Type": "application/json"} if body else {}
        connection.request("POST" if body else "GET", path, body, headers)
        answer = connection.getresponse()
        size += len(answer.read())
        if answer.status != 200:
            raise RuntimeError(f"The server answered {answer.status} to {path}.")
    seconds = time.perf_counter() - start
    connection.close()
    return seconds / len(requests), size / len(requests)


def main() -> None:
    with Server() as ours, plain_server() as plain:
        with fetch(ours.url) as page:
            release = re.findall(r"assets/(\w+)/", page.read().decode())[0]

        def sketches(queries: list[Query], **more: str) -> tuple[float, float]:
            return _cost(ours, [_sketch(release, query | more) for query in queries])

        for n in (23, 101, 199):
            for name, drag in _DRAGS.items():
                queries = [drag(n, k) for k in range(_FRAMES)]
                turns = [
                    (sketches(queries), _cost(plain, [*map(_callback, queries)]))
                    for _ in range(_TURNS)
                ]
                (seconds, size), (plain_seconds, plain_size) = map(min, zip(*turns, strict=True))
                print(
                    f"n = {n:3}, {name:4}: {seconds * 1e3:.1f} ms ({seconds / plain_seconds:.0%} "
                    f"of plain Dash's), {size / 1e3:.1f} kB ({size / plain_size:.0%})"
                )
        for name in ("n", "jump"):
            queries = [_DRAGS[name](200, k) for k in range(_FRAMES)]
            times = [
                [sketches(queries, methods=one, method=one)[0] for one in ("capped", "graspa")]
                for _ in range(_TURNS)
            ]
            capped, graspa = map(min, zip(*times, strict=True))
            print(f"n = 200, {name:4}: capped alone takes {capped / graspa:.2f}× GRASPA alone")
