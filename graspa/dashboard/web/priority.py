"""Within one worker, a slider's frame comes before anybody's sweep."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# The time for sweeping in the first answer to a scene, and in each later one.
_FIRST, _LATER = 0.015, 0.15


class Priority:
    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._sweeping = threading.Lock()
        self._idle = threading.Condition()
        self._frames = 0

    @contextmanager
    def frame(self) -> Iterator[Callable[[], bool]]:
        """The first answer to a scene. Yields whether a sweep in it may take another step."""
        with self._idle:
            self._frames += 1
        # Threads that compute side by side only fight over the interpreter and all finish late,
        # so frames take turns. The wait is limited so that a heavy one holds nobody for long.
        mine = self._turn.acquire(timeout=0.1)
        try:
            deadline = time.monotonic() + _FIRST
            yield lambda: self._frames == 1 and time.monotonic() < deadline
        finally:
            if mine:
                self._turn.release()
            with self._idle:
                self._frames -= 1
                self._idle.notify_all()

    @contextmanager
    def sweep(self) -> Iterator[Callable[[], bool] | None]:
        """A later answer. Yields None if another sweep has the worker, so that none holds a thread.

        Each step waits until no frame does. One is always taken, so a sweep never starves.
        """
        if not self._sweeping.acquire(blocking=False):
            yield None
            return
        deadline, steps = time.monotonic() + _LATER, 0

        def proceed() -> bool:
            nonlocal steps
            steps += 1
            with self._idle:
                self._idle.wait_for(lambda: not self._frames, deadline - time.monotonic())
            return steps == 1 or time.monotonic() < deadline

        try:
            yield proceed
        finally:
            self._sweeping.release()
