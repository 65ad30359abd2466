"""`graspa serve`: with gunicorn where that exists, and otherwise with Werkzeug's server."""

import argparse
import importlib.util
import logging
import os
import signal
import socket
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from graspa.dashboard.web import ports
from graspa.dashboard.web.config import HostConfig

if TYPE_CHECKING:
    from flask import Flask


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    parser.add_argument("--port", type=int, help="default: $PORT, or else 8050")


def run(args: argparse.Namespace) -> int:
    config = HostConfig.from_environment()

    def application() -> "Flask":
        from graspa.dashboard.web.app import create_app  # The other commands need no Dash.

        server: Flask = create_app(config).server
        return server

    serve(application, args.host, config.port if args.port is None else args.port)
    return 0


def serve(application: Callable[[], "Flask"], host: str, port: int) -> None:
    # Before the application loads, so that a taken port is reported at once, and port 0 is chosen.
    listener = ports.listen(host, port)
    if os.name == "posix" and importlib.util.find_spec("gunicorn"):
        _gunicorn(application, listener)
    else:
        _werkzeug(application(), listener)


def _gunicorn(application: Callable[[], "Flask"], listener: socket.socket) -> None:
    """The settings that `gunicorn app:server` gets, except that SIGHUP stops the server."""
    from gunicorn.app.base import BaseApplication

    from graspa.dashboard.web import gunicorn_config

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN

    def on_starting(server: Any) -> None:
        listener.close()  # It has kept the port for gunicorn, which binds it afresh.
        gunicorn_config.on_starting(server)

    def when_ready(_server: Any) -> None:
        """gunicorn reloads on SIGHUP, so it would outlive its terminal and keep the port."""
        signal.signal(
            signal.SIGHUP,
            signal.SIG_IGN if under_nohup else lambda *_: signal.raise_signal(signal.SIGTERM),
        )

    settings = vars(gunicorn_config) | {
        "bind": ports.host_and_port(*listener.getsockname()[:2]),
        "on_starting": on_starting,
        "when_ready": when_ready,
    }

    class Application(BaseApplication):  # type: ignore[misc]
        """As "Custom Application" in gunicorn's manual has it."""

        def load_config(self) -> None:
            for name in settings.keys() & self.cfg.settings.keys():
                self.cfg.set(name, settings[name])

        def load(self) -> "Flask":
            return application()

    Application().run()


def _werkzeug(server: "Flask", listener: socket.socket) -> None:
    """One process, with a thread for each connection."""
    from werkzeug.serving import WSGIRequestHandler, make_server

    from graspa.dashboard.web import slow_clients

    class Handler(WSGIRequestHandler):
        timeout = slow_clients.TIMEOUT

    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    host, port = listener.getsockname()[:2]
    ports.announce((host, port), HostConfig.from_environment().prefix)
    make_server(
        host, port, server, threaded=True, request_handler=Handler, fd=listener.fileno()
    ).serve_forever()
