"""A class of 30 on one server, over loopback, against a lone visitor. Every run ends by itself."""

import json
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

import numpy as np

from graspa.methods import METHODS
from tests.running import Server

_SECONDS, _RATE, _CLASS = 60, 5, 30
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
_HOLD = {"interpolants": [-0.73, 1.12], "lebesgue": [0.63, 158000]}
# Every stop of each slider.
_STOPS = {
    "n": [str(n) for n in range(1, 201)],
    "kappa": [f"{10 ** (k / 10):.2g}" for k in range(-10, 151)],
    "jumps": [str(k / 200) for k in range(-199, 200)],
}
# All eight methods for n = 1 to 200. Noise keeps AAA from converging, which makes it slowest.
_HEAVIEST = {"view": "growth", "methods": ",".join(METHODS), "noise": "0.1", "degree": "200"}


def drags(visitor: int, distinct: bool) -> Iterator[dict[str, str]]:
    """Two-second drags of a random slider between two random stops. No frame is the last one."""
    rng = random.Random(visitor)
    while True:
        name, stops = rng.choice([*_STOPS.items()])
        start = rng.randrange(len(stops) - 10)
        end = rng.randrange(start + 10, len(stops))
        for index in np.linspace(start, end, 2 * _RATE).astype(int)[:: rng.choice([1, -1])]:
            # The seed changes nothing here except that no two frames are the same.
            yield {name: stops[index]} | ({"seed": str(rng.randrange(10**9))} if distinct else {})


def post(
    connection: HTTPConnection, route: str, body: dict[str, Any], packed: bool
) -> bytes | None:
    """None for any failure."""
    headers = _HEADERS if packed else {"Content-Type": "application/json"}
    try:
        connection.request("POST", f"/_api/{route}", json.dumps(body).encode(), headers)
        answer = connection.getresponse()
        content = answer.read()
    except (OSError, HTTPException):
        connection.close()
        return None
    return content if answer.status == 200 else None


def visit(port: int, visitor: int, start: float, distinct: bool) -> list[float]:
    """Latencies, NaN for an error. Each counts from when the frame was due, so a queue shows."""
    connection, latencies = HTTPConnection("127.0.0.1", port, timeout=30), []
    offset = random.Random(visitor).random()
    for k, query in zip(range(_SECONDS * _RATE), drags(visitor, distinct), strict=False):
        due = start + (k + offset) / _RATE
        time.sleep(max(0, due - time.monotonic()))
        good = post(connection, "frame", {"query": query, "hold": _HOLD}, packed=True)
        latencies.append(time.monotonic() - due if good else np.nan)
        if time.monotonic() > start + _SECONDS + 10:
            break
    connection.close()
    return latencies


def sweep(port: int, seed: int, start: float) -> list[float]:
    """Sweeps as the page does. Gives the progress of each answer, NaN for an error."""
    connection, progress = HTTPConnection("127.0.0.1", port, timeout=30), []
    body: dict[str, Any] = {"query": _HEAVIEST | {"seed": str(seed)}}
    while time.monotonic() < start + _SECONDS:
        content = post(connection, "sweep", body, packed=False)
        answer = (
            json.loads(content[4 : 4 + int.from_bytes(content[:4], "little")]) if content else {}
        )
        if "carry" in answer:
            body["carry"] = answer["carry"]
        else:
            time.sleep(0.3)
        progress.append(answer.get("progress", 0) if content else np.nan)
    connection.close()
    return progress


def memory(server: Server) -> float:
    """The workers' resident megabytes. Linux only."""
    pages = (int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in server.workers())
    return sum(pages) * 4096 / 1e6


def run(label: str, visitors: int, distinct: bool, sweepers: int = 0, lone: float = 0) -> float:
    """One minute on a fresh server; gives the 95th percentile."""
    with Server() as server, ThreadPoolExecutor(visitors + sweepers) as pool:
        start, sizes = time.monotonic() + 1, []
        visits = [pool.submit(visit, server.port, k, start, distinct) for k in range(visitors)]
        sweeps = [pool.submit(sweep, server.port, k, start) for k in range(sweepers)]
        for moment in (20, 40, 60):
            time.sleep(max(0, start + moment - time.monotonic()))
            sizes.append(f"{memory(server):.0f}")
        latencies = np.concatenate([future.result() for future in visits])
        warm = np.concatenate([future.result()[10 * _RATE :] for future in visits])
        progress = [np.array(future.result()) for future in sweeps]
    errors = sum(int(np.isnan(values).sum()) for values in (latencies, *progress))
    median, tail = np.nanpercentile(latencies, [50, 95]).tolist()
    swept = "".join(f", sweep at {np.nanmax(values):.0%}" for values in progress)
    print(
        f"{label}: {len(latencies)} frames, {errors} errors, median {median * 1e3:.0f} ms, "
        f"p95 {tail * 1e3:.0f} ms ({tail / (lone or tail):.1f}× lone), "
        f"{np.nanpercentile(warm, 95) * 1e3:.0f} ms after the first 10 s, "
        f"{' → '.join(sizes)} MB at 20, 40 and 60 s{swept}",
        flush=True,
    )
    return float(tail)


def main() -> None:
    lone = run("lone visitor", 1, distinct=True)
    run("class", _CLASS, distinct=False, lone=lone)
    run("class and two sweeps", _CLASS, distinct=False, sweepers=2, lone=lone)
    run("class, no frame twice", _CLASS, distinct=True, lone=lone)
    run("half a class, no frame twice", _CLASS // 2, distinct=True, lone=lone)
    run("the same and two sweeps", _CLASS // 2, distinct=True, sweepers=2, lone=lone)
