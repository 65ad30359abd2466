"""A child process of low priority that runs one job at a time, and ends when its parent does.

Calls and replies are pickles on two pipes. We keep our own because no pool that we know can stop
a job and keep its process: Pebble's kills it, and under gevent the fork that replaces it goes on
running the worker's greenlets.
"""

import _thread
import importlib
import os
import pickle
import queue
import signal
import socket
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, NamedTuple

from threadpoolctl import threadpool_limits

from graspa.core.arrays import keep_freed_memory

# In seconds: how often a wait checks whether it is still wanted,
POLL_INTERVAL = 0.02
# and how long a cancelled job may take to stop before its process is replaced.
_TIME_TO_STOP = 3
_NICENESS = 10
# Sent in place of a call, it cancels the job in progress.
_CANCEL = b""
# What jobs need, some of which the package loads only on first use.
_PRELOADED = ("graspa.dashboard.web.api", "graspa.methods.peers", "openpyxl")


def prepare_process() -> None:
    """Set up any process that computes frames."""
    for name in _PRELOADED:
        importlib.import_module(name)
    # Processes are the parallelism; BLAS threads on top of them would fight for the same cores.
    threadpool_limits(1)
    keep_freed_memory()


def _send(pipe: IO[bytes], message: bytes) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


class Child(NamedTuple):
    pid: int
    # Gives the pipes for calls and for replies.
    connect: Callable[[], tuple[IO[bytes], IO[bytes]]]
    wait: Callable[[], object]


def spawn() -> Child:
    """A new interpreter, which needs a second or two for its imports."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        creationflags=flags,
    )
    assert child.stdin and child.stdout
    pipes = child.stdin, child.stdout
    return Child(child.pid, lambda: pipes, child.wait)


def fork() -> Child:
    """A copy of this process, which is ready at once and shares its memory."""
    ours, theirs = (end.detach() for end in socket.socketpair())

    def connect() -> tuple[IO[bytes], IO[bytes]]:
        """A socket that is made after gevent's patching waits without blocking the worker."""
        with socket.socket(fileno=ours) as end:
            return end.makefile("wb"), end.makefile("rb")

    if pid := os.fork():
        os.close(theirs)
        return Child(pid, connect, lambda: os.waitpid(pid, 0))
    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(theirs, 0)
        os.dup2(theirs, 1)
        # A copy of the port or of a pipe would keep it open after the parent has gone.
        os.closerange(3, max(map(int, os.listdir("/proc/self/fd"))) + 1)  # noqa: PTH208
        _ChildLoop().serve()
    finally:
        os._exit(1)


class JobProcess:
    """The parent's end. It replaces a child that is stuck or dead."""

    def __init__(self, child: Child) -> None:
        self._attach(child)

    def run(self, call: bytes, cancelled: Callable[[], bool]) -> bytes | None:
        """The reply to a pickled function and arguments, or None once `cancelled` says so."""
        if not self._reader.is_alive():
            self._replace()
        self._tell(call)
        reply = self._wait_for_reply(cancelled)
        if reply is None:
            self._tell(_CANCEL)
            deadline = time.monotonic() + _TIME_TO_STOP
            if self._wait_for_reply(lambda: time.monotonic() > deadline) is None:
                self._replace()
        return reply

    def kill(self) -> None:
        if self._reader.is_alive():
            with suppress(OSError):
                os.kill(self._child.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        with suppress(OSError):
            self._calls.close()
        with suppress(ChildProcessError):  # gevent may have collected it.
            self._child.wait()

    def _attach(self, child: Child) -> None:
        if sys.platform != "win32":
            niceness = os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS
            os.setpriority(os.PRIO_PROCESS, child.pid, niceness)
        self._child = child
        self._calls, pipe = child.connect()
        replies: queue.Queue[bytes | None] = queue.Queue()

        def read() -> None:
            with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    replies.put(pickle.load(pipe))
            replies.put(None)

        self._replies, self._reader = replies, threading.Thread(target=read, daemon=True)
        self._reader.start()

    def _replace(self) -> None:
        self.kill()
        self._attach(spawn())

    def _tell(self, message: bytes) -> None:
        with suppress(OSError):  # The child has died, which the reader reports.
            _send(self._calls, message)

    def _wait_for_reply(self, give_up: Callable[[], bool]) -> bytes | None:
        while not give_up():
            with suppress(queue.Empty):
                if (reply := self._replies.get(timeout=POLL_INTERVAL)) is not None:
                    return reply
                self._reader.join()
                raise RuntimeError("The process of a long computation died.")
        return None


def unpack(reply: bytes) -> Any:
    """Return what the job returned, or raise what it raised."""
    value, failure = pickle.loads(reply)
    if failure is None:
        return value
    # Built by hand, since pickle cannot rebuild an exception that has arguments of its own.
    kind, args, attributes = failure
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(attributes)
    raise error


class _Cancelled(BaseException):
    pass


class _ChildLoop:
    """The child's end. A thread listens to the parent while the main thread computes."""

    def __init__(self) -> None:
        # Each call comes with an event that is set to cancel it.
        self._calls: queue.Queue[tuple[bytes, threading.Event]] = queue.Queue()
        self._cancel: threading.Event | None = None

    def serve(self) -> None:
        """The pipes come as standard input and output, and are moved out of a job's reach."""
        calls, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        signal.signal(signal.SIGINT, self._raise_if_cancelled)
        if sys.platform != "win32":
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
        prepare_process()
        threading.Thread(target=self._listen, args=[calls], daemon=True).start()
        with suppress(BrokenPipeError):
            while True:
                _send(replies, self._run(*self._calls.get()))

    def _listen(self, pipe: IO[bytes]) -> None:
        cancel = threading.Event()
        try:
            while True:
                if (message := pickle.load(pipe)) == _CANCEL:
                    cancel.set()
                    _thread.interrupt_main()
                else:
                    cancel = threading.Event()
                    self._calls.put((message, cancel))
        finally:
            os._exit(0)

    def _raise_if_cancelled(self, *_: object) -> None:
        if self._cancel and self._cancel.is_set():
            self._cancel = None
            raise _Cancelled

    def _run(self, call: bytes, cancel: threading.Event) -> bytes:
        try:
            try:
                function, args = pickle.loads(call)
                self._cancel = cancel
                self._raise_if_cancelled()
                return pickle.dumps((function(*args), None))
            finally:
                self._cancel = None
        except _Cancelled:
            return _CANCEL
        except Exception as error:
            error.add_note(traceback.format_exc())
            return pickle.dumps((None, (type(error), error.args, vars(error))))


if __name__ == "__main__":
    _ChildLoop().serve()
