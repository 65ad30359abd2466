"""Classes on one server, over loopback, against a lone visitor on plain Dash. Linux only.

`python -m benchmarks.load SECONDS` sets the length of each run. Every run ends by itself.
"""

import asyncio
import json
import random
import re
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import numpy as np

from benchmarks.plain_dash import CALLBACK, callback_body, plain_server
from graspa.dashboard.scene import limits
from graspa.methods import METHODS
from tests.running import NGINX, Server, children, fetch, nginx

_RATE, _EXPLORERS, _FOLLOWERS, _HEAVY_VISITORS = 5, 60, 300, 10
# The seconds after its end at which a run gives up on the frames that it has not had.
_OVERTIME = 10
# Every stop of each slider.
_STOPS = {
    "n": [str(n) for n in range(1, 201)],
    "kappa": [f"{10 ** (k / 10):.2g}" for k in range(-10, 151)],
    "jumps": [str(k / 200) for k in range(-199, 200)],
}


def drags(visitor: int) -> Iterator[dict[str, str]]:
    """Two-second drags of a random slider between two random stops."""
    rng = random.Random(visitor)
    while True:
        name, stops = rng.choice([*_STOPS.items()])
        start = rng.randrange(len(stops) - 10)
        end = rng.randrange(start + 10, len(stops))
        # The seed changes nothing here except that no two drags share a frame.
        seed = str(rng.randrange(10**9))
        for index in np.linspace(start, end, 2 * _RATE).astype(int)[:: rng.choice([1, -1])]:
            yield {name: stops[index], "seed": seed}


def request(path: str, body: object = None) -> bytes:
    headers = "Host: 127.0.0.1\r\nAccept-Encoding: gzip\r\n"
    if body is None:
        return f"GET {path} HTTP/1.1\r\n{headers}\r\n".encode()
    text = json.dumps(body)
    headers += f"Content-Type: application/json\r\nContent-Length: {len(text)}\r\n"
    return f"POST {path} HTTP/1.1\r\n{headers}\r\n{text}".encode()


def api_path(url: str) -> str:
    with fetch(url) as answer:
        release = re.findall(r"assets/(\w+)/", answer.read().decode())[0]
    return f"{urlsplit(url).path}_api/{release}"


def sketches(api: str, visitor: int) -> Iterator[bytes]:
    return (request(f"{api}/sketch?{urlencode(query)}") for query in drags(visitor))


def heaviest_frame(api: str, seed: int) -> bytes:
    """The most samples, every method, the most jumps and degree 100."""
    x = np.linspace(-1, 1, limits.MOST_SAMPLES)
    y = np.sin(9 * x) + np.random.default_rng(seed).normal(0, 0.1, len(x))
    jumps = np.linspace(-0.9, 0.9, limits.MOST_JUMPS).round(3)
    query = {
        "function": "data",
        "methods": ",".join(METHODS),
        "jumps": ",".join(map(str, jumps)),
        "degree": "100",
    }
    return request(f"{api}/frame", {"query": query, "data": {"x": x.tolist(), "y": y.tolist()}})


class Connection:
    """The least HTTP that will do, since the visitors share the server's cores."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def ask(self, message: bytes) -> int:
        """The answer's status, or 0 if the connection fails."""
        try:
            if not self._streams:
                self._streams = await asyncio.open_connection("127.0.0.1", self._port, limit=2**20)
            reader, writer = self._streams
            writer.write(message)
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
        except (OSError, EOFError):
            self.close()
            return 0
        if b"connection: close" in head:
            self.close()
        return int(head[9:12])

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


@dataclass
class Run:
    port: int
    seconds: int
    servers: Sequence[Server] = ()
    start: float = field(default_factory=lambda: time.monotonic() + 0.5)

    async def visit(self, messages: Iterator[bytes], offset: float) -> list[float]:
        """Latencies, NaN for an error. Each counts from when it was due, so that a queue shows."""
        connection, latencies = Connection(self.port), [np.nan] * (self.seconds * _RATE)
        try:
            async with asyncio.timeout(self.seconds + _OVERTIME):
                for k in range(len(latencies)):
                    due, message = self.start + (k + offset) / _RATE, next(messages)
                    await asyncio.sleep(due - time.monotonic())
                    if await connection.ask(message) == 200:
                        latencies[k] = time.monotonic() - due
        except TimeoutError:
            pass
        connection.close()
        return latencies

    async def keep_asking(self, message: bytes, statuses: Counter[int]) -> None:
        """Asks again and again, and a second after a refusal, until it is cancelled."""
        connection = Connection(self.port)
        try:
            while True:
                status = await connection.ask(message)
                statuses[status] += 1
                await asyncio.sleep(0 if status == 200 else 1)
        finally:
            connection.close()

    async def memory(self) -> str:
        sizes = []
        for third in (1, 2, 3):
            await asyncio.sleep(self.start + self.seconds * third / 3 - time.monotonic())
            sizes.append(await asyncio.to_thread(lambda: sum(map(megabytes, self.servers))))
        return " → ".join(f"{size:.0f}" for size in sizes)


