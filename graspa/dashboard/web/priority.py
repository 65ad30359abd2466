"""Within one worker, a slider's frame comes before anybody's sweep."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# The seconds for sweeping in the first answer to a scene, and in each later one.
_FIRST, _LATER = 0.015, 0.15
# A sweep that frames had to share the worker with rests this many times as long as it ran.
_REST = 12


class Priority:
    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._sweeping = threading.Lock()
        self._counting = threading.Lock()
        self._frames = self._arrivals = 0
        self._rest_until = 0.0

    @contextmanager
    def frame(self, heavy: bool = False) -> Iterator[Callable[[], bool]]:
        """The first answer to a scene. Yields whether a sweep in it may take another step."""
        with self._counting:
            self._frames += 1
            self._arrivals += 1
        # Threads that compute side by side only fight over the interpreter and all finish late,
        # so frames take turns. A heavy one would hold the others up, and runs beside them.
        mine = not heavy and self._turn.acquire(timeout=0.25)
        try:
            deadline = time.monotonic() + _FIRST
            yield lambda: self._frames == 1 and self._rest_until < time.monotonic() < deadline
        finally:
            if mine:
                self._turn.release()
            with self._counting:
                self._frames -= 1

    @contextmanager
    def sweep(self) -> Iterator[Callable[[], bool] | None]:
        """A later answer. Yields None if the sweep has to wait, so that it holds no thread.

        It stops as soon as a frame arrives, but once let in it takes at least one step.
        """
        crowded = self._frames > 1 or time.monotonic() < self._rest_until
        if crowded or not self._sweeping.acquire(blocking=False):
            yield None
            return
        deadline, used = time.monotonic() + _LATER, time.thread_time()
        arrivals, steps = self._arrivals, 0

        def alone() -> bool:
            return self._arrivals == arrivals and not self._frames

        def proceed() -> bool:
            nonlocal steps
            steps += 1
            return steps == 1 or (alone() and time.monotonic() < deadline)

        try:
            yield proceed
        finally:
            if not alone():
                rest = _REST * (time.thread_time() - used)
                self._rest_until = time.monotonic() + min(rest, 10)
            self._sweeping.release()
