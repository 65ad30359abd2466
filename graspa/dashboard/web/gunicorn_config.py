"""gunicorn's settings and hooks, for `graspa serve` and for `gunicorn app:server` alike.

Each worker is gunicorn's stock gevent worker, where a connection that stalls costs only its socket.
The names without a leading underscore are those of gunicorn's manual, under "Settings".
"""

import atexit
import gc
import os
import resource
import signal
import sys
import time
from contextlib import suppress
from typing import Any

import gevent
from gevent import monkey

from graspa.dashboard.web import jobs, ports, slow_clients
from graspa.dashboard.web.config import HostConfig

# A worker patches the standard library after the fork. For ssl that is too late: the preloaded
# application has imported it by then.
monkey.patch_ssl()

_HOST = HostConfig.from_environment()
_LINUX = sys.platform == "linux"
_OPEN_FILES = 8192

worker_class = "gevent"
workers = _HOST.workers
worker_connections = _OPEN_FILES // 2
# Workers then share their memory. On macOS a process may crash if it forks after loading libraries.
preload_app = _LINUX
# Each worker listens on the port, and Linux deals out the connections. With one listening socket,
# one worker may accept a whole class, and keep it.
reuse_port = _LINUX
# The seconds allowed for a request's headers, the first request's too.
keepalive = slow_clients.TIMEOUT
graceful_timeout = 4
# A link with a long formula outgrows 8190 bytes, which is the largest limit that can be set. The
# application has its own.
limit_request_line = 0
loglevel = "warning"
control_socket_disable = True

_requests_in_progress: set[object] = set()


def on_starting(server: Any) -> None:
    on_reload(server)
    if server.cfg.reuse_port:
        # Otherwise a second server would start too, and get half of the first one's visitors.
        try:
            for host, port in server.cfg.address:
                ports.listen(host, port, option="--bind").close()
        except OSError as error:
            sys.exit(f"graspa: {error}")
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 < soft < _OPEN_FILES:
        with suppress(ValueError, OSError):
            most = hard if 0 < hard < _OPEN_FILES else _OPEN_FILES
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))
    # What is loaded by now lives for good: the collector need not walk it, nor a fork copy it.
    gc.freeze()


def on_reload(server: Any) -> None:
    """Workers can each bind a numbered port, but not port 0, a Unix socket or one of systemd's."""
    numbered = all(isinstance(address, tuple) and address[1] for address in server.cfg.address)
    if not numbered or server.LISTENERS or "LISTEN_FDS" in os.environ:
        server.cfg.set("reuse_port", False)


def post_fork(server: Any, worker: Any) -> None:
    # Now, before gevent patches threads. With --user they would stay root, and are spawned later.
    if _LINUX and server.cfg.uid == os.geteuid():
        jobs.fork_processes(server.cfg.workers)


def post_worker_init(worker: Any) -> None:
    # A closed terminal signals every process. What follows is for the master to decide.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    jobs.start(worker.cfg.workers)
    if monkey.is_module_patched("socket"):
        gevent.spawn(_exit_when_drained, worker)
        atexit.register(_exit_now)
    address = worker.sockets[0].getsockname()
    if worker.age == 1 and isinstance(address, tuple):
        ports.announce(address, _HOST.prefix)


def pre_request(worker: Any, request: Any) -> None:
    _requests_in_progress.add(request)
    if monkey.is_module_patched("socket"):
        # First come, first served. gevent's loop wakes what is ready newest first, and a second
        # pass through it turns that round. At the highest priority, the pass waits for no lull.
        gevent.idle(priority=2)


def post_request(worker: Any, request: Any) -> None:
    _requests_in_progress.discard(request)


def worker_int(worker: Any) -> None:
    """Ctrl-C comes twice, from the terminal and from the master, and would cut a tidy exit."""
    os._exit(0)


def _exit_now() -> None:
    """Skip Python's teardown, in which logging uses gevent's locks after they have gone."""
    try:
        jobs.close()
        sys.stdout.flush()
    finally:
        os._exit(0)


def _exit_when_drained(worker: Any) -> None:
    """After SIGTERM, finish the requests in progress, then exit.

    gunicorn would also wait for idle keep-alive connections, and in the end kill the worker.
    """
    while worker.alive:
        gevent.sleep(0.1)
    deadline = time.monotonic() + worker.cfg.graceful_timeout - 1
    while _requests_in_progress and time.monotonic() < deadline:
        gevent.sleep(0.05)
    sys.exit(0)
