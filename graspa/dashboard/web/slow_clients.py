"""Limits on the time and memory that a client may take in sending a request or reading an answer.

gunicorn limits only the wait for headers. Here a body and an answer travel in chunks, and a
watchdog thread shuts down any connection whose chunk is late.
"""

import io
import os
import socket
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, abort, current_app, g, request
from werkzeug.exceptions import ClientDisconnected
from werkzeug.wsgi import ClosingIterator, get_content_length, get_input_stream

from graspa.dashboard.scene.limits import LARGEST_REQUEST, LARGEST_UPLOAD

# A client has TIMEOUT seconds for its headers, and as long for each CHUNK bytes: 26 kbit/s.
TIMEOUT, CHUNK = 20, 2**16
# The bytes of request bodies that one process holds. A body of one chunk is always let in.
BODY_MEMORY = 256 * 2**20

_deadlines: dict[socket.socket, float] = {}
# The bodies of the requests in progress.
_bodies: dict[object, bytearray] = {}


def limit_clients(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    server.before_request(_refuse_long_headers)
    server.before_request(_read_body)
    server.teardown_request(_forget_body)
    server.wsgi_app = partial(_answer_in_chunks, server.wsgi_app)  # type: ignore[method-assign]


def client_socket(environ: WSGIEnvironment) -> socket.socket | None:
    """None under a server that does not offer it, and in Flask's test client."""
    return environ.get("gunicorn.socket") or environ.get("werkzeug.socket")


def has_disconnected(connection: socket.socket | None) -> bool:
    if connection is None:
        return False
    timeout = connection.gettimeout()
    try:
        connection.settimeout(0)
        return not connection.recv(1, socket.MSG_PEEK)
    except (BlockingIOError, ValueError):  # Nothing to read, or TLS, which allows no peeking.
        return False
    except OSError:
        return True
    finally:
        connection.settimeout(timeout)


def _set_deadline(connection: socket.socket | None) -> None:
    if connection is not None:
        _start_watchdog(os.getpid())
        _deadlines[connection] = time.monotonic() + TIMEOUT


def _clear_deadline(connection: socket.socket | None) -> None:
    if connection is not None:
        _deadlines.pop(connection, None)


@cache
def _start_watchdog(_pid: int) -> None:
    """Once in each process, since a thread does not survive a fork."""

    def watch() -> None:
        while True:
            time.sleep(TIMEOUT / 20)
            for connection, deadline in _deadlines.copy().items():
                if deadline < time.monotonic():
                    with suppress(OSError):  # This wakes the read or write that waits on it.
                        connection.shutdown(socket.SHUT_RDWR)

    threading.Thread(target=watch, daemon=True).start()


def _refuse_long_headers() -> None:
    address = len(request.path) + len(request.query_string)
    headers = sum(len(text) for name, text in request.environ.items() if name.startswith("HTTP_"))
    if address + headers > LARGEST_REQUEST:
        status, part = (414, "address is") if address > headers else (431, "headers are")
        limit = f"{LARGEST_REQUEST / 2**20:g} MB"
        abort(status, f"The request's {part} larger than the limit of {limit}.")


def _read_body() -> None:
    """Read the whole body into memory, so that no route waits for a client."""
    environ = request.environ
    length = get_content_length(environ)
    if not length and "HTTP_TRANSFER_ENCODING" not in environ:
        return
    # Each route applies its own limit, by the length. This is the highest of them.
    most = max(LARGEST_UPLOAD, current_app.config["MAX_CONTENT_LENGTH"] or sys.maxsize)
    g.body_key = object()
    body = _bodies[g.body_key] = bytearray()
    connection, stream = client_socket(environ), get_input_stream(environ)
    try:
        while max(len(body), length or 0) <= most:
            _set_deadline(connection)
            if not (chunk := stream.read(CHUNK)):
                break
            body += chunk
            if len(body) > CHUNK and sum(map(len, _bodies.copy().values())) > BODY_MEMORY:
                abort(503, "The server is busy with other uploads. Try again in a moment.")
    except OSError:
        raise ClientDisconnected("The request's body is damaged or incomplete.") from None
    finally:
        _clear_deadline(connection)
    if length and len(body) < length <= most:
        raise ClientDisconnected("The request's body is damaged or incomplete.")
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    environ |= {"CONTENT_LENGTH": str(length or len(body)), "wsgi.input": io.BytesIO(body)}


def _forget_body(_error: BaseException | None) -> None:
    _bodies.pop(g.get("body_key"), None)


def _answer_in_chunks(
    application: WSGIApplication, environ: WSGIEnvironment, start_response: StartResponse
) -> Iterable[bytes]:
    """WSGI middleware. The server writes each chunk before it asks for the next."""
    connection, parts = client_socket(environ), application(environ, start_response)
    if connection is None:
        return parts

    def chunks() -> Iterator[bytes]:
        for part in parts:
            for start in range(0, len(part), CHUNK):
                _set_deadline(connection)
                yield part[start : start + CHUNK]
            # A streamed answer may take its time over the next part.
            _clear_deadline(connection)
        # For the headers of an answer that has no body.
        _set_deadline(connection)

    closers = [partial(_clear_deadline, connection), getattr(parts, "close", lambda: None)]
    return ClosingIterator(chunks(), closers)
