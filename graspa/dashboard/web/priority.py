"""Within one worker, a slider's frame comes before anybody's sweep."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# The seconds for sweeping in the first answer to a scene, and in each later one.
_FIRST, _LATER = 0.015, 0.15
# A worker that spent this share of about the last second on frames has no time for sweeps,
_CROWDED = 0.25
# except for one answer in this many seconds, so that they do not starve.
_PATIENCE = 5


class Priority:
    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._sweeping = threading.Lock()
        self._counting = threading.Lock()
        self._frames = 0
        self._spent = 0.0
        self._spent_at = self._swept_at = time.monotonic()

    def _load(self) -> float:
        """The seconds spent on frames, each forgotten at the rate of e a second."""
        return self._spent * math.exp(self._spent_at - time.monotonic())

    @contextmanager
    def frame(self, heavy: bool = False) -> Iterator[Callable[[], bool]]:
        """The first answer to a scene. Yields whether a sweep in it may take another step."""
        with self._counting:
            self._frames += 1
        # Threads that compute side by side only fight over the interpreter and all finish late,
        # so frames take turns. A heavy one would hold the others up, and runs beside them.
        mine = not heavy and self._turn.acquire(timeout=0.25)
        start = time.monotonic()
        try:
            yield lambda: self._frames == 1 and time.monotonic() < start + _FIRST
        finally:
            if mine:
                self._turn.release()
            with self._counting:
                self._frames -= 1
                now = time.monotonic()
                self._spent, self._spent_at = self._load() + min(now - start, 0.1), now

    @contextmanager
    def sweep(self) -> Iterator[Callable[[], bool] | None]:
        """A later answer. Yields None if the sweep has to wait, so that it holds no thread.

        Once let in it takes one step, and more until its time is up or a frame arrives.
        """
        start, steps = time.monotonic(), 0
        crowded = self._frames or self._load() > _CROWDED
        if (crowded and start < self._swept_at + _PATIENCE) or not self._sweeping.acquire(False):
            yield None
            return

        def proceed() -> bool:
            nonlocal steps
            steps += 1
            alone = not self._frames and self._spent_at <= start
            return steps == 1 or (alone and time.monotonic() < start + _LATER)

        try:
            yield proceed
        finally:
            self._swept_at = time.monotonic()
            self._sweeping.release()