def megabytes(server: Server) -> float:
    """Of all its processes, with what they share counted once."""
    pids = [server.process.pid]
    for pid in pids:
        pids += children(pid)
    texts = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
    return sum(int(re.findall(r"Pss: +(\d+)", text)[0]) for text in texts) * 1024 / 1e6


def report(label: str, latencies: object, peer: tuple[str, float] | None = None) -> float:
    """Gives the 95th percentile."""
    values = np.ravel(np.array(latencies))
    median, tail = np.nanpercentile(values, [50, 95]).tolist()
    ratio = f" ({tail / peer[1]:.1f}× {peer[0]})" if peer else ""
    print(
        f"{label}: {len(values)} requests, {np.isnan(values).sum()} errors, "
        f"median {median * 1e3:.1f} ms, p95 {tail * 1e3:.1f} ms{ratio}",
        flush=True,
    )
    return float(tail)


async def lone(label: str, port: int, seconds: int, messages: Iterator[bytes]) -> float:
    return report(label, await Run(port, seconds).visit(messages, 0))


async def crowd(label: str, run: Run, visitors: list[Iterator[bytes]], baseline: float) -> None:
    rng, memory = random.Random(0), asyncio.create_task(run.memory())
    latencies = await asyncio.gather(*(run.visit(one, rng.random()) for one in visitors))
    report(label, latencies, ("a lone visitor on plain Dash", baseline))
    print(f"  memory after each third of the run: {await memory} MB")


async def bystander(run: Run, api: str, alone: float) -> None:
    statuses: Counter[int] = Counter()
    frames = [heaviest_frame(api, seed) for seed in range(_HEAVY_VISITORS)]
    heavy_visitors = [asyncio.create_task(run.keep_asking(frame, statuses)) for frame in frames]
    probes = iter(lambda: request("/healthz"), None)
    visit, health = await asyncio.gather(run.visit(sketches(api, 0), 0), run.visit(probes, 0.5))
    for visitor in heavy_visitors:
        visitor.cancel()
    report(f"bystander to {_HEAVY_VISITORS} of the heaviest frames", visit, ("alone", alone))
    report("  /healthz meanwhile", health)
    done, busy = statuses.pop(200, 0), statuses.pop(503, 0)
    print(f"  heaviest frames: {done} done, {busy} refused as busy, {statuses.total()} errors")


def lecture(seconds: int, baseline: float) -> None:
    """Everybody makes the lecturer's drags within a fifth of a second, with an empty cache."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        replicas = [
            stack.enter_context(Server(GRASPA_PREFIX="/graspa", GRASPA_WORKERS="1")) for _ in "12"
        ]
        url = stack.enter_context(nginx(folder, *(f"127.0.0.1:{one.port}" for one in replicas)))
        frames = sketches(api_path(url), 0)
        shown = [next(frames) for _ in range(seconds * _RATE)]
        run = Run(urlsplit(url).port or 0, seconds, replicas)
        followers = [iter(shown) for _ in range(_FOLLOWERS)]
        asyncio.run(crowd(f"{_FOLLOWERS} follow a lecture through nginx", run, followers, baseline))
        lines = (folder / "access.log").read_text().splitlines()
        computed = sum(line.endswith("/sketch") and line[0] != "-" for line in lines)
        print(f"  {len(shown)} different frames, {computed} requests reached a replica")


def main(seconds: int = 60) -> None:
    with plain_server() as server:
        posts = (request(CALLBACK, callback_body(query)) for query in drags(0))
        baseline = asyncio.run(lone("lone visitor, plain Dash", server.port, seconds, posts))
    with Server() as server:
        api = api_path(server.url)
        alone = asyncio.run(lone("lone visitor", server.port, seconds, sketches(api, 0)))
        explorers = [sketches(api, k + 1) for k in range(_EXPLORERS)]
        run = Run(server.port, seconds, [server])
        asyncio.run(crowd(f"{_EXPLORERS} explore, no frame twice", run, explorers, baseline))
        asyncio.run(bystander(Run(server.port, seconds), api, alone))
    if NGINX:
        lecture(seconds, baseline)
    else:
        print("The lecture needs nginx, which is not installed.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
