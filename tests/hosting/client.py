"""Plain HTTP, for the tests of hosting."""

import json
import socket
import time
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path


def ask(port, path, body=None, **headers):
    """The answer, with its content under `data`. A body makes it a POST."""
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        names = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, names)
        answer = connection.getresponse()
        answer.data = answer.read()
    finally:
        connection.close()
    return answer


def ask_json(port, path, body=None):
    return json.loads(ask(port, path, body).data)


def begin(port, text):
    """A connection that has sent this much."""
    connection = socket.create_connection(("127.0.0.1", port), timeout=60)
    connection.sendall(text.encode())
    return connection


def eventually(condition, seconds=60):
    """Wait for a true value, and give it. A connection that fails counts as false."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(ConnectionError):
            if result := condition():
                return result
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
